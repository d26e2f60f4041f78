"""A short order for a route with trips or pairs, which only the annealing of linked routes can see."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fairvrp_kit.kernels.linked_annealing.plan import Charges
from fairvrp_kit.kit import Clock, Problem
from fairvrp_kit.problem.linked import Linked
from fairvrp_kit.problem.narrowing import Narrowed, on_rounds, with_types

HEATS = np.geomspace(0.4, 0.01, 12).tolist()  # in mean legs, one for each batch
ABSENT_LEGS = 1000  # the price of a customer who is not yet on the route


class LinkedOrders:
    def __init__(self, problem: Problem, clock: Clock) -> None:
        self._problem, self._clock = replace(problem, rules={}), clock
        self._alone: dict[int, Problem] = {}  # by type, with one vehicle of it

    def annealed(self, route: Sequence[int], vehicle_type: int, moves: int) -> Sequence[int]:
        """The shortest order that it has passed through. If it finds none that can be driven, the given one."""
        customers = sorted(route)
        narrowed = Narrowed(self._with_one(vehicle_type), customers)
        problem, (best,) = narrowed.problem, narrowed.inwards([route])
        is_drivable = problem.fleet.can_drive(best, 0)
        least = problem.length(best) if is_drivable else problem.impassable
        linked = Linked(problem, _nearest(problem), [len(route), moves])
        linked.prices[:] = ABSENT_LEGS * max(problem.mean_leg, 1)
        linked.move_to([best if is_drivable else []])
        for heat in HEATS:
            if self._clock.remaining:
                linked.anneal(moves // len(HEATS) + 1, Charges(1.0, 0.0, 0.0, heat * problem.mean_leg))
            if linked.distance < least and not len(linked.absent):
                (best,), least = linked.sequences(), linked.distance
        return [customers[number - 1] for number in best]

    def _with_one(self, vehicle_type: int) -> Problem:
        if vehicle_type not in self._alone:
            kind = self._problem.fleet.types[vehicle_type].without_share._replace(regulars=frozenset())
            self._alone[vehicle_type] = on_rounds(self._problem, with_types(self._problem.fleet, [kind]))
        return self._alone[vehicle_type]


def _nearest(problem: Problem) -> np.ndarray:
    apart = problem.distances + problem.distances.T
    np.fill_diagonal(apart, -1)
    return np.argsort(apart[:, 1:], axis=1, kind="stable") + 1
