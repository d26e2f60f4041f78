"""Why it is certain that there is no plan."""

from collections.abc import Iterator

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.engine.shortest_run import Standing
from fairvrp_kit.errors import OR_RELOAD, listed
from fairvrp_kit.explain.advice import on_margin
from fairvrp_kit.explain.binding_limits import binding_limits
from fairvrp_kit.model.packing import least_vehicles, pack
from fairvrp_kit.planning.request import Request
from fairvrp_kit.problem.features import Feature, in_words
from fairvrp_kit.problem.obstacles import Obstacle, obstacles_despite
from fairvrp_kit.problem.options import Duty
from fairvrp_kit.problem.problem import Problem
from fairvrp_kit.report.quantities import quantity


def why_impossible(request: Request, standing: Standing) -> str:
    guesses = " ".join(note for note in request.notes if note.is_guess)
    margin = on_margin(request.units.margin, request.unit_names.get("time"), has_deadlines=True)
    margins = [f"{note} A smaller margin may do." for note in margin if request.problem.fleet.has_windows]
    doubts = [f"This rests on a guess, which may be wrong. {guesses}"] if guesses else []
    return " ".join([_cause(request, standing), *margins, *doubts])


def on_moves(request: Request, fewest_moves: int | None) -> str:
    if Feature.MAX_MOVES not in request.problem.features or fewest_moves is None:
        return ""
    return f" About {fewest_moves} moves would allow a plan: give max_moves={fewest_moves}."


def on_unserved(request: Request) -> str:
    if request.options.allows_unserved:
        return " Stops that are marked must cannot be left over." * bool(request.options.required.any())
    return " To plan what fits and list the rest, give unserved=allow."


def _cause(request: Request, standing: Standing) -> str:
    problem, units, options = request.problem, request.units, request.options
    found = list(obstacles_despite(request.problem.fleet, options)) if problem.rounds or options.has_choice else []
    if found and found[0].kind == "customer":
        return _unserved(request, [each for each in found if each.kind == "customer" and each.limit is found[0].limit])
    if options.duties.count(Duty.ALWAYS) > (jobs := problem.fleet.jobs):
        work = f"{jobs} {'loads' if problem.fleet.pairs else 'customers'}"
        return (
            f"The fleet is too large: {problem.vehicles} vehicles cannot each serve one of {work}. "
            f"Give at most vehicles={jobs}, or vehicles=auto."
        )
    if standing.shortest and standing.budget is not None:
        verb = "takes" if units.travel == "shift" else "drives"
        return (
            f"No plan is within the budget of {units.travelled(standing.budget)}: the shortest found "
            f"{verb} {units.travelled(standing.shortest.distance)}. Raise budget."
        )
    limits = " and ".join(_route_limits(problem, options.has_choice))
    if problem.rounds or options.has_choice:
        if found:
            return _fleet_falls_short(request, found[0])
        return f"A fleet of {problem.vehicles} cannot {limits}. {_what_binds(request)}"
    if limits and pack(problem.demands, problem.capacity, problem.vehicles):
        return f"A fleet of {problem.vehicles} cannot {limits}. Relax that, or change vehicles."
    needed = max(least_vehicles(problem.demands, problem.capacity), problem.vehicles + 1)
    return (
        f"The demands, {units.load(int(problem.demands.sum()))} in all, do not fit a fleet of "
        f"{problem.vehicles} with capacity {units.load(problem.capacity)}{f' that must {limits}' * bool(limits)}. "
        f"Give vehicles={needed} or more, or raise capacity. {OR_RELOAD}"
    )


def _what_binds(request: Request) -> str:
    problem, rounds = request.problem, request.problem.fleet
    if request.options.has_choice or Feature.MAX_MOVES in problem.features:
        return "Relax a limit, or add a vehicle."
    if not problem.rules and (binding := binding_limits(rounds, problem.impassable)):
        names = ", or without ".join(limit.name for limit in binding)
        cures = ["Relax that, or add a vehicle.", *filter(None, (limit.other_cure for limit in binding))]
        return f"There would be a plan without {names}. {' '.join(cures)}"
    return "No single stop or vehicle is the cause. Relax a limit, or change the number of vehicles."


def _unserved(request: Request, found: list[Obstacle]) -> str:
    fault, _, cure = found[0].refusal
    labels = (request.instance.label_of(obstacle.number) + obstacle.detail(request.scale) for obstacle in found)
    return f"No vehicle {fault} {listed(labels)}. {cure}."


def _fleet_falls_short(request: Request, obstacle: Obstacle) -> str:
    rounds, (kind, index, _) = request.problem.fleet, obstacle
    if kind == "vehicle":
        _, fault, cure = obstacle.refusal
        return f"Every vehicle must drive, but {request.vehicle_name(index)!r} {fault}. {cure}, or make it optional."
    if kind == "stops":
        most = sum(each.max_stops for each in rounds.vehicles)
        return f"max_stops allows {most} of the {rounds.stops - 1} stops. Raise it, or add a vehicle."
    if kind == "time":
        times = sum(rounds.least_times[1:].tolist()), sum(max(each.longest_work, 0) for each in rounds.vehicles)
        needed, allowed = (quantity(request.units.time(time), request.unit_names.get("time")) for time in times)
        return (
            f"The stops take at least {needed} of service and driving, and the fleet's hours and limits on time allow "
            f"{allowed}. Lengthen them, or add a vehicle."
        )
    if kind in ("demands", "pickups"):
        total = getattr(rounds, kind)[index] @ request.options.required
        goods, room = request.units.amount(total, index), request.units.amount(rounds.hauls[index], index)
        return f"The {kind}, {goods} in all, do not fit the fleet's capacity of {room}. Add a vehicle. {OR_RELOAD}"
    able = [request.vehicle_name(vehicle) for vehicle, each in enumerate(rounds.type_of) if rounds.serves[each, index]]
    return (
        f"The stops that only {listed(map(repr, able))} can serve, such as {request.instance.label_of(index)}, "
        "need more room than that. Let another vehicle serve some of them."
    )


def _route_limits(problem: Problem, has_choice: bool) -> Iterator[str]:
    if problem.rounds:
        limits = in_words(problem.features & ~(Feature.SHARES | Feature.DURATION_TABLE | Feature.SHIFTS))
        if any(kind.max_duration < UNLIMITED for kind in problem.rounds.types):
            limits.append("max_duration")
        yield f"serve every stop, given {listed(limits or ['the capacity'])}"
    elif problem.duration_limit:
        yield "keep max_duration"
    elif has_choice:
        yield "carry the demands"
    yield from (f"obey the rule {name}" for name in problem.rules)
    if problem.impassable < UNLIMITED:
        yield "avoid the legs that cannot be driven"
