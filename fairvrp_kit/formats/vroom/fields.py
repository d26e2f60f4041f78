"""JSON as typed objects. msgspec checks the values, and a fault names its path."""

import re
import reprlib
from collections.abc import Mapping
from typing import Any, ClassVar, TypeVar

import msgspec
import numpy as np
from msgspec.inspect import ListType, StructType, Type, type_info

from fairvrp_kit.errors import InputError, suggest
from fairvrp_kit.formats.vroom.slips import meant_by

_PLAIN_WORDS = {
    " | null": "",
    "Expected int": "Give a whole number",
    "Expected float": "Give a number",
    "Expected str": "Give text",
    "Expected array": "Give a list",
    "Expected object": "Give an object",
    "length >=": "length at least",
    "length <=": "length at most",
    ">=": "of at least",
    "<=": "of at most",
}


class JsonObject(msgspec.Struct):
    """Its fields are its keys. A key that is null counts as left out."""

    # The cure for each key that is known, but not supported. One that asks for nothing, such as 0 or [], may stay.
    refused: ClassVar[Mapping[str, str]] = {}
    is_closed: ClassVar[bool] = False  # else the caller may add keys of their own


Object = TypeVar("Object", bound=JsonObject)


def parsed(content: object, kind: type[Object], path: str = "") -> tuple[Object, list[str]]:
    """Also gives the keys that were passed over. `path` leads from the request to `content`."""
    own_keys: dict[str, None] = {}
    known = _with_known_keys(content, type_info(kind), path, own_keys)
    try:
        return msgspec.convert(known, kind, strict=False), list(own_keys)  # so that 300.0 is a whole number
    except msgspec.ValidationError as fault:
        raise _in_plain_words(fault, known, path) from None


def wrong(path: str, value: object, cure: str) -> InputError:
    return InputError(f"{path} is {'null' if value is None else reprlib.repr(value):.80}. {cure}")


def _with_known_keys(content: Any, kind: Type, path: str, own_keys: dict[str, None]) -> object:
    if isinstance(kind, ListType) and isinstance(kind.item_type, StructType) and isinstance(content, list | tuple):
        return [_with_known_keys(item, kind.item_type, f"{path}[{n}]", own_keys) for n, item in enumerate(content)]
    if not isinstance(kind, StructType) or not isinstance(content, Mapping):
        return msgspec.to_builtins(content, enc_hook=_as_builtin)
    given = {str(key): value for key, value in content.items() if value is not None}
    _check_keys(given, kind, path, own_keys)
    return {
        field.name: _with_known_keys(given[field.name], field.type, _joined(path, field.name), own_keys)
        for field in kind.fields
        if field.name in given
    }


def _as_builtin(value: object) -> object:
    """A request that is built in Python may hold numpy's numbers."""
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    return dict(value) if isinstance(value, Mapping) else str(value)


def _check_keys(given: Mapping[str, object], kind: StructType, path: str, own_keys: dict[str, None]) -> None:
    assert issubclass(kind.cls, JsonObject)
    honoured, refused = kind.cls.__struct_fields__, kind.cls.refused
    for key, value in given.items():
        if key in refused and value not in (0, [], {}):
            raise InputError(f"{_joined(path, key)} is not supported. {refused[key]}")
        if key in honoured or key in refused:
            continue
        unknown = f"{_joined(path, key[:40])} is not a known key."
        if kind.cls.is_closed:
            raise InputError(f"{unknown} {suggest(key[:40], honoured)}")
        if meant := meant_by(key, honoured, given):
            raise InputError(f"{unknown} Did you mean {meant!r}? If it is a key of your own, rename it.")
        own_keys[key[:40]] = None
    for field in kind.fields:
        if field.required and field.name not in given:
            raise InputError(f"{path} has no {field.name}. Give it one.")


def _in_plain_words(fault: msgspec.ValidationError, content: Any, path: str) -> InputError:
    """It reads like "Expected `int`, got `str` - at `$.jobs[2].id`"."""
    expected, _, inner_path = str(fault).replace("`", "").partition(" - at $")
    inner_path = inner_path.removesuffix("[...]")  # which stands for some key of a map
    for step in re.findall(r"\w+", inner_path):
        content = content[int(step) if step.isdecimal() else step]
    cure = expected.partition(", got")[0]
    for term, words in _PLAIN_WORDS.items():
        cure = cure.replace(term, words)
    return wrong(f"{path}{inner_path}".removeprefix("."), content, f"{cure}.")


def _joined(path: str, key: str) -> str:
    return f"{path}.{key}" if path else key
