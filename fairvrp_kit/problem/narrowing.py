"""The same question, for some of its stops and vehicles."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.problem.options import Split
from fairvrp_kit.problem.problem import Plan, Problem, Rule
from fairvrp_kit.problem.rounds import Rounds, VehicleType


def with_regulars(rounds: Rounds, regulars: Split, max_moves: int) -> Rounds:
    """Vehicles that were alike then differ. A limit that no plan can pass changes nothing."""
    if max_moves >= sum(map(len, regulars)):
        return rounds
    kinds = zip(rounds.type_of, regulars, strict=True)
    own = [rounds.types[kind]._replace(regulars=frozenset(stops)) for kind, stops in kinds]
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
        tables = {id(table): table[square] for table in (rounds.travel, rounds.distances, rounds.driving)}
        by_place = {name: getattr(rounds, name)[places] for name in ("services", "earliest", "latest", "gaps")}
        fewer = replace(
            rounds,
            travel=tables[id(rounds.travel)],  # tables that were one stay one
            distances=tables[id(rounds.distances)],
            driving=tables[id(rounds.driving)],
            demands=np.ascontiguousarray(rounds.demands[:, self._stops]),
            pickups=np.ascontiguousarray(rounds.pickups[:, self._stops]),
            max_moves=UNLIMITED,
            **by_place,
        )
        kinds = [rounds.types[kind] for kind in rounds.type_of]
        regulars = self.inwards([sorted(kind.regulars) for kind in kinds])
        spent = int(rounds.is_regular.sum()) - sum(map(len, regulars))
        fewer = with_types(fewer, [self._renumbered(kind, places) for kind in kinds])
        return with_regulars(fewer, regulars, rounds.max_moves - spent)

    def _renumbered(self, kind: VehicleType, places: list[int]) -> VehicleType:
        (barred,) = self.inwards([list(kind.barred)])
        start, end = places.index(kind.start), places.index(kind.end)
        return kind._replace(start=start, end=end, barred=frozenset(barred), regulars=frozenset())
