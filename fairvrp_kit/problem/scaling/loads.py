"""An instance's loads as whole numbers, with a note wherever that changes them."""

import math
from typing import NamedTuple

import numpy as np

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.units import SAVED_NOISE, Amounts, as_fraction, whole_amounts
from fairvrp_kit.notes import Note


class Loads(NamedTuple):
    """One dimension of capacity."""

    given: Floats  # two rows: the demands and the pickups
    whole: Ints  # likewise
    per_unit: int
    notes: tuple[Note, ...]

    @property
    def demands(self) -> Ints:
        return self.whole[0]

    @property
    def pickups(self) -> Ints:
        return self.whole[1]

    def room(self, capacity: float) -> int:
        """At most all the goods together. An amount that was rounded up still fits where it truly does."""
        total = int(self.whole.sum())
        if capacity * (1 + SAVED_NOISE) >= self.given.sum():
            return max(total, 1)
        fitting = self.whole.max(where=self.given <= capacity * (1 + SAVED_NOISE), initial=0)
        return max(min(total, math.floor(as_fraction(capacity) * self.per_unit)), int(fitting))


def whole_loads(instance: Instance) -> list[Loads]:
    """For each dimension of capacity."""
    demands = np.array([instance.demands, *instance.further_demands.values()])
    pickups = np.zeros_like(demands) if instance.pickups is None else instance.pickups.T
    loads = []
    for given in np.stack([demands, pickups], axis=1)[:, :, : instance.customers + 1]:
        amounts = whole_amounts(given.ravel(), "demand")
        notes = on_rounding(amounts, "Demands", "capacity")
        loads.append(Loads(given, amounts.values.reshape(given.shape), amounts.per_unit, notes))
    return loads


def on_rounding(amounts: Amounts, subject: str, limit: str) -> tuple[Note, ...]:
    if amounts.exact:
        return ()
    text = f"{subject} are rounded up to steps of {1 / amounts.per_unit:g}, so an exact fit to {limit} may be lost."
    return (Note("rounded", text, "reading"),)
