"""An instance's amounts in whole numbers, and among them the work that is balanced."""

from typing import NamedTuple, Self

import numpy as np

from fairvrp_kit.errors import InputError
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import CLOCK
from fairvrp_kit.model.units import QUANTITIES, Balance, Travel, Units
from fairvrp_kit.problem.problem import Measure
from fairvrp_kit.problem.scaling.amounts import Loads, Tables, whole_loads, whole_tables
from fairvrp_kit.problem.scaling.durations import Durations
from fairvrp_kit.problem.scaling.scale import Scale


class WholeAmounts(NamedTuple):
    """All that can be counted before it is known who drives."""

    tables: Tables
    loads: list[Loads]
    durations: Durations
    travel: Travel
    work: Measure
    per_work: int  # how many of its steps make one of the user's units
    unit_names: dict[str, str]

    @classmethod
    def of(cls, instance: Instance, durations: Durations, balance: Balance, serves_all: bool) -> Self:
        if instance.carries_time and QUANTITIES.get(balance) != "time":
            raise InputError(
                f"The fleet's carried is a time, but balance is {balance}. "
                "Give balance=shift or balance=duration, or plain numbers."
            )
        travel = _travel(balance, instance)
        tables = whole_tables(instance, travel, durations.measure.factor, durations.longest_idle, serves_all)
        if travel == "shift":  # the pace is in the table
            durations = durations._replace(measure=Measure(1, durations.measure.terms))
        loads = list(whole_loads(instance))
        work, per_work = _work(balance, instance, loads[0], durations)
        return cls(tables, loads, durations, travel, work, per_work, _unit_names(instance, durations, balance))

    def scale(self, instance: Instance, per_workload: int) -> Scale:
        durations, loads = self.durations, self.loads
        further = tuple(zip(instance.further_demands, (load.per_unit for load in loads[1:]), strict=True))
        steps = loads[0].per_unit, per_workload, durations.per_unit
        units = Units(instance.decimals, *steps, durations.clock_times, further, self.travel, durations.margin)
        return Scale(instance, self.tables, loads, durations, units)


def _travel(balance: Balance, instance: Instance) -> Travel:
    if balance == "shift":
        return "shift"
    return "time" if balance == "duration" and instance.durations is not None else "distance"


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
    if instance.has_windows or durations.depart or any(each.earliest or each.break_ for each in instance.fleet):
        names["time_of_day"] = CLOCK if durations.clock_times else durations.unit or "number"
    return {quantity: name for quantity, name in names.items() if name}
