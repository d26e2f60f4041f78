"""Li and Lim's text format for pairs: the fleet, and then a row for each stop."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from fairvrp_kit.formats.benchmarks.numbers import NodeRows
from fairvrp_kit.formats.benchmarks.solomon import COLUMNS, timed_stop, with_fleet_of
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.stop import DELIVERY, PICKUP, Stop
from fairvrp_kit.notes import Routine

WIDTH = COLUMNS + 2  # Solomon's, and then the node of a drop-off's pickup, and that of a pickup's drop-off


def is_li_lim(opening: Sequence[Line]) -> bool:
    return opening[0].text[0].isdigit() and [len(line.text.split()) for line in opening[:2]] == [3, 1 + WIDTH]


def read_li_lim(path: Path, lines: Iterator[Line], capacity: float | None) -> Instance:
    fleet = next(lines)
    if fleet.to_number(fleet.text.split()[2], "the speed") not in (0, 1):  # the published files mean 1 by either
        raise fleet.error("the speed is not 1. Make it 1, and give speed=NUMBER.")
    rows = NodeRows(fleet, "row", signed=True)
    for line in lines:
        rows.add(line)
    nodes = range(len(rows.rows))
    rows.table(nodes, WIDTH)
    stops = [timed_stop(rows, 0, rows.rows[0][:COLUMNS], is_depot=True), *(_paired(rows, node) for node in nodes[1:])]
    note = Routine("format", f"Stops: {len(stops) // 2} pairs of a pickup and its drop-off, in Li and Lim's format.")
    return with_fleet_of(fleet, path, stops, capacity).noting(note)


def _paired(rows: NodeRows, node: int) -> Stop:
    x, y, load, *times, pickup, dropoff = rows.rows[node]
    partner = rows.rows.get(int(pickup or dropoff))
    own, others = ([0, node], [pickup, 0]) if pickup else ([node, 0], [0, dropoff])
    if partner is None or (partner[2], partner[-2:], [pickup, dropoff]) != (-load, own, others):
        raise rows.lines[node].error(
            f"node {node} is in no pair. Give a pickup and its delivery each other's number, and opposite demands."
        )
    stop = timed_stop(rows, node, [x, y, -load if pickup else load, *times], is_depot=False)
    if pickup:
        return replace(stop, type=DELIVERY, pair=int(pickup))
    return replace(stop, type=PICKUP, pair=node, demand=0, pickup=load)
