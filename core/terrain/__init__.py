"""Wind over terrain."""
