"""Real rounds against brute force and published optima."""

import re
from dataclasses import replace
from fractions import Fraction
from itertools import permutations
from threading import Event

import numpy as np
import pytest
from reference import DATA, needs_data, rows
from small_rounds import FEATURES, LATER_FEATURES, RandomRounds

import fairvrp_kit as fk
from fairvrp_kit import testing
from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.kernels.constrained_paths.best_order import LabellingEffort, best_order
from fairvrp_kit.kernels.constrained_paths.labels import resource_label_type
from fairvrp_kit.kernels.constrained_paths.moves import anneal_order
from fairvrp_kit.problem.kernel_data import of_one_route

NO_LISTS = [f"{search}pricing.round_labelling.listing_labels=0" for search in ("", "min_distance.")]
ONLY_BRANCHING = [*NO_LISTS, "reductions=[]", "~min_distance.reductions", "~min_distance.start"]
STARVED = [*NO_LISTS, *(f"pricing.round_labelling.{key}" for key in ("beam=1", "open_beam=2", "ways=1", "levels=4"))]
AMPLE = 600  # seconds, so that a slow machine loses no proof
SOLOMON = {"decimals": 1, "rounding": "down"}


def check_plan(case, result):
    workloads = []
    for vehicle, honest, route in zip(case.fleet, case.routes, result.routes, strict=True):
        order = [case.customers[customer - 1] for customer in route.customers]
        travel, _, _, finish = case.drive(vehicle, order)
        assert (route.vehicle, route.tsp_optimal) == (vehicle["name"], True)
        assert (travel, pytest.approx(route.workload)) == honest[frozenset(order)]
        workloads.append(honest[frozenset(order)][1])

        # It leaves as late as it can without finishing later, unless later windows make for a shorter shift.
        departure = Fraction(str(route.departure))
        _, _, starts, timed_finish = case.drive(vehicle, order, departure)
        assert route.arrivals == pytest.approx(starts)
        assert timed_finish == finish or "several_windows" in case.features
        assert route.departure + route.duration + route.waiting == pytest.approx(timed_finish)
        later = case.drive(vehicle, order, departure + Fraction(1, 100))
        assert later is None or later[3] > timed_finish
    assert result.objective == pytest.approx(case.value(workloads))
    assert result.total_travel <= case.budget


def check(case, check_plan=check_plan, **keys):
    result = fk.solve(case.stops, threads=1, time_limit=AMPLE, **case.keys | keys)
    if not case.plans:
        assert result.status == "infeasible"
        return
    assert (result.status, result.min_distance_proved, result.min_travel) == ("optimal", True, min(case.plans)[0])
    assert result.objective == pytest.approx(case.optimum)
    check_plan(case, result)
    assert fk.verify(case.stops, result, **case.keys | {"budget": result.budget or "none"})


def by_heuristic(case):
    """It would sit out its time, so it is ended once it has the optimum."""
    found = Event()

    def judge(result):
        is_honest = all(route.tsp_optimal for route in result.routes)
        if is_honest and result.objective == pytest.approx(case.optimum) and result.total_travel <= case.budget:
            found.set()

    keys = {"algorithm": "heuristic", "time_limit": 3, "threads": 1}
    return fk.solve(case.stops, on_progress=judge, accept=found, **keys, **case.keys)


@pytest.mark.slow
@pytest.mark.parametrize("feature", FEATURES)
def test_each_feature_alone_gives_what_brute_force_gives(feature):
    for seed in range(4):
        check(RandomRounds(4 * FEATURES.index(feature) + seed, [feature]), algorithm=("auto", "window")[seed % 2])


@pytest.mark.slow
@pytest.mark.parametrize(
    "overrides", [[], NO_LISTS, ONLY_BRANCHING, STARVED], ids=["usual", "labels", "tree", "starved"]
)
def test_mixed_features_give_what_brute_force_gives(overrides):
    first = 1000 + 100 * len(overrides)
    cases = [RandomRounds(seed, customers=7 + (seed % 5 == 0)) for seed in range(first, first + 24)]
    assert 0 < sum(not case.plans for case in cases) < 18
    for case in cases:
        check(case, algorithm="window", overrides=overrides)


def with_later_features(seed):
    rng = np.random.default_rng([seed, 1])
    return [*rng.choice(LATER_FEATURES, rng.integers(1, 4), False), *rng.choice(FEATURES, rng.integers(1, 5), False)]


@pytest.mark.slow
@pytest.mark.parametrize("feature", LATER_FEATURES)
def test_several_windows_pickups_and_max_stops_alone_give_what_brute_force_gives(feature):
    cases = [RandomRounds(seed, [feature], customers=6) for seed in range(6000, 6020)]
    assert sum(bool(case.plans) for case in cases) > 10
    for number, case in enumerate(cases):
        check(case, algorithm=("auto", "window")[number % 2])


