"""Readers. Each normalises once: SI units, UTC, ascending axes, winds from true north."""
