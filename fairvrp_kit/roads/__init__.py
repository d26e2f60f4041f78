"""Kilometres, minutes and streets from OSRM."""
