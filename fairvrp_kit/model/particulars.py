"""What a request in VROOM's format can say of a vehicle, and a table cannot. It is in the instance's units."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fairvrp_kit.arrays import Floats


class FixedBreak(NamedTuple):
    """A vehicle that drives takes it, anywhere on the way."""

    length: float
    windows: Sequence[tuple[float, float]]  # in one of which it starts, by rising time
    max_load: Sequence[float] = ()  # by dimension of capacity


@dataclass(frozen=True, eq=False)
class Profile:
    """By the stops' numbers. None stands for the instance's own. Vehicles that drive alike share one object."""

    distances: Floats | None = None
    durations: Floats | None = None
    services: Floats | None = None
    setups: Floats | None = None


USUAL_PROFILE = Profile()


class Particulars(NamedTuple):
    profile: Profile = USUAL_PROFILE
    breaks: Sequence[FixedBreak] = ()  # in their order
