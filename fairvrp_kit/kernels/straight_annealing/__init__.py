"""Improving whole plans."""
