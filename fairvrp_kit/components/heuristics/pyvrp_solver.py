"""Calling PyVRP."""

import warnings
from collections.abc import Callable
from typing import Any

# PyVRP's penalties suit numbers up to about these sizes. Rounding loads and times up keeps its plans valid.
LARGEST_DISTANCE, LARGEST_LIMIT = 20_000, 10**6


def best_solution(pyvrp: Any, data: Any, stop: Callable[[], bool], seed: int) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pyvrp.exceptions.PenaltyBoundWarning)
        return pyvrp.solve(data, lambda _best_cost: stop(), seed % 2**32, collect_stats=False).best


def customers_of(route: Any) -> list[int]:
    return [visit.idx + 1 for visit in route if visit.is_client()]
