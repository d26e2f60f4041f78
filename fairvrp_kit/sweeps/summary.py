"""runs.csv, and the summary in the columns of the paper's Table 1."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import fmean, stdev
from typing import Any

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.results.exports import format_csv
from fairvrp_kit.formats.results.stored import read_json
from fairvrp_kit.formats.results.writing import write_files
from fairvrp_kit.sweeps.figures import plots
from fairvrp_kit.sweeps.labels import settings_labels
from fairvrp_kit.sweeps.measures import cross_table
from fairvrp_kit.sweeps.records import RunRecord, records
from fairvrp_kit.sweeps.typesetting import Row, cross_markdown, latex, markdown

_FIGURES = ("objective", "lower_bound", "gap", "seconds", "total_distance", "min_distance", "min_distance_proved")
# Each mean of the summary, and the column of runs.csv that it is taken from.
_MEANS = {"lower_bound": "lower_bound", "upper_bound": "objective", "gap_percent": "gap"}
_MEANS |= {name: name for name in ("seconds", "nodes", "cuts", "cpu_seconds")}
SHIFT = 1  # second, which keeps the quickest runs from ruling a geometric mean


def summarize(sweep: Path) -> str:
    """Write all the tables of a sweep folder, finished or not, and return the summary as Markdown."""
    found = list(records(sweep))
    if not found:
        raise InputError(f"{sweep} holds no runs of a sweep. Give a sweep's folder as output_dir=DIR.")
    results = [read_json(folder / "result.json") if record.state != "failed" else {} for folder, record in found]
    labels = settings_labels([record for _, record in found], [result.get("config", {}) for result in results])
    runs = [_row(*run, result, label) for run, result, label in zip(found, results, labels, strict=True)]
    summary = _summary_rows(runs)
    tables = {"runs.csv": _csv(runs), "summary.csv": _csv(summary)}
    write_files(sweep, tables | {"summary.md": markdown(summary), "summary.tex": latex(summary)})
    write_files(sweep, plots(runs, [result.get("progress", []) for result in results]))
    crossed = cross_table([record for _, record in found], results)
    write_files(sweep, {"measures.csv": _csv(crossed) if crossed else None})
    versions = len({run["code"] for run in runs})
    mixed = f"These runs were made by {versions} versions of the code. The column code of runs.csv tells them apart.\n"
    return markdown(summary) + cross_markdown(crossed) + mixed * (versions > 1)


def _row(folder: Path, record: RunRecord, result: Mapping[str, Any], settings: str) -> Row:
    status = {"failed": "error", "unfinished": "unfinished"}.get(record.state) or result.get("status", "done")
    searches = result.get("stats", {}).get("searches", [])
    cpu_seconds = [search["cpu_seconds"] for search in searches if "cpu_seconds" in search]
    return {
        "instance": Path(record.instance).stem,
        "algorithm": record.algorithm,
        "budget": record.budget,
        "status": status,
        **{figure: result.get(figure) for figure in _FIGURES},
        **{count: result.get("stats", {}).get(count) for count in ("nodes", "cuts", "columns")},
        "customers": record.customers,
        "settings": settings,
        "error": record.error,
        "path": record.instance,
        "folder": folder.name,
        "code": record.code,
        "root_bound": next((search.get("root_bound") for search in searches if search["name"] == "fairness"), None),
        "seed": result.get("config", {}).get("seed", record.settings.get("seed")),
        "cpu_seconds": round(sum(cpu_seconds), 4) if cpu_seconds else None,
    }


def _summary_rows(runs: Sequence[Row]) -> list[Row]:
    """A row per size, budget, algorithm and settings. Means are over the finished runs that have the figure."""
    groups: dict[tuple[Any, ...], list[Row]] = defaultdict(list)
    for run in runs:
        groups[run["customers"], run["budget"], run["algorithm"], run["settings"]].append(run)
    summary = []
    for key in sorted(groups, key=_natural_order):
        finished = [run for run in groups[key] if run["status"] not in ("error", "unfinished")]
        row = dict(zip(("customers", "budget", "algorithm", "settings"), key, strict=True))
        for name, column in _MEANS.items():
            values = [run[column] * (100 if column == "gap" else 1) for run in finished if run[column] is not None]
            row[name] = round(fmean(values), 6) if values else None
        counts = {
            "optimal": sum(run["status"] == "optimal" for run in finished),
            "runs": len(groups[key]),
            "failed": sum(run["status"] == "error" for run in groups[key]),
        }
        summary.append(row | counts | _timing([run for run in finished if run["seconds"] is not None]))
    return summary


def _timing(runs: Sequence[Row]) -> Row:
    """The shifted geometric mean, and the standard deviations between the runs and between the means of the seeds."""
    seconds, by_seed = [run["seconds"] for run in runs], defaultdict(list)
    for run in runs:
        by_seed[run["seed"]].append(run["seconds"])
    figures = {
        "shifted_seconds": math.exp(fmean(math.log(each + SHIFT) for each in seconds)) - SHIFT if runs else None,
        "seconds_sd": stdev(seconds) if len(runs) > 1 else None,
        "seconds_sd_of_seeds": stdev(map(fmean, by_seed.values())) if len(by_seed) > 1 else None,
    }
    return {name: figure and round(figure, 6) for name, figure in figures.items()} | {"seeds": len(by_seed)}


def _natural_order(key: tuple[Any, ...]) -> list[Any]:
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"(\d+)", repr(key)))]


def _csv(rows: Sequence[Row]) -> str:
    return format_csv(list(rows[0]), (list(row.values()) for row in rows))
