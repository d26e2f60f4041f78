"""How each column of a table was read, and the questions that a reader has about the others."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from fairvrp_kit.errors import InputError, listed

TableName = Literal["stops", "fleet"]


class ColumnUse(NamedTuple):
    """`use` is a field such as "demand", and empty for a column that does not affect the plan."""

    table: TableName
    header: str
    use: str
    cells: tuple[str, ...]  # a few that differ


class Answer(NamedTuple):
    label: str
    columns: dict[str, str]  # what it adds to the key `columns`


class Question(NamedTuple):
    table: TableName
    header: str
    text: str
    cells: tuple[str, ...]  # a few that differ
    answers: tuple[Answer, ...]


class QuestionError(InputError):
    """Some columns could change the plan, and are not understood. The message is a file for the key `columns`.

    Attributes:
        questions: Each has `answers`. Add the `columns` of one to that key, and read again.
        uses: How each column is read so far.
        columns: The key as it was given.
    """

    def __init__(self, questions: Sequence[Question], uses: Sequence[ColumnUse], columns: Mapping[str, str]) -> None:
        self.questions = tuple(questions)
        self.uses = tuple(uses)
        self.columns = dict(columns)
        super().__init__("\n".join(self._lines()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.questions, self.uses, self.columns)

    def _lines(self) -> Iterator[str]:
        yield f"{listed(repr(question.header) for question in self.questions)} could change the plan."
        yield "Save the lines below as columns.yaml, put an answer after each colon, and add columns=columns.yaml."
        if any(" if " in str(answer.columns) for question in self.questions for answer in question.answers):
            yield "After `if`, any of the column's values may stand, or several as in: skip if A or B; pickup if C"
        yield ""
        for key, value in self.columns.items():
            yield f"{_in_yaml(key)}: {_in_yaml(value)}"
        last_answers: dict[str, str] = {}
        for question in self.questions:
            yield f"# {question.text} It has {listed(repr(cell[:30]) for cell in question.cells)}."
            examples: dict[str, Answer] = {}  # one for each kind of mark
            for answer in question.answers:
                examples.setdefault(str(*answer.columns.values()).partition(" if ")[0], answer)
            options = {_in_yaml(*answer.columns.values()): answer.label for answer in examples.values()}
            for option, label in options.items():
                yield f"#   {option:{max(map(len, options))}}  {label}"
            yield f"{_in_yaml(*question.answers[-1].columns)}:"
            yield ""
            last_answers |= question.answers[-1].columns
        yield f"# Without a file, this gives each its last answer: {columns_setting(self.columns | last_answers)}"


def _in_yaml(text: str) -> str:
    is_plain = re.fullmatch(r"\w([\w ()/.,;%+-]*[\w).%])?", text)
    return text if is_plain else json.dumps(text, ensure_ascii=not text.isprintable())


def columns_setting(columns: Mapping[str, str]) -> str:
    """The `columns` key as it is typed in a shell."""

    def typed(header: str) -> str:
        # Hydra would stumble over punctuation, and headers are matched without it.
        text = " ".join(re.findall(r"[\w;]+", header))
        return text if text.isascii() and text and "#" not in header else f'"{" ".join(header.split())}"'

    return "'columns={" + ", ".join(f"{typed(key)}: {typed(value)}" for key, value in columns.items()) + "}'"
