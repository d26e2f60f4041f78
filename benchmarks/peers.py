"""Measuring a case beside a peer. OR-Tools clashes with CBC, so each peer is imported in a process of its own."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from statistics import fmean
from typing import Any

from cases import THREADS, Case, measure, solved

import fairvrp_kit as fk
from fairvrp_kit.api.functions import request_from_keys
from fairvrp_kit.api.verify import shortest_tours
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.planning.request import Request

DURATION_LIMIT = 1.05  # times the mean workload: no plan that is fair enough has a larger one


def beside_compact_peer(case: Case) -> dict:
    """The peer gets the budget and the shortest plan's range for free."""
    (result, row), request = solved(case), _request(case)
    given = request.problem.vehicles, result.budget, result.shortest_plan.objective
    peer = _run("compact_peer", *_arrays(request), *given, case.keys["time_limit"])
    return row | dict(zip(("peer_range", "peer_bound", "peer_seconds"), peer, strict=True))


def beside_enough_peer(case: Case) -> dict:
    """The peer is told what range is fair enough."""
    (result, row), request = solved(case), _request(case)
    problem, travelled = request.problem, request.units.travelled
    workload = problem.workload.factor, problem.workload.terms.tolist()
    given = problem.vehicles, workload, round(result.enough * request.units.per_workload), case.keys["time_limit"]
    travel, bound, seconds = _run("enough_peer", *_arrays(request), *given)
    return row | {"peer_travel": travel and travelled(travel), "peer_bound": travelled(bound), "peer_seconds": seconds}


def beside_duration_peer(case: Case) -> dict:
    """The peer's limit rests on our mean workload, which a user would have to guess. It gets as long as we took."""
    (result, row), request = solved(case), _request(case)
    longest = round(DURATION_LIMIT * row["mean_workload"] * request.units.per_workload)
    if (plan := _run("duration_peer", *_as_lists(request), longest, result.seconds)) is None:
        return row | {"peer_range_of_mean": None, "peer_travel": None, "peer_at_home": None}
    workloads, travel = plan
    return row | {
        "peer_range_of_mean": round((max(workloads) - min(workloads)) / fmean(workloads), 4),
        "peer_travel": request.units.travelled(travel),
        "peer_at_home": workloads.count(0),
    }


def beside_routing_peer(case: Case) -> dict:
    """The peer starts from our shortest plan, which it gets for free. Then both have a core and the same budget."""
    start = fk.solve(case.instance, budget="100%", overrides=["~finish"], **case.keys)
    case = case._replace(keys=case.keys | {"budget": start.total_distance * 105 // 100})
    request, routes = _request(case), [route.customers for route in start.routes]
    with _new_process() as process:
        given = routes, case.keys["budget"], case.keys["time_limit"]
        peer = process.submit(_call, "routing_peer", *_arrays(request), *given)
        row = measure(case)
    lengths = [tour.length for tour in shortest_tours(request, peer.result(), Clock(case.keys["time_limit"]))]
    return row | {"peer_range": max(lengths) - min(lengths)}


def beside_vroom(case: Case) -> dict:
    """VROOM seeks the highest priority, and then the least travel."""
    (result, row), request = solved(case), _request(case)
    (tables, vehicles), priorities = _as_lists(request), request.options.priorities
    routes = _run(
        "vroom_peer", tables | {"priorities": priorities.tolist()}, vehicles, case.keys["time_limit"], THREADS
    )
    return row | {
        "priority": sum(priorities[route.customers].sum() for route in result.routes),
        "peer_priority": sum(priorities[route].sum() for route in routes),
        "peer_range": request.objective_of(request.problem.plan(routes, [None] * len(routes))),
    }


def beside_pyvrp(case: Case) -> dict:
    """PyVRP has the same fleet and time, and seeks only the least distance."""
    peer = _run("pyvrp_peer", case.instance, case.keys["vehicles"], case.all_keys["time_limit"])
    return measure(case) | {"peer_distance": peer}


def _request(case: Case) -> Request:
    return request_from_keys("solve", case.instance, **case.keys)


def _arrays(request: Request) -> tuple[list, list, int]:
    return request.problem.distances.tolist(), request.problem.demands.tolist(), request.problem.capacity


def _as_lists(request: Request) -> tuple[dict, list[dict]]:
    fleet = request.problem.fleet
    tables = {name: getattr(fleet, name).tolist() for name in ("travel", "times", "earliest", "latest", "demands")}
    return tables, [fleet.types[kind]._asdict() for kind in fleet.type_of]


def _run(peer: str, *arguments: object) -> Any:
    """It has the machine to itself."""
    with _new_process() as process:
        return process.submit(_call, peer, *arguments).result()


def _call(peer: str, *arguments: object) -> object:
    return import_module(peer).solve(*arguments)


def _new_process() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
