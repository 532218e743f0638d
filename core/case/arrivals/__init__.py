"""A watched folder: what arrives there, what it would replace, and taking it."""
