"""What the rest of the package asks of a limit on routes. Each has its file in `limits/`."""

from typing import TYPE_CHECKING, Any, NamedTuple

from fairvrp_kit.arrays import Bools
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.problem.features import NO_FEATURES, Feature

if TYPE_CHECKING:
    from fairvrp_kit.problem.rounds import Rounds
    from fairvrp_kit.problem.scaling.scale import Scale
    from fairvrp_kit.problem.vehicle_type import VehicleType

Fields = dict[str, Any]


class Refusal(NamedTuple):
    """The words for a limit that alone keeps a stop from a vehicle."""

    of_stop: str  # "No vehicle ... 'Inn'."
    of_vehicle: str  # "'Ada' ..."
    cure: str


class Limit:
    name: str
    """As in "There would be a plan without ..."."""
    feature = NO_FEATURES
    refusal: Refusal
    """Needed only with `allows`."""
    other_cure = ""
    """Beside relaxing it, where it leaves no plan."""
    is_on_time = False
    key: str | None = None
    """A field of `Vehicle` that is also a key, for every vehicle that has none of its own."""

    def of_vehicle(self, vehicle: Vehicle, scale: "Scale") -> Fields:
        """Its fields of `VehicleType`. They are rounded so that what fits there truly fits."""
        return {}

    def of_places(self, scale: "Scale") -> Fields:
        """Its fields of `Rounds`, likewise."""
        return {}

    def is_set(self, rounds: "Rounds") -> bool:
        raise NotImplementedError

    def features(self, rounds: "Rounds") -> Feature:
        """Of rounds in which it is set."""
        return self.feature

    def lifted(self, rounds: "Rounds") -> "Rounds":
        """The same rounds without it."""
        raise NotImplementedError

    def allows(self, rounds: "Rounds", kind: "VehicleType") -> Bools | bool:
        """By stop: False where no route of the type through that stop could keep it."""
        return True

    def detail(self, stop: int, scale: "Scale") -> str:
        """What a refusal adds in brackets after the stop's name."""
        return ""
