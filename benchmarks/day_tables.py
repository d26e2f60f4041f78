"""The tables of docs/benchmarks/days.md."""

import math
from statistics import fmean

from figures import Table, gap, is_optimal, is_proved, mean, mean_seconds, range_of_mean, share
from rows import Row, load


def days_beside_pyvrp() -> Table:
    yield "Day", "Stops", "Seconds", "Range", "Gap", "PyVRP's range", "PyVRP's driving over ours"
    for row in load("small_days") + load("towns"):
        ours = (
            mean([row], "seconds", 1),
            f"{range_of_mean(row):.1%}",
            "proved" if is_optimal(row) else f"{gap(row):.1%}",
        )
        yield row["instance"], row["stops"], *ours, *_pyvrps_plan(row)


def _pyvrps_plan(row: Row) -> tuple[str, str]:
    if not row["peer_travel"]:
        return "no plan", "-"
    at_home = f", with {row['peer_at_home']} at home" * (row["peer_at_home"] != "0")
    return f"{float(row['peer_range_of_mean']):.1%}{at_home}", f"{peers_excess(row):+z.1%}"


def peers_excess(row: Row) -> float:
    return float(row["peer_travel"]) / float(row["total_travel"]) - 1


def smallest_days() -> Table:
    yield "Day", "Our driving", "Our gap", "Our seconds", "CP-SAT's driving", "CP-SAT's gap"
    for row in load("smallest_days"):
        ours = mean([row], "total_travel", 1), f"{gap(row):.0%}", mean([row], "seconds", 1)
        peers_gap = 1 - float(row["peer_bound"]) / float(row["peer_travel"] or "inf")
        yield (
            row["instance"],
            *ours,
            mean([row], "peer_travel", 1) if row["peer_travel"] else "no plan",
            f"{peers_gap:.0%}",
        )


def least_travel() -> str:
    rows = load("least_travel")
    is_right = (
        row["min_distance_proved"] == "True" and math.isclose(float(row["min_distance"]), float(row["best_known"]))
        for row in rows
    )
    stops, slowest = [int(row["stops"]) for row in rows], max(float(row["seconds"]) for row in rows)
    return (
        f"The suite `least_travel` proves the least driving alone, on {share(is_right)} days "
        f"of {min(stops)} to {max(stops)} stops with no capacity, in at most {slowest:.1f} s."
    )


def busy_days() -> Table:
    yield "Short of", "Priority served", "By VROOM", "Range in minutes", "VROOM's range"
    for row in load("busy_days"):
        yield (
            row["instance"],
            row["priority"],
            row["peer_priority"],
            mean([row], "objective", 1),
            mean([row], "peer_range", 1),
        )


def long_routes() -> Table:
    yield "Stops", "Vans", "Budget", "Range", "Every route proved shortest"
    for row in load("long_routes"):
        is_honest = "yes" if row["tours_proved"] == "True" else "no"
        yield *row["instance"].split("-"), row["budget"], f"{range_of_mean(row):.2%}", is_honest


def tight() -> Table:
    yield "Town", "Range"
    for row in load("tight"):
        yield row["instance"], f"{range_of_mean(row):.0%}" if row["objective"] else "no plan"


def published_days() -> Table:
    yield "Set", "Checked fair plans", "Least distance above the best known", "PyVRP's"
    for name, pattern in (("Li and Lim's pairs", "l"), ("Yang's trips", "[CR]")):
        rows = load("published_days", instance=pattern)
        above = (_above_best_known(rows, column) for column in ("min_distance", "peer_distance"))
        yield name, share(bool(row["objective"]) for row in rows), *above


def _above_best_known(rows: list[Row], column: str) -> str:
    excesses = [float(row[column]) / float(row["best_known"]) - 1 for row in rows if row[column]]
    lacking = len(rows) - len(excesses)
    return f"{fmean(excesses):z.2%}" + f", and no plan for {lacking}" * bool(lacking)


def small_whole_days() -> Table:
    yield "Days", "Proved", "With the minimum distance", "Mean seconds"
    for feature in ("trips", "pairs"):
        rows = load("small_whole_days", instance=feature)
        yield f"With {feature}", share(map(is_optimal, rows)), share(map(is_proved, rows)), mean_seconds(rows)


def large_whole_days() -> Table:
    yield "Day", "Range", "Routes that `verify` shortens"
    for row in load("large_whole_days"):
        yield row["instance"].removesuffix("-0"), f"{range_of_mean(row):.1%}", row["detours"]


def service() -> Table:
    (row,) = ({name: float(figure) for name, figure in each.items()} for each in load("service"))
    yield "Case", "Measured"
    for case, figures in {
        "VROOM's `example_2.json`": "{request_median:.3f} s in the median of 20, and {request_worst:.3f} s at worst",
        "250 stops: from *Plan* to a first plan on screen": "{first_plan:.1f} s",
        "The same: a moved stop judged": "{move_median:.2f} s in the median of 9, and {move_worst:.2f} s at worst",
        "200 requests from 8 clients, a worker killed midway": (
            "{answered:.0f} answered and {refused:.0f} refused, in {load_seconds:.1f} s"
        ),
        "Memory of all processes": (
            "{megabytes_before:.0f} MB before, {megabytes_after:.0f} after, and {megabytes_later:.0f} after 200 more"
        ),
    }.items():
        yield case, figures.format_map(row)
