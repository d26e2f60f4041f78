"""Who may serve a stop: skills, ties, and the columns that turn out to be either once the fleet is known."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from fairvrp_kit.errors import OR_LEAVE_OVER, InputError, suggest
from fairvrp_kit.formats.tables.draft import Draft, DraftRow
from fairvrp_kit.formats.tables.headers import ADDRESS, main_words
from fairvrp_kit.formats.tables.sources.rows import NO, YES, is_blank
from fairvrp_kit.notes import Guess, Note

_SEPARATOR = re.compile(r"[,;|\n]")
_GRADE = re.compile(r"\d+\w?|[a-z]")  # as in "Level 2" and "Class C"
_OF_VEHICLES = {"driver", "vehicle", "van", "truck", "route", "courier", "technician", "assigned", "resource"}
_NO_TIES = {"not", "no", "except", "exclude", "excluded", "banned", "forbidden", "avoid", "preferred", "prefer"}
_OF_THE_PAST = {"last", "previous", "yesterday", "contact", "recipient", "created", "by"}
_OF_NEEDS = {"requires", "require", "required", "needs", "need", "needed", "has", "is", "with", "vehicle", "driver"}
_HARMLESS = {*ADDRESS, "notes", "note", "comment", "comments", "remarks", "phone", "email", "date", "day", "country"}
_HARMLESS |= {"state", "status", "description", "company", "id", "color", "colour"}


def skills_in(cell: str) -> set[str]:
    """Where nothing else parts them, spaces do."""
    text = _folded(cell)
    if _SEPARATOR.search(text):
        return _phrases(text)
    skills: list[str] = []
    for word in () if is_blank(text.strip()) else text.split():
        if skills and _GRADE.fullmatch(word) and skills[-1].isalpha() and len(skills[-1]) > 1:
            skills[-1] += f" {word}"
        else:
            skills.append(word)
    return set(skills)


def tidy_skills(given: Collection[str]) -> set[str]:
    """One on its own may list several, as a cell does."""
    if len(given) == 1:
        return skills_in(*given)
    return {phrase for skill in given for phrase in _phrases(_folded(skill))}


def _folded(text: str) -> str:
    return re.sub(r"[\[\]{}'\"]", "", unicodedata.normalize("NFKC", text).casefold()).removesuffix(".")


def _phrases(text: str) -> set[str]:
    return {" ".join(part.split()) for part in _SEPARATOR.split(text)} - {""}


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


def link_columns(draft: Draft, of_fleet: dict[str, list[str]]) -> Iterator[Note]:
    """`of_fleet` has the fleet's unused columns, with a cell for each vehicle. It loses those that find a use."""
    needed = {skill for stop in draft.stops for skill in stop.values.get("skills", ())}
    for header in list(of_fleet):
        skills = _as_skills(header, of_fleet[header])
        if (needed - _skills_of_fleet(draft)) & set().union(*skills):
            _give_skills(draft, skills)
            del of_fleet[header]
            yield Guess("needs", f"The fleet's {header!r} has skills that stops need, and is read as skills.")
    for header in draft.reading.ignored:
        cells = draft.reading.unused_cells[header]
        if use := _as_tie(draft, header, cells) or _as_needs(draft, header, cells, of_fleet):
            ignored = tuple(other for other in draft.reading.ignored if other != header)
            draft.reading = replace(draft.reading, ignored=ignored)
            yield Guess("needs", f"{header!r} is read as {use}. To plan without, give {_without(draft, header)}.")
        else:
            _refuse_depots(draft, header, cells)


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


def _without(draft: Draft, header: str) -> str:
    return draft.reading.setting({header: "none"})


def _skills_of_fleet(draft: Draft) -> set[str]:
    return {skill for vehicle in draft.fleet for skill in vehicle.values.get("skills", ())}


def _give_skills(draft: Draft, skills: Sequence[set[str]]) -> None:
    for vehicle, own in zip(draft.fleet, skills, strict=True):
        vehicle.values["skills"] = {*vehicle.values.get("skills", ()), *own}


