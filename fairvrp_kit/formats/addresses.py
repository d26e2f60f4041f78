"""The addresses of servers, as they may be stored or shown. Whatever follows the host may hold a key."""

import hashlib
import re
from collections.abc import Mapping
from typing import Any

ADDRESS_KEYS = ("roads", "tiles")
_FILES = (".pbf", ".json")
_ADDRESS = re.compile(r"(?P<scheme>\w+://)?(?:[^/?#]*@)?(?P<host>[^/?#]*)(?P<rest>.*)", re.DOTALL)


def without_key(source: str) -> str:
    """A digest stands for the path and query, so that two services of one host stay apart. A file keeps its path."""
    parts = _ADDRESS.fullmatch(source)
    assert parts
    if not parts["scheme"] and source.lower().endswith(_FILES):
        return source
    origin, rest = f"{parts['scheme'] or ''}{parts['host']}", parts["rest"].rstrip("/")
    return f"{origin}/...{hashlib.sha256(ascii(rest).encode()).hexdigest()[:8]}" if rest else origin


def without_keys(config: Mapping[str, Any]) -> dict[str, Any]:
    addresses = {key: without_key(config[key]) for key in ADDRESS_KEYS if isinstance(config.get(key), str)}
    return {**config, **addresses}
