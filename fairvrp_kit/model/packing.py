"""How many vehicles there are, and how few can carry the demand."""

import re

from fairvrp_kit.arrays import Ints

PACKING_WORK = 3_000_000  # under a second


def vehicles_in_name(name: str) -> int | None:
    """The k of names such as A-n32-k5 and n25_k5_0."""
    match = re.search(r"(?:^|[-_]|n\d+)k(\d{1,6})(?![a-z\d])", name, flags=re.IGNORECASE)
    return int(match[1]) or None if match else None


def names_least_fleet(name: str) -> bool:
    """Whether the name is from a set whose k only bounds the fleet from below, as in X-n101-k25."""
    return bool(re.match(r"\W*(X|Loggi|ORTEC)-n\d+-k\d", name, flags=re.IGNORECASE))


def least_vehicles(demands: Ints, capacity: int) -> int:
    """A proved lower bound: by total demand, and by the demands too large to share a vehicle."""
    return max(1, -(-int(demands.sum()) // capacity), int((2 * demands > capacity).sum()))


def fewest_vehicles(demands: Ints, capacity: int) -> int:
    """The smallest fleet for which a packing is found."""
    enough = len(_first_fit(demands, capacity))
    while enough > least_vehicles(demands, capacity) and pack(demands, capacity, enough - 1):
        enough -= 1
    return enough


def pack(demands: Ints, capacity: int, vehicles: int) -> list[list[int]] | None:
    """The customers on at most this many vehicles, or None if no such packing is found."""
    loads = _first_fit(demands, capacity)
    return loads if len(loads) <= vehicles else _fill_in_turn(demands, capacity, vehicles)


def _heaviest_first(demands: Ints) -> list[int]:
    return ((-demands[1:]).argsort(kind="stable") + 1).tolist()


def _first_fit(demands: Ints, capacity: int) -> list[list[int]]:
    loads: list[list[int]] = []
    room = demands * 0 + capacity
    for customer in _heaviest_first(demands):
        vehicle = int((room >= demands[customer]).argmax())
        if vehicle == len(loads):
            loads.append([])
        loads[vehicle].append(customer)
        room[vehicle] -= demands[customer]
    return loads


def _fill_in_turn(demands: Ints, capacity: int, vehicles: int) -> list[list[int]] | None:
    """Depth-first search that fills one vehicle at a time, wasting no more room than the fleet can spare."""
    demand = demands.tolist()
    # The customers left, the next to try, this vehicle's room, the room to spare, and the choices made,
    # in which a 0 starts a new vehicle.
    chosen: list[int] = []
    stack = [(_heaviest_first(demands), 0, 0, vehicles * capacity - sum(demand), chosen)]
    work = 0
    while stack and work < PACKING_WORK:
        left, start, room, spare, chosen = stack.pop()
        work += 10 + len(demand) // 20
        if not left:
            starts = [index for index, customer in enumerate(chosen) if customer == 0]
            return [chosen[begin + 1 : end] for begin, end in zip(starts, [*starts[1:], None], strict=True)]
        if room < demand[left[-1]] or not chosen:  # nothing more fits
            if room <= spare:
                stack.append((left[1:], 0, capacity - demand[left[0]], spare - room, [*chosen, 0, left[0]]))
            continue
        fitting = next((index for index in range(start, len(left)) if demand[left[index]] <= room), None)
        if fitting is not None:
            customer = left[fitting]
            lighter = next((i for i in range(fitting, len(left)) if demand[left[i]] < demand[customer]), len(left))
            work += lighter - start
            stack.append((left, lighter, room, spare, chosen))
            rest = left[:fitting] + left[fitting + 1 :]
            stack.append((rest, fitting, room - demand[customer], spare, [*chosen, customer]))
    return None
