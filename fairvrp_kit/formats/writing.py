"""Result files."""

import os
from collections.abc import Mapping
from pathlib import Path

from fairvrp_kit.problem.result import Result


def write_atomically(path: Path, text: str) -> None:
    """A reader, or a killed run, finds the old file or the new one, and never half of one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        draft.write_text(text, encoding="utf-8", errors="replace", newline="")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_files(folder: Path, texts: Mapping[str, str | None]) -> None:
    """Write each file, or remove it where its text is None."""
    for name, text in texts.items():
        if text is None:
            (folder / name).unlink(missing_ok=True)
        else:
            write_atomically(folder / name, text)


def format_solution(result: Result) -> str:
    """The CVRPLIB form."""
    routes = (" ".join(map(str, route.customers)) for route in result.routes)
    lines = [f"Route #{number}: {route}" for number, route in enumerate(routes, start=1)]
    return "\n".join([*lines, f"Cost {result.total_distance}", ""])
