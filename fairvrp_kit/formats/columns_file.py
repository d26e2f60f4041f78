"""The key `columns`, as a mapping or as a YAML file."""

from collections.abc import Mapping
from os import PathLike

import yaml

from fairvrp_kit.errors import InputError
from fairvrp_kit.formats.paths import user_path
from fairvrp_kit.formats.text import check_file, encoding_of

Choices = Mapping[str, str]
_FORM = "Write it like 'columns={demand: Crates, service: Minutes}', or name a YAML file with such lines."


def read_choices(columns: object) -> Choices:
    if isinstance(columns, str | PathLike) and is_columns_file(str(columns)):
        return _from_file(str(columns))
    if columns is not None and not isinstance(columns, Mapping):
        raise InputError(f"columns is {columns!r}. {_FORM}")
    return {str(key): str(value or "none") for key, value in (columns or {}).items()}


def is_columns_file(value: str) -> bool:
    return value.casefold().endswith((".yaml", ".yml")) or ("{" not in value and user_path(value).is_file())


def _from_file(name: str) -> Choices:
    """A line without an answer is passed over, so that its question comes again."""
    check_file(path := user_path(name))
    try:
        entries = yaml.load(path.read_text(encoding_of(path)).replace("\xa0", " "), yaml.BaseLoader) or {}
    except (yaml.YAMLError, OSError, RecursionError) as error:
        raise InputError(f"{path} cannot be read: {' '.join(str(error).split())}. {_FORM}") from None
    if not isinstance(entries, dict) or not all(isinstance(value, str) for value in entries.values()):
        raise InputError(f"{path} does not say which header is which. Give each a line, such as Crates: demand.")
    return {key: "none" if value == "null" else value for key, value in entries.items() if value}
