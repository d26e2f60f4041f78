"""From the state of a run to a checked result in the user's units."""

import json
import math
import platform
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from typing import Any

from fairvrp_kit.api.progress import progress
from fairvrp_kit.api.routes import RouteMaker
from fairvrp_kit.components.backends.libraries import library_versions
from fairvrp_kit.engine.shortest_run import ShortestRun, Standing
from fairvrp_kit.engine.statistics import Mark, SearchRecord
from fairvrp_kit.explain.closing_notes import closing_notes
from fairvrp_kit.explain.cures import cures
from fairvrp_kit.explain.day_notes import day_notes
from fairvrp_kit.formats.addresses import without_keys
from fairvrp_kit.formats.results.past_day import first_planned
from fairvrp_kit.model.result import OffDuty, Route, ShortestPlan, Status
from fairvrp_kit.notes import Note
from fairvrp_kit.planning.changes import baseline_notes, compared, moves_in
from fairvrp_kit.planning.criteria import bundled_measures
from fairvrp_kit.planning.left_over import selection_notes
from fairvrp_kit.planning.preparation import Prepared
from fairvrp_kit.problem.fairness import Number
from fairvrp_kit.problem.options import Duty
from fairvrp_kit.problem.plan import Plan
from fairvrp_kit.report.notebook import ShownResult
from fairvrp_kit.report.plan_date import written_date


