"""Bundled data. CREDITS.md names its sources, and rebuild.py makes it."""

from pathlib import Path

ASSETS = Path(__file__).parent
