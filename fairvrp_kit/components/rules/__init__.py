"""Limits on which customers a route may hold."""
