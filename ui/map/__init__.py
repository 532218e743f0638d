"""The map: its view, its canvas and fast drawing."""
