"""Pressure fields from isobars and reports, and corrections to any field."""
