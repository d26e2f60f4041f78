"""`columns={demand: Weight (kg)}`. Hydra's grammar refuses many headers, so the mapping crosses it as text."""

import re
from collections.abc import Sequence

from fairvrp_kit.cli.words import unquoted
from fairvrp_kit.config.compose import Config, quoted
from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.columns_file import is_columns_file, read_choices

_IN_QUOTES = r"""'[^']*'|"[^"]*\""""
# A comma ends an entry only before the next `name:`, so a header may hold one.
_ENTRY = re.compile(
    rf"\s*(?P<name>{_IN_QUOTES}|[^:,]+?)\s*:\s*(?P<header>{_IN_QUOTES}|\S.*?)\s*(?:,(?=[^:,]+:)|,?\s*\Z)", re.DOTALL
)
_BETWEEN_MAPPINGS = re.compile(r"(?<=\})\s*,\s*(?=\{)")


def with_columns_quoted(overrides: Sequence[str]) -> list[str]:
    """The overrides, with those of `columns` checked and made into one."""
    values = [unquoted(item.partition("=")[2]) for item in overrides if item.startswith("columns=")]
    if not values or values[-1] == "null":
        return list(overrides)
    others = [item for item in overrides if not item.startswith("columns=")]
    if is_columns_file(values[-1]):
        return [*others, f"columns={quoted(values[-1])}"]
    if not any(value.startswith("{") for value in values):
        # A shell expands columns={a:b,c:d} into columns=a:b columns=c:d.
        values = [f"{{{', '.join(values)}}}"]
    choices = _BETWEEN_MAPPINGS.split(values[-1])  # a sweep may list several
    for choice in choices:
        _mapping(choice)
    return [*others, f"columns={','.join(map(quoted, choices))}"]


def with_columns_read(config: Config) -> Config:
    text = config.get("columns")
    if not isinstance(text, str):
        return config
    return config | {"columns": read_choices(text) if is_columns_file(text) else _mapping(text)}


def _mapping(text: str) -> dict[str, str]:
    entries, position = text.strip().removeprefix("{").removesuffix("}").strip(), 0
    mapping = {}
    while position < len(entries):
        entry = _ENTRY.match(entries, position)
        if entry is None:
            raise InputError(
                f"columns={text} does not say which header is which. "
                "Write it like 'columns={demand: Crates, service: Minutes}', or name a YAML file."
            )
        name = unquoted(entry["name"])
        if name in mapping:
            raise InputError(f"columns={text} names {name} twice. Keep one of them.")
        mapping[name] = "none" if entry["header"] == "null" else unquoted(entry["header"])
        position = entry.end()
    return mapping
