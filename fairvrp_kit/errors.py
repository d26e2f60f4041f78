"""The errors that users are meant to see."""

from collections.abc import Iterable
from difflib import get_close_matches

MOST_CHOICES = 30
MOST_NAMED = 6
OR_RELOAD = "If a vehicle may come back to reload, raise max_trips, or give max_trips=any."
OR_LEAVE_OVER = "To leave it over, give unserved=allow."  # the last cure for a stop that no vehicle can take
OR_PLUGINS = "For one of your own, name its module: plugins=[my_parts]."


class InputError(ValueError):
    """Bad input or configuration. The message names the cause and the cure."""


class RoutingError(InputError):
    """The key `roads` gives no table for these stops."""


def listed(words: Iterable[str]) -> str:
    """As in a sentence: "a, b and c", or the first few "and 20 more"."""
    named = list(words)
    if len(named) > MOST_NAMED + 1:
        named[MOST_NAMED:] = [f"{len(named) - MOST_NAMED} more"]
    return " and ".join(filter(None, (", ".join(named[:-1]), *named[-1:])))


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that points from a misspelt word to the right one, or to all the choices."""
    choices = sorted(known)
    nearest = get_close_matches(word, choices, n=1)
    listed = ", ".join(choices[:MOST_CHOICES]) + (", and more" if len(choices) > MOST_CHOICES else "")
    return f"Did you mean {nearest[0]!r}?" if nearest else f"Choose from: {listed}."
