"""All that a run is asked: the problem in whole numbers, with the fleet, the stops and the plan that it is about."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from fairvrp_kit.config.compose import Config
from fairvrp_kit.config.settings import Settings
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import Step
from fairvrp_kit.model.units import Units
from fairvrp_kit.notes import Note
from fairvrp_kit.planning.baseline import EarlierPlan
from fairvrp_kit.planning.fleet_size import FleetSize
from fairvrp_kit.planning.roads import Roads
from fairvrp_kit.planning.roster import AvailableVehicle
from fairvrp_kit.problem.options import Duty, Options
from fairvrp_kit.problem.plan import Plan
from fairvrp_kit.problem.problem import Problem
from fairvrp_kit.problem.scaling.budget import Budget
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.timetable import timetable
from fairvrp_kit.problem.vehicle_type import VehicleType


@dataclass(frozen=True)
class Request:
    scale: Scale
    settings: Settings
    problem: Problem
    names: tuple[str, ...]  # of the vehicles, where a fleet or a baseline gives them
    budget: Budget
    fleet: FleetSize
    options: Options
    available: dict[str, AvailableVehicle]  # all who are at work today, if they have names
    absent: dict[str, VehicleType]  # of the fleet
    earlier: EarlierPlan | None
    notes: tuple[Note, ...] = ()
    roads: Roads | None = None
    pins: dict[int, str] = field(default_factory=dict)  # the driver of each pinned stop
    former_drivers: dict[str, float] = field(default_factory=dict)  # the totals of those whom only `history` has

    @property
    def instance(self) -> Instance:
        return self.scale.instance

    @property
    def units(self) -> Units:
        return self.scale.units

    @property
    def unit_names(self) -> dict[str, str]:
        return self.scale.unit_names

    @property
    def config(self) -> Config:
        """For the engine, which builds its components from it."""
        return self.settings.config

    @property
    def limits_on_time(self) -> list[str]:
        return [limit.name for limit in self.problem.fleet.set_limits if limit.is_on_time]

    def objective_of(self, plan: Plan) -> float:
        """In the user's units."""
        assert self.problem.fairness is not None
        return self.problem.fairness.in_users_units(self.problem.fairness.value(plan.workloads))

    def distances_of(self, plan: Plan) -> Sequence[int]:
        """A plan's own lengths are travel, which may be time."""
        if self.units.travel == "distance":
            return plan.lengths
        return list(map(self._distance_driven, plan.routes, self.problem.types))

    def _distance_driven(self, route: Sequence[int], vehicle_type: int) -> int:
        fleet, kind = self.problem.fleet, self.problem.fleet.types[vehicle_type]
        if kind.reloads and fleet.can_drive(route, vehicle_type):
            return self.distance_of(timetable(fleet, route, vehicle_type, self.units))
        return int(fleet.along(fleet.legs_of(kind).distances, route, vehicle_type).sum())

    def distance_of(self, steps: Iterable[Step]) -> int:
        return sum(round(step.distance * 10**self.units.decimals) for step in steps)

    def vehicle_name(self, vehicle: int) -> str:
        return self.names[vehicle] if self.names else str(vehicle + 1)

    @property
    def spare_stops(self) -> set[int]:
        """Those that may be left over."""
        return set(np.flatnonzero(~self.options.required).tolist())

    def with_vehicles(self, chosen: Sequence[int]) -> Self:
        """With only these of the fleet."""
        fleet = replace(self.problem.fleet, type_of=tuple(self.problem.types[vehicle] for vehicle in chosen))
        problem = self.problem.changed(vehicles=len(chosen), fleet=fleet)
        names = self.names and tuple(self.names[vehicle] for vehicle in chosen)
        options = self.options._replace(duties=(Duty.ALWAYS,) * len(chosen))
        return replace(self, problem=problem, names=names, fleet=FleetSize(len(chosen)), options=options)
