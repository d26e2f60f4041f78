"""A plan with a row per stop: a routes.csv that a planner has changed, or a table of drivers and stops."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import dropwhile, groupby
from typing import NamedTuple

from fairvrp_kit.errors import listed, suggest
from fairvrp_kit.formats.results.mentions import DEPOT, Mention, StopIndex
from fairvrp_kit.formats.results.plan_layouts import plan_rows
from fairvrp_kit.formats.results.plan_table import PlanRow
from fairvrp_kit.formats.results.solutions import Solution, StatedVisit
from fairvrp_kit.formats.tables.cells.labels import label_key
from fairvrp_kit.formats.tables.sources.rows import Sheet
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.model import MAX_VEHICLES
from fairvrp_kit.model.times import time_of_day
from fairvrp_kit.notes import Note


class Owner(NamedTuple):
    """Each of two columns names a row's vehicle, and the planner may have changed either."""

    by_vehicle: int | None
    by_route: int | None


NOBODY = Owner(None, None)


class ListedStop(NamedTuple):
    row: PlanRow
    mention: Mention
    stop: int | None  # None where it is gone
    owner: Owner
    position: float | None
    arrival: float | None


def read_stop_list(
    sheets: Sequence[Sheet], instance: Instance, names: Sequence[str], numbered: bool, of_any_day: bool, has_trips: bool
) -> Solution | None:
    """None if they hold no such list. The arguments are those of `read_plan`."""
    index = StopIndex(instance)
    notes: list[Note] = []
    if not (rows := plan_rows(sheets, index, names, notes)):
        return None
    fleet = () if of_any_day else names
    drivers = fleet or _own_drivers(rows)
    most = len(fleet) or (MAX_VEHICLES if of_any_day else instance.customers)
    owners = _owners(rows, drivers, most, numbered and drivers == fleet, notes)
    entries = _entries(rows, index, owners, notes, skips_unplanned=of_any_day)
    _check_whole_rows(entries)
    routes = _routes(entries, len(drivers), notes)
    for number, route in enumerate(routes):
        subject = drivers[number] if drivers else f"route {number + 1}"
        route = _without_depots(_in_driving_order(_without_depots(route), subject, notes))
        calls = [entry for entry in route if entry.stop == DEPOT]
        if calls and not has_trips:  # with several, a route settles where each ends
            raise calls[0].row.line.error(f"{subject} calls at a depot between two stops. Give each vehicle one trip.")
        routes[number] = [entry for entry in route if entry.stop != DEPOT]
    return Solution(
        routes=[[entry.stop for entry in route if entry.stop is not None] for route in routes],
        lengths=[None] * len(routes),
        vehicles=drivers,
        notes=notes,
        gone=[str(entry.mention) for entry in entries if entry.stop is None],
        visits=[[StatedVisit(entry.mention, entry.stop, entry.arrival) for entry in route] for route in routes],
    )


def _own_drivers(rows: Sequence[PlanRow]) -> Sequence[str]:
    """Without a fleet, those that the plan names, unless it only numbers them."""
    drivers: dict[str, str] = {}
    for name in filter(None, (row.vehicle for row in rows)):
        drivers.setdefault(label_key(name), name)
    return () if all(map(str.isdecimal, drivers)) else tuple(drivers.values())


def _owners(
    rows: Sequence[PlanRow], drivers: Sequence[str], most: int, numbered: bool, notes: list[Note]
) -> list[Owner]:
    places = {label_key(name): place for place, name in enumerate(drivers)}

    def named(row: PlanRow) -> int | None:
        if row.vehicle and label_key(row.vehicle) not in places:
            raise row.line.error(f"there is no vehicle {row.vehicle[:40]!r} at work. {suggest(row.vehicle, drivers)}")
        return places.get(label_key(row.vehicle))

    def counted(row: PlanRow, column: str) -> int | None:
        key = label_key(getattr(row, column))
        if key and not (key.isdecimal() and 1 <= float(key) <= most):
            cure = "" if drivers else ", or the fleet of the plan: fleet=FILE"
            raise row.line.error(f"the {column} is {key[:40]!r}. Give a number from 1 to {most}{cure}.")
        return int(key) - 1 if key else None

    has_routes = numbered or not any(row.vehicle for row in rows)
    by_vehicle = (named(row) if drivers else counted(row, "vehicle") for row in rows)
    owners = list(map(Owner, by_vehicle, (counted(row, "route") if has_routes else None for row in rows)))
    given = [owner for owner in owners if owner != NOBODY]
    if len(set(given)) == len(given) < len(owners):  # each is written once, above its stops
        notes.append(Note("guess", "A row without a vehicle is taken for that of the row above."))
        for number in range(1, len(owners)):
            owners[number] = owners[number - 1] if owners[number] == NOBODY else owners[number]
    return owners


