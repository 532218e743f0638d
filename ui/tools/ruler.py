"""Measuring distance, bearing and speed."""

from isotach.ui.tools.lines import line_tool

TOOL = line_tool("ruler", "Ruler", "R", "Drag to measure distance, bearing and speed.", lambda scene: scene.is_on_earth)
