"""Who may serve a stop: skills, ties, and the columns that turn out to be either once the fleet is known."""

import re
from collections.abc import Collection, Iterator, Sequence

from fairvrp_kit.errors import OR_LEAVE_OVER, InputError, suggest
from fairvrp_kit.formats.tables.cells.column import Column
from fairvrp_kit.formats.tables.cells.words import flag_of, is_blank, skills_in
from fairvrp_kit.formats.tables.draft import Draft, DraftRow
from fairvrp_kit.formats.tables.marks import HARMLESS
from fairvrp_kit.formats.tables.vocabulary import mentions, says, terms

_ABOUT_NEEDS = {"filler", "need", "vehicle"}


def skills_of(column: Column) -> dict[str, set[str]]:
    """By cell. Under "Needs fridge", a yes is the skill "fridge"."""
    if column.holds_flags() and not mentions(column.header, "skills"):
        return {cell: {_topic(column)} if flag_of(cell) else set() for cell in set(column.cells)}
    return {cell: skills_in(cell) for cell in set(column.cells)}


def all_skills(columns: Sequence[Column]) -> set[str]:
    return {skill for column in columns for own in skills_of(column).values() for skill in own}


def _topic(column: Column) -> str:
    return " ".join(term.text for term in terms(column.header) if not term.meanings & _ABOUT_NEEDS).removesuffix("s")


def read_needs(stops: Sequence[DraftRow], skills: Sequence[Column], ties: Sequence[Column]) -> None:
    for column in skills:
        by_cell = skills_of(column)
        for stop, cell in zip(stops, column.cells, strict=False):
            stop.values["skills"] = {*stop.values.get("skills", ()), *by_cell[cell]}
    for column in ties:
        for stop, cell in zip(stops, column.cells, strict=False):
            stop.values |= {} if is_blank(cell) else {"vehicle": cell}


def names_vehicles(column: Column, names: Collection[str]) -> bool:
    """`names` are in lower case."""
    naming = [cell for cell in column.values if re.split("[,;|]", cell.casefold())[0].strip() in names]
    could_be_counts = all(map(str.isdecimal, naming)) and not says(column.header, "vehicle|route", "id")
    return 2 * len(naming) > len(column.values) and not could_be_counts and not mentions(column.header, HARMLESS)


def shared_needs(
    of_stops: Sequence[Column], of_fleet: Sequence[Column], offered: set[str]
) -> Iterator[tuple[Column, Column | None]]:
    """The stops' columns that ask for `offered` skills, or that the fleet has too, such as a zone. Also the fleet's."""
    for column in of_stops:
        needed = all_skills([column])
        if mentions(column.header, f"{HARMLESS} day id status"):
            continue
        twins = (other for other in of_fleet if _topic(other) == _topic(column) and needed & all_skills([other]))
        if twin := next(twins, None):
            if not twin.holds_flags():  # a vehicle without a zone serves all of them
                twin.cells = ["; ".join(sorted(needed)) + ";" if is_blank(cell) else cell for cell in twin.cells]
            yield column, twin
        elif 2 * len(needed & offered) > len(needed) and not all(map(str.isdecimal, needed)):
            yield column, None


def match_phrases(draft: Draft) -> None:
    """ "tail lift" on its own is the skill of that name in "tail lift; fridge"."""
    records = [record for record in (*draft.stops, *draft.fleet) if record.values.get("skills")]
    phrases = {skill: skills_in(skill) for record in records for skill in record.values["skills"] if " " in skill}
    vehicles = set(map(id, draft.fleet))
    for record in records:
        own = set(record.values["skills"])
        whole = {phrase: parts for phrase, parts in phrases.items() if parts <= own}
        parts = set() if id(record) in vehicles else set().union(*whole.values())
        record.values["skills"] = own - parts | whole.keys()


def check_ties(draft: Draft, allows_unserved: bool) -> None:
    present, absent = _names_of(draft.fleet), _names_of(draft.absent)
    for stop in draft.stops:
        tie = stop.values.get("vehicle")
        if not tie or tie.casefold() in present or (allows_unserved and tie.casefold() in absent):
            continue
        hint = suggest(tie, [vehicle.values["name"] for vehicle in draft.fleet])
        cure = f"{hint} {OR_LEAVE_OVER}" if tie.casefold() in absent else hint
        raise InputError(
            f"{stop.label} is tied to the vehicle {tie[:40]!r}, which is not among those that drive. {cure}"
        )


def _names_of(vehicles: Sequence[DraftRow]) -> set[str]:
    return {name.casefold() for each in vehicles for name in (each.values["name"], *each.values["aliases"])}
