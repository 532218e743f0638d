"""Drawing the line of a vertical section."""

from isotach.ui.layers.base import on_terrain
from isotach.ui.tools.lines import line_tool

TOOL = line_tool("section", "Section", "X", "Drag a line to see the wind above it.", on_terrain, "Section")
