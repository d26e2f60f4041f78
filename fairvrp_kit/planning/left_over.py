"""Why each stop is left over, and what a run says of its selection."""

from collections.abc import Iterator, Sequence
from operator import le

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Ints
from fairvrp_kit.errors import listed
from fairvrp_kit.model.result import Result, Unserved
from fairvrp_kit.notes import Note
from fairvrp_kit.planning.request import Request
from fairvrp_kit.problem.features import ON_THE_ORDER, Feature, in_words
from fairvrp_kit.problem.obstacles import Obstacle, unservable
from fairvrp_kit.problem.options import Duty, Options, Split

NOT_TRIED = "The time ran out before every stop was tried, so it may well fit. Raise time_limit."


def left_over(request: Request, routes: Split, has_tried_all: bool) -> list[Unserved]:
    instance, rounds = request.instance, request.problem.fleet
    stops = sorted(set(range(1, rounds.stops)).difference(*routes))
    hopeless = {each.number: each for each in unservable(rounds)}
    loads = np.array([_goods(request, route) for route in routes])

    def unserved(stop: int) -> Unserved:
        if stop in hopeless:
            reason = _why_unservable(request, hopeless[stop])
        else:
            reason = _crowded_out(request, routes, loads, stop) if has_tried_all else NOT_TRIED
        name = instance.name_of(stop) if instance.names else None
        return Unserved(stop, (instance.ids and instance.ids[stop]) or None, name, reason)

    return list(map(unserved, stops))


def _why_unservable(request: Request, obstacle: Obstacle) -> str:
    _, tie = request.instance.needs_of(obstacle.number)
    if tie and not any(each.answers_to(tie) and each.name in request.available for each in request.instance.fleet):
        return f"It is tied to {tie}, who is not at work."
    fault, _, cure = obstacle.refusal
    return f"No vehicle {fault} it{obstacle.detail(request.scale)}. {cure}."


def _crowded_out(request: Request, routes: Split, loads: Ints, stop: int) -> str:
    """By the first limit that no vehicle could keep with it as well."""
    rounds = request.problem.fleet
    most_goods = (loads + _goods(request, [stop])).max(axis=1).tolist()
    roomy = [
        (rounds.types[kind], route)
        for kind, route, goods in zip(rounds.type_of, routes, most_goods, strict=True)
        if rounds.serves[kind, stop] and all(map(le, goods, rounds.types[kind].hauls))
    ]
    if not roomy:
        return "Every vehicle that could take it is full: no room is left within the capacity."
    if all(len(route) >= kind.max_stops for kind, route in roomy):
        return "Every vehicle with room for it has reached its max_stops."
    limits = [limit.name for limit in rounds.set_limits if limit.is_on_time or limit.feature & ON_THE_ORDER]
    limits += in_words(rounds.features & Feature.MAX_MOVES)
    limits += [f"the rule {name}" for name in request.problem.rules]
    if request.problem.impassable < UNLIMITED:
        limits.append("the legs that cannot be driven")
    return f"It fits into no route beside the other stops, given {listed(limits or ['the time limit of the search'])}."


def _goods(request: Request, route: Sequence[int]) -> Ints:
    """What it delivers and what it collects, by dimension."""
    fleet = request.problem.fleet
    return np.array([goods[:, list(route)].sum(axis=1) for goods in (fleet.demands, fleet.pickups)])


def on_light_day(options: Options, routes: Split, pairs: int) -> Iterator[Note]:
    stops, idle = sum(map(len, routes)), len(options.idle(routes, Duty.IF_ABLE))
    if (expected := options.duties.count(Duty.IF_ABLE)) > stops - pairs:
        work = "1 stop" if stops == 1 else f"{stops} stops"
        stay = "stays" if idle == 1 else "stay"
        yield Note("light_day", f"A light day: with {work} to serve, {idle} of the {expected} vehicles {stay} at home.")


def selection_notes(request: Request, result: Result) -> Iterator[Note]:
    if result.unserved:
        stops = listed(request.instance.label_of(each.customer) for each in result.unserved)
        count = f"{len(result.unserved)} of the {request.instance.customers} stops"
        yield Note("unserved", f"Left over, {count}: {stops}.", "told")
    if any(each.reason == NOT_TRIED for each in result.unserved):
        yield Note("not_tried", "The time ran out before every stop was tried, so more may fit. Raise time_limit.")
    if result.idle:
        yield Note("idle", f"Not needed today: {listed(result.idle)}.", "told")
    if result.selection_proved is False and result.routes:
        better = "serve more, or a higher priority" if result.unserved else "need fewer vehicles, or drive less"
        yield Note("selection", f"The choice of stops and vehicles is the best that was found. Another may {better}.")