@pytest.mark.slow
@pytest.mark.parametrize("first", range(4), ids=["usual", "labels", "tree", "starved"])
def test_several_windows_pickups_and_max_stops_in_mixes_give_what_brute_force_gives(first):
    cases = [RandomRounds(seed, with_later_features(seed), customers=6) for seed in range(7000 + first, 7080, 4)]
    assert 6 < sum(bool(case.plans) for case in cases) < 20
    for case in cases:
        check(case, algorithm="window", overrides=([], NO_LISTS, ONLY_BRANCHING, STARVED)[first])


@pytest.mark.parametrize(
    ("feature", "words"), [("several_windows", "several windows"), ("pickups", "pickups"), ("max_stops", "max_stops")]
)
def test_the_papers_algorithms_refuse_a_feature_by_name(feature, words):
    case = RandomRounds(6001, [feature], customers=6)
    with pytest.raises(fk.InputError, match=f"cannot honour .*{words}"):
        fk.solve(case.stops, **case.keys | {"algorithm": "cuts_lifting", "objective": "range"})


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2000, 2006))
def test_no_step_of_the_search_loses_a_plan(seed):
    case = RandomRounds(seed, (["windows", "capacities", "share", "depots"], LATER_FEATURES, ["share"])[seed % 3])
    tables = {key: case.keys[key] for key in ("fleet", "matrix")}
    report = testing.check(
        [fk.read(case.stops, **tables)] * 3, algorithm="window", overrides=NO_LISTS, time_limit=AMPLE
    )
    assert report.proved == 3


@pytest.mark.slow
def test_the_heuristic_alone_finds_the_optimum():
    later = (RandomRounds(seed, with_later_features(seed), customers=6) for seed in range(3016, 3028))
    cases = [case for case in (*map(RandomRounds, range(3000, 3016)), *later) if case.plans]
    results = list(map(by_heuristic, cases))
    for case, result in zip(cases, results, strict=True):
        check_plan(case, result)
    assert (
        sum(r.objective == pytest.approx(case.optimum) for case, r in zip(cases, results, strict=True))
        >= len(cases) - 1
    )


@pytest.mark.parametrize("seed", [4001, 4002, 4003, 4004, 4006])
def test_the_frontier_has_every_plan_that_no_other_beats(seed):
    case, wanted = RandomRounds(seed, ["windows", "durations", "share", "open"] if seed < 4004 else LATER_FEATURES), []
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
def test_labelling_finds_the_shortest_order_that_can_be_driven(seed):
    features = ["windows", "durations", "max_duration", *["several_windows", "pickups"][: seed % 3]]
    case, flag = RandomRounds(seed, features, customers=6), np.zeros(1, dtype=np.int64)
    vehicle = case.fleet[0] = case.fleet[0] | {"capacity": 36, "max_duration": 400}
    fleet = request_from_keys("solve", case.stops, **case.keys).problem.fleet
    driven = {order: case.drive(vehicle, [case.customers[c - 1] for c in order]) for order in permutations(range(1, 7))}
    lengths = {order: fleet.along(fleet.travel, order, 0).sum() for order in driven if driven[order]}
    least = min(lengths.values(), default=None)
    resources = of_one_route(fleet.resources, 0, fleet.places(range(1, 7), 0))
    if resources is None:
        assert not lengths
        return

    for to_beat, steps, width in (10**9, 0, 10**5), ((least or 300) + 1, 100, 10**5), (10**9, 10, 2):
        first = np.zeros(1, resource_label_type(6, resources))
        order, complete, _ = best_order(resources, first, to_beat, LabellingEffort(steps, width), flag)
        assert complete or width == 2
        assert not len(order) or tuple(order) in lengths
        assert not complete or lengths.get(tuple(order)) == least
    tour = np.arange(8)
    assert anneal_order(resources, tour, 300, flag) == (tuple(tour[1:-1]) in lengths)


def solomon(name, customers):
    whole = fk.read(DATA / "windows" / "solomon" / f"{name}.vrp")
    first = slice(customers + 1)
    model = replace(whole.model, stops=whole.model.stops[first])
    return replace(whole, distances=whole.distances[first, first], model=model, coordinates=whole.coordinates[first])


@pytest.mark.slow
@needs_data
@pytest.mark.parametrize("row", [row for row in rows("windows/optima.csv") if row["customers"] == "25"][::7], ids=str)
def test_the_minimum_distance_is_solomons_optimum(row):
    instance, keys = solomon(row["instance"], 25), SOLOMON | {"vehicles": int(row["vehicles"])}
    result = fk.solve(instance, budget="100%", time_limit=AMPLE, **keys)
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
