"""Entry point, sub-commands and start-up."""
