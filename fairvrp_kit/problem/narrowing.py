"""The same question, for some of its stops and vehicles."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Ints
from fairvrp_kit.problem.constraints import Rule
from fairvrp_kit.problem.options import Split
from fairvrp_kit.problem.plan import Plan
from fairvrp_kit.problem.problem import Problem
from fairvrp_kit.problem.rounds import Legs, Pairs, Rounds
from fairvrp_kit.problem.vehicle_type import VehicleType


def with_regulars(rounds: Rounds, regulars: Split, max_moves: int) -> Rounds:
    """Vehicles that were alike then differ. A limit that no plan can pass changes nothing."""
    if max_moves >= sum(map(len, regulars)):
        return rounds
    own = [kind._replace(regulars=frozenset(stops)) for kind, stops in zip(rounds.vehicles, regulars, strict=True)]
    return replace(with_types(rounds, own), max_moves=max_moves)


def with_types(rounds: Rounds, vehicles: Sequence[VehicleType]) -> Rounds:
    numbers = {kind: number for number, kind in enumerate(dict.fromkeys(vehicles))}
    return replace(rounds, types=tuple(numbers), type_of=tuple(numbers[kind] for kind in vehicles))


def on_rounds(problem: Problem, rounds: Rounds) -> Problem:
    """With other vehicles between the same places."""
    question = "fairness", "rules", "detours", "impassable", "enough", "enough_share"
    kept = {name: getattr(problem, name) for name in question}
    return Problem.of(rounds, problem.workload, **kept)


class _RenumberedRule(NamedTuple):
    rule: Rule
    stops: Sequence[int]

    def allows(self, customers: Sequence[int]) -> bool:
        return self.rule.allows([self.stops[customer] for customer in customers])


class Narrowed:
    """A problem of only these customers, numbered from 1, and of only those types that have a vehicle."""

    def __init__(self, whole: Problem, customers: Sequence[int]) -> None:
        rounds = whole.fleet
        self._stops = [0, *customers]
        self._numbers = {stop: number for number, stop in enumerate(self._stops)}
        is_whole = len(self._stops) == rounds.stops and rounds.counts.all()
        self.problem = whole if is_whole else self._narrowed(whole, rounds)

    def inwards(self, routes: Split) -> list[list[int]]:
        return [[self._numbers[stop] for stop in route if stop in self._numbers] for route in routes]

    def outwards(self, plan: Plan) -> Plan:
        return replace(plan, routes=tuple(tuple(self._stops[stop] for stop in route) for route in plan.routes))

    def _narrowed(self, whole: Problem, rounds: Rounds) -> Problem:
        workload = whole.workload._replace(terms=whole.workload.terms[self._stops])
        rules = {name: _RenumberedRule(rule, self._stops) for name, rule in whole.rules.items()}
        return on_rounds(replace(whole, workload=workload, rules=rules), self._rounds(rounds))

    def _rounds(self, rounds: Rounds) -> Rounds:
        places = [*self._stops, *range(rounds.stops, len(rounds.travel))]
        square = np.ix_(places, places)
        cut: dict[int, Ints] = {}  # so that tables that were one stay one

        def fewer_places(table: Any) -> Any:
            if table is not None and id(table) not in cut:
                cut[id(table)] = table[square if table.ndim == 2 else places]
            return cut.get(id(table))

        names = "travel", "distances", "driving", "services", "earliest", "latest", "gaps", "release_times"
        by_place = {name: fewer_places(getattr(rounds, name)) for name in names}
        fewer = replace(
            rounds,
            profiles=tuple(Legs(*map(fewer_places, legs)) for legs in rounds.profiles),
            pairs=rounds.pairs and self._pairs(rounds.pairs),
            demands=np.ascontiguousarray(rounds.demands[:, self._stops]),
            pickups=np.ascontiguousarray(rounds.pickups[:, self._stops]),
            max_moves=UNLIMITED,
            **by_place,
        )
        kinds = rounds.vehicles
        regulars = self.inwards([sorted(kind.regulars) for kind in kinds])
        spent = int(rounds.is_regular.sum()) - sum(map(len, regulars))
        fewer = with_types(fewer, [self._renumbered(kind, places) for kind in kinds])
        return with_regulars(fewer, regulars, rounds.max_moves - spent)

    def _pairs(self, pairs: Pairs) -> Pairs | None:
        pickups, dropoffs = map(np.array, self.inwards([pairs.pickups.tolist(), pairs.dropoffs.tolist()]))
        return Pairs(pickups, dropoffs, pairs.loads[:, np.isin(pairs.pickups, self._stops)]) if len(pickups) else None

    def _renumbered(self, kind: VehicleType, places: list[int]) -> VehicleType:
        (barred,) = self.inwards([list(kind.barred)])
        start, end = places.index(kind.start), places.index(kind.end)
        reloads = tuple(each._replace(place=places.index(each.place)) for each in kind.reloads)
        return kind._replace(start=start, end=end, reloads=reloads, barred=frozenset(barred), regulars=frozenset())
