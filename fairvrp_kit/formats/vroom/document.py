"""The JSON of a request, within limits that keep a refusal quick."""

import json
from collections import Counter
from typing import Any, BinaryIO

from fairvrp_kit.errors import InputError

MAX_BYTES = 100 * 10**6
MAX_BRACKETS = 500_000  # each list or object takes far more memory than text


def read_document(stream: BinaryIO) -> object:
    content = stream.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise InputError(f"The request is past the limit of {MAX_BYTES // 10**6} MB. Split the area.")
    if content.count(b"[") + content.count(b"{") > MAX_BRACKETS:
        raise InputError(f"The request is past the limit of {MAX_BRACKETS} lists and objects, nested or not. Split it.")
    if not content.strip():
        raise InputError("The request is empty. Give VROOM's JSON, with vehicles and jobs.")
    try:
        return json.loads(content, object_pairs_hook=_with_distinct_keys)
    except InputError:
        raise
    except json.JSONDecodeError as fault:
        place = f"line {fault.lineno}, column {fault.colno}"
        raise InputError(f"The request is not valid JSON at {place}: {fault.msg}. Correct it there.") from None
    except UnicodeError:
        raise InputError("The request is not UTF-8. Save it in that encoding.") from None
    except ValueError:
        raise InputError("The request has a number with thousands of digits. Correct it.") from None
    except RecursionError:
        raise InputError("The request is nested too deeply. VROOM's format needs at most seven levels.") from None


def _with_distinct_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Else the last would silently win."""
    content = dict(pairs)
    if len(content) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"The request has the key {key[:40]!r} twice in one object. Keep one.")
    return content
