"""Searching for violated cuts."""
