"""Wind with height."""
