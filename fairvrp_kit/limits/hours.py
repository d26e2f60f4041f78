"""A vehicle's `earliest` and `latest`, within the hours of its depots."""

import math

from fairvrp_kit.arrays import UNLIMITED, Bools
from fairvrp_kit.limits.windows import hull
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.limit import Fields, Limit, Refusal
from fairvrp_kit.problem.reach import first_starts, there_and_back
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.vehicle_type import VehicleType


class WorkingHours(Limit):
    name = "the ends of the shifts"
    feature = Feature.WINDOWS
    refusal = Refusal(
        "can end its shift in time after serving",
        "cannot serve any stop within its shift",
        "Lengthen the shift, or open the window earlier",
    )
    is_on_time = True

    def of_vehicle(self, vehicle: Vehicle, scale: Scale) -> Fields:
        durations, (start, end) = scale.durations, scale.instance.ends_of(vehicle)
        earliest = durations.depart if vehicle.earliest is None else vehicle.earliest
        latest = math.inf if vehicle.latest is None else vehicle.latest
        (start_opens, start_closes), (_, end_closes) = hull(start, scale), hull(end, scale)
        return {
            "opens": max(durations.rounded_up(earliest), start_opens),
            "last_departure": start_closes,
            "closes": min(durations.deadline(earliest, latest), end_closes),
        }

    def is_set(self, rounds: Rounds) -> bool:
        return any(kind.closes < UNLIMITED for kind in rounds.types)

    def lifted(self, rounds: Rounds) -> Rounds:
        return rounds.with_each_type(closes=UNLIMITED)

    def allows(self, rounds: Rounds, kind: VehicleType) -> Bools:
        _, home = there_and_back(rounds, kind, "times")
        return first_starts(rounds, kind) + home <= kind.closes
