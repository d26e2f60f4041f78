"""Capacity on every leg: the vehicle leaves with all its demands, and keeps what it picks up."""

from collections.abc import Iterator
from itertools import accumulate
from operator import add, le

from fairvrp_kit.model.names import Names
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.checks.stops import Stops

Load = list[int]  # by dimension


class LoadCheck:
    def __init__(self, stops: Stops) -> None:
        self._customers = list(stops.customers)
        self._capacities = stops.vehicle.capacities
        demands, pickups = stops.fleet.demands[:, self._customers], stops.fleet.pickups[:, self._customers]
        self._at_start: Load = demands.sum(axis=1).tolist()
        nothing = [0] * len(demands)
        self._changes: list[Load] = [nothing, *(pickups - demands).T.tolist(), nothing]

    def start(self) -> Load | None:
        return self.visit(self._at_start, 0, 0)

    def visit(self, state: Load, before: int, after: int) -> Load | None:
        load = list(map(add, state, self._changes[after]))
        return load if all(map(le, load, self._capacities)) else None

    def faults(self, units: Units, names: Names) -> Iterator[str]:
        for dimension, capacity in enumerate(self._capacities):
            changes = (change[dimension] for change in self._changes[1:-1])
            loads = list(accumulate(changes, initial=self._at_start[dimension]))
            if (peak := max(loads)) > capacity:
                served = loads.index(peak)
                where = f" after {names.stop(self._customers[served - 1])}" if served else ""
                amount, limit = units.amount(peak, dimension), units.amount(capacity, dimension)
                yield f"carries {amount}{where}, above the capacity {limit}"
