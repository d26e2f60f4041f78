"""The best selection of a small problem: every set that each vehicle can drive, and every way to combine them."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from fairvrp_kit import schedule
from fairvrp_kit.kernels.bits import NO_PATH
from fairvrp_kit.kernels.constrained_paths.labels import resource_label_type
from fairvrp_kit.kernels.selection.all_sets import travel_of_sets
from fairvrp_kit.kernels.selection.packing import add_vehicle
from fairvrp_kit.kit import Clock, Ints, Problem, Stopped
from fairvrp_kit.problem.options import Duty, Options, Split

MOST_LABELS = 1_500_000
MOST_CELLS, MOST_STEPS = 30_000_000, 1_000_000_000  # in all the tables, and to fill them


class _Offers(NamedTuple):
    """What one vehicle can do, and the cost, in which a vehicle more or less outweighs any travel."""

    vehicle: int
    masks: Ints
    costs: Ints
    kept: Ints  # of its regulars
    idle_cost: int


def best_selection(problem: Problem, options: Options, clock: Clock) -> Split | None:
    """None if there is none. Raises `Stopped` where the problem is too large or the time too short."""
    if problem.customers > schedule.EXACT_SELECTION_CUSTOMERS:
        raise Stopped
    least_kept = max(int(problem.fleet.is_regular.sum()) - problem.fleet.max_moves, 0)
    offers = _offers(problem, options, clock)
    tables = [np.full((least_kept + 1, 1 << problem.customers), NO_PATH)]
    steps = sum(int((tables[0].size >> np.bitwise_count(each.masks).astype(np.int64)).sum()) for each in offers)
    if steps > MOST_STEPS or len(offers) * tables[0].size > MOST_CELLS:
        raise Stopped
    tables[0][0, 0] = 0
    for each in offers:
        after = np.minimum(tables[-1] + each.idle_cost, NO_PATH)
        add_vehicle(tables[-1], each.masks, each.costs, each.kept, after, clock.flag)
        clock.check()
        tables.append(after)
    served = _best_served(tables[-1][least_kept], options)
    return None if served is None else _traced(problem, offers, tables, served)


def _offers(problem: Problem, options: Options, clock: Clock) -> list[_Offers]:
    fleet, customers = problem.fleet, problem.customers
    per_optional = problem.max_distance + 1
    per_idle = per_optional * (customers + 1)
    if per_idle * (problem.vehicles + 1) >= NO_PATH:
        raise Stopped
    idle_costs = {Duty.OPTIONAL: 0, Duty.IF_ABLE: per_idle, Duty.ALWAYS: NO_PATH}
    offers, drivable, seen = [], {}, Counter[object]()
    for vehicle, (kind, duty) in enumerate(zip(problem.types, options.duties, strict=True)):
        limits = fleet.types[kind].without_share._replace(regulars=frozenset())
        seen[kind, duty] += 1
        if seen[kind, duty] > customers + (duty is Duty.ALWAYS):
            continue  # more than one for each customer makes no difference
        if limits not in drivable:
            drivable[limits] = _drivable_sets(problem, kind, clock)
        masks, travel = drivable[limits]
        costs = travel + per_optional * (duty is Duty.OPTIONAL)
        offers.append(_Offers(vehicle, masks, costs, _sums(fleet.is_regular[kind])[masks], idle_costs[duty]))
    return offers


def _drivable_sets(problem: Problem, kind: int, clock: Clock) -> tuple[Ints, Ints]:
    fleet = problem.fleet
    travel, first = np.empty(1 << problem.customers, np.int64), np.zeros(1, resource_label_type(1, fleet.resources))
    if not travel_of_sets(fleet.resources, kind, first, MOST_LABELS, travel, clock.flag):
        raise Stopped
    masks = np.flatnonzero(travel < problem.impassable)
    if problem.rules:
        masks = masks[np.array([problem.obeys_rules(_customers(mask)) for mask in masks.tolist()], dtype=bool)]
    return masks, travel[masks]


def _best_served(costs: Ints, options: Options) -> int | None:
    masks = np.flatnonzero((costs < NO_PATH) & (_sums(options.required) == options.required.sum()))
    order = np.lexsort((costs[masks], -np.bitwise_count(masks).astype(int), -_sums(options.priorities)[masks]))
    return int(masks[order[0]]) if len(masks) else None


def _traced(problem: Problem, offers: list[_Offers], tables: list[Ints], served: int) -> Split:
    """Back through the tables. Where it makes no difference, the later vehicle stays at home."""
    routes: list[list[int]] = [[] for _ in problem.types]
    top = level = len(tables[0]) - 1
    for each, before, after in reversed(list(zip(offers, tables, tables[1:], strict=False))):
        cost = after[level, served]
        if before[level, served] + each.idle_cost == cost:
            continue
        levels = np.arange(top + 1)[:, None]
        fits = (each.masks & ~served == 0) & (np.minimum(levels + each.kept, top) == level)
        level, index = np.argwhere(fits & (before[levels, served & ~each.masks] + each.costs == cost))[0]
        routes[each.vehicle] = _customers(int(each.masks[index]))
        served &= ~int(each.masks[index])
    return routes


def _sums(by_stop: np.ndarray) -> Ints:
    """For each mask, the sum over its customers."""
    sums = np.zeros(1, dtype=np.int64)
    for amount in by_stop[1:].tolist():
        sums = np.concatenate((sums, sums + amount))
    return sums


def _customers(mask: int) -> list[int]:
    return [bit + 1 for bit in range(mask.bit_length()) if mask >> bit & 1]
