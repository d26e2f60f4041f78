"""What may be left out of a plan, and which selection is the better."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from fairvrp_kit.arrays import Bools, Ints

Split = Sequence[Sequence[int]]  # a route for each vehicle, empty for one that stays at home


class Duty(IntEnum):
    OPTIONAL = 0
    IF_ABLE = 1
    ALWAYS = 2


class Options(NamedTuple):
    priorities: Ints  # by stop
    required: Bools  # by stop
    duties: tuple[Duty, ...]  # by vehicle
    allows_unserved: bool

    @property
    def has_choice(self) -> bool:
        return self.allows_unserved or min(self.duties) < Duty.ALWAYS

    def driving(self, routes: Split, duty: Duty) -> list[int]:
        return [vehicle for vehicle, route in enumerate(routes) if route and self.duties[vehicle] is duty]

    def idle(self, routes: Split, duty: Duty) -> list[int]:
        return [vehicle for vehicle, route in enumerate(routes) if not route and self.duties[vehicle] is duty]
