"""Heuristics that build a plan from nothing."""
