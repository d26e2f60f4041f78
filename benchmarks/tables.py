"""Rewrite the tables of docs/benchmarks.md from benchmarks/rows/: python benchmarks/tables.py"""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import groupby, product
from operator import itemgetter
from pathlib import Path
from statistics import fmean, geometric_mean, median

PAGE = Path(__file__).parents[1] / "docs" / "benchmarks.md"
BUDGETS = ("101%", "105%", "110%")
# The paper's Table 1 at each budget: mean seconds, mean nodes, and cases proved out of 20.
PUBLISHED = {
    (15, "postprocessing"): ((4, 250, 19), (7, 304, 15), (6, 193, 6)),
    (15, "cuts"): ((4, 227, 20), (7, 299, 20), (16, 406, 20)),
    (15, "cuts_lifting"): ((4, 222, 20), (7, 277, 20), (11, 276, 20)),
    (20, "postprocessing"): ((25, 275, 17), (39, 364, 8), (41, 360, 3)),
    (20, "cuts"): ((21, 225, 20), (54, 471, 20), (247, 1660, 20)),
    (20, "cuts_lifting"): ((19, 187, 20), (56, 386, 20), (159, 968, 20)),
    (25, "postprocessing"): ((356, 772, 13), (271, 698, 6), (504, 1113, 3)),
    (25, "cuts"): ((333, 713, 20), (760, 2049, 20), (1616, 3838, 15)),
    (25, "cuts_lifting"): ((299, 627, 20), (468, 1189, 20), (1310, 2668, 16)),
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


def table1(customers: int) -> Table:
    yield "Budget", "Algorithm", "LB", "UB", "Optimal", "Nodes", "Seconds"
    for place, budget in enumerate(BUDGETS):
        for algorithm in ("postprocessing", "cuts", "cuts_lifting", "window"):
            rows = load("table1", algorithm=f"{algorithm}$", instance=f"n{customers}_", budget=budget)
            figures = [proved(rows), mean(rows, "nodes", 0), mean(rows, "seconds")]
            if published := PUBLISHED.get((customers, algorithm)):
                seconds, nodes, optimal = published[place]
                pairs = zip(figures, (optimal, nodes, seconds), strict=True)
                figures = [f"{ours} *({theirs:,})*" for ours, theirs in pairs]
            yield budget, f"`{algorithm}`", mean(rows, "lower_bound"), mean(rows, "objective"), *figures


def ablations(suite: str, whole: str, customers: int) -> Table:
    yield "Algorithm", "Proved", "Nodes", "Cuts", "Seconds", "Time ratio", "Slower on"
    runs = partial(load, suite, instance=f"n{customers}_")
    reference = {row["instance"]: float(row["seconds"]) for row in runs(algorithm=f"{whole}$")}
    others = sorted({row["algorithm"] for row in runs()} - {whole})
    for algorithm in (whole, *others):
        rows = runs(algorithm=f"{algorithm}$")
        ratios = [float(row["seconds"]) / reference[row["instance"]] for row in rows]
        effort = mean(rows, "nodes", 0), mean(rows, "cuts", 0), mean(rows, "seconds")
        slower = "-" if algorithm == whole else f"{sum(ratio > 1 for ratio in ratios)}/{len(rows)}"
        yield f"`{algorithm}`", proved(rows), *effort, f"{geometric_mean(ratios):.2f}", slower


def lifting() -> Table:
    yield (
        "Customers",
        "Algorithm",
        "Cuts",
        "Root bound",
        "Nodes",
        "Cuts added",
        "Seconds",
        "Node ratio",
        "Fewer nodes on",
    )
    kinds = {"plain": "tsp_path", "forward": "tsp_forward", "both": "tsp_backward"}
    algorithms = "paper", "paper_local_cuts", "paper_tight_boxes", "paper_detour", "cuts_lifting"
    for customers, algorithm, (kind, last) in product((15, 20), algorithms, kinds.items()):
        runs = partial(load, "lifting", instance=f"n{customers}_", algorithm=f"{algorithm}$")
        plain = {row["instance"]: int(row["nodes"]) for row in runs(settings=".*tsp_path")}
        if rows := runs(settings=rf".*{last}\]"):
            ratios = [int(row["nodes"]) / plain[row["instance"]] for row in rows]
            effort = mean(rows, "root_bound", 1), mean(rows, "nodes", 0), mean(rows, "cuts", 0), mean(rows, "seconds")
            if kind == "plain":
                yield customers, f"`{algorithm}`", kind, *effort, "", ""
            else:
                fewer = f"{sum(ratio < 1 for ratio in ratios)}/{len(rows)}"
                yield "", "", kind, *effort, f"{geometric_mean(ratios):.2f}", fewer


def few_vehicles() -> Table:
    yield "Customers", "Vehicles", "Algorithm", "Proved", "Nodes", "Seconds", "LB", "UB"
    for customers, vehicles, algorithm in product((15, 20), (3, 2), ("cuts_lifting", "tsp_pricing")):
        rows = load("few_vehicles", instance=f"n{customers}_", settings=f"vehicles={vehicles}", algorithm=algorithm)
        figures = (
            mean(rows, "nodes", 0),
            mean(rows, "seconds", 1),
            mean(rows, "lower_bound", 0),
            mean(rows, "objective", 0),
        )
        yield customers, vehicles, f"`{algorithm}`", proved(rows), *figures


def default() -> Table:
    yield "Customers", "Budget", "Mean optimum", "Proved", "Mean seconds", "Slowest", "Most MB"
    for customers, budget in product((15, 20, 25, 30), BUDGETS):
        rows = load("default", instance=f"n{customers}_", budget=budget)
        effort = mean(rows, "seconds"), most(rows, "seconds", 2), most(rows, "megabytes")
        yield customers, budget, mean(rows, "objective"), proved(rows), *effort


def window() -> Table:
    yield "Budget", "Backend", "Threads", "Proved", "Mean seconds", "Slowest", "Most MB"
    for variant, group in groupby(load("window"), itemgetter("budget", "backend", "threads")):
        rows = list(group)
        yield *variant, proved(rows), mean(rows, "seconds"), most(rows, "seconds", 2), most(rows, "megabytes")


def exact_peer() -> Table:
    yield "Instance", "Budget", "Optimum", "`cuts_lifting` seconds", "CP-SAT range", "CP-SAT bound", "CP-SAT seconds"
    for row in load("exact_peer"):
        ours = row["objective"] if is_proved(row) else "not proved", mean([row], "seconds")
        yield (
            row["instance"],
            row["budget"],
            *ours,
            row["peer_range"],
            row["peer_bound"],
            mean([row], "peer_seconds", 1),
        )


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


def bounds() -> Table:
    yield (
        "Customers",
        "Proved",
        "Mean seconds of a proof",
        "Median gap",
        "Mean gap",
        "Most MB",
        "Not proved (bound/range)",
    )
    for low, high in ((46, 59), (60, 69), (70, 100), (46, 100)):
        rows = [row for row in load("bounds") if low < int(row["instance"].split("-")[1][1:]) <= high + 1]
        closed = [row for row in rows if row["status"] == "optimal"]
        gaps = list(map(share_open, rows))
        left = [f"{row['instance']} ({row['lower_bound']}/{row['objective']})" for row in rows if row not in closed]
        figures = mean(closed, "seconds", 1), f"{median(gaps):.1%}", f"{fmean(gaps):.1%}", most(rows, "megabytes")
        yield f"{low} to {high}", f"{len(closed)}/{len(rows)}", *figures, ", ".join(left) if high - low < 50 else ""


def share_open(row: dict[str, str]) -> float:
    """The gap, which is 1 without a plan."""
    if row["status"] == "optimal" or not row["objective"]:
        return float(not row["objective"])
    return 1 - float(row["lower_bound"]) / float(row["objective"])


def counted(rows: Rows) -> str:
    """Where the budget is a distance, or the proof of the minimum is counted apart."""
    return f"{sum(row['status'] == 'optimal' for row in rows)}/{len(rows)}"


def seconds_of(suite: str) -> dict[str, float]:
    return {row["instance"]: float(row["seconds"]) for row in load(suite)}


def side_by_side() -> Table:
    yield "Cases", "One thread", "Two threads", "Gain of the second thread"
    one, two, small = map(seconds_of, ("one_thread", "bounds", "small_proofs"))
    for name in one:
        yield name, f"{one[name]:.1f}", f"{two[name]:.1f}", f"{one[name] / two[name]:.2f}"
    yield "Geometric mean", "", "", f"**{geometric_mean(one[name] / two[name] for name in one):.2f}**"
    for customers in (15, 20, 25, 30):
        seconds = fmean(small[name] for name in small if name.startswith(f"n{customers}_"))
        yield f"{customers} customers, mean of 20", "", f"{seconds:.2f}", ""


def round_bounds() -> Table:
    yield "Cases", "Limit", "Proved", "Mean seconds of a proof", "Median gap", "Not proved (gap)"
    for name, rows in ("One half-time driver", load("half_time")), ("Solomon, 100 customers", load("solomon_100")):
        closed = [row for row in rows if row["status"] == "optimal"]
        left = "; ".join(
            f"{row['instance'].rpartition('-')[0]} ({share_open(row):.0%})" for row in rows if row not in closed
        )
        gaps = f"{median(map(share_open, rows)):.1%}"
        yield name, f"{rows[0]['time_limit']} s", counted(rows), mean(closed, "seconds", 1), gaps, left or "-"


def solomon_minima() -> Table:
    rows = load("solomon_100")
    closed = [row for row in rows if row["min_distance_proved"] == "True"]
    yield (
        "Minimum distance proved",
        "Of those, equal to the published",
        "Fairness proved as well",
        "Plans that pass `verify`",
    )
    matched = sum(row["min_distance"] == row["best_known"] for row in closed)
    yield (
        f"{len(closed)}/{len(rows)}",
        matched,
        sum(map(is_proved, rows)),
        sum(row["verified"] == "True" for row in rows),
    )


def no_profiles() -> Table:
    yield "Measure", "Proved", "Mean seconds", "Proved without", "Mean seconds without"
    for name in ("std", "mad", "gini"):
        without = load("no_profiles", instance=f".*-{name}$")
        rows = load("measure_proofs", instance="|".join(row["instance"] for row in without))
        yield f"`{name}`", proved(rows), mean(rows, "seconds", 1), proved(without), mean(without, "seconds", 1)


def certificates() -> Table:
    yield "Customers", "Checked", "Mean seconds of a solve", "Writing, times that", "Checking, times that", "Most kB"
    for customers in (15, 20, 25, 30):
        rows = load("certificates", instance=f"n{customers}_")
        plain, *others = (
            fmean(float(row[f"{step}_seconds"]) for row in rows) for step in ("plain", "writing", "checking")
        )
        passed, size = sum(row["checking"] == "optimal" for row in rows), max(int(row["bytes"]) for row in rows)
        yield (
            customers,
            f"{passed}/{len(rows)}",
            f"{plain:.2f}",
            *(f"{each / plain:.2f}" for each in others),
            size // 1000,
        )


def long_bounds() -> Table:
    yield "Instance", "Budget", "Range", "Lower bound", "Gap", "MB"
    for row in load("long_bounds"):
        share = 1 - int(row["lower_bound"]) / int(row["objective"])
        yield row["instance"], row["budget"], row["objective"], row["lower_bound"], f"{share:.0%}", row["megabytes"]


def bound_ablations() -> Table:
    rows = load("bound_ablations")
    yield "Algorithm", *dict.fromkeys(row["instance"] for row in rows)
    for algorithm in dict.fromkeys(row["algorithm"] for row in rows):
        cells = (
            mean([r], "seconds", 1) if r["status"] == "optimal" else f"({share_open(r):.0%})"
            for r in load("bound_ablations", algorithm=f"{algorithm}$")
        )
        yield f"`{algorithm}`", *cells


def solomon() -> Table:
    yield "Customers", "Limit", "Proved", "Mean seconds", "Slowest", "Published distance", "Not proved (gap)"
    for customers in (25, 50):
        rows = load("solomon", instance=rf".*-{customers}$")
        matched = sum(row["min_distance"] == row["best_known"] and row["verified"] == "True" for row in rows)
        gaps = "; ".join(f"{row['instance']} ({gap(row)})" for row in rows if not is_proved(row)) or "-"
        effort = mean(rows, "seconds", 1), most(rows, "seconds", 1)
        yield customers, f"{rows[0]['time_limit']} s", proved(rows), *effort, f"{matched}/{len(rows)}", gaps


def rounds_peer() -> Table:
    yield "Instance", "Distance above best known", "Shortest plan", "OR-Tools", "`auto`", "Ours over theirs"
    for seconds in ("30", "60"):
        ratios = []
        for row in load("rounds_peer", time_limit=seconds):
            excess = f"{float(row['min_distance']) / float(row['best_known']) - 1:.1%}" if row["best_known"] else "-"
            ranges = (mean([row], column, 1) for column in ("shortest_plan_range", "peer_range", "objective"))
            ratios.append(float(row["objective"]) / float(row["peer_range"]))
            yield row["instance"], excess.replace("-0.0", "0.0"), *ranges, f"{ratios[-1]:.2f}"
        yield f"Mean at {seconds} s", "", "", "", "", f"**{fmean(ratios):.2f}**"


def of_mean(row: dict[str, str], amount: float) -> float:
    return amount / float(row["mean_workload"])


def towns() -> Table:
    yield "Town", "Mean workload", "OR-Tools", "Reference", "`auto`", "Above the reference", "Least travel", "VROOM"
    excesses = []
    for row in load("towns"):
        excesses.append(of_mean(row, float(row["objective"]) - float(row["reference"])))
        figures = (mean([row], column, 1) for column in ("mean_workload", "peer_range", "reference", "objective"))
        fleet = f" with {row['vroom_vehicles']} of {row['vehicles']}" * (row["vroom_vehicles"] != row["vehicles"])
        unserved = f", {row['vroom_unserved']} left out" * (row["vroom_unserved"] != "0")
        travels = mean([row], "min_travel", 1), mean([row], "vroom_travel", 1) + fleet + unserved
        yield row["instance"], *figures, f"{excesses[-1]:+z.1%}", *travels
    yield "Mean", "", "", "", "", f"**{fmean(excesses):+z.1%}**", "", ""


def defaults() -> Table:
    yield "Town", "Balance", "Mean workload", "Range", "Of the mean", "Travel over the reference's"
    for row in load("defaults"):
        is_comparable = row["balance"] == "duration"
        travel = f"{float(row['total_travel']) / float(row['reference']):.3f}" if is_comparable else "-"
        figures = mean([row], "mean_workload", 0), mean([row], "objective", 1)
        yield row["instance"], f"`{row['balance']}`", *figures, f"{of_mean(row, float(row['objective'])):.1%}", travel


def small_days() -> Table:
    yield "Day", "Asked", "Least travel", "In 30 s", "With no `time_limit`", "Worse by"
    for day, (limited, free) in groupby(load("small_days"), lambda row: row["instance"]):
        has_budget = limited["budget"] != "auto"
        figure = "objective" if has_budget else "total_travel"
        least = f"{float(limited['minimum_seconds']):.1f} s" if limited["min_distance_proved"] == "True" else "unproved"
        loss = float(free[figure]) / float(limited[figure]) - 1
        asked = limited["budget"] if has_budget else "5% is enough"
        yield day, asked, least, _ending(limited), _ending(free), f"{loss:.1%}"


def least_travel() -> Table:
    yield "Day", "Proved", "Seconds"
    for row in load("least_travel"):
        is_right = (
            row["min_distance_proved"] == "True" and abs(float(row["min_distance"]) - float(row["best_known"])) < 1e-6
        )
        yield row["instance"], "yes" if is_right else "no", mean([row], "minimum_seconds", 1)


def smallest_days() -> Table:
    yield "Day", "Our travel", "Ours", "CP-SAT's travel", "CP-SAT"
    for row in load("smallest_days"):
        gap = 1 - float(row["peer_bound"]) / float(row["peer_travel"] or "inf")
        peer = {"status": "feasible" if gap else "optimal", "gap": gap, "seconds": row["peer_seconds"]}
        yield row["instance"], row["total_travel"], _ending(row), row["peer_travel"] or "no plan", _ending(peer)


def thread_ablations() -> Table:
    yield "Without", "Proved", "Time ratio", "Slower on"
    whole = load("thread_ablations", algorithm="auto$")
    parts = {
        "Limited-memory cuts": "memory_cuts",
        "The heuristics `beside` the tree": "beside",
        "Nodes ahead of their turn": "in_turn",
    }
    for part, ending in parts.items():
        rows = load("thread_ablations", algorithm=f".*{ending}$")
        ratios = [float(row["seconds"]) / float(other["seconds"]) for row, other in zip(rows, whole, strict=True)]
        yield part, counted(rows), f"{geometric_mean(ratios):.2f}", f"{sum(ratio > 1 for ratio in ratios)}/{len(rows)}"


def _ending(row: dict[str, str]) -> str:
    outcome = "proved" if row["status"] == "optimal" else f"gap {float(row['gap']):.1%}"
    return f"{outcome}, {float(row['seconds']):.1f} s"


def town_grid() -> Table:
    others = "Half the slack", "10 s", "No `ruin_recreate`", "No `long_routes`"
    yield "Town", "Budget", "Mean workload", "`auto`", *others, "Most gained"
    for town, group in groupby(load("town_grid"), lambda row: row["instance"].split()[0]):
        whole, *lesser = group
        gained = max(float(whole["objective"]) - float(row["objective"] or "inf") for row in lesser)
        ranges = (mean([row], "objective", 1) if row["objective"] else "no plan" for row in (whole, *lesser))
        yield town, whole["budget"], mean([whole], "mean_workload", 0), *ranges, f"{of_mean(whole, max(gained, 0)):.1%}"


def tight() -> Table:
    yield "Town", "Status", "Mean workload", "Range"
    for row in load("tight"):
        yield row["instance"], f"`{row['status']}`", row["mean_workload"] or "-", row["objective"] or "-"


def shifts() -> Table:
    yield "Town", "Budget", "Mean shift", "Reference", "`auto`", "Of the mean", "Breaks", "Routes proved honest"
    for row in load("shifts"):
        ranges = row["reference"] or "-", mean([row], "objective"), f"{of_mean(row, float(row['objective'])):.1%}"
        counts = row["breaks"], f"{row['honest']}/{row['vehicles']}"
        yield row["instance"], row["budget"], mean([row], "mean_workload", 0), *ranges, *counts


def busy_days() -> Table:
    yield "Short of", "Orders served", "VROOM", "Priority served", "VROOM", "Difference", "Range", "VROOM"
    for row in load("busy_days"):
        difference = f"{int(row['priority']) / int(row['vroom_priority']) - 1:+.1%}"
        served = (row[column] for column in ("served", "vroom_served", "priority", "vroom_priority"))
        name = "{}, by {}%".format(*row["instance"].split("-"))
        yield name, *served, difference, mean([row], "objective", 1), mean([row], "vroom_range", 1)


def mornings() -> Table:
    yield "Morning", "First plan, s", "Moves", "Mean workload", "Range", "With no move", "Driving, km", "With no move"
    for number, row in enumerate(load("mornings"), start=1):
        columns = "mean_workload", "objective", "unmoved_objective", "total_travel", "unmoved_travel"
        yield number, row["first_plan"], row["moves"], *(mean([row], column, 1) for column in columns)


def solomon_shifts() -> Table:
    rows = load("solomon_shifts")
    gaps = "; ".join(f"{row['instance']} ({gap(row)})" for row in rows if not is_proved(row)) or "-"
    yield "Proved", "Mean seconds", "Slowest", "Not proved (gap)"
    yield proved(rows), mean(rows, "seconds", 1), most(rows, "seconds", 1), gaps


def measure_proofs() -> Table:
    yield "Customers", "Budget", "Measure", "Proved", "Mean seconds", "Slowest", "Not proved (gap)"
    for customers, name in product((25, 30), ("std", "mad", "gini", "leximax")):
        rows = load("measure_proofs", instance=f"n{customers}_.*-{name}$")
        gaps = "; ".join(f"{row['instance'].split('-')[0]} ({gap(row)})" for row in rows if not is_proved(row)) or "-"
        effort = mean(rows, "seconds", 1), most(rows, "seconds", 1)
        yield customers, rows[0]["budget"], f"`{name}`", proved(rows), *effort, gaps


def measure_plans() -> Table:
    yield "Instance", "`std`", "`mad`", "`gini`"
    for instance, group in groupby(load("measure_plans"), lambda row: row["instance"].rpartition("-")[0]):
        by_range, *others = group
        pairs = zip(("std", "mad", "gini"), others, strict=True)
        yield instance, *(f"{float(row[name]):.4g} ({float(by_range[name]):.4g})" for name, row in pairs)


def measures() -> Table:
    rows = load("measures")
    names = [row["minimised"] for row in rows if row["minimised"] != "leximax"]
    yield "Minimised", *(f"`{name}`" for name in names)
    for row in rows:
        yield f"`{row['minimised']}`", *(f"+{float(row[name]):.1f}%" for name in names)


def heuristic_peer() -> Table:
    yield "Instance", "Shortest plan", "OR-Tools", "`heuristic`", "Ours over theirs"
    ratios = []
    for row in load("heuristic_peer"):
        ratios.append(int(row["objective"]) / int(row["peer_range"]))
        yield row["instance"], row["shortest_plan_range"], row["peer_range"], row["objective"], f"{ratios[-1]:.2f}"
    yield "Mean", "", "", "", f"**{fmean(ratios):.2f}**"


def small() -> Table:
    yield "Cases", "Seconds each", "Reached the proved optimum"
    optima = {row["instance"]: row["objective"] for row in load("window", budget="110%")}
    rows = load("heuristic", instance="n30")
    hits = sum(row["objective"] == optima[row["instance"]] for row in rows)
    yield "30 customers, 110%", rows[0]["time_limit"], f"{hits}/{len(rows)}"


def large() -> Table:
    yield "Instance", "Budget", "Seconds", "MB", "Shortest plan's range", "Range", "Lower bound", "Tours proved"
    for row in load("heuristic", algorithm="auto"):
        ranges = row["shortest_plan_range"], row["objective"], row["lower_bound"]
        effort = mean([row], "seconds", 1), row["megabytes"]
        yield row["instance"], row["budget"], *effort, *ranges, row["tours_proved"].lower()


def of_mean_route(row: dict[str, str]) -> float:
    vans = int(row["instance"].split("-")[2])
    return float(row["objective"]) * vans / float(row["total_distance"])


def rounds() -> Table:
    yield (
        "Stops",
        "Vans",
        "Capacity",
        "Budget",
        "Range",
        "Of the mean route",
        "Shortest plan",
        "Tours proved",
        "Seconds",
        "MB",
    )
    for row in load("rounds"):
        _, stops, vans, *capacity = row["instance"].split("-")
        above = float(row["min_distance"]) / float(row["reference"]) - 1
        excess = f"{above:+z.1%} on {'PyVRP' if capacity else 'the bound'}"
        figures = mean([row], "objective", 1), f"{of_mean_route(row):.2%}", excess, row["tours_proved"].lower()
        yield stops, vans, *(capacity or ["none"]), row["budget"], *figures, mean([row], "seconds", 0), row["megabytes"]


def tours() -> Table:
    yield "Table", "Stops", "Proved", "Mean seconds", "Slowest"
    for kind, group in groupby(load("tours"), lambda row: row["instance"].split("-")[:2]):
        rows = list(group)
        count = sum(row["tours_proved"] == "True" for row in rows)
        yield *kind, f"{count}/{len(rows)}", mean(rows, "seconds", 1), most(rows, "seconds", 1)


def min_max() -> Table:
    yield (
        "Customers",
        "Cases",
        "Mean above the published",
        "Most",
        "Reached or beaten",
        "Proved optimal",
        "Mean gap of the rest",
    )
    for low, high in ((50, 100), (101, 320), (50, 320), (321, 1200)):
        rows = [row for row in load("min_max") if low <= int(row["customers"]) <= high]
        excesses = [float(row["longest"]) / float(row["published"]) - 1 for row in rows]
        gaps = [1 - float(row["lower_bound"]) / float(row["objective"]) for row in rows if row["status"] != "optimal"]
        sizes = [int(row["customers"]) for row in rows]
        figures = f"{fmean(excesses):.2%}", f"{max(excesses):.2%}", sum(excess < 2e-5 for excess in excesses)
        yield f"{min(sizes)} to {max(sizes)}", len(rows), *figures, len(rows) - len(gaps), f"{fmean(gaps):.0%}"


def published_days() -> Table:
    yield (
        "Set",
        "Cases",
        "Checked fair plans",
        "Least distance above the best known",
        "PyVRP",
        "Range over the mean",
    )
    for name, pattern in (("Li and Lim's pairs", "l"), ("Yang's trips", "[CR]")):
        rows = load("published_days", instance=pattern)
        planned = [row for row in rows if row["objective"]]
        above = (_above_best_known(rows, column) for column in ("min_distance", "peer_distance"))
        yield name, len(rows), len(planned), *above, f"{fmean(map(_of_mean_workload, planned)):.1%}"


def _above_best_known(rows: Rows, column: str) -> str:
    excesses = [float(row[column]) / float(row["best_known"]) - 1 for row in rows if row[column]]
    lacking = len(rows) - len(excesses)
    return f"{fmean(excesses):z.2%}" + f", and no plan for {lacking}" * bool(lacking)


def _of_mean_workload(row: dict[str, str]) -> float:
    return float(row["objective"]) / float(row["mean_workload"])


def small_whole_days() -> Table:
    yield "Days", "Proved", "Mean seconds"
    for feature in ("trips", "pairs"):
        rows = load("small_whole_days", instance=feature)
        proofs = sum(row["status"] == "optimal" for row in rows)
        yield f"With {feature}", f"{proofs}/{len(rows)}", mean(rows, "seconds", 1)


def large_whole_days() -> Table:
    yield "Day", "Mean workload", "Range", "Of the mean", "Routes that `verify` shortens"
    for row in load("large_whole_days"):
        figures = mean([row], "mean_workload", 0), mean([row], "objective", 1), f"{_of_mean_workload(row):.1%}"
        yield row["instance"].removesuffix("-0"), *figures, row["detours"]


def first_minute() -> Table:
    yield "Command", "Kernels", "Seconds"
    for row in load("first_minute"):
        yield f"`{row['command']}`", row["kernels"], mean([row], "seconds", 1 + (float(row["seconds"]) < 10))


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


def mean_ratio(suite: str, ours: str, theirs: str) -> str:
    return f"{fmean(float(row[ours]) / float(row[theirs]) for row in load(suite)):.2f}"


def headlines() -> Table:
    yield "Cases", "Result"
    for cases, section, rows in (
        ("The paper's 180, of 15 to 25 customers", "up-to-30-customers", load("default", instance="n[12]")),
        ("30 customers", "up-to-30-customers", load("default", instance="n30")),
        ("Public instances of up to 45 customers", "larger-proofs", load("proofs", instance="[ABEP]-")),
        ("50 customers", "larger-proofs", load("proofs", instance="n50")),
        ("Public instances of 46 to 100 customers", "from-46-customers", load("bounds")),
        ("Time windows, 25 and 50 customers", "real-rounds", load("solomon")),
        ("Time windows, 100 customers", "real-rounds", load("solomon_100")),
    ):
        closed = [row for row in rows if row["status"] == "optimal"]
        yield f"[{cases}](#{section})", f"{counted(rows)} proved, in a mean of {mean(closed, 'seconds', 1)} s"
    checked = load("certificates", checking="optimal")
    yield "[Certificates](#certificates)", f"{len(checked)}/{len(load('certificates'))} proofs checked"
    against = mean_ratio("heuristic_peer", "objective", "peer_range")
    yield "[77 to 400 customers, 20 s on one core](#the-heuristic)", f"{against} of OR-Tools' range"
    against = mean_ratio("busy_days", "objective", "vroom_range")
    yield "[250 orders that do not all fit, 30 s](#a-depots-week)", f"{against} of the range of VROOM's short plans"
    yield (
        "[500 to 5,000 stops, 60 s](#long-routes-and-large-rounds)",
        (f"Routes within {max(map(of_mean_route, load('rounds'))):.1%} of each other"),
    )


TABLES: dict[str, Callable[[], Table]] = {
    **{table.__name__: table for table in (default, window, proofs, heuristic_peer, small, large, exact_peer)},
    **{table.__name__: table for table in (rounds, tours, min_max, bounds, long_bounds, bound_ablations)},
    **{table.__name__: table for table in (solomon, rounds_peer, measure_proofs, measure_plans, measures)},
    **{
        table.__name__: table
        for table in (towns, defaults, small_days, town_grid, tight, shifts, solomon_shifts, busy_days, mornings)
    },
    **{f"table1_{customers}": partial(table1, customers) for customers in (15, 20, 25)},
    **{table.__name__: table for table in (side_by_side, round_bounds, solomon_minima, no_profiles, certificates)},
    **{table.__name__: table for table in (lifting, few_vehicles, first_minute, service, headlines)},
    **{table.__name__: table for table in (published_days, small_whole_days, large_whole_days)},
    **{table.__name__: table for table in (least_travel, smallest_days, thread_ablations)},
    "paper_ablations": partial(ablations, "paper_ablations", "cuts_lifting", 20),
    **{f"window_ablations_{size}": partial(ablations, "window_ablations", "window", size) for size in (20, 25, 40)},
}


def rewritten(page: str) -> str:
    def fill(marker: re.Match[str]) -> str:
        header, *rows = (list(map(str, row)) for row in TABLES[marker[1]]())
        lines = [f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows)]
        return f"<!-- {marker[1]} -->\n\n{''.join(lines)}"

    return re.sub(r"<!-- (\w+) -->\n(?:\n(?:\|.*\n)+)?", fill, page)


if __name__ == "__main__":
    PAGE.write_text(rewritten(PAGE.read_text()))
