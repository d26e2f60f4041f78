"""When a tree search gives the rest of its time to the heuristics."""

from collections.abc import Iterator
from contextlib import contextmanager

from fairvrp_kit.engine.search import SearchState

PATIENCE = 1 / 3  # of the tree's time
WIDE_GAP = 0.2
NOTE = (
    "The proof was given up for a better plan, since its bound had not moved in a third of its time. "
    "To go on with it, raise time_limit or use +algorithm=window."
)


def has_wide_gap(search: SearchState) -> bool:
    return search.ledger.lower_bound < (1 - WIDE_GAP) * search.ledger.cutoff


@contextmanager
def giving_way_if_stalled(search: SearchState) -> Iterator[None]:
    """One node may outlast the time limit, so the clock keeps watch, and not the loop over the nodes."""
    clock, first_bound = search.workspace.clock, search.lower_bound
    due = clock.elapsed + PATIENCE * clock.remaining
    # On problems too small for heuristics beside the tree, more time would not give them a better plan.
    has_better_use = bool(search.parts.beside and search.parts.finish and search.incumbent)

    def is_futile() -> bool:
        has_stalled = clock.elapsed >= due and search.ledger.lower_bound <= first_bound
        return has_better_use and has_stalled and has_wide_gap(search)

    with clock.until(is_futile):
        try:
            yield
        finally:
            if is_futile():
                search.workspace.note("proof_given_up", NOTE)
