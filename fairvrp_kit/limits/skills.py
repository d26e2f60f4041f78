"""A stop's `skills`, and its tie to a `vehicle`."""

import numpy as np

from fairvrp_kit.arrays import Bools
from fairvrp_kit.errors import listed
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.features import Feature
from fairvrp_kit.problem.limit import Fields, Limit, Refusal
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.vehicle_type import VehicleType


class Skills(Limit):
    name = "the skills and ties"
    feature = Feature.SKILLS
    refusal = Refusal("is allowed to serve", "is not allowed to serve any stop", "Change the skills or the ties")

    def of_vehicle(self, vehicle: Vehicle, scale: Scale) -> Fields:
        needs = scale.instance.needs if scale.instance.fleet else {}
        return {"barred": frozenset(stop for stop in needs if not _may_serve(vehicle, *needs[stop]))}

    def is_set(self, rounds: Rounds) -> bool:
        return any(kind.barred for kind in rounds.types)

    def lifted(self, rounds: Rounds) -> Rounds:
        return rounds.with_each_type(barred=frozenset())

    def allows(self, rounds: Rounds, kind: VehicleType) -> Bools:
        return ~np.isin(np.arange(rounds.stops), list(kind.barred))

    def detail(self, stop: int, scale: Scale) -> str:
        skills, tie = scale.instance.needs_of(stop)
        return f"needs {listed([*sorted(skills), *filter(None, [tie])])}"


def _may_serve(vehicle: Vehicle, skills: frozenset[str], tie: str) -> bool:
    return skills <= vehicle.skills and (not tie or vehicle.answers_to(tie))
