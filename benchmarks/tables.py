"""Rewrite the tables of docs/benchmarks.md from benchmarks/rows/: python benchmarks/tables.py"""

import csv
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from statistics import fmean

PAGE = Path(__file__).parents[1] / "docs" / "benchmarks.md"
BUDGETS = ("101%", "105%", "110%")
# Mean seconds in the paper's Table 1, by budget.
PAPER_SECONDS = {
    ("postprocessing", 15): (4, 7, 6),
    ("cuts", 15): (4, 7, 16),
    ("cuts_lifting", 15): (4, 7, 11),
    ("cuts_lifting", 20): (19, 56, 159),
    ("cuts_lifting", 25): (299, 468, 1310),
}
Rows = list[dict[str, str]]
Table = Iterator[Iterable[object]]


def load(suite: str, **wanted: str) -> Rows:
    with (Path(__file__).with_name("rows") / f"{suite}.csv").open() as file:
        return [row for row in csv.DictReader(file) if all(re.match(wanted[key], row[key]) for key in wanted)]


def mean(rows: Rows, column: str, decimals: int = 2) -> str:
    return f"{fmean(float(row[column]) for row in rows):,.{decimals}f}"


def most(rows: Rows, column: str, decimals: int = 0) -> str:
    return f"{max(float(row[column]) for row in rows):,.{decimals}f}"


def proved(rows: Rows) -> str:
    """A proof counts only if the minimum distance behind its budget is proved too."""
    return f"{sum(map(is_proved, rows))}/{len(rows)}"


def is_proved(row: dict[str, str]) -> bool:
    return row["status"] == "optimal" and row["min_distance_proved"] == "True"


def gap(row: dict[str, str]) -> str:
    share = 1 - float(row["lower_bound"]) / float(row["objective"]) if float(row["objective"]) else 0
    return f"{share:.1%}" + ("" if row["min_distance_proved"] == "True" else ", minimum distance open")


def paper() -> Table:
    yield "Algorithm", "n", "Budget", "LB", "UB", "Optimal", "Nodes", "Seconds", "The paper's seconds", "Most MB"
    for (algorithm, customers), published in PAPER_SECONDS.items():
        for budget, theirs in zip(BUDGETS, published, strict=True):
            rows = load("paper", algorithm=f"{algorithm}$", instance=f"n{customers}_", budget=budget)
            if not rows:
                continue
            bounds = mean(rows, "lower_bound"), mean(rows, "objective"), proved(rows)
            effort = mean(rows, "nodes", 0), mean(rows, "seconds"), f"{theirs:,}", most(rows, "megabytes")
            yield f"`{algorithm}`", customers, budget, *bounds, *effort


def window() -> Table:
    yield "n", "Budget", "Mean optimum", "Proved", "`window` seconds", "Slowest", "Most MB", "`auto` seconds"
    for customers in (15, 20, 25, 30):
        for budget in BUDGETS:
            case = {"instance": f"n{customers}_", "budget": budget, "threads": "1", "backend": "highs"}
            rows, auto = load("window", algorithm="window", **case), load("window", algorithm="auto", **case)
            effort = mean(rows, "seconds", 3), most(rows, "seconds", 2), most(rows, "megabytes")
            yield customers, budget, mean(rows, "objective"), proved(rows), *effort, mean(auto, "seconds", 3)


def variants() -> Table:
    yield "n", "Algorithm", "Backend", "Threads", "Proved", "Seconds"
    groups = defaultdict(list)
    for row in load("window", instance="n(20|25|30)", budget="110%", algorithm="window|cuts_lifting"):
        groups[row["instance"][1:3], f"`{row['algorithm']}`", row["backend"], row["threads"]].append(row)
    for key, rows in groups.items():
        yield *key, proved(rows), mean(rows, "seconds", 3)


def proofs() -> Table:
    yield "Cases", "Limit", "Proved", "Mean seconds", "Slowest", "Most MB", "Not proved (gap)"
    for name, pattern in (
        ("Sets A, B, P and E, 105%", "[ABEP]-"),
        ("40 customers, 3 budgets", "n40"),
        ("50 customers, 105%", "n50"),
    ):
        rows = load("proofs", instance=pattern)
        gaps = [f"{row['instance']} at {row['budget']} ({gap(row)})" for row in rows if not is_proved(row)]
        effort = mean(rows, "seconds", 1), most(rows, "seconds", 1), most(rows, "megabytes")
        yield name, f"{rows[0]['time_limit']} s", proved(rows), *effort, "; ".join(gaps) or "-"


def peer() -> Table:
    yield "Instance", "Shortest plan", "OR-Tools", "`heuristic`", "Ours over theirs"
    ratios = []
    for row in load("heuristic", peer_range=r"\d"):
        ratios.append(int(row["objective"]) / int(row["peer_range"]))
        yield row["instance"], row["shortest_plan_range"], row["peer_range"], row["objective"], f"{ratios[-1]:.2f}"
    yield "Mean", "", "", "", f"**{fmean(ratios):.2f}**"


def small() -> Table:
    yield "Cases", "Seconds each", "Reached the proved optimum"
    optima = {row["instance"]: row["objective"] for row in load("window", algorithm="window", budget="110%")}
    rows = load("heuristic", instance="n30")
    hits = sum(row["objective"] == optima[row["instance"]] for row in rows)
    yield "30 customers, 110%", rows[0]["time_limit"], f"{hits}/{len(rows)}"


def large() -> Table:
    yield "Instance", "Seconds", "MB", "Shortest plan's range", "Range", "Lower bound", "Tours proved"
    for row in load("heuristic", algorithm="auto"):
        ranges = row["shortest_plan_range"], row["objective"], row["lower_bound"]
        yield row["instance"], mean([row], "seconds", 1), row["megabytes"], *ranges, row["tours_proved"].lower()


TABLES: dict[str, Callable[[], Table]] = {
    table.__name__: table for table in (paper, window, variants, proofs, peer, small, large)
}


def rewritten(page: str) -> str:
    def fill(marker: re.Match[str]) -> str:
        header, *rows = (list(map(str, row)) for row in TABLES[marker[1]]())
        lines = [f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows)]
        return f"<!-- {marker[1]} -->\n\n{''.join(lines)}"

    return re.sub(r"<!-- (\w+) -->\n(?:\n(?:\|.*\n)+)?", fill, page)


if __name__ == "__main__":
    PAGE.write_text(rewritten(PAGE.read_text()))