class ResultMaker:
    """Describes a run at any moment."""

    def __init__(self, prepared: Prepared, run: ShortestRun) -> None:
        self._prepared, request = prepared, prepared.request
        self._request, self._run, self._units = request, run, request.units
        self._measures = bundled_measures(request.units.per_workload)
        self._routes = RouteMaker(request)
        self._date = written_date(request.instance)
        folder = request.settings.output_dir
        self._first_planned = None if folder is None else first_planned(folder) or time.time()
        self._checked: dict[Plan, list[Route]] = {}
        config = json.dumps(without_keys(request.config), default=_plain)
        self._config = json.loads(config, parse_constant=lambda _: None)

    @property
    def standing(self) -> Standing:
        """Of a run that has one plan, in the solver's own numbering."""
        return self._run.standings()[-1]

    def results(self, final: bool) -> list[ShownResult]:
        standings = list(map(self._in_users_numbers, self._run.standings()))
        self._checked = {
            each.plan: self._checked.get(each.plan) or self._routes.checked(each.plan, each.budget)
            for each in standings
            if each.plan
        }
        return [self._result(standing, final) for standing in standings]

    def _in_users_numbers(self, standing: Standing) -> Standing:
        prepared = self._prepared
        plan, shortest = (each and prepared.narrowed.outwards(each) for each in (standing.plan, standing.shortest))
        bound = math.inf if prepared.selection_proved and not prepared.has_selection else standing.lower_bound
        return standing._replace(plan=plan, shortest=shortest, lower_bound=bound)

    def _result(self, standing: Standing, final: bool) -> ShownResult:
        request, workspace, units = self._request, self._run.workspace, self._units
        plan, bound, budget, shortest = standing.plan, standing.lower_bound, standing.budget, standing.shortest
        value = request.problem.value(plan.workloads, plan.distance) if plan else None
        status = _status(standing, value)
        bound = bound if value is None else min(bound, value)
        gap = _gap(self._fairness(value), self._fairness(bound))
        if plan and standing.least_fair_travel is not None:  # what is left to prove is its travel
            gap = _gap(plan.distance, float(min(standing.least_fair_travel, plan.distance)))
        closing = closing_notes(self._prepared, standing, status, self._run) if final else ()
        routes, seconds = self._checked[plan] if plan else [], workspace.clock.elapsed
        unserved = [] if status == "unknown" else self._prepared.unserved  # without a plan, nothing is settled
        last = Mark(seconds, math.inf if value is None else value, 0, bound)
        result = ShownResult(
            instance=request.instance.name,
            status=status,
            objective=self._fairness(value),
            lower_bound=self._fairness(bound),
            gap=gap,
            vehicles=request.problem.vehicles,
            budget=None if budget is None else units.travelled(budget),
            min_distance=self._driven(shortest) if shortest else None,
            min_distance_proved=standing.min_distance_proved,
            total_distance=self._driven(plan) if plan else None,
            travel=units.travel,
            min_travel=units.travelled(shortest.distance) if shortest else None,
            total_travel=units.travelled(plan.distance) if plan else None,
            routes=routes,
            shortest_plan=self._shortest_plan(shortest) if shortest else None,
            seconds=round(seconds, 4),
            notes=[*request.notes, *workspace.notes, *closing],
            stats={**dict(workspace.stats), "searches": self._searches()},
            config=self._config,
            versions=_versions() | library_versions(request.config["backend"]),
            units=request.unit_names,
            measures={m.name: m.in_users_units(m.value(plan.workloads)) for m in self._measures} if plan else {},
            unserved=unserved,
            idle=self._idle(routes) if routes or unserved else [],
            selection_proved=self._prepared.selection_proved,
            **self._comparison(routes),
            enough=self._fairness(standing.enough),
            speed_assumed=request.settings.assumes_speed,
            cures=list(cures(self._prepared, standing, status)) if final and not plan else [],
            off_duty=self._off_duty(routes) if routes else [],
            date=self._date,
            first_planned=self._first_planned,
            progress=self._progress(standing, last) if final else [],
            _instance=request.instance,
        )
        return replace(result, notes=[*result.notes, *self._notes_on(result)]) if final else result

    def _progress(self, standing: Standing, last: Mark) -> list[dict[str, Any]]:
        record = self._run.workspace.records.get("fairness") if self._request.settings.task == "solve" else None
        # A plan can look fairer than the last: before its tours were proved, or on the way to one that is fair enough.
        marks = [mark for mark in (record.marks if record else ()) if mark.value >= last.value]
        return progress([*marks, last], standing.budget, self._fairness)

    def _notes_on(self, result: ShownResult) -> Iterator[Note]:
        request = self._request
        yield from selection_notes(request, result)
        if request.earlier and result.baseline:
            for text in baseline_notes(request, request.earlier, result.baseline, result.budget):
                yield Note("baseline", text, "baseline")
        yield from day_notes(request, result)

    def _idle(self, routes: Sequence[Route]) -> list[str]:
        request, driving = self._request, {route.vehicle for route in routes}
        named = request.available if request.instance.fleet else request.earlier.visits if request.earlier else ()
        spare = (name for name, each in request.available.items() if each.duty < Duty.ALWAYS and name in named)
        return [name for name in spare if name not in driving]

    def _off_duty(self, routes: Sequence[Route]) -> list[OffDuty]:
        request, driving = self._request, {route.vehicle for route in routes}
        fleet, full_share, absent = request.instance.fleet, request.instance.full_share, request.absent
        if not any(vehicle.carried for vehicle in fleet):
            return []
        at_home = [
            OffDuty(own.name, "away" if own.name in absent else "idle", float(own.carried), own.share / full_share)
            for own in fleet
            if own.name not in driving
        ]
        return [*at_home, *(OffDuty(name, "away", total, None) for name, total in request.former_drivers.items())]

    def _comparison(self, routes: Sequence[Route]) -> dict[str, Any]:
        request, baseline = self._request, self._prepared.baseline
        if not (request.earlier and baseline and routes):
            return {"baseline": baseline}
        baseline = compared(request, request.earlier, baseline, routes)
        return {"baseline": baseline, "moves": moves_in(request, baseline)}

    def _driven(self, plan: Plan) -> float:
        return self._units.distance(sum(self._request.distances_of(plan)))

    def _shortest_plan(self, plan: Plan) -> ShortestPlan:
        units = self._units
        workloads = [units.workload(workload) for workload in sorted(plan.workloads)]
        return ShortestPlan(self._request.objective_of(plan), self._driven(plan), workloads)

    def _searches(self) -> list[dict[str, Any]]:
        records = list(self._run.workspace.records.items())
        return [self._search(name, record) for name, record in records if record.time.calls]

    def _search(self, name: str, record: SearchRecord) -> dict[str, Any]:
        in_units = self._fairness if name == "fairness" else self._travel
        return {
            "name": name,
            "seconds": round(record.time.seconds, 4),
            "cpu_seconds": round(record.cpu_seconds, 4),
            "nodes": record.nodes,
            "root_bound": in_units(record.root_bound),
            "lower_bound": in_units(record.lower_bound),
            "objective": in_units(record.objective),
            "components": [
                {"slot": slot, "name": part, "calls": t.calls, "seconds": round(t.seconds, 4), "yield": t.found}
                for (slot, part), t in list(record.components.items())
            ],
        }

    def _fairness(self, value: Number | None) -> float | None:
        fairness = self._request.problem.fairness
        return fairness.in_users_units(value) if fairness and value is not None and math.isfinite(value) else None

    def _travel(self, value: Number | None) -> float | None:
        return self._units.travelled(int(value)) if value is not None and math.isfinite(value) else None


def _gap(value: float | None, bound: float | None) -> float | None:
    """None where there is no bound, or where the value is 0 and the bound is below it."""
    if value is None or bound is None or value == 0 != bound:
        return None
    return (value - bound) / abs(value) if value else 0.0


def _status(standing: Standing, value: Number | None) -> Status:
    if standing.plan is None or value is None:
        return "infeasible" if standing.lower_bound == math.inf else "unknown"
    least = standing.least_fair_travel
    is_best = value <= standing.lower_bound if least is None else standing.plan.distance <= least
    return "optimal" if is_best and None not in standing.plan.tsp_optimal else "feasible"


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
