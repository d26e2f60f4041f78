"""Matching the labels of a distance table to the stops."""

from collections.abc import Sequence
from difflib import get_close_matches
from typing import NamedTuple

from fairvrp_kit.errors import listed
from fairvrp_kit.formats.tables.cells.labels import is_counting, label_key
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.instance import Instance

STRANGER = -1  # a label that is none of our stops


class Match(NamedTuple):
    stops: list[int]  # for each label
    how: str


class Labels:
    """The columns by which the stops can be known: names, ids, and any other whose cells all differ."""

    def __init__(self, instance: Instance) -> None:
        stops = instance.stops
        self.in_file_order = Match(list(instance.file_order), "in the order of the stops")
        self._own = {what: cells for what, cells in (("name", instance.names), ("id", instance.ids)) if cells}
        columns = self._own | {repr(header): cells for header, cells in instance.details.items()}
        keyed = {what: {label_key(cell): stop for stop, cell in enumerate(cells)} for what, cells in columns.items()}
        self._columns = {what: known for what, known in keyed.items() if len(known) == stops and "" not in known}

    def knows(self, cell: str) -> bool:
        return any(label_key(cell) in known for known in self._columns.values())

    def cover(self, cells: Sequence[str]) -> bool:
        """Whether the cells name every stop."""
        keys = set(map(label_key, cells))
        return any(known.keys() <= keys for known in self._columns.values())

    def match(self, labels: Sequence[str], line: Line) -> Match:
        keys = [label_key(label) for label in labels]
        counting = is_counting(keys)
        for what, known in self._columns.items():
            # Labels that merely count could match a column of priorities by chance.
            if known.keys() <= set(keys) and (what in self._own or not counting):
                ours = [key for key in keys if key in known]
                if len(ours) > len(known):
                    repeated = next(key for key in ours if ours.count(key) > 1)
                    raise line.error(
                        f"{labels[keys.index(repeated)]!r} is repeated in the matrix. Give each stop once."
                    )
                return Match([known.get(key, STRANGER) for key in keys], f"matched by {what}")
        if counting and len(keys) == len(self.in_file_order.stops) and not self._numbered_otherwise(keys):
            return self.in_file_order._replace(how="in the order of the stops, since its labels only count")
        raise line.error(self._mismatch(labels, set(keys)))

    def _numbered_otherwise(self, keys: list[str]) -> bool:
        """Whether the stops have numbers of their own, which these may be meant for."""
        for cells in self._own.values():
            own = [label_key(cells[stop]) for stop in self.in_file_order.stops]
            if 2 * len(set(own) & set(keys)) > len(keys) and not is_counting(own):
                return True
        return False

    def _mismatch(self, labels: Sequence[str], keys: set[str]) -> str:
        if not self._own:
            return "the matrix has labels, but the stops have none. Give the stops names, or remove the labels."
        what = max(self._own, key=lambda what: len(keys & set(map(label_key, self._own[what]))))
        if what not in self._columns:
            return (
                f"the matrix is labelled by {what}, but the stops do not each have their own. Label it by unique ids."
            )
        missing = next(cell for cell in self._own[what] if label_key(cell) not in keys)
        unmatched = [label for label in labels if label_key(label) not in self._columns[what]]
        if nearest := get_close_matches(missing, unmatched, n=1):
            hint = f"Did you mean {nearest[0]!r}? Spell it alike in both tables."
        elif unmatched:
            hint = f"It has {listed(repr(label[:40]) for label in unmatched)}. Label it with the stops' names or ids."
        else:
            hint = "Add its distances, or remove the stop."
        return f"the matrix has no stop {missing[:40]!r}. {hint}"
