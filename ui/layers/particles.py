"""The switch for the moving particles. The canvas animates them, and paper has none."""

from isotach.ui.layers.base import Layer, with_wind

LAYERS = (Layer("particles", "Moving particles", "particles", lambda _: None, with_wind, on_by_default=False),)
