"""What to try when there is no plan. A setting that leaves the known cause in place is not offered."""

from collections.abc import Iterator

from fairvrp_kit.engine.shortest_run import Standing
from fairvrp_kit.model.result import Cure, Status
from fairvrp_kit.planning.preparation import Prepared
from fairvrp_kit.planning.request import Request
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.obstacles import Obstacle, obstacles_despite
from fairvrp_kit.problem.options import Duty


def cures(prepared: Prepared, standing: Standing, status: Status) -> Iterator[Cure]:
    request = prepared.request
    if status == "unknown":
        yield Cure(f"time_limit={4 * request.settings.time_limit:g}", "Search for longer.")
    if standing.shortest:
        if standing.budget is not None:
            yield Cure("budget=none", "There is a plan, but it is over the budget. This lifts the limit.")
        return
    found = list(obstacles_despite(request.problem.fleet, request.options))
    are_late = all(each.limit and each.limit.feature is Feature.WINDOWS for each in found)
    if request.units.margin and request.problem.fleet.has_windows and are_late:
        yield Cure("margin=0", "Keep no time in hand before each deadline.")
    if not prepared.unserved or status == "unknown":  # otherwise no stop can be served
        yield from _of_stops_and_vehicles(request, found, prepared.fewest_moves)


def _of_stops_and_vehicles(request: Request, found: list[Obstacle], fewest_moves: int | None) -> Iterator[Cure]:
    customers, options, fleet = request.problem.customers, request.options, request.problem.fleet
    out_of_reach = sum(each.kind == "customer" for each in found)
    has_spare = options.duties.count(Duty.ALWAYS) > fleet.jobs or any(each.kind == "vehicle" for each in found)
    if not options.allows_unserved and out_of_reach < customers and (out_of_reach or not has_spare):
        yield Cure("unserved=allow", "Plan what fits, and list the stops that are left over.")
    if out_of_reach:
        return
    if has_spare:
        yield Cure("vehicles=auto", "Let a vehicle stay at home.")
        return
    if request.settings.max_moves is not None and not found:
        yield Cure(f"max_moves={fewest_moves or 'null'}", "Let more stops of the baseline change their driver.")
    if any(each.kind in ("demands", "pickups") for each in found):
        yield Cure("max_trips=any", "Let a vehicle come back to reload.")
    if request.instance.fleet:
        yield Cure("fleet", "Add a vehicle to this table, or widen the limit that is named above.")
    elif request.settings.vehicles != "auto":
        yield Cure("vehicles=auto", "Let the run choose how many vehicles drive.")
