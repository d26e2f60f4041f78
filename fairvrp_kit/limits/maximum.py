"""What the limits have in common that are one number for each vehicle."""

from fairvrp_kit.arrays import UNLIMITED, Bools, Ints
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.limit import Fields, Limit, Refusal
from fairvrp_kit.problem.rounds import Rounds
from fairvrp_kit.problem.scaling.scale import Scale
from fairvrp_kit.problem.vehicle_type import VehicleType


class Maximum(Limit):
    """Its `name` is its column, and its field of `Vehicle` and of `VehicleType`."""

    def __init__(self) -> None:
        self.refusal = Refusal(
            f"can keep {self.name} and serve", f"cannot serve any stop within its {self.name}", f"Raise {self.name}"
        )

    def whole(self, vehicle: Vehicle, scale: Scale) -> int:
        """`UNLIMITED` for none."""
        raise NotImplementedError

    def least(self, rounds: Rounds, kind: VehicleType) -> Ints:
        """By stop: what any route through it takes."""
        raise NotImplementedError

    def of_vehicle(self, vehicle: Vehicle, scale: Scale) -> Fields:
        return {self.name: self.whole(vehicle, scale)}

    def is_set(self, rounds: Rounds) -> bool:
        return any(getattr(kind, self.name) < UNLIMITED for kind in rounds.types)

    def lifted(self, rounds: Rounds) -> Rounds:
        return rounds.with_each_type(**{self.name: UNLIMITED})

    def allows(self, rounds: Rounds, kind: VehicleType) -> Bools:
        return self.least(rounds, kind) <= getattr(kind, self.name)
