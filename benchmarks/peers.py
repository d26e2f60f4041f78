"""Measuring a case beside a peer. OR-Tools clashes with CBC, so each peer is imported in a process of its own."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module

from cases import Case, measure

import fairvrp_kit as fk
from fairvrp_kit.api.request import Request, make_request
from fairvrp_kit.api.settings import compose
from fairvrp_kit.api.verify import shortest_tours


def beside_routing_peer(case: Case) -> dict:
    """The peer starts from our shortest plan, which it gets for free. Then both have a core and the same budget."""
    keys = {"algorithm": "heuristic", "time_limit": case.time_limit, "threads": 1, "overrides": ["~finish"]}
    start = fk.solve(case.path, budget="100%", **keys)
    budget = start.total_distance * int(case.budget.removesuffix("%")) // 100
    request, routes = _request(case), [route.customers for route in start.routes]
    with _new_process() as process:
        peer = process.submit(_call, "routing_peer", *_arrays(request), routes, budget, case.time_limit)
        row = measure(case, budget=budget)
        lengths = [tour.length for tour in shortest_tours(request, peer.result())]
    return row | {"peer_range": max(lengths) - min(lengths)}


def beside_compact_peer(case: Case) -> dict:
    """The peer gets the budget and the shortest plan's range for free, and then has the machine to itself."""
    row, request = measure(case), _request(case)
    given = request.problem.vehicles, fk.solve(case.path, budget=case.budget).budget, row["shortest_plan_range"]
    with _new_process() as process:
        peer = process.submit(_call, "compact_peer", *_arrays(request), *given, case.time_limit).result()
    return row | dict(zip(("peer_range", "peer_bound", "peer_seconds"), peer, strict=True))


def _request(case: Case) -> Request:
    return make_request(case.path, compose([], {}, None))


def _arrays(request: Request) -> tuple[list, list, int]:
    return request.problem.distances.tolist(), request.problem.demands.tolist(), request.problem.capacity


def _call(peer: str, *arguments: object) -> object:
    return import_module(peer).solve(*arguments)


def _new_process() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
