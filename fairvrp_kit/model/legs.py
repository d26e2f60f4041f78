"""Ways through a table of legs, some of which cannot be driven. An instance holds those as infinity."""

import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from fairvrp_kit.arrays import Floats, Ints
from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.notes import Guess, Note

HUGE = 999_999_999
_ROUND_LEGS = (10_000, 100_000)  # in metres, these are ordinary ways
_INTEGER_LIMITS = (2**15 - 1, 2**16 - 1, 2**31 - 1, 2**32 - 1)


def without_sentinels(distances: Floats, least: float = HUGE) -> tuple[Floats, tuple[Note, ...]]:
    """Infinity in place of a stand-in such as 99999 or 2147483647, which is at least `least` and dwarfs the rest."""
    for value in np.unique(distances[(distances >= least) & np.isfinite(distances)])[-3:].tolist():
        below = distances.max(where=distances < value, initial=0)
        is_marker = value in _INTEGER_LIMITS or re.fullmatch(r"9{3,}(\.9+)?|10{4,}", f"{value:.15g}")
        if below and value in _ROUND_LEGS and value >= 20 * below:
            text = f"The distance {value:.15g} is taken for a real leg. If it cannot be driven, write null."
            return distances, (Note("long_leg", text),)
        if below and value >= below * (20 if is_marker else 1000) and (is_marker or value >= HUGE):
            note = Guess(
                "sentinel",
                f"The distance {value:.15g} is taken to mark a leg that cannot be driven. "
                f"If it is real, write {value + 2:.15g}.",
            )
            return np.where(distances >= value, np.inf, distances), (note,)
    return distances, ()


def check_connected(drivable: NDArray[np.bool_], name_of: Callable[[int], str]) -> None:
    for legs, fault in ((drivable, "from the depot to {}"), (drivable.T, "from {} back to the depot")):
        if cut_off := np.flatnonzero(~_reached(legs)).tolist():
            raise InputError(
                f"No legs that can be driven lead {fault.format(listed(map(name_of, cut_off)))}. "
                "Give the missing distances, or remove what is cut off."
            )


def _reached(legs: NDArray[np.bool_]) -> NDArray[np.bool_]:
    reached = newest = np.arange(len(legs)) == 0
    while newest.any():
        newest = legs[newest].any(axis=0) & ~reached
        reached = reached | newest
    return reached


def shortest_paths(distances: Ints) -> Ints:
    """Dijkstra's algorithm from the depot."""
    reach = distances[0].copy()
    settled = np.zeros(len(reach), dtype=bool)
    for _ in range(len(reach)):
        nearest = np.where(settled, np.iinfo(np.int64).max, reach).argmin()
        settled[nearest] = True
        np.minimum(reach, reach[nearest] + distances[nearest], out=reach)
    return reach
