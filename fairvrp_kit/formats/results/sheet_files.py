"""Where a driver's sheet lies in a run's folder. It depends on their name alone, so a link stays theirs."""

import hashlib
import unicodedata

LONGEST_STEM = 40
SHEET_FILES = "drivers/[0-9]*-*.html", "drivers/*-" + "[0-9a-f]" * 6 + ".html"  # as they were once named, and are now


def sheet_file(driver: str) -> str:
    """The digest parts names that differ only in case, in punctuation or far from their start."""
    name = unicodedata.normalize("NFC", driver)
    letters = "".join(char if unicodedata.category(char)[0] in "LMN" else " " for char in name.lower())
    stem = "-".join(letters[:LONGEST_STEM].split()) or "driver"
    return f"drivers/{stem}-{hashlib.sha256(name.encode(errors='replace')).hexdigest()[:6]}.html"
