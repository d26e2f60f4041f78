"""Shortest tours of given stops."""
