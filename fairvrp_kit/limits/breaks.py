"""A vehicle's `break`, with `break after`, `break earliest` and `break latest`, or a request's fixed breaks."""

import math

from fairvrp_kit.arrays import UNLIMITED
from fairvrp_kit.errors import InputError
from fairvrp_kit.model.particulars import FixedBreak
from fairvrp_kit.model.times import MINUTES_IN
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.limit import Fields, Limit
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.vehicle_type import WholeBreak

USUAL_STRETCH = 6 * 60  # minutes of work before a break is due, as in the EU, Germany and the UK


class Breaks(Limit):
    name = "the breaks"
    feature = Feature.BREAKS
    is_on_time = True

    def of_vehicle(self, vehicle: Vehicle, scale: Scale) -> Fields:
        durations = scale.durations
        if fixed := scale.instance.particulars_of(vehicle).breaks:
            if any(each.max_load for each in fixed) and scale.instance.trips_of(vehicle) > 1:
                raise InputError("A break's max_load cannot be kept with max_trips. Leave one of the two out.")
            return {"fixed_breaks": tuple(_whole(each, scale) for each in fixed)}
        if not vehicle.break_:
            return {}
        return {
            "break_length": durations.rounded_up(vehicle.break_),
            "break_earliest": durations.rounded_up(vehicle.break_earliest or 0),
            "break_latest": durations.rounded_down(math.inf if vehicle.break_latest is None else vehicle.break_latest),
            "break_after": durations.rounded_down(_stretch(vehicle, durations.unit)),
        }

    def is_set(self, rounds: Rounds) -> bool:
        return any(kind.has_break for kind in rounds.types)

    def lifted(self, rounds: Rounds) -> Rounds:
        return rounds.with_each_type(break_length=0, break_earliest=0, break_latest=UNLIMITED, fixed_breaks=())


def _whole(fixed: FixedBreak, scale: Scale) -> WholeBreak:
    up, down = scale.durations.rounded_up, scale.durations.rounded_down
    windows = tuple((up(opens), down(closes)) for opens, closes in fixed.windows) or ((0, UNLIMITED),)
    max_loads = (math.floor(most * load.per_unit) for most, load in zip(fixed.max_load, scale.loads, strict=False))
    return WholeBreak(up(fixed.length), windows, tuple(max_loads))


def _stretch(vehicle: Vehicle, unit: str | None) -> float:
    """Times that name no unit are taken for minutes."""
    if vehicle.break_after:
        return vehicle.break_after
    usual = float(USUAL_STRETCH / MINUTES_IN[unit or "min"])
    if unit is None and vehicle.break_ >= usual:
        raise InputError(
            f"The break of {vehicle.name!r} is {vehicle.break_:g}, so the times are no minutes. "
            "Give the fleet a column break after, with the most work before a break is due."
        )
    return usual
