"""The key `profile`: the Lua script that tells OSRM where a vehicle may drive, and how fast."""

import hashlib
import re
from pathlib import Path
from typing import NamedTuple, Self

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.formats.text import readable

DEFAULT = "car"
BUNDLED = (DEFAULT, "bicycle", "foot")  # with OSRM
_REQUIRED = re.compile(rb"""require\s*\(?\s*["']([\w./-]+)["']""")


class RoadProfile(NamedTuple):
    name: str
    file: Path | None  # the user's own
    label: str | None  # changes with the script, and is None for the default

    @classmethod
    def of(cls, given: object) -> Self:
        if not (files := profile_files(given)):
            name = str(given or DEFAULT)
            return cls(name, None, None if name == DEFAULT else name)
        digest = hashlib.sha256(b"\0".join(map(_content, files))).hexdigest()[:12]
        return cls(files[0].name, files[0], f"{files[0].name} ({digest})")


def profile_files(given: object) -> list[Path]:
    """The user's script, and then the modules in its folder that it requires. Empty for a bundled profile."""
    if given is None or given in BUNDLED:
        return []
    script = user_path(str(given))
    if script.suffix.lower() != ".lua" or not script.is_file():
        raise InputError(f"profile is {str(given)[:80]!r}, which is no .lua file. Give one, or {', '.join(BUNDLED)}.")
    files = [script]
    for file in files:
        names = _REQUIRED.findall(_content(file))
        modules = dict.fromkeys(script.parent / f"{name.decode().replace('.', '/')}.lua" for name in names)
        files += [module for module in modules if module not in files and module.is_file()]
    return files


def _content(file: Path) -> bytes:
    with readable(file):
        return file.read_bytes()
