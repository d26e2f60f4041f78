"""Adding vehicles to a draft, from a table's rows or from typed ones."""

from collections.abc import Mapping, Sequence

from fairvrp_kit.formats.tables.cells.column import LONGEST_PAUSE
from fairvrp_kit.formats.tables.draft import Draft, DraftRow
from fairvrp_kit.formats.tables.fleets.places import Depots
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.model import MAX_VEHICLES
from fairvrp_kit.model.vehicle import HOW_TO_GIVE_A_BREAK
from fairvrp_kit.model.written import read_moment, read_windows

MOST_SHARE = 10_000  # a share may be the contracted hours of a year


def add_fleet(
    draft: Draft, vehicles: Sequence[DraftRow], line: Line, cures: Mapping[str, str], break_lacks_length: bool
) -> None:
    """`cures` are for a start or an end that is no stop."""
    depots = Depots(draft)
    for vehicle in vehicles:
        vehicle.values |= {end: depots.place(vehicle, end, cure) for end, cure in cures.items()}
        _add_each(draft, vehicle, vehicle.values.pop("count", 1) * vehicle.values.pop("available", True))
    if not draft.fleet:
        raise line.error("no vehicle is available, or all counts are 0. Give at least one that drives.")
    if break_lacks_length:
        raise line.error(f"the fleet says when a break is due, but not its length. {HOW_TO_GIVE_A_BREAK}")


def _add_each(draft: Draft, row: DraftRow, count: int) -> None:
    """A vehicle's number in the fleet stands in for a name."""
    if len(draft.fleet) + count > MAX_VEHICLES:
        raise row.line.error(f"the counts are past the limit of {MAX_VEHICLES}. Give the vehicles that drive.")
    if not count:
        draft.absent.append(row)
    name = row.values["name"]
    for index in range(count):
        own = f"{name} {index + 1}" if name and count > 1 else name or str(len(draft.fleet) + 1)
        draft.fleet.append(DraftRow(row.line, row.values | {"name": own}))


def check_break(line: Line, cell: str) -> None:
    moment = read_moment(cell)
    if read_windows(cell) or (moment is not None and moment.form == "clock" and moment > LONGEST_PAUSE):
        raise line.error(f"the break is {cell[:40]!r}, which is no length. {HOW_TO_GIVE_A_BREAK}")


def checked_share(line: Line, hundredths: float, cell: str = "") -> float:
    if not 0.5 < hundredths < 100 * MOST_SHARE + 0.5 or abs(hundredths - round(hundredths)) > 1e-9:
        given = cell or hundredths / 100
        raise line.error(f"the share is {given!r}. Give one above 0 with at most two decimals, such as 0.5.")
    return round(hundredths) / 100
