"""Improving whole plans by moves whose cost does not grow with the routes."""
