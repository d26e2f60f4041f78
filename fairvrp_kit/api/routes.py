"""A plan's routes in the user's units, each with its driver and its timetable."""

from collections.abc import Sequence
from dataclasses import replace

from fairvrp_kit.formats.results.solutions import StatedTimes
from fairvrp_kit.model.names import Names
from fairvrp_kit.model.result import Route
from fairvrp_kit.planning.continuity import familiar_drivers, in_familiar_order
from fairvrp_kit.planning.request import Request
from fairvrp_kit.problem.checks.plan import faults
from fairvrp_kit.problem.checks.stops import Stops
from fairvrp_kit.problem.checks.timetable import Printed, timetable_faults
from fairvrp_kit.problem.plan import Plan
from fairvrp_kit.problem.timetable import timetable


class RouteMaker:
    def __init__(self, request: Request) -> None:
        self._request = request
        self._vehicles = {vehicle.name: vehicle for vehicle in request.instance.fleet}
        self._full_share = request.instance.full_share

    def checked(self, plan: Plan, budget: int | None) -> list[Route]:
        """No plan gets past without passing the checker."""
        request = self._request
        plan = in_familiar_order(request, request.earlier, plan) if request.earlier else plan
        if found := faults(replace(request.problem, budget=budget), plan, request.units, spare=request.spare_stops):
            raise RuntimeError(f"The solver made a plan that fails the check: {'; '.join(found)}.")
        routes = {vehicle: self.route(plan, vehicle, name) for name, vehicle in self._drivers(plan)}
        for vehicle, route in routes.items():
            if found := time_faults(request, vehicle, route.customers, route):
                raise RuntimeError(f"The solver made a timetable that fails the check: a route {'; '.join(found)}.")
        return list(routes.values())

    def route(self, plan: Plan, vehicle: int, name: str) -> Route:
        request, units, route = self._request, self._request.units, plan.routes[vehicle]
        rounds, kind = request.problem.fleet, request.problem.fleet.type_of[vehicle]
        steps = timetable(rounds, route, kind, units)
        departure, finish = (units.whole_time(step.start) for step in (steps[0], steps[-1]))
        driving = sum(units.whole_time(step.driving) for step in steps)
        lengths = [(step.type == "break", units.whole_time(step.end - step.start)) for step in steps]
        duration = driving + sum(length for is_break, length in lengths if not is_break)
        return Route(
            customers=list(route),
            distance=units.distance(request.distance_of(steps)),
            load=units.load(int(request.scale.loads[0].demands[list(route)].sum())),
            workload=units.workload(plan.workloads[vehicle]),
            tsp_optimal=plan.tsp_optimal[vehicle],
            names=[request.instance.name_of(stop) for stop in route] if request.instance.names else None,
            vehicle=name,
            duration=units.time(duration),
            waiting=units.time(finish - departure - driving - sum(length for _, length in lengths)),
            departure=steps[0].start,
            arrivals=[step.start for step in steps if step.type == "stop"],
            finish=steps[-1].start,
            shift=units.time(finish - departure),
            break_start=next((step.start for step in steps if step.type == "break"), None),
            ids=[request.instance.ids[stop] for stop in route] if request.instance.ids else None,
            carried=float(self._vehicles[name].carried) if name in self._vehicles else 0,
            share=self._vehicles[name].share / self._full_share if name in self._vehicles else 1,
            steps=steps,
        )

    def _drivers(self, plan: Plan) -> list[tuple[str, int]]:
        """Each with the place of its route: in the order of a fleet that has names, and else by rising workload."""
        request, vehicles = self._request, range(len(plan.routes))
        if not request.names:
            rising = sorted(vehicles, key=lambda vehicle: (plan.workloads[vehicle], plan.routes[vehicle]))
            return [(str(number), vehicle) for number, vehicle in enumerate(rising, start=1)]
        names = familiar_drivers(request, request.earlier, plan) if request.earlier else request.names
        ranks = {name: rank for rank, name in enumerate(request.available)}
        return sorted(zip(names, vehicles, strict=True), key=lambda pair: ranks.get(pair[0], 0))


def time_faults(request: Request, vehicle: int, customers: Sequence[int], times: Route | StatedTimes) -> list[str]:
    fleet, whole = request.problem.fleet, request.units.whole_time
    halts = [halt._replace(start=whole(halt.start)) for halt in times.halts]
    printed = Printed(whole(times.departure), list(map(whole, times.arrivals)), whole(times.finish), halts)
    stops = Stops(fleet, fleet.types[fleet.type_of[vehicle]], customers)
    return list(timetable_faults(stops, printed, request.units, Names(request.instance)))
