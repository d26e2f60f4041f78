"""What a fault calls a stop and a route."""

from collections.abc import Sequence
from typing import NamedTuple

from fairvrp_kit.model.instance import Instance


class Names(NamedTuple):
    instance: Instance | None = None
    vehicles: Sequence[str] = ()

    def stop(self, stop: int) -> str:
        """0 stands for either end of a route."""
        if stop == 0:
            return "the depot"
        return self.instance.label_of(stop) if self.instance else f"customer {stop}"

    def route(self, index: int) -> str:
        name = self.vehicles[index] if self.vehicles else str(index + 1)
        return f"route {name}" if name.isdecimal() else f"the route of {name}"

    def order(self, stops: Sequence[int]) -> str:
        if self.instance and self.instance.names:
            return " > ".join(map(self.instance.name_of, stops))
        return " ".join(map(str, stops))


NUMBERS = Names()
