"""What a reader saw and guessed. It travels beside the model, and no plan is made from it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, Self

from fairvrp_kit.errors import InputError, listed
from fairvrp_kit.model.questions import ColumnUse, Question, columns_setting
from fairvrp_kit.notes import Note

_OF_TIME = re.compile("min|hour|time|duration", re.IGNORECASE)

Topic = Literal["distances", "durations", "fleet"]  # what a later table may replace
Cells = Mapping[str, tuple[str, ...]]  # by header, in the order of the file


@dataclass(frozen=True)
class Reading:
    notes: tuple[Note, ...] = ()
    notes_about: Mapping[Topic, tuple[Note, ...]] = field(default_factory=dict)  # among those
    table: tuple[tuple[str, ...], ...] = field(default=(), repr=False)  # its header, and the row of each stop
    uses: tuple[ColumnUse, ...] = field(default=(), repr=False)  # of the stops' columns, and of the fleet's
    unused_cells: Cells = field(default_factory=dict)
    used_cells: Cells = field(default_factory=dict)  # those that drivers need, such as ids and times, as written
    ignored: tuple[str, ...] = ()  # the unused columns, less those that the user set aside
    spare_columns: tuple[str, ...] = ()  # of those, the ones that hold amounts
    columns: Mapping[str, str] = field(default_factory=dict)  # the key, as the user gave it
    demands_unknown: bool = False  # a table has no demand column, and the user has not said that this is right
    has_costs: bool = False
    priority_questions: tuple[Question, ...] = ()  # which matter only with `unserved=allow`

    def noting(self, *notes: Note, about: Topic | None = None) -> Self:
        """With these notes too. They take the place of earlier ones `about` the same."""
        if about is None:
            return replace(self, notes=tuple(dict.fromkeys((*self.notes, *notes))))
        kept = tuple(note for note in self.notes if note not in self.notes_about.get(about, ()))
        own = tuple(note for note in notes if note not in kept)
        return replace(self, notes=kept, notes_about={**self.notes_about, about: own}).noting(*notes)

    def setting(self, columns: Mapping[str, str]) -> str:
        """The `columns` key as the user gave it, and these besides."""
        return columns_setting({**self.columns, **columns})

    def how_to_choose(self, column: str) -> str:
        """A sentence that offers the spare columns for this use."""
        headers = listed(map(repr, self.spare_columns))
        likeliest = max(self.spare_columns, key=lambda header: bool(_OF_TIME.search(header)) == (column == "service"))
        return f"There are numbers under {headers}: to use a column, give {self.setting({column: likeliest})}."

    def check_demands_known(self) -> None:
        """For when there is a capacity."""
        if self.demands_unknown and self.spare_columns:
            raise InputError(
                f"capacity is given, but no column is headed demand. {self.how_to_choose('demand')} "
                "If there are no demands, leave out capacity, or set demand: none in columns."
            )
