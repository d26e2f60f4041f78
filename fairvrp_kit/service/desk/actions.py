"""All that the page can ask of a day. A request that is none of these is refused."""

from typing import Annotated, ClassVar

from msgspec import Meta, Struct

from fairvrp_kit.service.desk.day import Choices, Day, Driver, Pin, Text

MOST_DRIVERS = 500
MOVES_ONCE_PRINTED = 5


class Action(Struct, tag=str.lower, tag_field="action", forbid_unknown_fields=True):
    changes_tables: ClassVar[bool] = False

    def apply(self, day: Day) -> None:
        pass


class Answer(Action):
    """To a question on a column. With None, all answers are forgotten."""

    changes_tables = True
    columns: dict[str, str] | None

    def apply(self, day: Day) -> None:
        day.columns = {} if self.columns is None else day.columns | self.columns
        day.has_new_stops = True


class Staff(Action):
    changes_tables = True
    drivers: Annotated[list[Driver], Meta(max_length=MOST_DRIVERS)]

    def apply(self, day: Day) -> None:
        day.drivers = self.drivers
        day.moves = [move for move in day.moves if move.vehicle in day.at_work]


class Choose(Action):
    choices: Choices

    def apply(self, day: Day) -> None:
        day.choices = self.choices


class Move(Action):
    pin: Pin

    def apply(self, day: Day) -> None:
        day.moves.append(self.pin)


class Undo(Action):
    def apply(self, day: Day) -> None:
        del day.moves[-1:]


class Unpin(Action):
    def apply(self, day: Day) -> None:
        day.pins = []


class Printed(Action):
    """The marks of the sheets that the drivers now hold."""

    marks: dict[Text, Text]

    def apply(self, day: Day) -> None:
        if not day.printed:
            day.changes = []  # nothing has been loaded yet
            day.choices.max_moves = day.choices.max_moves or MOVES_ONCE_PRINTED
        day.printed = self.marks


class Plan(Choose):
    keeps_stops: bool = False  # with the drivers that have them


AnyAction = Answer | Staff | Choose | Move | Undo | Unpin | Printed | Plan
