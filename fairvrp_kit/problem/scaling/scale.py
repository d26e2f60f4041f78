"""An instance, with the steps in which its amounts are counted."""

from collections.abc import Sequence
from typing import NamedTuple

from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.units import Units
from fairvrp_kit.problem.scaling.durations import Durations
from fairvrp_kit.problem.scaling.loads import Loads
from fairvrp_kit.problem.scaling.tables import Tables


class Scale(NamedTuple):
    instance: Instance
    tables: Tables
    loads: Sequence[Loads]  # by dimension of capacity
    durations: Durations
    units: Units

    @property
    def places(self) -> int:
        return len(self.tables.profiles[0].travel)
