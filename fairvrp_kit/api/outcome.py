"""From the state of a run to a checked result in the user's units."""

import json
import math
import platform
from dataclasses import replace
from functools import cache
from importlib.metadata import PackageNotFoundError, version

from fairvrp_kit.api.request import Request
from fairvrp_kit.engine.run import Run, Standing
from fairvrp_kit.problem.checker import faults
from fairvrp_kit.problem.fleet import least_vehicles
from fairvrp_kit.problem.problem import Plan
from fairvrp_kit.problem.result import Result, Route, Status
from fairvrp_kit.problem.units import from_ticks


class Outcome:
    """Describes a run at any moment. No plan gets past it without passing the checker."""

    def __init__(self, request: Request, run: Run) -> None:
        self._request, self._run = request, run
        self._checked: Plan | None = None

    def result(self, final: bool) -> Result:
        request, workspace, standing = self._request, self._run.workspace, self._run.standing()
        plan, bound = standing.plan, standing.lower_bound
        if plan is not None and plan is not self._checked:
            if found := faults(replace(request.problem, budget=standing.budget), plan):
                raise RuntimeError(f"The solver made a plan that fails the check: {'; '.join(found)}.")
            self._checked = plan
        value = plan and request.problem.value(plan)
        status = _status(standing, value)
        bound = bound if value is None else min(bound, value)
        return Result(
            instance=request.instance.name,
            status=status,
            objective=self._distance(value),
            lower_bound=self._distance(bound),
            gap=None if value is None else (value - bound) / value if value else 0.0,
            vehicles=request.problem.vehicles,
            budget=self._distance(standing.budget),
            min_distance=self._distance(standing.min_distance),
            min_distance_proved=standing.min_distance_proved,
            total_distance=self._distance(plan and plan.distance),
            routes=self._routes(plan) if plan else [],
            seconds=round(workspace.clock.elapsed, 4),
            notes=[*request.notes, *workspace.notes, *(self._remarks(standing, status) if final else ())],
            stats=dict(workspace.stats),
            config=json.loads(json.dumps(request.config, default=_plain), parse_constant=lambda _: None),
            versions=_versions(),
        )

    def _distance(self, ticks: float | None) -> float | None:
        return None if ticks is None or ticks == math.inf else from_ticks(int(ticks), self._request.decimals)

    def _routes(self, plan: Plan) -> list[Route]:
        request = self._request
        routes = zip(plan.workloads, plan.routes, plan.lengths, plan.tsp_optimal, strict=True)
        return [
            Route(
                customers=list(route),
                distance=from_ticks(length, request.decimals),
                load=from_ticks(request.problem.demands[list(route)].sum(), request.load_decimals),
                workload=from_ticks(workload, request.decimals),
                tsp_optimal=shortest,
            )
            for workload, route, length, shortest in sorted(routes)
        ]

    def _remarks(self, standing: Standing, status: Status) -> list[str]:
        remarks = ["The run was interrupted."] if self._run.workspace.clock.interrupted else []
        if status == "infeasible":
            return [*remarks, self._why_impossible(standing)]
        if status == "unknown":
            cure = "Raise budget" if standing.min_distance is not None else "Add a vehicle"
            remarks.append(f"No plan was found, and none is ruled out. {cure}, or raise time_limit.")
        if standing.min_distance is not None and not standing.min_distance_proved:
            relative = self._request.budget.share is not None
            consequence = ", so the budget and the status refer to the shortest plan found" * relative
            remarks.append(f"The minimum distance is not proved{consequence}.")
        if standing.plan and None in standing.plan.tsp_optimal:
            count = standing.plan.tsp_optimal.count(None)
            remarks.append(
                f"{count} of the routes could not be proved to be shortest tours in the time given."
            )
        return remarks

    def _why_impossible(self, standing: Standing) -> str:
        problem = self._request.problem
        if problem.vehicles > problem.customers:
            return (
                f"The fleet is too large: {problem.vehicles} vehicles cannot each serve one of "
                f"{problem.customers} customers. Give at most vehicles={problem.customers}."
            )
        if standing.min_distance is None:
            needed = max(least_vehicles(problem.demands, problem.capacity), problem.vehicles + 1)
            total, capacity = (
                from_ticks(load, self._request.load_decimals)
                for load in (problem.demands.sum(), problem.capacity)
            )
            return (
                f"The demands, {total} in all, do not fit a fleet of {problem.vehicles} with capacity "
                f"{capacity}. Give vehicles={needed} or more, or raise capacity."
            )
        return (
            f"No plan is within the budget of {self._distance(standing.budget)}: the shortest found drives "
            f"{self._distance(standing.min_distance)}. Raise budget."
        )


def _status(standing: Standing, value: int | None) -> Status:
    if standing.plan is None or value is None:
        return "infeasible" if standing.lower_bound == math.inf else "unknown"
    return (
        "optimal" if value <= standing.lower_bound and None not in standing.plan.tsp_optimal else "feasible"
    )


def _plain(value: object) -> object:
    return value.item() if hasattr(value, "item") else str(value)


@cache
def _installed(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "unknown"


def _versions() -> dict[str, str]:
    packages = ("fairvrp-kit", "numpy", "numba", "mip", "highsbox", "cbcbox")
    return {"python": platform.python_version()} | {package: _installed(package) for package in packages}
