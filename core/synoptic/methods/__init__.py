"""The wind methods. A new one is a file with a `METHOD`, and its name in the list below."""

from importlib import import_module

from isotach.core.errors import IsotachError
from isotach.core.synoptic.methods.base import Method

_MODULES = (
    "forecast",
    "best",
    "overlay",
    "bijvoet",
    "simple",
    "isallobaric",
    "moving",
    "thumb",
    "boundary_layer",
    "boundary_layer_gradient",
    "gradient",
    "geostrophic",
    "model",
)

METHODS: dict[str, Method] = {
    method.name: method for method in (import_module(f"{__name__}.{name}").METHOD for name in _MODULES)
}
EVERYDAY_METHODS = ("forecast", "best", "model", "overlay")


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise IsotachError(f"There is no method '{name}'; the methods are {', '.join(METHODS)}.")
    return METHODS[name]
