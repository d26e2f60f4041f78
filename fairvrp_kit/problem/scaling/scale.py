"""An instance's amounts in whole numbers, and among them the work that is balanced."""

from typing import NamedTuple, Self

import numpy as np

from fairvrp_kit.errors import InputError
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import CLOCK
from fairvrp_kit.model.units import QUANTITIES, Balance, Travel, Units
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.plan import Measure
from fairvrp_kit.problem.scaling.durations import Durations, TimeKeys, whole_durations
from fairvrp_kit.problem.scaling.loads import Loads, whole_loads
from fairvrp_kit.problem.scaling.tables import Tables, whole_tables


class Scale(NamedTuple):
    instance: Instance
    tables: Tables
    loads: list[Loads]  # by dimension of capacity
    durations: Durations
    work: Measure
    units: Units  # until it is known who drives, a workload is counted in the steps of `work`
    unit_names: dict[str, str]  # of distance, time, load and workload, where known

    @classmethod
    def of(cls, instance: Instance, keys: TimeKeys, balance: Balance, usual: Vehicle, serves_all: bool) -> Self:
        """`usual` has the keys that stand in for a vehicle's columns."""
        durations = whole_durations(instance, keys, balance)
        if instance.carries_time and QUANTITIES.get(balance) != "time":
            raise InputError(
                f"The fleet's carried is a time, but balance is {balance}. "
                "Give balance=shift or balance=duration, or plain numbers."
            )
        in_steps = balance == "shift" or (balance == "duration" and _has_handling(instance, usual))
        travel = _travel(balance, instance, in_steps)
        tables = whole_tables(instance, durations, travel, in_steps, serves_all)
        services = tables.least.services[: instance.customers + 1]
        durations = durations._replace(pace=1 if in_steps else durations.pace, services=services)
        loads = whole_loads(instance)
        work, per_work = _work(balance, instance, loads[0], durations)
        units = Units(
            decimals=instance.decimals,
            per_load=loads[0].per_unit,
            per_workload=per_work,
            per_time=durations.per_unit,
            clock_times=durations.clock_times,
            further_loads=tuple(zip(instance.further_demands, (load.per_unit for load in loads[1:]), strict=True)),
            travel=travel,
            travel_in_steps=in_steps,
            margin=durations.margin,
        )
        return cls(instance, tables, loads, durations, work, units, _unit_names(instance, durations, balance))

    @property
    def places(self) -> int:
        return len(self.tables.profiles[0].travel)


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
        "duration": (Measure(durations.pace, durations.services), durations.per_unit),
        "shift": (Measure(durations.pace, durations.services), durations.per_unit),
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
