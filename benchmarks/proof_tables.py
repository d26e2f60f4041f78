"""The tables of docs/benchmarks/proofs.md."""

from statistics import fmean

from figures import Table, gap, is_optimal, is_proved, mean, mean_seconds, numbers, share
from rows import Row, load


def groups() -> dict[str, list[Row]]:
    """The cases of the suites on proofs, by size."""
    return {
        "The paper's cases, 15 to 25 customers": load("paper_cases"),
        "Public, up to 45 customers": load("public"),
        "Public, 46 to 69 customers": load("bounds", stops=r"[456]\d$"),
        "Public, 70 to 100 customers": load("bounds", stops=r"[789]\d$|100"),
        **{f"Time windows, {size} customers": load("solomon", stops=f"{size}$") for size in (25, 50, 100)},
    }


def proofs() -> Table:
    yield "Cases", "Proved", "With the minimum distance", "Mean seconds", "Slowest proof", "Not proved (gap)"
    for name, rows in groups().items():
        closed = numbers(filter(is_optimal, rows), "seconds")
        left = ", ".join(f"{row['instance']} ({gap(row):.0%})" for row in rows if not is_optimal(row))
        counts = share(map(is_optimal, rows)), share(map(is_proved, rows))
        yield name, *counts, mean_seconds(rows), f"{max(closed):.1f}" if closed else "-", left or "-"


def exact_peer() -> Table:
    yield "Instance", "Budget", "Optimum", "Our seconds", "CP-SAT's range", "CP-SAT's bound", "CP-SAT's seconds"
    for row in load("exact_peer"):
        ours = row["objective"] if is_proved(row) else "not proved", mean([row], "seconds", 2)
        theirs = row["peer_range"], row["peer_bound"], mean([row], "peer_seconds", 1)
        yield row["instance"], row["budget"], *ours, *theirs


def heuristic_peer() -> Table:
    yield "Instance", "Our range", "OR-Tools' range"
    for row in load("heuristic_peer"):
        yield row["instance"], row["objective"], row["peer_range"]


def certificates() -> Table:
    yield "Customers", "Accepted", "Seconds to solve", "To solve and write", "To check", "Most kB"
    for customers in (20, 25, 30):
        rows = load("certificates", instance=f"n{customers}_")
        seconds = (f"{fmean(numbers(rows, step)):.2f}" for step in ("solving", "writing", "checking"))
        size = max(numbers(rows, "bytes")) / 1000
        yield customers, share(row["claim"] == "optimal" for row in rows), *seconds, f"{size:.0f}"


def measures() -> Table:
    rows = load("measures")
    names = [row["minimised"] for row in rows if row["minimised"] != "leximax"]
    yield "Minimised", *(f"`{name}`" for name in names)
    for row in rows:
        yield f"`{row['minimised']}`", *(f"+{float(row[name]):.1f}%" for name in names)
