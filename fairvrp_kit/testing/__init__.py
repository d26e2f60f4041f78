"""Checking components and algorithms against brute force. The names in `__all__` are public."""

from fairvrp_kit.testing.auditor import CheckFailed
from fairvrp_kit.testing.checking import Report, check

__all__ = ["CheckFailed", "Report", "check"]
