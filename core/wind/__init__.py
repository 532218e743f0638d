"""The wind field that every method and model returns."""
