"""A stop's `release`, before which its trip may not leave."""

from dataclasses import replace

import numpy as np

from fairvrp_kit.arrays import Bools
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.limit import Fields, Limit, Refusal
from fairvrp_kit.problem.reach import there_and_back
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.vehicle_type import VehicleType


class Releases(Limit):
    name = "the releases"
    feature = Feature.RELEASES
    refusal = Refusal(
        "can wait for the release, and still be in time with",
        "cannot wait for any stop's release",
        "Release it earlier, or allow more time after that",
    )
    is_on_time = True

    def of_places(self, scale: Scale) -> Fields:
        return {"release_times": scale.durations.at_customers(scale.instance.releases, scale.places)}

    def is_set(self, rounds: Rounds) -> bool:
        return bool(rounds.release_times.any())

    def lifted(self, rounds: Rounds) -> Rounds:
        return replace(rounds, release_times=np.zeros_like(rounds.release_times))

    def allows(self, rounds: Rounds, kind: VehicleType) -> Bools | bool:
        if any(reload.place != kind.start for reload in kind.reloads):
            return True
        stops, (out, home) = slice(rounds.stops), there_and_back(rounds, kind, "times")
        return rounds.release_times[stops] + out <= np.minimum(rounds.latest[stops], kind.closes - home)

    def detail(self, stop: int, scale: Scale) -> str:
        return f"release {scale.units.moment(scale.durations.rounded_up(scale.instance.releases[stop]))}"
