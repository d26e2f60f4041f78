"""From a list of `Stop`s to a draft."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.columns_file import Choices
from fairvrp_kit.formats.tables.cells.amounts import Dimension, dimension_of, load_unit
from fairvrp_kit.formats.tables.cells.positions import checked_angle
from fairvrp_kit.formats.tables.draft import Draft, DraftRow, check_labels
from fairvrp_kit.formats.tables.marks import mark_of
from fairvrp_kit.formats.tables.sources.sheets import IN_MEMORY
from fairvrp_kit.formats.tables.stops.depot import depot_signs
from fairvrp_kit.formats.tables.stops.goods import collect_marked
from fairvrp_kit.formats.tables.stops.pairs import pair_up
from fairvrp_kit.formats.tables.stops.priorities import on_priorities
from fairvrp_kit.formats.tables.stops.reader import on_pickups
from fairvrp_kit.formats.tables.stops.shown import shown
from fairvrp_kit.formats.tables.times.meaning import AT_A_STOP
from fairvrp_kit.formats.tables.typed_rows import unsettled_rows
from fairvrp_kit.model.columns import columns_of
from fairvrp_kit.model.model import check_size
from fairvrp_kit.model.priorities import NORMAL, grade_of, weight_of
from fairvrp_kit.model.stop import Stop


def own_choices(choices: Choices) -> Choices:
    """Those that set a field of a `Stop` aside, or take one for another."""
    fields = columns_of(Stop)
    return {key: value for key, value in choices.items() if key in fields and value in (*fields, "none")}


def draft_stops(stops: Sequence[Stop], choices: Choices, of_fleet: Collection[str], has_legs: bool) -> Draft:
    """`of_fleet` names the dimensions in which the fleet has capacities."""
    check_size(min(len(stops) - 1, 1))
    stops = [_chosen(stop, own) for stop in stops] if (own := own_choices(choices)) else stops
    rows = unsettled_rows(stops)
    if not any(stop.name for stop in stops):
        for stop, row in zip(stops, rows, strict=True):
            row.values["name"] = stop.id
    dimensions = _read_goods(stops, rows, of_fleet)
    pairs = defaultdict(list)
    for stop, row in zip(stops, rows, strict=True):
        row.mark = mark_of(stop.type) or ""
        pairs[row.values.get("pair", "")].append(row)
    collect_marked(rows)
    pickups = sum(row.mark == "pickup" for row in pairs.pop("", ()))
    for key, ends in pairs.items():
        pair_up(ends, key)
    check_labels(rows)

    draft = Draft(rows, depot_signs(rows), dimensions, shown(stops, choices), IN_MEMORY.stem, IN_MEMORY.name)
    draft.axes = _axes(rows, has_legs)
    draft.distance_unit = "km" if "lat" in draft.axes else None
    if any(row.values[name].form != "bare" for row in rows for name in AT_A_STOP if name in row.values):
        draft.time_unit = "min"
    if pickups:
        draft.notes.append(on_pickups("type", pickups, draft.reading.setting({"type": "none"})))
    _weigh_priorities(stops, draft)
    return draft


def _chosen(stop: Stop, choices: Choices) -> Stop:
    kept = {name: value for name, value in vars(stop).items() if name not in (*choices, *choices.values())}
    return Stop(**kept | {name: vars(stop).get(source) for name, source in choices.items()})


def _axes(rows: Sequence[DraftRow], has_legs: bool) -> tuple[str, ...]:
    given = {name for row in rows for name in row.values}
    axes = next((axes for axes in (("lon", "lat"), ("x", "y")) if given.issuperset(axes)), ())
    if not axes and not has_legs:
        raise InputError("The stops have no positions. Give each x and y, or lat and lon, or give a matrix.")
    for row in rows:
        for axis in axes:
            if axis not in row.values:
                raise row.line.error(f"{axis} is missing. Give every stop a position.")
            if "lat" in axes:
                checked_angle(axis, row.line, row.values[axis])
    return axes


def _read_goods(stops: Sequence[Stop], rows: Sequence[DraftRow], of_fleet: Collection[str]) -> list[Dimension]:
    """As in a table, a further demand stands in where there is no plain one."""
    given = (name for stop in stops for name in (*stop.further_demands, *stop.further_pickups))
    own_names = {name: dimension_of(name) or name for name in given}
    names = list(dict.fromkeys(own_names.values()))
    stands_in = names and not any(stop.demand for stop in stops) and (len(names) == 1 or names[0] in of_fleet)
    first = names.pop(0) if stands_in else ""

    def by_dimension(plain: float, further: Mapping[str, float]) -> list[float]:
        amounts = {own_names[name]: float(amount) for name, amount in further.items()}
        return [plain + amounts.get(first, 0), *(amounts.get(name, 0.0) for name in names)]

    for stop, row in zip(stops, rows, strict=True):
        row.demands = by_dimension(stop.demand, stop.further_demands)
        row.pickups = by_dimension(stop.pickup, stop.further_pickups)
        if math.inf in (*row.demands, *row.pickups, stop.service):
            raise row.line.error("a demand, a pickup or the service is infinite. Give a number.")
    return [Dimension(name, load_unit(name)) for name in (first, *names)]


def _weigh_priorities(stops: Sequence[Stop], draft: Draft) -> None:
    words = {stop.priority: weight_of(stop.priority) for stop in stops if isinstance(stop.priority, str)}
    if any(grade_of(word) is not None for word in words):  # a stop that nobody has marked is not below those marked Low
        words[""] = NORMAL
        for row in draft.stops:
            row.values.setdefault("priority", NORMAL)
    if any(stop.priority for stop in stops):
        draft.notes.append(on_priorities("priority", words))
