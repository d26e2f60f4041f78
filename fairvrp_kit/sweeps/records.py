"""The run.json that each run of a sweep keeps beside its result."""

import hashlib
import json
import re
from collections.abc import Container, Iterator, Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, Literal, Self

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.formats.profiles import profile_files
from fairvrp_kit.formats.reading import TABLES, locate
from fairvrp_kit.formats.results.history import result_files
from fairvrp_kit.formats.results.in_force import plan_file
from fairvrp_kit.formats.results.stored import read_json
from fairvrp_kit.formats.results.writing import write_atomically
from fairvrp_kit.model.result import FORMAT_VERSION
from fairvrp_kit.valid import as_list

State = Literal["unfinished", "done", "failed"]

# Keys that do not change what a run finds or writes.
NOT_SETTINGS = "output_dir", "experiment", "stats", "host", "port"


@dataclass(frozen=True)
class RunRecord:
    instance: str
    algorithm: str
    budget: str
    settings: dict[str, str]  # the other overrides of this run
    content: str  # a digest of the files that it reads
    launch: str  # names the command that last dealt with it
    state: State = "unfinished"
    customers: int | None = None
    exit_status: int | None = None
    error: str | None = None
    code: str | None = None  # a digest of the code that made it, which the first release did not keep
    skipped: bool = False  # by `launch`, which found it finished
    rerun_because: str | None = None

    def save(self, folder: Path) -> None:
        write_atomically(folder / "run.json", json.dumps({"format_version": FORMAT_VERSION, **asdict(self)}, indent=1))

    @classmethod
    def load(cls, folder: Path) -> Self | None:
        fields = read_json(folder / "run.json")
        try:
            return cls(**{key: value for key, value in fields.items() if key in cls.__dataclass_fields__})
        except TypeError:
            return None


def records(sweep: Path, skipping: Container[Path] = ()) -> Iterator[tuple[Path, RunRecord]]:
    for file in sorted(sweep.glob("*/run.json")):
        if file.parent not in skipping and (record := RunRecord.load(file.parent)):
            yield file.parent, record


def fail_unfinished(sweep: Path, launch: str) -> None:
    """For the runs of a launch whose processes are gone, and could not say so themselves."""
    for folder, record in records(sweep):
        if record.launch == launch and record.state == "unfinished":
            replace(record, state="failed", exit_status=1, error="Its process was killed or crashed.").save(folder)


def siblings(folder: Path) -> Iterator[tuple[Path, RunRecord]]:
    """The runs whose folders differ from this one only in the digest at the end of their names."""
    for place in sorted(folder.parent.glob(f"{folder.name.rpartition('-')[0]}-*")):
        if record := RunRecord.load(place):
            yield place, record


def resolved(instance: str) -> str:
    """The same for every way of writing a file's path. A bundled name stays as it is."""
    path = user_path(instance)
    return str(path.resolve()) if path.exists() else instance


def folder_name(config: Mapping[str, Any]) -> str:
    """The same for the same settings, whatever else the sweep holds."""
    settings = {key: value for key, value in config.items() if key not in NOT_SETTINGS}
    source = Path(str(config["instance"]))
    settings["instance"] = resolved(str(source))
    # The order of components matters, and that of the top-level keys does not.
    digest = hashlib.sha256(json.dumps(sorted(settings.items()), default=str).encode()).hexdigest()
    label = re.sub(r"[^\w.-]+", "_", f"{source.stem[:40]}-{config['algorithm']}-{config['budget']}".rstrip("%"))
    return f"{label.lstrip('.')}-{digest[:10]}"


def content_digest(config: Mapping[str, Any]) -> str:
    digest = hashlib.sha256()
    roads = config.get("roads")
    files = [*map(config.get, ("instance", *TABLES, "solution", "certificate")), None if "://" in str(roads) else roads]
    try:
        files += [plan_file(user_path(config["baseline"]))] if config.get("baseline") else []
        files += profile_files(config.get("profile"))
        files += [file for item in as_list(config.get("history")) for file in result_files(item, None)]
        for source in filter(None, files):
            with locate(str(source)).open("rb") as file:
                digest.update(hashlib.file_digest(file, "sha256").digest())
    except (OSError, InputError):
        return "unreadable"  # the run itself will say why
    return digest.hexdigest()
