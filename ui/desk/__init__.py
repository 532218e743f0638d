"""The warning desk."""
