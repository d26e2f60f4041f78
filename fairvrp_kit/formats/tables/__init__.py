"""Planners' tables, as CSV or xlsx."""
