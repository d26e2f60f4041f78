"""Listing, pricing and partitioning customer sets."""
