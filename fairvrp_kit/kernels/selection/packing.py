"""The cheapest way for the first vehicles of a fleet to serve each set of customers."""

from fairvrp_kit.arrays import Ints
from fairvrp_kit.kernels.bits import NO_PATH
from fairvrp_kit.kernels.jit import kernel


@kernel
def add_vehicle(before: Ints, masks: Ints, costs: Ints, kept: Ints, after: Ints, stop_flag: Ints) -> None:
    """Lower `after` to what `before` and one of a further vehicle's routes cost. Both are by [regulars kept, mask]."""
    top, everyone = before.shape[0] - 1, before.shape[1] - 1
    for index in range(len(masks)):
        if stop_flag[0]:
            return
        mask, cost = masks[index], costs[index]
        for level in range(top + 1):
            earlier, later = before[level], after[min(level + kept[index], top)]
            rest = others = everyone - mask
            while True:
                if earlier[rest] < NO_PATH:
                    later[rest | mask] = min(later[rest | mask], earlier[rest] + cost)
                if not rest:
                    break
                rest = (rest - 1) & others
