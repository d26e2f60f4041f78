"""From a list of `Stop`s to a draft."""

import math
from collections.abc import Collection, Sequence

from fairvrp_kit.errors import InputError, suggest
from fairvrp_kit.formats.tables.cells.amounts import load_unit
from fairvrp_kit.formats.tables.cells.positions import checked_angle
from fairvrp_kit.formats.tables.choices import Choices
from fairvrp_kit.formats.tables.depot import label_signs, names_depot, type_sign
from fairvrp_kit.formats.tables.draft import Dimension, Draft, DraftRow, check_labels
from fairvrp_kit.formats.tables.headers import dimension_of
from fairvrp_kit.formats.tables.pickups import on_marked_rows, pickup_marks
from fairvrp_kit.formats.tables.priorities import on_priorities
from fairvrp_kit.formats.tables.sources.sheets import IN_MEMORY
from fairvrp_kit.formats.tables.typed.rows import unsettled_rows
from fairvrp_kit.formats.tables.typed.shown import shown
from fairvrp_kit.model.columns import columns_of
from fairvrp_kit.model.model import check_size
from fairvrp_kit.model.priorities import NORMAL, grade_of, weight_of
from fairvrp_kit.model.stop import Stop
from fairvrp_kit.model.written import Time

_FURTHER = {"demand": "further_demands", "pickup": "further_pickups"}


def draft_stops(stops: Sequence[Stop], choices: Choices, of_fleet: Collection[str], has_legs: bool) -> Draft:
    """`of_fleet` names the dimensions in which the fleet has capacities."""
    check_size(min(len(stops) - 1, 1))
    stops = [_chosen(stop, choices) for stop in stops] if choices else stops
    rows = unsettled_rows(stops)
    if not any(stop.name for stop in stops):
        for stop, row in zip(stops, rows, strict=True):
            row.values["name"] = stop.id
    check_labels(rows)
    _check_finite(stops, rows)
    dimensions = _read_goods(stops, rows, of_fleet)
    plain_signs, guesses = label_signs(rows)
    signs = [type_sign([names_depot(stop.type) for stop in stops], "type"), *plain_signs, *guesses]

    draft = Draft(rows, signs, dimensions, shown(stops, choices), IN_MEMORY.stem, IN_MEMORY.name)
    draft.axes = _axes(rows, has_legs)
    draft.distance_unit = "km" if "lat" in draft.axes else None
    draft.skills_header = "skills" if any(stop.skills for stop in stops) else ""
    if any(isinstance(stop.service, Time) and stop.service.form != "bare" for stop in stops):
        draft.time_unit = "min"
    _collect_marked(stops, draft)
    _weigh_priorities(stops, draft)
    return draft


def _chosen(stop: Stop, choices: Choices) -> Stop:
    """The key `columns` may set a field aside, or take one for another."""
    fields = columns_of(Stop)
    moved = [*choices.chosen.values(), *choices.aside]
    for name in (*choices.chosen, *moved):
        if name not in fields:
            raise InputError(f"columns names {name!r}, which is no field of a Stop. {suggest(name, fields)}")
    kept = {name: value for name, value in vars(stop).items() if name not in moved}
    return Stop(**kept | {name: vars(stop).get(source) for name, source in choices.chosen.items()})


def _check_finite(stops: Sequence[Stop], rows: Sequence[DraftRow]) -> None:
    for stop, row in zip(stops, rows, strict=True):
        further = (*stop.further_demands.values(), *stop.further_pickups.values())
        if math.inf in (stop.demand, stop.pickup, stop.service, *further):
            raise row.line.error("a demand, a pickup or the service is infinite. Give a number.")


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
    for stop, row in zip(stops, rows, strict=True):
        for plain, further in _FURTHER.items():
            amounts = {own_names[name]: float(amount) for name, amount in getattr(stop, further).items()}
            row.values[plain] = getattr(stop, plain) + amounts.get(first, 0)
            row.values[further] = {name: amounts.get(name, 0.0) for name in names}
    return [Dimension(name, load_unit(name)) for name in (first, *names)]


def _collect_marked(stops: Sequence[Stop], draft: Draft) -> None:
    """A `type` such as "pickup" says that the demand is collected."""
    marks = pickup_marks({stop.type for stop in stops} - {""}, is_of_kinds=True)
    marked = [row for row in draft.stops if row.values.get("type") in marks]
    for row in marked:
        values = row.values
        if values["pickup"] or any(values["further_pickups"].values()):
            continue
        if marks[values["type"]]:
            raise row.line.error(f"{values['type']!r} marks both a delivery and a pickup. Give demand and pickup.")
        values["demand"], values["pickup"] = values["pickup"], values["demand"]
        values["further_demands"], values["further_pickups"] = values["further_pickups"], values["further_demands"]
    if marked:
        draft.notes.append(on_marked_rows("type", len(marked), draft.reading.setting({"type": "none"})))


def _weigh_priorities(stops: Sequence[Stop], draft: Draft) -> None:
    words = {stop.priority: weight_of(stop.priority) for stop in stops if isinstance(stop.priority, str)}
    if any(grade_of(word) is not None for word in words):  # a stop that nobody has marked is not below those marked Low
        words[""] = NORMAL
        for row in draft.stops:
            row.values.setdefault("priority", NORMAL)
    if any(stop.priority for stop in stops):
        draft.notes.append(on_priorities("priority", words))
