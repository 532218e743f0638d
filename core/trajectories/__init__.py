"""Paths of air through wind fields."""
