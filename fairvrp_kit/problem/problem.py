"""The question put to a solver: which plan is best, and what a better one would have to look like."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, Self

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.problem.constraints import Constraints
from fairvrp_kit.problem.fairness import Fairness, Number, Outline
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.plan import Measure
from fairvrp_kit.problem.reach import by_nearest_depot
from fairvrp_kit.problem.rounds import Rounds

TOTAL_DISTANCE = "distance"  # the name of the objective where no fairness is sought


class Limits(NamedTuple):
    """The most that a plan may have of total distance, of range, and of workload on one route."""

    distance: int
    range: int
    workload: int


@dataclass(frozen=True, eq=False)
class Problem(Constraints):
    """Split the customers among exactly `vehicles` routes, none empty, within `capacity` and `budget`.

    The aim is the least value of `fairness`, or without one the least total distance. In every array, index 0 is
    the depot and index c is customer c. The user's figures are scaled to whole numbers.

    With `rounds`, those say what a vehicle may drive. `distances` and `capacity` are then only the best that any
    vehicle has, and `workload` leaves out what it has carried and its share.
    """

    fairness: Fairness | None = None
    fairness_limit: tuple[Fairness, Number] | None = None  # on the plan
    least_distance: int = 0  # proved: no plan is shorter
    enough: Number | None = None  # a value of `fairness` at which its search may end
    enough_share: Fraction | None = None  # of the shortest plan's mean workload, which then sets `enough`

    @classmethod
    def of(cls, fleet: Rounds, workload: Measure, **fields: Any) -> Self:
        """The one place where the plain kernels are chosen: they get the fleets that have no feature."""
        limit = UNLIMITED if fleet.features else fleet.types[0].max_duration
        return cls(
            distances=by_nearest_depot(fleet),
            demands=fleet.demands[0],
            capacity=max(1, *map(fleet.haul_of, fleet.types)),
            vehicles=len(fleet.type_of),
            workload=workload,
            duration_limit=(Measure(fleet.pace, fleet.services), limit) if limit < UNLIMITED else None,
            fleet=fleet,
            **fields,
        )

    def for_least_travel(self) -> Self:
        """The question of the shortest plan. Shares forbid no route, so with no other feature it is a plain one."""
        if self.features != Feature.SHARES:
            return self.changed(fairness=None, enough=None, detours="never")
        alike = replace(self.fleet, types=(self.fleet.types[0].without_share,), type_of=(0,) * self.vehicles)
        return self.of(alike, self.workload, rules=self.rules, impassable=self.impassable)

    @property
    def objective(self) -> str:
        return self.fairness.name if self.fairness else TOTAL_DISTANCE

    def value(self, workloads: Sequence[int], distance: int) -> Number:
        """The objective of a plan, which is infinite if the plan is past `fairness_limit`."""
        if self.fairness_limit and self.fairness_limit[0].value(workloads) > self.fairness_limit[1]:
            return math.inf
        return self.fairness.value(workloads) if self.fairness else distance

    def is_fair_enough(self, value: Number) -> bool:
        return self.fairness is not None and self.enough is not None and value <= self.enough

    def bound(self, shortest: int, longest: int, total: tuple[int, int]) -> Number:
        """The least objective of a plan whose workloads reach these two or lie beyond, and sum to within `total`."""
        limit = self.fairness_limit
        if limit and limit[0].least(self.vehicles, shortest, longest, total) > limit[1]:
            return math.inf
        return self.fairness.least(self.vehicles, shortest, longest, total) if self.fairness else self.least_distance

    def most_beside(self, known: Sequence[int], value: Number, most: int) -> int:
        """The largest workload, up to `most`, that a further route of a plan below `value` can have. Else -1."""
        fairness, limit = self.fairness_limit or (self.fairness, None)
        assert fairness is not None

        def excluded(workload: int) -> bool:
            longest, *others = sorted((*known, workload), reverse=True)
            bound = fairness.bound(Outline(self.vehicles, 0, longest, next_longest=tuple(others)))
            return bound >= value if limit is None else bound > limit

        return bisect_left(range(most), True, key=excluded) - 1 if excluded(most) else most

    def limits_below(self, value: Number) -> Limits:
        """What every plan with an objective below `value` keeps within."""
        if self.fairness is None:
            return self._limits._replace(distance=int(min(self.max_distance, value - 1)))
        return self._limits_by(self.fairness, lambda bound: bound >= value)

    @cached_property
    def limits_suffice(self) -> bool:
        """Whether every plan within `limits_below(value)` does have an objective below the value."""
        fairness = self.binding_fairness
        return fairness is None or (fairness.exact_bound and not (self.minds_range and self.minds_longest))

    @cached_property
    def minds_range(self) -> bool:
        """Whether a wide range alone can rule a plan out."""
        return self._raises_bound(self._outline(), self._outline(width=UNLIMITED))

    @cached_property
    def minds_longest(self) -> bool:
        """Whether a large workload alone can rule a plan out."""
        return self._raises_bound(self._outline(), self._outline(longest=UNLIMITED))

    @cached_property
    def minds_next_longest(self) -> bool:
        """Whether the second largest workload can."""
        outline = self._outline(longest=UNLIMITED)
        return self.vehicles > 1 and self._raises_bound(outline, outline._replace(next_longest=(UNLIMITED,)))

    @property
    def binding_fairness(self) -> Fairness | None:
        """The measure that is minimised or limited, if any."""
        return self.fairness_limit[0] if self.fairness_limit else self.fairness

    def most_unfair(self, cutoff: Number) -> Number:
        """No plan with an objective below the cutoff has a higher value of `binding_fairness`."""
        return self.fairness_limit[1] if self.fairness_limit else cutoff

    def _outline(self, width: int = 0, longest: int = 0) -> Outline:
        return Outline(self.vehicles, width, longest, total=self._most_work)

    @cached_property
    def _most_work(self) -> int:
        return self.total_workloads(0, self.max_distance)[1]

    def _raises_bound(self, less: Outline, more: Outline) -> bool:
        fairness = self.binding_fairness
        return fairness is not None and fairness.bound(more) > fairness.bound(less)

    @cached_property
    def _limits(self) -> Limits:
        if self.fairness_limit is None:
            return Limits(self.max_distance, UNLIMITED, UNLIMITED)
        fairness, most = self.fairness_limit
        return self._limits_by(fairness, lambda bound: bound > most)

    def _limits_by(self, fairness: Fairness, too_high: Callable[[Number], bool]) -> Limits:
        """The widest range and the largest workload whose bound is not too high, each by bisection."""
        amounts = range(self._most_work + 1)

        def most(excluded: Callable[[int], bool]) -> int:
            return bisect_left(amounts, True, key=excluded) - 1 if excluded(amounts.stop) else UNLIMITED

        return Limits(
            self.max_distance,
            most(lambda width: too_high(fairness.bound(self._outline(width, self.farthest_trip)))),
            most(lambda longest: too_high(fairness.bound(self._outline(0, longest)))),
        )
