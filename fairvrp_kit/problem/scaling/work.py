"""An instance's amounts in whole numbers, and among them the work that is balanced."""

from typing import NamedTuple, Self

import numpy as np

from fairvrp_kit.errors import InputError
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import CLOCK
from fairvrp_kit.model.units import QUANTITIES, Balance, Travel, Units
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.plan import Measure
from fairvrp_kit.problem.scaling.durations import Durations
from fairvrp_kit.problem.scaling.loads import Loads, whole_loads
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.scaling.tables import Tables, whole_tables


class WholeAmounts(NamedTuple):
    """All that can be counted before it is known who drives."""

    tables: Tables
    loads: list[Loads]
    durations: Durations
    travel: Travel
    in_steps: bool  # whether the travel is counted in steps of time
    work: Measure
    per_work: int  # how many of its steps make one of the user's units
    unit_names: dict[str, str]

    @classmethod
    def of(cls, instance: Instance, durations: Durations, balance: Balance, usual: Vehicle, serves_all: bool) -> Self:
        if instance.carries_time and QUANTITIES.get(balance) != "time":
            raise InputError(
                f"The fleet's carried is a time, but balance is {balance}. "
                "Give balance=shift or balance=duration, or plain numbers."
            )
        in_steps = balance == "shift" or (balance == "duration" and _has_handling(instance, usual))
        travel = _travel(balance, instance, in_steps)
        tables = whole_tables(instance, durations, travel, in_steps, serves_all)
        terms = tables.least.services[: instance.customers + 1]
        durations = durations._replace(measure=Measure(1 if in_steps else durations.measure.factor, terms))
        loads = list(whole_loads(instance))
        work, per_work = _work(balance, instance, loads[0], durations)
        return cls(
            tables, loads, durations, travel, in_steps, work, per_work, _unit_names(instance, durations, balance)
        )

    def scale(self, instance: Instance, per_workload: int) -> Scale:
        durations, loads = self.durations, self.loads
        further = tuple(zip(instance.further_demands, (load.per_unit for load in loads[1:]), strict=True))
        steps = loads[0].per_unit, per_workload, durations.per_unit
        travel = self.travel, self.in_steps
        units = Units(instance.decimals, *steps, durations.clock_times, further, *travel, durations.margin)
        return Scale(instance, self.tables, loads, durations, units)


def _has_handling(instance: Instance, usual: Vehicle) -> bool:
    """Whether some time at stops depends on the order or the vehicle, and so counts as travel."""
    reloading = (each for each in instance.fleet or [Vehicle()] if instance.trips_of(each.with_defaults(usual)) > 1)
    has_reloading = any(each.reload or instance.services[instance.tips].any() for each in reloading)
    return has_reloading or instance.has_setups or any(each.services is not None for each in instance.profiles)


def _travel(balance: Balance, instance: Instance, in_steps: bool) -> Travel:
    if balance == "shift":
        return "shift"
    return "time" if in_steps or (balance == "duration" and instance.durations is not None) else "distance"


def _work(balance: Balance, instance: Instance, loads: Loads, durations: Durations) -> tuple[Measure, int]:
    return {
        "distance": (Measure(1, np.zeros_like(loads.demands)), 10**instance.decimals),
        "duration": (durations.measure, durations.per_unit),
        "shift": (durations.measure, durations.per_unit),
        "load": (Measure(0, loads.demands + loads.pickups), loads.per_unit),
        "stops": (Measure(0, np.minimum(np.arange(len(loads.demands)), 1)), 1),
    }[balance]


def _unit_names(instance: Instance, durations: Durations, balance: Balance) -> dict[str, str]:
    distance = instance.distance_unit or durations.speed.distance_unit
    names = {"distance": distance, "time": durations.unit, "load": instance.load_unit}
    names["workload"] = names.get(QUANTITIES.get(balance, ""))
    has_hours = any(each.earliest or each.break_ or instance.particulars_of(each).breaks for each in instance.fleet)
    if instance.has_windows or instance.releases.any() or durations.depart or has_hours:
        names["time_of_day"] = CLOCK if durations.clock_times else durations.unit or "number"
    return {quantity: name for quantity, name in names.items() if name}
