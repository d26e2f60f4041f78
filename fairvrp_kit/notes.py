"""What a run tells its user in words."""

from typing import Literal, Self

# Where the report shows a note. It has those that are "told" from the result's own fields.
Section = Literal["attention", "why", "baseline", "reading", "search", "told"]


class Note(str):
    """A sentence, and how it is shown. Its `kind`, such as "no_capacity", is a name for it, and decides nothing."""

    kind: str
    section: Section
    is_guess = False
    is_routine = False

    def __new__(cls, kind: str, text: str, section: Section = "attention") -> Self:
        note = super().__new__(cls, text)
        note.kind = kind
        note.section = section
        return note

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.kind, str(self)


class Guess(Note):
    """How doubtful input was read. It is said again where there is no plan."""

    is_guess = True


class Routine(Note):
    """It only describes the input. Any other note may mean that a plan is held to less than the user thinks."""

    is_routine = True

    def __new__(cls, kind: str, text: str, section: Section = "reading") -> Self:
        return super().__new__(cls, kind, text, section)
