"""Wind from a pressure chart."""
