"""Ways to shrink or close a node without splitting it."""
