"""Shortest tours of customer sets: finding them, proving them, and remembering them."""
