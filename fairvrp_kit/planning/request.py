"""All that a run is asked: the problem in whole numbers, with the fleet, the stops and the plan that it is about."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Self

import numpy as np

from fairvrp_kit.config.compose import Config
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.units import Units
from fairvrp_kit.notes import Note
from fairvrp_kit.planning.baseline import EarlierPlan
from fairvrp_kit.planning.roads import Roads
from fairvrp_kit.planning.roster import Seat
from fairvrp_kit.planning.vehicles import FleetSize
from fairvrp_kit.problem.options import Duty, Options
from fairvrp_kit.problem.problem import Plan, Problem
from fairvrp_kit.problem.rounds import VehicleType
from fairvrp_kit.problem.scaling.budget import Budget
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.report.pages.tiles import TileServer


@dataclass(frozen=True)
class Request:
    scale: Scale
    config: Config
    problem: Problem
    names: tuple[str, ...]  # of the vehicles, where a fleet or a baseline gives them
    budget: Budget
    fleet: FleetSize
    options: Options
    seats: dict[str, Seat]  # all who are at work today, if they have names
    absent: dict[str, VehicleType]  # of the fleet
    earlier: EarlierPlan | None
    time_limit: float
    seed: int
    threads: int
    memory: int
    notes: tuple[Note, ...]
    unit_names: dict[str, str] = field(default_factory=dict)  # of distance, time, load and workload, where known
    roads: Roads | None = None
    tiles: TileServer | None = None
    assumes_speed: bool = False
    former_drivers: dict[str, float] = field(default_factory=dict)  # the totals of those whom only `history` has

    @property
    def instance(self) -> Instance:
        return self.scale.instance

    @property
    def units(self) -> Units:
        return self.scale.units

    def objective_of(self, plan: Plan) -> float:
        """In the user's units."""
        assert self.problem.fairness is not None
        return self.problem.fairness.in_users_units(self.problem.fairness.value(plan.workloads))

    def distances_of(self, plan: Plan) -> Sequence[int]:
        """A plan's own lengths are travel, which may be time."""
        if self.units.travel == "distance":
            return plan.lengths
        along = partial(self.problem.fleet.along, self.problem.fleet.distances)
        return [int(legs.sum()) for legs in map(along, plan.routes, self.problem.types)]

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
