"""The suites that need what a sweep does not give: peak memory, a peer, or the machine to themselves."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path

from cases import Case, measure, paper_files, public_file
from certificates import certified
from depot_days import after_changes, busy_days, mornings
from long_routes import beside_published, beside_reference, min_max, rounds, tours
from measures import by_every_measure, measure_plans, measure_proofs, no_profiles
from peers import (
    beside_compact_peer,
    beside_enough_peer,
    beside_pyvrp,
    beside_rounds_peer,
    beside_routing_peer,
    beside_town_peers,
    beside_vroom,
)
from proof_speed import (
    bound_ablations,
    bounds,
    half_time,
    long_bounds,
    one_thread,
    perhaps_in_turn,
    small_proofs,
    thread_ablations,
)
from real_rounds import beside_optimum, rounds_peer, solomon, solomon_100, solomon_shifts
from small_days import least_travel, small_days, smallest_days, with_gap, with_least
from towns import as_planned, by_default, defaults, shifts, tight, town_grid, towns
from whole_days import large_whole_days, published_days, small_whole_days, with_detours

BUDGETS = ("101%", "105%", "110%")
# No setting of the heuristic was tuned on these.
PEER_INSTANCES = (
    "A-n80-k10 B-n78-k10 E-n101-k14 P-n101-k4 X-n106-k14 M-n151-k12 M-n200-k17 ORTEC-n242-k12 X-n303-k21 Loggi-n401-k23"
)


def default(data: Path) -> Iterator[Case]:
    for customers, budget in product((15, 20, 25, 30), BUDGETS):
        for path in paper_files(data, customers):
            yield Case(path, budget, "auto", threads=1, time_limit=600)


def window(data: Path) -> Iterator[Case]:
    variants = [(budget, 1, "highs") for budget in BUDGETS] + [("110%", 2, "highs"), ("110%", 1, "cbc")]
    for (budget, threads, backend), path in product(variants, paper_files(data, 30)):
        yield Case(path, budget, "window", threads, 600, backend)


def exact_peer(data: Path) -> Iterator[Case]:
    for budget, path in product(BUDGETS, paper_files(data, 15, 2)):
        yield Case(path, budget, "cuts_lifting", threads=2, time_limit=60)


def heuristic_peer(data: Path) -> Iterator[Case]:
    for name in PEER_INSTANCES.split():
        yield Case(public_file(data, name), "105%", "heuristic", threads=1, time_limit=20)


def heuristic(data: Path) -> Iterator[Case]:
    for path in paper_files(data, 30):
        yield Case(path, "110%", "heuristic", threads=1, time_limit=2)
    for name, seconds in (("E-n101-k8", 10), ("X-n1001-k43", 60)):
        yield Case(public_file(data, name), "105%", "auto", threads=2, time_limit=seconds)
    yield Case(public_file(data, "E-n101-k14"), "1120", "auto", threads=2, time_limit=60)


def proofs(data: Path) -> Iterator[Case]:
    for path in sorted((data / "public").glob("[ABEP]/*.vrp")):
        if int(path.stem.split("-")[1][1:]) - 1 <= 45:
            yield Case(path, "105%", "auto", threads=2, time_limit=60)
    for budget, path in product(BUDGETS, sorted((data / "larger").glob("n40_*"))):
        yield Case(path, budget, "auto", threads=2, time_limit=120)
    for path in sorted((data / "larger").glob("n50_*")):
        yield Case(path, "105%", "auto", threads=2, time_limit=300)


SUITES = {
    "default": (default, measure),
    "certificates": (default, certified),
    "window": (window, measure),
    "proofs": (proofs, measure),
    "bounds": (bounds, measure),
    "long_bounds": (long_bounds, measure),
    "bound_ablations": (bound_ablations, measure),
    "half_time": (half_time, measure),
    "one_thread": (one_thread, measure),
    "small_proofs": (small_proofs, measure),
    "solomon_100": (solomon_100, beside_optimum),
    "no_profiles": (no_profiles, measure),
    "heuristic": (heuristic, measure),
    "rounds": (rounds, beside_reference),
    "tours": (tours, measure),
    "min_max": (min_max, beside_published),
    "solomon": (solomon, beside_optimum),
    "rounds_peer": (rounds_peer, beside_rounds_peer),
    "towns": (towns, beside_town_peers),
    "defaults": (defaults, by_default),
    "small_days": (small_days, with_gap),
    "least_travel": (least_travel, with_least),
    "smallest_days": (smallest_days, beside_enough_peer),
    "thread_ablations": (thread_ablations, perhaps_in_turn),
    "town_grid": (town_grid, as_planned),
    "tight": (tight, as_planned),
    "shifts": (shifts, as_planned),
    "busy_days": (busy_days, beside_vroom),
    "mornings": (mornings, after_changes),
    "published_days": (published_days, beside_pyvrp),
    "small_whole_days": (small_whole_days, measure),
    "large_whole_days": (large_whole_days, with_detours),
    "solomon_shifts": (solomon_shifts, beside_optimum),
    "measure_proofs": (measure_proofs, measure),
    "measure_plans": (measure_plans, by_every_measure),
    "heuristic_peer": (heuristic_peer, beside_routing_peer),
    "exact_peer": (exact_peer, beside_compact_peer),
}
