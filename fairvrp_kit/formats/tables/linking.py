"""Settling the columns of the stops and of the fleet together, so that all their questions come at once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fairvrp_kit.formats.tables.cells.amounts import Dimension
from fairvrp_kit.formats.tables.cells.column import Column
from fairvrp_kit.formats.tables.cells.labels import label_key
from fairvrp_kit.formats.tables.choices import apply_choices
from fairvrp_kit.formats.tables.doubts import ask_about_the_rest
from fairvrp_kit.formats.tables.draft import Draft
from fairvrp_kit.formats.tables.fleets.table import FleetTable
from fairvrp_kit.formats.tables.fleets.typed import TypedFleet
from fairvrp_kit.formats.tables.needs import all_skills, names_vehicles, read_needs, shared_needs
from fairvrp_kit.formats.tables.sources.rows import SheetRow
from fairvrp_kit.formats.tables.stops.pairs import find_pairs
from fairvrp_kit.formats.tables.stops.positions import ask_about_a_plane
from fairvrp_kit.formats.tables.stops.priorities import doubts_on_priorities
from fairvrp_kit.formats.tables.stops.table import StopTable
from fairvrp_kit.formats.tables.table import Table
from fairvrp_kit.formats.tables.vocabulary import mentions
from fairvrp_kit.model.questions import Question, QuestionError
from fairvrp_kit.notes import Guess, Note

GivenFleet = FleetTable | TypedFleet


def settle_columns(
    stops: StopTable, fleet: GivenFleet | None, has_capacity: bool, has_legs: bool, allows_unserved: bool
) -> tuple[Question, ...]:
    """Gives the questions on priorities, which wait for a run that may leave stops over."""
    tables = [stops, fleet] if isinstance(fleet, FleetTable) else [stops]
    apply_choices(stops.given, tables)
    if isinstance(fleet, FleetTable):
        fleet.settle()
    capacities = (fleet and fleet.capacities) or ([Dimension("", None)] if has_capacity else [])
    stops.settle(capacities, has_legs)
    find_pairs(stops)
    if not has_legs:
        ask_about_a_plane(stops)
    if fleet:
        labels = [cell for use in ("name", "id") for column in stops.all(use) for cell in column.values]
        for use, column in _link(stops.free(), all_skills(stops.all("skills")), labels, fleet):
            if use == "vehicle" and (stops["vehicle"] or mentions(column.header, "not prefer")):
                stops.ask(column, "names vehicles. Only one column can tie them, and none can prefer or bar one.", use)
            elif use not in stops.unwanted:
                stops.take(use, column)
                stops.notes.append(_on_link(use, column, stops.without(column)))
    on_priorities = doubts_on_priorities(stops)
    figures_matter = (bool(capacities) or not stops["service"]) and "demand" not in stops.unwanted
    ask_about_the_rest(stops, figures_matter, stops.likely_depots())
    for table in tables[1:]:
        ask_about_the_rest(table, figures_matter=True)  # nearly every figure about a vehicle is a limit
    _raise_questions(tables, on_priorities if allows_unserved else ())
    return on_priorities


def link_later_fleet(draft: Draft, fleet: GivenFleet) -> None:
    """For stops that are read already, whose unused columns may turn out to be needs."""
    reading = draft.reading
    cells = zip(*(reading.unused_cells[header] for header in reading.ignored), strict=True)
    rows = [SheetRow(stop.line, list(own)) for stop, own in zip(draft.stops, cells, strict=False)]
    columns = [Column(header, index, rows) for index, header in enumerate(reading.ignored)]
    needed = {skill for stop in draft.stops for skill in stop.values.get("skills", ())}
    labels = [stop.values.get(label) or "" for stop in draft.stops for label in ("name", "id")]
    is_tied = any(stop.values.get("vehicle") for stop in draft.stops)
    for use, column in _link([column for column in columns if column.values], needed, labels, fleet):
        if use == "skills" or not (is_tied or mentions(column.header, "not prefer")):
            read_needs(draft.stops, [column] * (use == "skills"), [column] * (use == "vehicle"))
            reading = replace(reading, ignored=tuple(header for header in reading.ignored if header != column.header))
            reading = reading.noting(_on_link(use, column, reading.setting({column.header: "none"})))
    draft.reading = reading
    if isinstance(fleet, FleetTable):
        ask_about_the_rest(fleet, figures_matter=True)
        _raise_questions([fleet], ())


def _link(
    columns: Sequence[Column], needed: set[str], labels: Sequence[str], fleet: GivenFleet
) -> Iterator[tuple[str, Column]]:
    """The use that the fleet gives to some of the stops' `columns`. Those of its own gain theirs."""
    table = fleet if isinstance(fleet, FleetTable) else None
    if table:
        table.find_places(set(map(label_key, labels)))
        for column in table.free():
            if (needed - table.skills) & all_skills([column]):
                table.take("skills", column)
                table.notes.append(Guess("needs", f"The fleet's {column.header!r} has skills that stops need."))
    ties = [column for column in columns if names_vehicles(column, fleet.names)]
    yield from (("vehicle", column) for column in ties)
    others = [column for column in columns if column not in ties]
    for column, twin in shared_needs(others, table.free() if table else (), fleet.skills):
        if table and twin:
            table.take("skills", twin)
        yield "skills", column


def _on_link(use: str, column: Column, without: str) -> Note:
    meaning = "the vehicle that a stop is tied to" if use == "vehicle" else "skills that a stop needs"
    return Guess("needs", f"{column.header!r} is read as {meaning}. To plan without, give {without}.")


def _raise_questions(tables: Sequence[Table], further: Sequence[Question]) -> None:
    if questions := [*(question for table in tables for question in table.questions.values()), *further]:
        raise QuestionError(questions, [use for table in tables for use in table.column_uses()], tables[0].given)
