"""Real rounds against brute force and published optima."""

import re
from dataclasses import replace
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
from reference import DATA, needs_data, rows
from small_rounds import FEATURES, RandomRounds

import fairvrp_kit as fk
from fairvrp_kit import testing
from fairvrp_kit.kernels.rounds.best_order import Effort, best_order
from fairvrp_kit.kernels.rounds.moves import anneal_order
from fairvrp_kit.kernels.rounds.timing import Legs, Shift

NO_LISTS = [f"{search}pricing.round_labelling.listing_labels=0" for search in ("", "min_distance.")]
ONLY_BRANCHING = [*NO_LISTS, "reductions=[]", "~min_distance.reductions", "~min_distance.start"]
STARVED = [*NO_LISTS, *(f"pricing.round_labelling.{key}" for key in ("beam=1", "open_beam=2", "ways=1", "levels=4"))]
SOLOMON = {"decimals": 1, "rounding": "down"}


def check_plan(case, result):
    workloads = []
    for vehicle, honest, route in zip(case.fleet, case.routes, result.routes, strict=True):
        order = [case.customers[customer - 1] for customer in route.customers]
        travel, _, _, finish = case.drive(vehicle, order)
        assert (route.vehicle, route.tsp_optimal) == (vehicle["name"], True)
        assert (travel, pytest.approx(route.workload)) == honest[frozenset(order)]
        workloads.append(honest[frozenset(order)][1])

        # It leaves as late as it can without finishing later.
        departure = Fraction(str(route.departure))
        _, _, starts, timed_finish = case.drive(vehicle, order, departure)
        assert (route.arrivals, timed_finish) == (pytest.approx(starts), finish)
        assert route.departure + route.duration + route.waiting == pytest.approx(finish)
        later = case.drive(vehicle, order, departure + Fraction(1, 100))
        assert later is None or later[3] > finish
    assert result.objective == pytest.approx(case.value(workloads))
    assert result.total_travel <= case.budget


def check(case, **keys):
    result = fk.solve(case.stops, threads=1, **case.keys | keys)
    if not case.plans:
        assert result.status == "infeasible"
        return
    assert (result.status, result.min_distance_proved, result.min_travel) == ("optimal", True, min(case.plans)[0])
    assert result.objective == pytest.approx(case.optimum)
    check_plan(case, result)
    assert fk.verify(case.stops, result, **case.keys | {"budget": result.budget or "none"})


@pytest.mark.parametrize("feature", FEATURES)
def test_each_feature_alone_gives_what_brute_force_gives(feature):
    for seed in range(8):
        check(RandomRounds(8 * FEATURES.index(feature) + seed, [feature]), algorithm=("auto", "window")[seed % 2])


@pytest.mark.parametrize(
    "overrides", [[], NO_LISTS, ONLY_BRANCHING, STARVED], ids=["usual", "labels", "tree", "starved"]
)
def test_mixed_features_give_what_brute_force_gives(overrides):
    first = 1000 + 100 * len(overrides)
    cases = [RandomRounds(seed, customers=7 + (seed % 5 == 0)) for seed in range(first, first + 32)]
    assert 0 < sum(not case.plans for case in cases) < 24
    for case in cases:
        check(case, algorithm="window", overrides=overrides)


@pytest.mark.parametrize("seed", range(2000, 2006))
def test_no_step_of_the_search_loses_a_plan(seed):
    case = RandomRounds(seed, ["windows", "capacities", "share", "depots"])
    tables = {key: case.keys[key] for key in ("fleet", "matrix")}
    report = testing.check([fk.read(case.stops, **tables)] * 3, algorithm="window", overrides=NO_LISTS, time_limit=20)
    assert report.proved == 3


def test_the_heuristic_alone_finds_the_optimum():
    cases = [case for case in map(RandomRounds, range(3000, 3016)) if case.plans]
    results = [fk.solve(case.stops, algorithm="heuristic", time_limit=0.3, **case.keys) for case in cases]
    for case, result in zip(cases, results, strict=True):
        check_plan(case, result)
    assert (
        sum(r.objective == pytest.approx(case.optimum) for case, r in zip(cases, results, strict=True))
        >= len(cases) - 1
    )


