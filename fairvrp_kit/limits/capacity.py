"""A vehicle's `capacity` and a stop's `demand`, in each of their dimensions."""

import numpy as np

from fairvrp_kit.arrays import Bools
from fairvrp_kit.errors import OR_RELOAD
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.features import NO_FEATURES, Feature
from fairvrp_kit.problem.limit import Fields, Limit, Refusal
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.loads import Loads
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.vehicle_type import VehicleType


class Capacity(Limit):
    name = "the capacities"
    refusal = Refusal(
        "that may serve it has room for", "has no room for any stop", "Raise the capacity, or split the demand"
    )
    other_cure = OR_RELOAD

    def of_vehicle(self, vehicle: Vehicle, scale: Scale) -> Fields:
        return {"capacities": tuple(map(Loads.room, scale.loads, scale.instance.capacities_of(vehicle)))}

    def of_places(self, scale: Scale) -> Fields:
        return {"demands": np.array([load.demands for load in scale.loads])}

    def is_set(self, rounds: Rounds) -> bool:
        return bool((rounds.goods > rounds.least_capacities).any())

    def features(self, rounds: Rounds) -> Feature:
        further_bind = (rounds.demands.sum(axis=1) > rounds.least_capacities)[1:].any()
        return Feature.CAPACITIES if further_bind else NO_FEATURES

    def lifted(self, rounds: Rounds) -> Rounds:
        return rounds.with_each_type(capacities=tuple(rounds.goods.tolist()))

    def allows(self, rounds: Rounds, kind: VehicleType) -> Bools:
        return np.logical_and.reduce(rounds.demands <= np.array(kind.capacities)[:, None])