def _topic(header: str) -> str:
    """ "fridge" for "Needs fridge"."""
    return " ".join(word for word in main_words(header) if word not in _OF_NEEDS)


def _as_skills(header: str, cells: Sequence[str]) -> list[set[str]]:
    """Under "Fridge", a yes is that skill."""
    distinct = set(cells)
    is_flag = all(cell.casefold() in YES | NO or is_blank(cell) for cell in distinct)
    known = {
        cell: {_topic(header)} if cell.casefold() in YES else set() if is_flag else skills_in(cell) for cell in distinct
    }
    return [known[cell] for cell in cells]


def _as_tie(draft: Draft, header: str, cells: Sequence[str]) -> str | None:
    parts = set(main_words(header))
    names = _names_of([*draft.fleet, *draft.absent])
    filled = [cell for cell in cells if not is_blank(cell)]
    naming = [cell for cell in filled if _SEPARATOR.split(cell.casefold())[0].strip() in names]
    could_be_counts = all(map(str.isdecimal, naming)) and not parts & _OF_VEHICLES
    if 2 * len(naming) <= len(filled) or could_be_counts or parts & _OF_THE_PAST:
        return None
    clashes = any(
        stop.values.get("vehicle") not in (None, "", cell)
        for stop, cell in zip(draft.stops, cells, strict=False)
        if cell
    )
    if parts & _NO_TIES or clashes:
        raise InputError(
            f"{header!r} names vehicles, but only one column can tie a stop to its vehicle, and none can prefer or bar "
            f"one. Give {draft.reading.setting({'vehicle': header})} to tie them, or {_without(draft, header)}."
        )
    for stop, cell in zip(draft.stops, cells, strict=False):
        stop.values |= {} if is_blank(cell) else {"vehicle": cell}
    return "the vehicle that a stop is tied to"


def _as_needs(draft: Draft, header: str, cells: Sequence[str], of_fleet: dict[str, list[str]]) -> str | None:
    if _HARMLESS & set(main_words(header)):
        return None
    needs = _as_skills(header, cells)
    needed: set[str] = set().union(*needs)
    twin = _twin(header, needed, of_fleet)
    are_skills = 2 * len(needed & _skills_of_fleet(draft)) > len(needed) and not all(map(str.isdecimal, needed))
    if not twin and not are_skills:
        return None
    if twin:
        skills = _as_skills(twin, of_fleet.pop(twin))
        _give_skills(draft, [own or (set() if needed == {_topic(header)} else needed) for own in skills])
    for stop, own in zip(draft.stops, needs, strict=False):
        stop.values["skills"] = {*stop.values.get("skills", ()), *own}
    return "skills that a stop needs" + (f", which a vehicle has under {twin!r}" if twin else "")


def _twin(header: str, needed: set[str], of_fleet: Mapping[str, list[str]]) -> str | None:
    """The fleet's column about the same thing, such as a zone or a fridge."""
    for other, cells in of_fleet.items():
        offered: set[str] = set().union(*_as_skills(other, cells))
        if needed & offered and _topic(other).removesuffix("s") == _topic(header).removesuffix("s"):
            return other
    return None


def _refuse_depots(draft: Draft, header: str, cells: Sequence[str]) -> None:
    depots = set(draft.depots)
    names = {draft.stops[row].values.get(column) or "" for row in depots for column in ("name", "id")} - {""}
    filled = {cell for row, cell in enumerate(cells) if row not in depots and not is_blank(cell)}
    could_be_counts = all(map(str.isdecimal, filled)) and "depot" not in main_words(header)
    if len(set(draft.places.values())) > 1 and filled <= names and filled and not could_be_counts:
        raise InputError(
            f"{header!r} gives each stop its depot, which is not supported. Give it as a skill, to the stops and to "
            f"the depot's vehicles, or plan without: {_without(draft, header)}."
        )
