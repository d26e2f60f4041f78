"""A stop's `earliest` and `latest`, between which its service starts."""

import math
from dataclasses import replace

import numpy as np

from fairvrp_kit.arrays import UNLIMITED, Bools
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.limit import Fields, Limit, Refusal
from fairvrp_kit.problem.reach import first_starts
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.vehicle_type import VehicleType


class Windows(Limit):
    name = "the time windows"
    feature = Feature.WINDOWS
    refusal = Refusal("can be in time at", "cannot be at any stop in time", "Widen the window, or leave earlier")
    is_on_time = True

    def of_places(self, scale: Scale) -> Fields:
        """A depot's hours are those of its vehicles."""
        earliest, latest = np.zeros(scale.places, dtype=np.int64), np.full(scale.places, UNLIMITED)
        for stop in range(1, scale.instance.customers + 1) if scale.instance.has_windows else ():
            earliest[stop], latest[stop] = hull(stop, scale)
        return {"earliest": earliest, "latest": latest}

    def is_set(self, rounds: Rounds) -> bool:
        return bool(rounds.latest.min() < UNLIMITED) or any(kind.last_departure < kind.opens for kind in rounds.types)

    def lifted(self, rounds: Rounds) -> Rounds:
        latest = np.full_like(rounds.latest, UNLIMITED)
        return replace(rounds, earliest=np.zeros_like(rounds.earliest), latest=latest, gaps=np.zeros_like(rounds.gaps))

    def allows(self, rounds: Rounds, kind: VehicleType) -> Bools:
        return (first_starts(rounds, kind) <= rounds.latest[: rounds.stops]) & (kind.opens <= kind.last_departure)

    def detail(self, stop: int, scale: Scale) -> str:
        _, latest = hull(stop, scale)
        return f"latest {scale.units.deadline(latest)}" if latest < UNLIMITED else ""


def windows_at(stop: int, scale: Scale) -> list[tuple[int, int]]:
    """Each ends sooner by the margin."""
    durations = scale.durations
    return [
        (durations.rounded_up(opens or 0), durations.deadline(opens or 0, math.inf if closes is None else closes))
        for opens, closes in scale.instance.windows_of(stop)
    ]


def hull(stop: int | None, scale: Scale) -> tuple[int, int]:
    """From the first opening to the last closing. None is the end of an open route."""
    windows = [] if stop is None else windows_at(stop, scale)
    return (windows[0][0], windows[-1][1]) if windows else (0, UNLIMITED)
