"""From the state of a run to a checked result in the user's units."""

import json
import math
import platform
from dataclasses import replace
from functools import cache
from importlib.metadata import PackageNotFoundError, version

from fairvrp_kit.api.request import Request
from fairvrp_kit.components.backends.libraries import library_versions
from fairvrp_kit.engine.run import Run, Standing
from fairvrp_kit.problem.checker import faults
from fairvrp_kit.problem.fleet import least_vehicles, pack
from fairvrp_kit.problem.problem import Plan
from fairvrp_kit.problem.result import Route, ShortestPlan, Status
from fairvrp_kit.report.notebook import ShownResult


class Outcome:
    """Describes a run at any moment. No plan gets past it without passing the checker."""

    def __init__(self, request: Request, run: Run) -> None:
        self._request, self._run, self._units = request, run, request.units
        self._checked: set[Plan | None] = set()
        self._config = json.loads(json.dumps(request.config, default=_plain), parse_constant=lambda _: None)

    def results(self, final: bool) -> list[ShownResult]:
        standings = self._run.standings()
        for plan, _, budget, *_ in standings:
            problem = replace(self._request.problem, budget=budget)
            if plan and plan not in self._checked and (found := faults(problem, plan, self._units)):
                raise RuntimeError(f"The solver made a plan that fails the check: {'; '.join(found)}.")
        self._checked = {standing.plan for standing in standings}
        return [self._result(standing, final) for standing in standings]

    def _result(self, standing: Standing, final: bool) -> ShownResult:
        request, workspace, units = self._request, self._run.workspace, self._units
        plan, bound, budget, shortest, min_distance_proved = standing
        value = request.problem.value(plan) if plan else None
        status = _status(standing, value)
        bound = bound if value is None else min(bound, value)
        closing = remarks(request, standing, status, workspace.clock.interrupted) if final else []
        return ShownResult(
            instance=request.instance.name,
            status=status,
            objective=None if value is None else units.workload(value),
            lower_bound=None if bound == math.inf else units.workload(bound),
            gap=None if value is None else (value - bound) / value if value else 0.0,
            vehicles=request.problem.vehicles,
            budget=None if budget is None else units.distance(budget),
            min_distance=units.distance(shortest.distance) if shortest else None,
            min_distance_proved=min_distance_proved,
            total_distance=units.distance(plan.distance) if plan else None,
            routes=self._routes(plan) if plan else [],
            shortest_plan=self._shortest_plan(shortest) if shortest else None,
            seconds=round(workspace.clock.elapsed, 4),
            notes=[*request.notes, *workspace.notes, *closing],
            stats=dict(workspace.stats),
            config=self._config,
            versions=_versions() | library_versions(request.config["backend"]),
            units=request.unit_names,
            _instance=request.instance,
        )

    def _routes(self, plan: Plan) -> list[Route]:
        instance, units = self._request.instance, self._units
        routes = zip(plan.workloads, plan.routes, plan.lengths, plan.tsp_optimal, strict=True)
        return [
            Route(
                customers=list(route),
                distance=units.distance(length),
                load=units.load(self._request.problem.demands[list(route)].sum()),
                workload=units.workload(workload),
                tsp_optimal=shortest,
                names=[instance.name_of(stop) for stop in route] if instance.names else None,
            )
            for workload, route, length, shortest in sorted(routes)
        ]

    def _shortest_plan(self, plan: Plan) -> ShortestPlan:
        units = self._units
        workloads = [units.workload(workload) for workload in sorted(plan.workloads)]
        return ShortestPlan(units.workload(self._request.problem.value(plan)), units.distance(plan.distance), workloads)


def _status(standing: Standing, value: int | None) -> Status:
    if standing.plan is None or value is None:
        return "infeasible" if standing.lower_bound == math.inf else "unknown"
    return "optimal" if value <= standing.lower_bound and None not in standing.plan.tsp_optimal else "feasible"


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


def remarks(request: Request, standing: Standing, status: Status, interrupted: bool) -> list[str]:
    notes = ["The run was interrupted."] if interrupted else []
    if status == "infeasible":
        return [*notes, _why_impossible(request, standing)]
    if status == "unknown":
        cure = "Raise budget" if standing.shortest else "Add a vehicle"
        notes.append(f"No plan was found, and none is ruled out. {cure}, or raise time_limit.")
    if standing.shortest and not standing.min_distance_proved:
        relative = request.budget.share is not None
        consequence = ", so the budget and the status refer to the shortest plan found" * relative
        notes.append(f"The minimum distance is not proved{consequence}.")
    if standing.plan and None in standing.plan.tsp_optimal:
        count = standing.plan.tsp_optimal.count(None)
        notes.append(f"{count} of the routes could not be proved to be shortest tours in the time given.")
    return notes


def _why_impossible(request: Request, standing: Standing) -> str:
    problem, units = request.problem, request.units
    if problem.vehicles > problem.customers:
        return (
            f"The fleet is too large: {problem.vehicles} vehicles cannot each serve one of "
            f"{problem.customers} customers. Give at most vehicles={problem.customers}."
        )
    if standing.shortest and standing.budget is not None:
        return (
            f"No plan is within the budget of {units.distance(standing.budget)}: the shortest found "
            f"drives {units.distance(standing.shortest.distance)}. Raise budget."
        )
    if problem.duration_limit and pack(problem.demands, problem.capacity, problem.vehicles):
        return f"A fleet of {problem.vehicles} cannot keep max_duration. Raise it, or add vehicles."
    needed = max(least_vehicles(problem.demands, problem.capacity), problem.vehicles + 1)
    in_time = " within max_duration" if problem.duration_limit else ""
    return (
        f"The demands, {units.load(problem.demands.sum())} in all, do not fit a fleet of "
        f"{problem.vehicles} with capacity {units.load(problem.capacity)}{in_time}. "
        f"Give vehicles={needed} or more, or raise capacity."
    )
