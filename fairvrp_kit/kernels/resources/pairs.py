"""Pairs. A front has a bit for each load that it has picked up and not yet dropped. A back is a front in a mirror."""

from typing import NamedTuple

from fairvrp_kit.arrays import Ints
from fairvrp_kit.kernels.bits import holds, popcount, toggle
from fairvrp_kit.kernels.jit import inlined

FORWARD, BACKWARD = 1, -1


class Pairing(NamedTuple):
    numbers: Ints  # by place: its pair's, counted from 1, and negated at the drop-off
    first_slot: int
    end_slot: int


@inlined
def start(pairing: Pairing, use: Ints) -> None:
    for slot in range(pairing.first_slot, pairing.end_slot):
        use[slot] = 0


@inlined
def extend(pairing: Pairing, use: Ints, place: int, direction: int, longer: Ints) -> int:
    """Returns 1 if the place must come after its partner, and does not."""
    if pairing.first_slot == pairing.end_slot:
        return 0
    for slot in range(pairing.first_slot, pairing.end_slot):
        longer[slot] = use[slot]
    number, on_board = direction * pairing.numbers[place], longer[pairing.first_slot :]
    if number < 0 and not holds(on_board, -number):
        return 1
    toggle(on_board, abs(number))
    return 0


@inlined
def are_closed(pairing: Pairing, front: Ints) -> bool:
    on_board = 0
    for slot in range(pairing.first_slot, pairing.end_slot):
        on_board |= front[slot]
    return on_board == 0


@inlined
def join(pairing: Pairing, front: Ints, back: Ints) -> int:
    """How many loads are on board in only one of them."""
    mismatches = 0
    for slot in range(pairing.first_slot, pairing.end_slot):
        mismatches += popcount(front[slot] ^ back[slot])
    return mismatches
