"""A table with a row per vehicle."""
