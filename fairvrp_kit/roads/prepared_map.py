"""The folder that OSRM makes of an extract. OSRM may crash on a damaged one, so it has a digest of its files."""

import hashlib
import os
import secrets
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.profiles import RoadProfile

MAP = "map.osrm"  # how the name of each of OSRM's files begins
DIGEST = "digest"


def is_whole(folder: Path) -> bool:
    try:
        return (folder / DIGEST).read_bytes() == _digest(folder)
    except OSError:
        return False


def prepare(extract: Path, profile: RoadProfile, bundled_profiles: Path, folder: Path) -> None:
    """In a draft folder, so that a killed run leaves no half of a map."""
    script = profile.file.resolve() if profile.file else bundled_profiles / f"{profile.name}.lua"
    # A user's script finds its own modules first, and then OSRM's, so that a copy of car.lua works anywhere.
    environment = os.environ | {"LUA_PATH": f"{script.parent / '?.lua'};{bundled_profiles / '?.lua'};;"}
    cure = "Give a whole extract that has roads, and that is small enough for this computer's memory."
    if profile.file:
        cure = f"Check the profile {profile.file}. {cure}"
    with _draft_beside(folder) as draft:
        extracting = "extract", "--profile", script, "--output", draft / "map", extract.resolve()
        for step in (extracting, ("contract", draft / MAP)):
            done = subprocess.run(
                [sys.executable, "-m", "osrm", *step], capture_output=True, cwd=draft, env=environment
            )
            if done.returncode:
                said = " ".join((done.stderr or done.stdout).decode(errors="replace").split())[-200:]
                raise InputError(f"{extract} cannot be prepared ({said}). {cure}")
        (draft / DIGEST).write_bytes(_digest(draft))
        if not is_whole(folder):  # else another run was quicker
            shutil.rmtree(folder, ignore_errors=True)
            with suppress(OSError):
                draft.rename(folder)
    if not is_whole(folder):
        raise InputError(f"The prepared map in {folder} is damaged, and cannot be replaced. Delete that folder.")


@contextmanager
def _draft_beside(folder: Path) -> Iterator[Path]:
    """Not by `tempfile`, which on Windows tries names almost for ever where it is denied access."""
    draft = folder.with_name(f"draft-{secrets.token_hex(8)}")
    draft.mkdir(parents=True)
    try:
        yield draft
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _digest(folder: Path) -> bytes:
    digest = hashlib.sha256()
    for path in sorted(folder.glob(f"{MAP}*")):
        with path.open("rb") as file:
            digest.update(path.name.encode() + hashlib.file_digest(file, "sha256").digest())
    return digest.hexdigest().encode()
