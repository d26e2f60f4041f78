"""Measuring a case beside a peer. OR-Tools clashes with CBC, so each peer is imported in a process of its own."""

import multiprocessing
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

from cases import Case, measure, solved
from towns import planned
from whole_days import mean_workload, published_days

import fairvrp_kit as fk
from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.api.request import make_request
from fairvrp_kit.api.result import ResultMaker
from fairvrp_kit.api.verify import shortest_tours
from fairvrp_kit.config.compose import compose
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.kit import Plan
from fairvrp_kit.planning.request import Request


def beside_routing_peer(case: Case) -> dict:
    """The peer starts from our shortest plan, which it gets for free. Then both have a core and the same budget."""
    keys = {"algorithm": "heuristic", "time_limit": case.time_limit, "threads": 1, "overrides": ["~finish"]}
    start = fk.solve(case.path, budget="100%", **keys)
    budget = start.total_distance * int(case.budget.removesuffix("%")) // 100
    request, routes = _request(case), [route.customers for route in start.routes]
    with _new_process() as process:
        peer = process.submit(_call, "routing_peer", *_arrays(request), routes, budget, case.time_limit)
        row = measure(case, budget=budget)
        lengths = [tour.length for tour in _tours(request, peer.result())]
    return row | {"peer_range": max(lengths) - min(lengths)}


def beside_rounds_peer(case: Case) -> dict:
    """The peer gets our shortest plan and our budget for free, and then has the machine to itself for as long."""
    request = request_from_keys("solve", case.instance, **case.keys)
    with recording_shortest() as shortest:
        result, row = solved(case)
    (tables, vehicles), budget = _as_lists(request), round(result.budget * request.units.per_travel)
    with _new_process() as process:
        routes = process.submit(_call, "rounds_peer", tables, vehicles, shortest[-1], budget, case.time_limit).result()
    lengths = [tour.length for tour in _tours(request, routes)]
    return row | {"best_known": case.best_known, "peer_range": request.units.travelled(max(lengths) - min(lengths))}


def beside_town_peers(case: Case) -> dict:
    """OR-Tools is treated as above, and VROOM seeks the least travel. They run together, on a core each."""
    request = request_from_keys("solve", case.instance, **case.keys)
    with recording_shortest() as shortest:
        result, row = planned(case)
    (tables, vehicles), budget = _as_lists(request), round(result.budget * request.units.per_travel)
    tables["work"] = tables["times"]
    with _new_process() as first, _new_process() as second:
        fairest = first.submit(_call, "rounds_peer", tables, vehicles, shortest[-1], budget, case.time_limit)
        least = second.submit(_call, "vroom_peer", tables, vehicles, case.time_limit).result()
    problem, orders = request.problem, [tour.order for tour in _tours(request, fairest.result())]
    travel = sum(problem.length(route, kind) for route, kind in zip(least, problem.types, strict=True) if route)
    return row | {
        "peer_range": request.objective_of(problem.plan(orders, [None] * len(orders))),
        "vroom_travel": request.units.travelled(travel),
        "vroom_vehicles": sum(map(bool, least)),
        "vroom_unserved": problem.customers - sum(map(len, least)),
    }


def beside_vroom(case: Case) -> dict:
    """VROOM has the machine to itself for as long, and seeks the highest priority and then the least travel."""
    request = request_from_keys("solve", case.instance, **case.keys)
    result, row = planned(case)
    (tables, vehicles), priorities = _as_lists(request), request.options.priorities
    tables["priorities"] = priorities.tolist()
    with _new_process() as process:
        routes = process.submit(_call, "vroom_peer", tables, vehicles, case.time_limit, case.threads).result()
    return row | {
        "served": sum(len(route.customers) for route in result.routes),
        "priority": sum(priorities[route.customers].sum() for route in result.routes),
        "vroom_served": sum(map(len, routes)),
        "vroom_priority": sum(priorities[route].sum() for route in routes),
        "vroom_range": request.objective_of(request.problem.plan(routes, [None] * len(routes))),
    }


def beside_pyvrp(case: Case) -> dict:
    """PyVRP has the same fleet and time, and seeks only the least distance. No plan is shown without our check."""
    result, row = solved(case)
    peer = _pyvrp_distances(case.path.parents[2])[case.path]
    return row | {"mean_workload": mean_workload(result), "best_known": case.best_known, "peer_distance": peer}


@cache
def _pyvrp_distances(data: Path) -> dict[Path, float | None]:
    """It uses one core, so two cases run at a time."""
    with _new_process(workers=2) as processes:
        jobs = {
            case.path: processes.submit(_call, "pyvrp_peer", case.path, case.keys["vehicles"], case.time_limit)
            for case in published_days(data)
        }
    return {path: job.result() for path, job in jobs.items()}


def _as_lists(request: Request) -> tuple[dict, list[dict]]:
    rounds = request.problem.fleet
    tables = {name: getattr(rounds, name).tolist() for name in ("travel", "times", "earliest", "latest", "demands")}
    return tables, [rounds.types[kind]._asdict() for kind in rounds.type_of]


@contextmanager
def recording_shortest() -> Iterator[list]:
    """A result has the shortest plan's figures, but not its routes."""
    seen, describe = [], ResultMaker._shortest_plan

    def recording(outcome: ResultMaker, plan: Plan) -> object:
        seen.append(plan.routes)
        return describe(outcome, plan)

    with patch.object(ResultMaker, "_shortest_plan", recording):
        yield seen


def beside_compact_peer(case: Case) -> dict:
    """The peer gets the budget and the shortest plan's range for free, and then has the machine to itself."""
    row, request = measure(case), _request(case)
    given = request.problem.vehicles, fk.solve(case.path, budget=case.budget).budget, row["shortest_plan_range"]
    with _new_process() as process:
        peer = process.submit(_call, "compact_peer", *_arrays(request), *given, case.time_limit).result()
    return row | dict(zip(("peer_range", "peer_bound", "peer_seconds"), peer, strict=True))


def beside_enough_peer(case: Case) -> dict:
    """The peer is told what range is fair enough, and then has the machine to itself."""
    (result, row), request = solved(case), request_from_keys("solve", case.instance, **case.keys)
    problem, travelled = request.problem, request.units.travelled
    workload, enough = (problem.workload.factor, problem.workload.terms.tolist()), result.enough
    given = problem.vehicles, workload, round(enough * request.units.per_workload), case.time_limit
    with _new_process() as process:
        travel, bound, seconds = process.submit(_call, "enough_peer", *_arrays(request), *given).result()
    peer = {"peer_travel": travel and travelled(travel), "peer_bound": travelled(bound), "peer_seconds": seconds}
    return row | {"total_travel": result.total_travel, "gap": result.gap} | peer


def _request(case: Case) -> Request:
    return make_request(case.path, compose([], {}, None))


def _arrays(request: Request) -> tuple[list, list, int]:
    return request.problem.distances.tolist(), request.problem.demands.tolist(), request.problem.capacity


def _call(peer: str, *arguments: object) -> object:
    return import_module(peer).solve(*arguments)


def _new_process(workers: int = 1) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"))


def _tours(request, routes):
    return shortest_tours(request, routes, Clock(request.settings.time_limit))
