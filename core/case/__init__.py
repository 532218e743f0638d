"""The case: all of a user's work, as immutable data."""
