"""Reading a plan in any of its forms, in the numbers that its stops have today."""

from collections.abc import Mapping, Sequence
from os import PathLike

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.formats.results.in_force import plan_file
from fairvrp_kit.formats.results.solutions import Solution, from_result, read_solution
from fairvrp_kit.formats.results.stop_lists import read_stop_list
from fairvrp_kit.formats.tables.sources.rows import Sheet
from fairvrp_kit.formats.tables.sources.sheets import SUFFIXES, file_sheets, is_table, memory_sheet
from fairvrp_kit.formats.text import check_file, is_json, readable
from fairvrp_kit.model.instance import Instance
from fairvrp_kit.model.result import Result
from fairvrp_kit.model.vehicle import Vehicle
from fairvrp_kit.notes import Note


def read_plan(
    source: object,
    instance: Instance,
    vehicles: Sequence[str],
    numbered: bool,
    of_any_day: bool = False,
    usual: Vehicle | None = None,
) -> Solution:
    """From a file, a run's folder, a result, a table or lists of customers.

    `numbered` routes follow the order of `vehicles`. A plan `of_any_day` may have other vehicles, and rows with none.
    The `usual` vehicle has what the keys say of all.
    """
    has_trips = any(instance.trips_of(each.with_defaults(usual or each)) > 1 for each in instance.fleet or [Vehicle()])

    def read_rows(sheets: Sequence[Sheet]) -> Solution | None:
        return read_stop_list(sheets, instance, vehicles, numbered, of_any_day, has_trips or bool(instance.tips))

    if is_table(source) and not _is_routes(source):
        if solution := read_rows([memory_sheet(source)]):
            return solution
        raise InputError(
            "The table is no plan of these stops. Give a row per stop with its vehicle and its id or name."
        )
    if not isinstance(source, str | PathLike):
        return from_result(source.to_dict() if isinstance(source, Result) else source, instance)
    with readable(source):
        check_file(path := plan_file(user_path(source)))
        if not is_json(path) and (solution := read_rows(file_sheets(path))):
            if path == user_path(source):
                return solution
            edited = Note("edited", f"{path} has been edited, so the plan is read from there.")
            return solution._replace(notes=[edited, *solution.notes])
        try:
            return read_solution(path, instance)
        except InputError:
            if path.suffix.lower() not in SUFFIXES:
                raise
    raise InputError(
        f"{path} is no plan of these stops. Give routes.csv, or a row per stop with its vehicle and its id or name."
    )


def _is_routes(table: object) -> bool:
    """As a result has them."""
    return isinstance(table, Sequence) and all(isinstance(row, Mapping) and "customers" in row for row in table)
