"""The tool that places nothing."""

from isotach.ui.tools.base import Tool

TOOL = Tool("pan", "Pan", "V", "Drag the map, or anything on it. The wheel zooms.")
