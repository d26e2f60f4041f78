"""What workers do for the desk: take in a table of stops, and plan a day."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import fairvrp_kit as fk
from fairvrp_kit.formats.results.stored import read_json
from fairvrp_kit.model.result import Change, Result
from fairvrp_kit.report.wording import notes_under
from fairvrp_kit.service.desk.board import board, verdict
from fairvrp_kit.service.desk.day import Day, Failure
from fairvrp_kit.service.desk.view import for_dispatcher, in_desks_words
from fairvrp_kit.service.desk.workbooks import with_late_rows
from fairvrp_kit.service.worker import Caller

TRADES_KEPT = 3
_SUFFIXES = ".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".pdf"  # the reader says which it does not take


class StopsFile(NamedTuple):
    suffix: str
    content: bytes
    headers: list[str]


def take_in(day: Day, folder: Path, name: str, content: bytes, is_late: bool, _: Caller) -> StopsFile:
    """It is tried out elsewhere, so that a file which cannot be read replaces nothing."""
    suffix = next((each for each in _SUFFIXES if name.lower().endswith(each)), ".csv")
    with TemporaryDirectory() as place:
        dropped, whole = Path(place, f"dropped{suffix}"), Path(place, "whole.xlsx")
        dropped.write_bytes(content)
        try:
            if not is_late:
                return StopsFile(suffix, content, _headers(dropped, day))
            whole.write_bytes(with_late_rows(folder / day.stops_file, dropped, day.headers))
            _check_read_alike(folder / day.stops_file, whole, day)
        except fk.InputError as error:
            message = str(error).replace(str(dropped), name).replace(str(whole), "With the late orders, the table")
            raise fk.InputError(in_desks_words(message)) from None
        return StopsFile(whole.suffix, whole.read_bytes(), day.headers)


def _read(path: Path, day: Day, columns: dict[str, str]) -> fk.Instance:
    """Without the drivers if it can be, whose faults are not the file's. Only they can tell among several depots."""
    try:
        return fk.read(path, columns=columns)
    except fk.InputError as error:
        if isinstance(error, fk.QuestionError) or not day.at_work:
            raise
    return fk.read(path, columns=columns, fleet=[driver.cells for driver in day.drivers if driver.name])


def _headers(path: Path, day: Day) -> list[str]:
    try:
        instance = _read(path, day, {})
    except fk.QuestionError as asked:
        return [use.header for use in asked.uses if use.table == "stops"]
    if instance.origin != "table":
        raise fk.InputError(f"{path} is no spreadsheet. Drop in a CSV or xlsx file, with a row for each stop.")
    return [use.header for use in instance.reading.uses if use.table == "stops"]


def _check_read_alike(stops: Path, whole: Path, day: Day) -> None:
    try:
        before, after = (_read(path, day, day.stop_columns).model.stops for path in (stops, whole))
    except fk.QuestionError:
        return  # the page will ask it
    if set(map(repr, before)) - set(map(repr, after)):
        raise fk.InputError("These rows would change how the others are read. Replace all the orders instead.")


def plan(day: Day, folder: Path, keys: dict[str, Any], is_from_plan: bool, caller: Caller) -> Day:
    """The day as it is afterwards."""
    earlier, drivers = read_json(folder / "result.json"), [driver.name for driver in day.drivers]
    try:
        result = fk.solve(
            folder / day.stops_file,
            on_progress=lambda best: caller.tell(board(best.handout(), drivers, best, {})),
            accept=caller.stop,
            baseline=earlier if is_from_plan else None,
            report=True,
            **keys,
        )
    except fk.InputError as error:
        day.failure = Failure("The day cannot be planned", [for_dispatcher(str(error), day, folder)])
        return day
    if not result.routes:
        day.failure = _failure(result, caller.stop.is_set())
        return day
    is_handed_out = day.printed in ({}, earlier.get("marks"))
    day.changes = _since([] if is_handed_out else day.changes, result.baseline.changes if result.baseline else [])
    day.pins = [pin for pin in (*day.pins, *day.moves) if pin.vehicle in day.at_work]
    day.moves, day.has_new_stops = [], False
    day.notes = list(map(in_desks_words, notes_under("attention", result)))
    day.trades = [verdict(result).trade, *day.trades][:TRADES_KEPT]
    return day


def _failure(result: Result, was_stopped: bool) -> Failure:
    if was_stopped:
        return Failure("The search was stopped before it had a plan", [])
    cures = {in_desks_words(cure.effect): _choices_for(cure.setting) for cure in result.cures}
    return Failure(
        "There is no plan" if result.status == "infeasible" else "No plan was found",
        list(map(in_desks_words, notes_under("why", result))),
        {effect: choices for effect, choices in cures.items() if choices},
    )


def _choices_for(setting: str) -> dict[str, Any] | None:
    """Those that do what a setting on the command line would."""
    key, _, value = setting.partition("=")
    if key == "max_moves":
        return {key: int(value) if value.isdecimal() else None}
    return {"unserved": {"leaves_over": True}, "vehicles": {"spares_drivers": True}}.get(key)


def _since(earlier: Sequence[Change], later: Sequence[Change]) -> list[Change]:
    """What two sets of changes come to together, for the stops that have another driver."""
    changes = {(each.id, each.name): each for each in earlier}
    for each in later:
        first = changes.get((each.id, each.name), each)
        changes[each.id, each.name] = replace(each, old_vehicle=first.old_vehicle)
    return [each for each in changes.values() if each.old_vehicle != each.vehicle]


def warm_up() -> None:
    keys: dict[str, Any] = {"fleet": "wholesaler_fleet", "speed": "25km/h"}
    result = fk.solve("wholesaler", time_limit=0.3, **keys)
    if result.routes:
        pin = {"customer": result.routes[0].customers[0], "vehicle": result.routes[-1].vehicle}
        fk.evaluate("wholesaler", result, pins=[pin], **keys)
