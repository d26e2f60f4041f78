"""How a .sol file numbers the stops of several depots. We skip them all, and PyVRP skips only the first."""

from collections.abc import Sequence

from fairvrp_kit.model.instance import Instance


def written_offset(instance: Instance) -> int:
    """What a customer's number gains in our own .sol file: PyVRP's offset, for the files that PyVRP can read."""
    is_vrplib = instance.ids is not None and instance.names is None  # a table's ids stand in for its names
    depots_lead = set(instance.file_order[: len(instance.depots)]) == set(instance.depots)
    return instance.other_depots if is_vrplib and depots_lead else 0


def found_offset(routes: Sequence[Sequence[int]], instance: Instance) -> int:
    """A plan that serves every customer fits only one of the two ways."""

    def strangers(offset: int) -> int:
        return sum(not 1 <= stop - offset <= instance.customers for route in routes for stop in route)

    return min(written_offset(instance), 0, instance.other_depots, key=strangers)