@pytest.mark.parametrize("seed", [4001, 4002, 4003])
def test_the_frontier_has_every_plan_that_no_other_beats(seed):
    case, wanted = RandomRounds(seed, ["windows", "durations", "share", "open"]), []
    for travel, value in sorted(case.plans):
        wanted += [(travel, value)] * (not wanted or value < wanted[-1][1])
    points = fk.frontier(case.stops, **case.keys | {"budget": "none"})
    assert [(point.total_travel, pytest.approx(point.objective)) for point in points] == wanted


def test_a_rule_and_a_measure_without_bounds_work_on_real_rounds():
    @fk.register("objective", "squares")
    class Squares:
        def value(self, workloads):
            return sum(workload**2 for workload in workloads)

    case = RandomRounds(5002, ["windows", "capacities", "carried"])
    case.value = Squares().value
    case.routes = [{rows: found for rows, found in each.items() if len(rows) <= 4} for each in case.routes]
    assert case.plans
    check(case, objective="squares", rules={"max_stops": {"stops": 4}})


@pytest.mark.parametrize("seed", range(30))
def test_labelling_finds_the_shortest_order_that_is_in_time(seed):
    rng, size = np.random.default_rng(seed), 9
    distances, times = rng.integers(0, 60, (2, size, size))
    earliest = rng.integers(0, 150, size) * (rng.random(size) < 0.6)
    latest = earliest + rng.integers(60, 300, size)
    earliest[[0, -1]], latest[[0, -1]], shift = 0, 10**6, Shift(5, 330, 260 if seed % 2 else 1 << 60)
    tours = np.array([(0, *order, size - 1) for order in permutations(range(1, size - 1))])
    legs, clock = times[tours[:, :-1], tours[:, 1:]], np.full(len(tours), shift.opens)
    in_time = legs.sum(axis=1) <= shift.max_duration
    for leg, stop in zip(legs.T, tours.T[1:], strict=True):
        clock = np.maximum(clock + leg, earliest[stop])
        in_time &= clock <= np.minimum(latest[stop], shift.closes)
    lengths = {tuple(tour[1:-1]): distances[tour[:-1], tour[1:]].sum() for tour in tours[in_time]}
    least, flag = min(lengths.values(), default=None), np.zeros(1, dtype=np.int64)

    for to_beat, steps, width in (10**6, 0, 10**5), ((least or 300) + 1, 100, 10**5), (10**6, 10, 2):
        tables = Legs(distances, times, earliest.copy(), latest.copy())
        order, complete, _ = best_order(tables, shift, to_beat, Effort(steps, width), flag)
        assert complete or width == 2
        assert not len(order) or tuple(order) in lengths
        assert not complete or lengths.get(tuple(order)) == least
    tour = np.arange(size)
    assert anneal_order(Legs(distances, times, earliest, latest), shift, tour, 300, flag) == (
        tuple(tour[1:-1]) in lengths
    )


def solomon(name, customers):
    whole = fk.read(DATA / "windows" / "solomon" / f"{name}.vrp")
    first = slice(customers + 1)
    arrays = {key: getattr(whole, key)[first] for key in ("demands", "coordinates", "services", "windows")}
    return replace(whole, distances=whole.distances[first, first], **arrays)


@needs_data
@pytest.mark.parametrize("row", [row for row in rows("windows/optima.csv") if row["customers"] == "25"][::7], ids=str)
def test_the_minimum_distance_is_solomons_optimum(row):
    instance, keys = solomon(row["instance"], 25), SOLOMON | {"vehicles": int(row["vehicles"])}
    result = fk.solve(instance, budget="100%", **keys)
    assert (result.min_distance, result.min_distance_proved) == (float(row["distance"]), True)
    assert fk.verify(instance, result, **keys)


@needs_data
def test_published_plans_with_windows_and_fleets_pass():
    for name in ("C101", "R105", "RC101", "R201"):
        path = DATA / "windows" / "solomon" / f"{name}.vrp"
        assert fk.verify(path, path.with_suffix(".sol"), **SOLOMON)
    assert (
        fk.verify(DATA / "public/Solomon/C101.txt", DATA / "public/Solomon/C101.sol", **SOLOMON).total_distance == 827.3
    )
    path = DATA / "fleets" / "hfvrp" / "X115-HVRP.vrp"
    verdict = fk.verify(path, path.with_suffix(".sol"), decimals=4)
    assert verdict
    assert re.search("costs per vehicle are not used", " ".join(verdict.notes))
