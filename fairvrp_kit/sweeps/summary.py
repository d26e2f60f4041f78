"""All the tables and plots of a sweep folder."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.results.exports import format_csv
from fairvrp_kit.formats.results.stored import read_json
from fairvrp_kit.formats.results.writing import write_files
from fairvrp_kit.sweeps.comparison import comparison
from fairvrp_kit.sweeps.figures import plots
from fairvrp_kit.sweeps.labels import settings_labels
from fairvrp_kit.sweeps.means import Mean, means
from fairvrp_kit.sweeps.measures import cross_table
from fairvrp_kit.sweeps.records import records
from fairvrp_kit.sweeps.runs import Row, run_row
from fairvrp_kit.sweeps.typesetting import cross_markdown, latex_files, markdown


def summarize(sweep: Path) -> str:
    """Write all the tables of a sweep folder, finished or not, and return the summary as Markdown."""
    folders = dict(records(sweep))
    if not folders:
        raise InputError(f"{sweep} holds no runs of a sweep. Give a sweep's folder as output_dir=DIR.")
    found = list(folders.values())
    results = [read_json(folder / "result.json") if run.state != "failed" else {} for folder, run in folders.items()]
    labels = settings_labels(found, [result.get("config", {}) for result in results])
    runs = list(map(run_row, folders, found, results, labels))
    summary, crossed = _summary_rows(runs), cross_table(found, results)
    tables = {
        "runs.csv": _csv(runs),
        "summary.csv": _csv(summary),
        "summary.md": markdown(summary),
        **latex_files(summary),
        "measures.csv": _csv(crossed) if crossed else None,
    }
    write_files(sweep, tables)
    write_files(sweep, plots(runs, [result.get("progress", []) for result in results]))
    text = markdown(summary) + cross_markdown(crossed)
    if (versions := len({run.code for run in found})) > 1:
        text += f"These runs were made by {versions} versions of the code. The column code of runs.csv tells which.\n"
    return text


def _summary_rows(runs: Sequence[Row]) -> list[Row]:
    """A row per size, budget, algorithm and settings. Each algorithm is compared with the first that has the same."""
    # A run that failed before it knew its size still counts with the others.
    sizes = {run["path"]: run["customers"] for run in runs if run["customers"]}
    groups: dict[tuple[Any, ...], list[Row]] = defaultdict(list)
    for run in runs:
        groups[run["customers"] or sizes.get(run["path"]), run["budget"], run["algorithm"], run["settings"]].append(run)
    summary, references = [], dict[object, list[Row]]()
    for key in sorted(groups, key=_natural_order):
        customers, budget, algorithm, settings = key
        reference = references.get((customers, budget, settings), [])
        references.setdefault((customers, budget, settings), groups[key])
        row = {"customers": customers, "budget": budget, "algorithm": algorithm, "settings": settings}
        summary.append(row | means(groups[key]) | comparison(groups[key], reference))
    return summary


def _natural_order(key: tuple[Any, ...]) -> list[Any]:
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"(\d+)", repr(key)))]


def _csv(rows: Sequence[Row]) -> str:
    cells = ([cell.value if isinstance(cell, Mean) else cell for cell in row.values()] for row in rows)
    return format_csv(list(rows[0]), cells)
