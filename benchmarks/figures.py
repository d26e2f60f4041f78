"""The figures that tables are made of. None drops a case that failed."""

from collections.abc import Iterable, Iterator
from statistics import fmean, geometric_mean, median

from rows import Row

Table = Iterator[Iterable[object]]  # the header, and then the rows
NEARLY_ALL = 0.9  # of the time limit: a search that is cut short leaves a little for what follows it


def numbers(rows: Iterable[Row], column: str) -> list[float]:
    return [float(row[column]) for row in rows]


def mean(rows: list[Row], column: str, decimals: int = 0) -> str:
    return f"{fmean(numbers(rows, column)):,.{decimals}f}"


def share(holds: Iterable[bool]) -> str:
    holds = list(holds)
    return f"{sum(holds)}/{len(holds)}"


def is_optimal(row: Row) -> bool:
    return row["status"] == "optimal"


def is_proved(row: Row) -> bool:
    """With the minimum distance, on which a budget in per cent rests."""
    return is_optimal(row) and row["min_distance_proved"] == "True"


def is_cut_short(row: Row) -> bool:
    return not is_optimal(row) and float(row["seconds"]) >= NEARLY_ALL * float(row["time_limit"])


def mean_seconds(rows: list[Row]) -> str:
    """A case that reached its limit would have taken longer."""
    seconds = fmean(numbers(rows, "seconds"))
    return "≥ " * any(map(is_cut_short, rows)) + f"{seconds:.{2 if seconds < 1 else 1}f}"


def gap(row: Row) -> float:
    """It is 1 without a plan."""
    return float(row["gap"] or 1)


def median_open_gap(rows: list[Row]) -> str:
    gaps = [gap(row) for row in rows if not is_optimal(row)]
    return f"{median(gaps):.0%}" if gaps else "-"


def range_of_mean(row: Row) -> float:
    return float(row["objective"]) / float(row["mean_workload"])


def paired(rows: list[Row], others: list[Row], column: str) -> tuple[str, str]:
    """The geometric mean of each case's figure over the same case's in `others`, and how often it is the smaller."""
    theirs = {row["instance"]: row for row in others}
    pairs = [(row, theirs[row["instance"]]) for row in rows]
    ratios = [float(row[column]) / float(other[column]) for row, other in pairs]
    is_uncertain = any(is_cut_short(row) for pair in pairs for row in pair)
    return f"{geometric_mean(ratios):.2f}" + " †" * is_uncertain, share(ratio < 1 for ratio in ratios)
