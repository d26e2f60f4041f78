"""When a tree search gives the rest of its time to the heuristics."""

from collections.abc import Iterator
from contextlib import contextmanager

from fairvrp_kit import schedule
from fairvrp_kit.engine.search import SearchState

NOTE = (
    "The proof was given up for a better plan, since its bound was still zero after a third of its time. "
    "To go on with it, raise time_limit or use +algorithm=window."
)


@contextmanager
def giving_way_if_stalled(search: SearchState) -> Iterator[None]:
    """One node may outlast the time limit, so the clock keeps watch, and not the loop over the nodes."""
    clock = search.workspace.clock
    # Without windows, a bound that lingers at zero may be that of a tiny range, whose proof is near.
    has_windows = search.problem.fleet.has_windows
    due = clock.elapsed + schedule.STALLED_TREE_OF_REST * clock.remaining
    # On problems too small for heuristics beside the tree, more time would not give them a better plan.
    has_better_use = bool(search.parts.beside and search.parts.finish and search.incumbent)

    def is_futile() -> bool:
        # A bound above zero may stand still through a few slow nodes, and then leap.
        has_stalled = clock.elapsed >= due and search.known.lower_bound <= 0 < search.known.cutoff
        return has_windows and has_better_use and has_stalled

    with clock.until(is_futile):
        try:
            yield
        finally:
            if is_futile():
                search.workspace.note("proof_given_up", NOTE, "search")
