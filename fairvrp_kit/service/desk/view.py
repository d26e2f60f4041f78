"""A day as it stands: its plan in force on today's tables, with any stops moved by hand. It is made in a worker."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

import fairvrp_kit as fk
from fairvrp_kit.config.defaults import TOWN_SPEED
from fairvrp_kit.formats.results.stored import read_json
from fairvrp_kit.model.questions import ColumnUse, Question
from fairvrp_kit.model.result import Result
from fairvrp_kit.report.handout import Handout
from fairvrp_kit.report.notebook import Evaluation
from fairvrp_kit.report.pages.route_map import page_data
from fairvrp_kit.report.wording import notes_under
from fairvrp_kit.service.desk.board import Board, board, figures
from fairvrp_kit.service.desk.day import FLEET, Day
from fairvrp_kit.service.worker import Caller

REORDERING_SECONDS = 2
_WITH_KEY = re.compile(r"\b[a-z_]+=\S")
_PLAIN_WORDS = {
    "With unserved=allow": "Where stops are left over",
    "and max_moves": "and the limit on moves",
    "the baseline": "the earlier plan",
}
Comparison = dict[str, tuple[dict[str, str], dict[str, str]]]  # by driver, the figures before and after


@dataclass
class View:
    error: str | None = None
    questions: Sequence[Question] = ()
    uses: Sequence[ColumnUse] = ()
    notes: Sequence[str] = ()
    data: dict[str, Any] = field(default_factory=lambda: {"stops": [], "depots": []})  # for the report's scripts
    board: Board = field(default_factory=lambda: Board([], [], {}, None))
    pins: dict[int, str] = field(default_factory=dict)
    comparison: Comparison = field(default_factory=dict)
    marks: dict[str, str] = field(default_factory=dict)  # only while the plan in force holds as it is
    unit: str = "min"  # of the workloads
    enough: float | None = None  # what the plan in force aimed at

    @property
    def lacks_drivers(self) -> bool:
        """Whether some stop is on no route."""
        on_routes = sum(visit.stop is not None for row in self.board.rows for visit in row.visits)
        return on_routes + len(self.data["depots"]) < len(self.data["stops"])


def view_of(day: Day, folder: Path, keys: dict[str, Any], _: Caller) -> View:
    """Where the drivers or the plan are at fault, the stops are still shown."""
    stored = read_json(folder / "result.json")
    plan = stored if stored.get("routes") and day.at_work else None
    attempts = [(None, keys), (None, {"columns": day.stop_columns, "speed": TOWN_SPEED})]
    view = View()
    for earlier, given in [(plan, keys), *attempts] if plan else attempts:
        try:
            today = _evaluate(folder / day.stops_file, earlier, **given)
        except fk.QuestionError as asked:
            return _asking(asked, day, folder)
        except fk.InputError as error:
            if earlier is None:  # a plan of other stops altogether is no fault
                view.error = view.error or for_dispatcher(str(error), day, folder)
        else:
            return _filled(view, day, folder, today, _as_result(earlier))
    return view


def _asking(asked: fk.QuestionError, day: Day, folder: Path) -> View:
    """Meanwhile, the map shows the stops as they would be with each question's last answer."""
    view, columns = View(questions=asked.questions, uses=asked.uses), day.stop_columns
    for question in asked.questions:
        columns |= question.answers[-1].columns if question.table == "stops" else {}
    with suppress(fk.InputError):
        view.data = page_data([_evaluate(folder / day.stops_file, None, columns, speed=TOWN_SPEED).handout()], None)
    return view


def _evaluate(stops: Path, plan: object, columns: dict[str, str], fleet: Path | None = None, **keys: Any) -> Evaluation:
    contents = tuple(file.read_bytes() for file in (stops, fleet) if file and file.is_file())
    instance = _read(stops, fleet, tuple(columns.items()), keys.get("unserved", "never"), contents)
    return fk.evaluate(instance, plan, **keys, time_limit=REORDERING_SECONDS)


@lru_cache(maxsize=1)
def _read(
    stops: Path, fleet: Path | None, columns: tuple[tuple[str, str], ...], unserved: str, _contents: object
) -> fk.Instance:
    """Reading would be half the wait for a move."""
    return fk.read(stops, fleet=fleet, columns=dict(columns), unserved=unserved)


def _as_result(stored: object) -> Result | None:
    """One that an earlier version has written is only a plan to start from."""
    try:
        return msgspec.convert(stored, Result)
    except msgspec.ValidationError:
        return None


def _filled(view: View, day: Day, folder: Path, today: Evaluation, in_force: Result | None) -> View:
    plan = today.handout()
    current = in_force if in_force and _holds(in_force, today, day) else None
    if current and plan.instance.by_road:
        plan = _along_streets(plan, folder)
    view.uses = plan.instance.reading.uses
    view.notes = [in_desks_words(note) for note in notes_under("attention", today) if note in plan.instance.notes]
    view.data, view.pins, view.unit = page_data([plan], None), today.pins, today.units.get("workload", "")
    view.board = board(plan, [driver.name for driver in day.drivers], current, today.faults)
    view.marks = current.marks if current else {}
    view.enough = in_force.enough if in_force else None
    if in_force and day.moves:
        view.comparison = _comparison(in_force, today)
    return view


def _along_streets(plan: Handout, folder: Path) -> Handout:
    """As the run has saved them."""
    features = read_json(folder / "routes.geojson").get("features", ())
    lines = {each["properties"].get("vehicle"): each["geometry"]["coordinates"] for each in features}
    days = [day._replace(line=np.array(lines.get(day.route.vehicle, day.line))) for day in plan.days]
    return replace(plan, days=days)


def _holds(in_force: Result, today: Result, day: Day) -> bool:
    """A run that was killed has left no sheets."""

    def outline(result: Result) -> list[object]:
        return [(route.vehicle, route.customers, route.arrivals, route.share) for route in result.routes]

    has_everyone = set(day.at_work) <= {*in_force.marks, *in_force.idle}
    return has_everyone and not (day.has_new_stops or day.moves) and outline(in_force) == outline(today)


def _comparison(in_force: Result, today: Result) -> Comparison:
    before, after = ({route.vehicle: route for route in result.routes} for result in (in_force, today))
    pairs = {name: (figures(in_force, before.get(name)), figures(today, after.get(name))) for name in before | after}
    return {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}


def for_dispatcher(message: str, day: Day, folder: Path) -> str:
    """With the tables called what the dispatcher knows them as."""
    drivers = (driver.name for driver in day.drivers if driver.name)
    names = {f"{FLEET}, line {line}:": f"Under Drivers, for {name}:" for line, name in enumerate(drivers, start=2)}
    for file, name in (names | {FLEET: "The table of drivers", day.stops_file: day.dropped_as}).items():
        message = message.replace(str(folder / file), name)
    return in_desks_words(message)


def in_desks_words(message: str) -> str:
    """Without its advice for the command line, and with plain words for the keys that the desk sets."""
    for term, words in _PLAIN_WORDS.items():
        message = message.replace(term, words)
    cause, *rest = re.split(r"(?<=\.) (?=[A-Z])", message)
    return " ".join([cause, *(sentence for sentence in rest if not _WITH_KEY.search(sentence))])
