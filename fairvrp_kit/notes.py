"""What a run tells its user in words."""

from typing import Self


class Note(str):
    """A sentence with a `kind`, such as "no_capacity". Code looks at the kind, and never at the text."""

    kind: str

    def __new__(cls, kind: str, text: str) -> Self:
        note = super().__new__(cls, text)
        note.kind = kind
        return note

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.kind, str(self)
