"""Compiling every kernel in one go, so that no later run has to stop for it."""

from collections.abc import Callable
from contextlib import suppress

from fairvrp_kit.api.config import compose
from fairvrp_kit.api.request import make_request
from fairvrp_kit.api.watching import watch
from fairvrp_kit.kernels.jit import compiled_marker
from fairvrp_kit.problem.generator import generate

# Between them, these tiny runs call every kernel: listing, labelling, the paper's parts, and a long tour.
_RUNS = (("window_no_cover", 14, 3), ("window_labelling", 14, 3), ("cuts_lifting", 9, 3), ("auto", 13, 1))


def warm_up(announce: Callable[[], None]) -> None:
    marker = compiled_marker()
    if marker.exists():
        return
    announce()
    for algorithm, customers, vehicles in _RUNS:
        config = compose([f"algorithm={algorithm}"], {"budget": "120%", "time_limit": 2}, None)
        watch(make_request(generate("paper", customers, 0, vehicles), config), None)
    with suppress(OSError):  # without a cache, each process compiles what it needs
        marker.touch()
