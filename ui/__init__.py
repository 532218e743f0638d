"""The window."""

import builtins

import PySide6  # noqa: F401

# PySide's import hook reads the source of every module loaded after it, in search of `__feature__`. We use none.
builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