def _entries(
    rows: Sequence[PlanRow], index: StopIndex, owners: Sequence[Owner], notes: list[Note], skips_unplanned: bool
) -> list[ListedStop]:
    """A row that mentions no stop, such as that of an idle driver, has none."""
    numbers = (row.line.to_count(row.customer, "the customer") if row.customer else None for row in rows)
    mentions = [Mention(number, row.name, row.id) for row, number in zip(rows, numbers, strict=True)]
    matched = index.match(mentions)
    notes += matched.notes
    entries = []
    for row, mention, stop, owner in zip(rows, mentions, matched.stops, owners, strict=True):
        if mention == Mention() or (skips_unplanned and owner == NOBODY):
            continue
        if owner == NOBODY:
            raise row.line.error("the stop has no vehicle. Fill in that column.")
        entries.append(ListedStop(row, mention, stop, owner, _figure(row.position), _figure(row.arrival)))
    if not entries:
        raise rows[0].line.error("there are no stops. Give a row for each.")
    return entries


def _figure(cell: str) -> float | None:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return None if (moment := time_of_day(cell)) is None else float(moment)


def _check_whole_rows(entries: Sequence[ListedStop]) -> None:
    """Numbers may have shifted since the plan was made, but one name under two of them is a slip in editing."""
    numbered = [entry for entry in entries if entry.stop and entry.mention.number is not None]
    numbers = Counter(stop for stop, _ in {(entry.stop, entry.mention.number) for entry in numbered})
    for entry in numbered:
        if numbers[entry.stop] > 1 and entry.mention.number != entry.stop:
            raise entry.row.line.error(
                f"{entry.mention} is customer {entry.mention.number} here, and another elsewhere. Move whole rows."
            )


def _routes(entries: Sequence[ListedStop], drivers: int, notes: list[Note]) -> list[list[ListedStop]]:
    """Each vehicle's entries, in the order of the rows."""
    trust_route = _is_untouched(entries, "by_vehicle") and not _is_untouched(entries, "by_route")
    vehicles = [_vehicle(entry.owner, trust_route) for entry in entries]
    torn = [entry for entry in entries if None not in entry.owner and entry.owner.by_vehicle != entry.owner.by_route]
    if torn:
        stops = listed(str(each.mention) if each.mention.name else f"stop {each.stop}" for each in torn)
        column = "route" if trust_route else "vehicle"
        notes.append(Note("guess", f"The route and the vehicle differ for {stops}. The {column} is taken."))
    elif len(list(groupby(vehicles))) > len(set(vehicles)):
        text = "Some vehicle's rows do not stand together. Each stop stays with the vehicle in its own row."
        notes.append(Note("guess", text))
    routes: list[list[ListedStop]] = [[] for _ in range(drivers or max(vehicles) + 1)]
    for vehicle, entry in zip(vehicles, entries, strict=True):
        routes[vehicle].append(entry)
    return routes


def _is_untouched(entries: Sequence[ListedStop], column: str) -> bool:
    """A column that was left alone still counts each route's positions from 1."""
    positions = defaultdict(list)
    for entry in entries:
        positions[getattr(entry.owner, column)].append(entry.position or 0)
    return all(sorted(each) == list(range(1, len(each) + 1)) for each in positions.values())


def _vehicle(owner: Owner, trust_route: bool) -> int:
    if owner.by_route is not None and (trust_route or owner.by_vehicle is None):
        return owner.by_route
    assert owner.by_vehicle is not None
    return owner.by_vehicle


def _in_driving_order(route: list[ListedStop], subject: str, notes: list[Note]) -> list[ListedStop]:
    positions = [entry.position for entry in route]
    if None in positions or _rises(positions):
        return route
    # Rows that are still in the order of their arrivals have not moved, so their numbers were changed.
    rows_moved = not _rises([entry.arrival for entry in route if entry.arrival is not None])
    if rows_moved or len(set(positions)) < len(route):
        notes.append(Note("guess", f"The stops of {subject} are taken in the order of their rows."))
        return route
    notes.append(Note("guess", f"The stops of {subject} are taken in the order of their positions."))
    return sorted(route, key=lambda entry: entry.position or 0)


def _rises(figures: list[float | None]) -> bool:
    return figures == sorted(figure for figure in figures if figure is not None)


def _without_depots(route: list[ListedStop]) -> list[ListedStop]:
    """A list may give the depot at either end."""
    inner = list(dropwhile(lambda entry: entry.stop == DEPOT, route))
    while inner and inner[-1].stop == DEPOT:
        inner.pop()
    return inner
