"""Routes under time windows."""
