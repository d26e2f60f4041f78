"""Which rows of a table of stops are depots."""

from collections.abc import Collection, Sequence

from fairvrp_kit.errors import listed
from fairvrp_kit.formats.tables.draft import Draft, DraftRow, Sign
from fairvrp_kit.formats.tables.vocabulary import meanings, mentions, says, terms
from fairvrp_kit.model.questions import Answer, Question, QuestionError
from fairvrp_kit.notes import Note

_HOW_TO_GIVE_ONE = "Add a row named Depot, or give the fleet the columns start lat and start lon."


def depot_signs(stops: Sequence[DraftRow], header: str = "type") -> list[Sign]:
    """The plainest first. `header` is that of the column which marks depots."""
    marked = [row for row, stop in enumerate(stops) if stop.mark == "depot"]
    # A column "Depot" with a 1 in every row tells which depot serves the stop.
    marked = [] if len(marked) == len(stops) else marked
    marked = [row for row in marked if not stops[row].has_goods]
    plain_signs = [Sign(marked, f"by its {header!r} cell")]
    guesses = []
    for column in ("name", "id"):
        labels = {row: stop.values.get(column) or "" for row, stop in enumerate(stops)}
        labels = {row: label for row, label in labels.items() if mentions(label, "depot base")}
        named = [row for row, label in labels.items() if says(label, "depot") and len(terms(label)) == 1]
        alike = [row for row, label in labels.items() if _suggests_a_depot(label) and not stops[row].has_goods]
        plain_signs.append(Sign(named, f"by its {column}"))
        if marked:  # a customer's type may be "Warehouse", so a row that is named Depot is its rival
            marked += [row for row in named if row not in marked and not stops[row].has_goods]
        guesses.append(Sign(alike, f"judging by its {column}", is_guess=True))
    return [*plain_signs, *guesses]


def _suggests_a_depot(name: str) -> bool:
    """ "Home Depot" is a shop, "Depot Road" an address, and "Tile Warehouse" a customer."""
    return says(name, "base", "main") or (mentions(name, "depot") and not mentions(name, "home address"))


def find_depot(draft: Draft) -> Sign:
    """The one of vehicles that name none."""
    for sign in draft.signs:
        if len(sign.rows) > 1:
            lines = listed(str(draft.stops[row].line.number) for row in sign.rows)
            raise draft.stops[sign.rows[1]].line.error(
                f"there are several depots, since lines {lines} each look like one. Give fleet=FILE with a start "
                "for every vehicle, or name only the true one depot."
            )
        if sign.rows:
            return sign
    first, empty = draft.stops[0], [row for row, stop in enumerate(draft.stops) if stop.is_empty]
    if first.has_goods and len(empty) == 1:
        return Sign(empty, "as the only row with neither goods nor a service")
    if first.has_goods or first.values.get("pair") or first.mark == "reload":
        raise first.line.error(f"the table has no depot, and its first row is a customer. {_HOW_TO_GIVE_ONE}")
    if not first.is_empty and first.values.get("name") and draft.reading.uses:
        raise _which_is_the_depot(draft, [*empty[:3], 0])
    return Sign([0], "as the first row, since none is named depot")


def _which_is_the_depot(draft: Draft, rows: Sequence[int]) -> QuestionError:
    reading, names = draft.reading, tuple(draft.stops[row].values["name"] for row in rows)
    header = next(each.header for use in ("name", "id") for each in reading.uses if each.use == use)
    answers = tuple(Answer(f"{name!r} is the depot", {header: f"depot if {name}"}) for name in names)
    text = f"{draft.title} has no depot by name, and its first row has a service time. {_HOW_TO_GIVE_ONE} Or choose."
    return QuestionError([Question("stops", header, text, names, answers)], reading.uses, reading.columns)


def idle_depots(draft: Draft, used: Collection[int], of_absent: Collection[int]) -> list[int]:
    """The depots that no vehicle uses today, which must not pass for customers."""
    stops = draft.stops

    def kinds_of(row: int) -> frozenset[str]:
        return meanings(stops[row].values.get("name") or "") & {"depot", "base", "home"}

    kinds = {kind for row in {*used, *of_absent} for kind in kinds_of(row)}
    empty = [row for row, stop in enumerate(stops) if stop.is_empty]
    guessed = {row for sign in draft.signs for row in sign.rows}
    if (kinds and len(empty) < len(stops)) or "home" in kinds:
        guessed |= {row for row in empty if kinds & kinds_of(row)}
    sure = {*of_absent, *(row for sign in draft.signs if not sign.is_guess for row in sign.rows)}
    idle = sorted(row for row in sure | guessed.intersection(empty) if row not in used and not stops[row].has_goods)
    if idle:
        names = listed(stops[row].label for row in idle)
        text = f"No vehicle starts or ends at {names}. As a depot or a driver's home, such a place is not visited."
        draft.notes.append(Note("idle_depots", f"{text} To have it visited, give it a demand."))
    return idle
