"""runs.csv, and the summary in the columns of the paper's Table 1."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import fmean
from typing import Any

from fairvrp_kit.formats.exports import format_csv
from fairvrp_kit.formats.writing import write_files
from fairvrp_kit.problem.errors import InputError
from fairvrp_kit.report import figures
from fairvrp_kit.sweeps.records import Record, read_json, records

Row = dict[str, Any]

_FIGURES = ("objective", "lower_bound", "gap", "seconds", "total_distance", "min_distance", "min_distance_proved")
# Each mean of the summary, and the column of runs.csv that it is taken from.
_MEANS = {"lower_bound": "lower_bound", "upper_bound": "objective", "gap_percent": "gap"}
_MEANS |= {name: name for name in ("seconds", "nodes", "cuts")}
_HEADINGS = {
    "customers": "n",
    "budget": "Budget",
    "algorithm": "Algorithm",
    "settings": "Settings",
    "lower_bound": "LB",
    "upper_bound": "UB",
    "gap_percent": "Gap (%)",
    "seconds": "Time (s)",
    "nodes": "Nodes",
    "cuts": "Cuts",
    "optimal": "Optimal",
}


def summarize(sweep: Path) -> str:
    """Write all the tables of a sweep folder, finished or not, and return the summary as Markdown."""
    found = list(records(sweep))
    if not found:
        raise InputError(f"{sweep} holds no runs of a sweep. Give a sweep's folder as output_dir=DIR.")
    keys = sorted({key for _, record in found for key in record.settings})
    varying = [key for key in keys if len({record.settings.get(key) for _, record in found}) > 1]
    runs = [_row(folder, record, varying) for folder, record in found]
    summary = summary_rows(runs)
    tables = {"runs.csv": _csv(runs), "summary.csv": _csv(summary)}
    write_files(sweep, tables | {"summary.md": markdown(summary), "summary.tex": _latex(summary)})
    write_files(sweep, {"solved.svg": figures.to_svg(figures.solved_over_time(_proof_times(runs)))})
    return markdown(summary)


def _row(folder: Path, record: Record, varying: Sequence[str]) -> Row:
    result = read_json(folder / "result.json") if record.state != "failed" else {}
    status = {"failed": "error", "unfinished": "unfinished"}.get(record.state) or result.get("status", "done")
    return {
        "instance": Path(record.instance).stem,
        "algorithm": record.algorithm,
        "budget": record.budget,
        "status": status,
        **{figure: result.get(figure) for figure in _FIGURES},
        **{count: result.get("stats", {}).get(count) for count in ("nodes", "cuts", "columns")},
        "customers": record.customers,
        "settings": " ".join(f"{key}={record.settings[key]}" for key in varying if key in record.settings),
        "error": record.error,
        "path": record.instance,
        "folder": folder.name,
    }


def summary_rows(runs: Sequence[Row]) -> list[Row]:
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
        summary.append(row | counts)
    return summary


def _natural_order(key: tuple[Any, ...]) -> list[Any]:
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"(\d+)", repr(key)))]


def _csv(rows: Sequence[Row]) -> str:
    return format_csv(list(rows[0]), (list(row.values()) for row in rows))


def _cells(summary: Sequence[Row]) -> list[list[str]]:
    """The headings, and then the rows as text."""
    shown = [name for name in _HEADINGS if name != "settings" or any(row["settings"] for row in summary)]

    def cell(row: Row, name: str) -> str:
        if row[name] is None:
            return "-"
        if name in _MEANS:
            return f"{row[name]:,.0f}" if name in ("nodes", "cuts") else f"{row[name]:,.2f}"
        return f"{row[name]}/{row['runs']}" if name == "optimal" else str(row[name])

    return [[_HEADINGS[name] for name in shown], *([cell(row, name) for name in shown] for row in summary)]


def markdown(summary: Sequence[Row]) -> str:
    header, *rows = _cells(summary)
    lines = [header, ["---"] * len(header), *([re.sub(r"([|<&*\\])", r"\\\1", cell) for cell in row] for row in rows)]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def _latex(summary: Sequence[Row]) -> str:
    escapes = {char: f"\\{char}" for char in "&%$#_{}"}
    escapes |= {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    cells = _cells(summary)
    header, *rows = (" & ".join(cell.translate(str.maketrans(escapes)) for cell in row) + r" \\" for row in cells)
    columns = "".join("l" if name in ("Algorithm", "Settings") else "r" for name in cells[0])
    lines = [rf"\begin{{tabular}}{{{columns}}}", r"\toprule", header, r"\midrule", *rows, r"\bottomrule"]
    return "\n".join([*lines, r"\end{tabular}", ""])


def _proof_times(runs: Sequence[Row]) -> Mapping[str, list[float]]:
    times: dict[str, list[float]] = {}
    for run in runs:
        proved = run["status"] in ("optimal", "infeasible")
        times.setdefault(f"{run['algorithm']} {run['settings']}".strip(), []).extend([run["seconds"]] * proved)
    return times
