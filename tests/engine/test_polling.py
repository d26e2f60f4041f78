"""How soon long loops stop once the time is up, counted in steps."""

import math

import numpy as np
import pytest

import fairvrp_kit as fk
from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.components.heuristics import neighbours
from fairvrp_kit.components.heuristics.annealing.repair import Repair
from fairvrp_kit.components.heuristics.first_plans import insertion
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.tours import limited_orders
from fairvrp_kit.engine.tours.cache import TourCache
from fairvrp_kit.kit import Stopped
from fairvrp_kit.planning.left_over import NOT_TRIED
from fairvrp_kit.planning.selection import selector
from fairvrp_kit.problem.linked import Linked
from fairvrp_kit.problem.rounds import Rounds

STOPS, VANS = 200, 30
STEPS = {"block": (neighbours, "_block"), "order": (Rounds, "can_drive"), "batch": (Linked, "anneal")}


def shops(count=STOPS):
    points = np.random.default_rng(0).integers(100, size=(count, 2)).tolist()
    rows = [{"name": f"Shop {n}", "x": x, "y": y, "demand": 1} for n, (x, y) in enumerate(points)]
    return [{"name": "depot", "x": 50, "y": 50, "demand": 0}, *rows]


def unlike_vans(least_capacity, **columns):
    return [{"name": f"Van {n}", "capacity": least_capacity + n, **columns} for n in range(VANS)]


@pytest.fixture
def cut_short(monkeypatch):
    """Gives a clock that stops during the second step of a kind, and the steps of any kind that begin after that."""

    def watch(last_kind):
        clock, early, late = Clock(math.inf), [], []

        def counted(kind, step):
            def take(*arguments):
                (late if clock.interrupted else early).append(kind)
                if early.count(last_kind) == 2:
                    clock.interrupt()
                return step(*arguments)

            return take

        for kind, (owner, name) in STEPS.items():
            monkeypatch.setattr(owner, name, counted(kind, getattr(owner, name)))
        return clock, late

    return watch


@pytest.mark.parametrize("kind", STEPS)
@pytest.mark.parametrize("start", [[], range(1, STOPS + 1)], ids=["afresh", "from an overloaded van"])
def test_a_selection_stops_within_a_step(kind, start, cut_short):
    request = request_from_keys("solve", shops(), fleet=unlike_vans(1, max_stops=5), unserved="allow")
    clock, late = cut_short(kind)
    selector.Selector(request.problem, request.options, clock, seed=0, threads=1).run([start] + [[]] * (VANS - 1))
    assert clock.interrupted
    assert len(late) <= 1


def test_a_repair_stops_handing_stops_to_empty_vans(cut_short):
    problem = request_from_keys("solve", shops(), fleet=unlike_vans(STOPS)).problem
    linked = Linked(problem, neighbours.nearest_in(problem, Clock(math.inf)), [0])
    repair = Repair(problem, linked)
    linked.move_to([range(1, STOPS + 1)] + [[]] * (VANS - 1))
    assert sorted(map(len, repair.routes(Clock(math.inf)))) == [1] * (VANS - 1) + [STOPS - VANS + 1]
    clock, late = cut_short("order")
    with pytest.raises(Stopped):
        repair.routes(clock)
    assert late == []


def test_insertion_places_no_customer_once_the_flag_is_up(monkeypatch):
    insert_all, placed = insertion.insert_all, []

    def with_flag_up(data, fleet, customers, crowding, _flag):
        is_complete = insert_all(data, fleet, customers, crowding, np.ones(1, dtype=np.int64))
        placed.append(fleet.routes["count"].sum())
        return is_complete

    monkeypatch.setattr(insertion, "insert_all", with_flag_up)
    fk.solve(shops(4), fleet=unlike_vans(2)[:2], threads=1)
    assert set(placed) == {0}


@pytest.mark.parametrize("latest", [None, 10_000], ids=["plain", "windows"])
def test_no_proof_of_a_long_tour_is_begun_once_the_time_is_up(latest, monkeypatch):
    depot, *stops = shops(70)
    problem = request_from_keys("solve", [depot, *(stop | {"latest": latest} for stop in stops)], vehicles=1).problem
    clock, begun = Clock(math.inf), []
    monkeypatch.setattr(limited_orders, "best_order", lambda *_: begun.append("labelling"))
    clock.interrupt()
    tours, route = TourCache(problem, clock, lambda: begun.append("LP")), range(1, 71)
    assert not tours.quickly_proved(route, 0).proved
    assert not tours.shortest(route, 0).proved
    assert begun == []


def test_a_selection_goes_on_until_every_stop_is_tried(monkeypatch):
    monkeypatch.setattr(selector, "cool_one", lambda *_: 0)  # as if its usual share of the time were over
    request = request_from_keys("solve", shops(), vehicles=3, capacity=60, unserved="allow")
    selection = selector.Selector(request.problem, request.options, Clock(math.inf), seed=0, threads=1)
    selection.run([[]] * 3)
    assert (list(map(len, selection.routes)), selection.has_tried_all) == ([60] * 3, True)


def test_stops_that_were_not_tried_are_not_said_not_to_fit(monkeypatch):
    def out_of_time(*_):
        raise Stopped

    monkeypatch.setattr(selector, "nearest_in", out_of_time)
    stops = [*shops(30), {"name": "Quarry", "x": 1, "y": 1, "demand": 99}]
    result = fk.solve(stops, vehicles=2, capacity=40, unserved="allow", threads=1)
    *untried, too_heavy = result.unserved
    assert {stop.reason for stop in untried} == {NOT_TRIED}
    assert "has room for it" in too_heavy.reason
    assert any("more may fit" in note for note in result.notes)


def test_a_run_without_a_plan_calls_no_stop_unserved():
    result = fk.solve(shops(30), fleet=unlike_vans(1, optional=True), unserved="allow", time_limit=1e-9, threads=1)
    assert (result.status, result.unserved, result.idle) == ("unknown", [], [])
