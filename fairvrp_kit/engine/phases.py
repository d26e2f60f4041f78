"""The phases of one search: preview, start, prove, and turns to finish. Each does nothing once it is over."""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress

from fairvrp_kit import schedule
from fairvrp_kit.engine.parts import Part
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.stalling import giving_way_if_stalled
from fairvrp_kit.engine.tree_search import TreeSearch
from fairvrp_kit.kit import Heuristic, Stopped


def complete(search: SearchState) -> None:
    """Search until there is a proof, or the time is up."""
    with leaving_time_for_tours(search):
        preview(search)
        start(search)
        prove(search)
        while take_turn(search):
            pass
    prove_tours(search)
    search.release()


def preview(search: SearchState) -> None:
    _run_heuristics(search, search.parts.preview)


def start(search: SearchState) -> None:
    _run_heuristics(search, search.parts.start)


def restart_until_fair_enough(search: SearchState) -> None:
    if search.problem.enough is not None and can_prove(search):
        with search.clock.within(schedule.ENOUGH_RESTARTS_OF_LIMIT * search.clock.time_limit):
            for _ in range(schedule.ENOUGH_RESTARTS):
                start(search)


def take_turn(search: SearchState) -> bool:
    """Returns whether a heuristic would like another turn."""
    search.record.turns += 1
    is_eager = _run_heuristics(search, search.parts.finish)
    return is_eager and search.clock.remaining > 0 and search.record.turns < search.stop_at.turns


def can_prove(search: SearchState) -> bool:
    return search.parts.tree is not None and search.problem.customers <= search.parts.tree.max_customers


def prove(search: SearchState) -> None:
    tree = search.parts.tree
    if tree is None or search.is_over:
        return
    if not can_prove(search):
        text = f"No proof is tried: the exact search takes at most {tree.max_customers} customers{tree.aided_reach}."
        search.workspace.note("too_large_to_prove", text, "search")
        return
    share = tree.time_share if search.incumbent else 1  # without a plan, what follows has nothing to work on
    with _phase(search), _while_it_pays(search), search.clock.within(share * search.clock.remaining):
        search.prove_tours()
        search.proving = True
        with giving_way_if_stalled(search):
            TreeSearch(search).explore()
    search.proving = False
    if search.parts.finish:
        search.patience.try_another_method()


def bound_by_root(search: SearchState) -> None:
    """Only the tree's first node. A later `prove` starts from its columns and cuts."""
    stop_at = search.stop_at
    search.stop_at = stop_at._replace(nodes=min(stop_at.nodes, 1))
    prove(search)
    search.stop_at, search.is_out_of_nodes = stop_at, search.nodes >= stop_at.nodes
    search.start_from(search)


def prove_tours(search: SearchState) -> None:
    if search.incumbent and None in search.incumbent.tsp_optimal:
        with _phase(search):
            search.prove_tours()


def leaving_time_for_tours(search: SearchState) -> AbstractContextManager[None]:
    """Heuristics only polish long tours. This keeps back the time that the proofs of an even plan's tours may take."""
    problem, clock = search.problem, search.clock
    per_route = search.workspace.tours.orders.proof_seconds(problem.customers // problem.vehicles)
    seconds = per_route * problem.vehicles / min(search.threads, 2) ** 0.5
    is_hopeless = seconds > schedule.HOPELESS_TOUR_PROOFS_OF_REST * clock.remaining
    kept = 0 if is_hopeless else min(seconds, schedule.TOUR_PROOFS_OF_REST * clock.remaining)
    return clock.within(clock.remaining - kept)


def _run_heuristics(search: SearchState, heuristics: Sequence[Part[Heuristic]]) -> bool:
    eager = []
    # Annealing paces itself by the time left, and gains only as it ends.
    seconds = search.patience.seconds_left(search.known) if search.workspace.ends_when_done else math.inf
    with _phase(search), _while_it_pays(search), search.clock.within(seconds):
        eager = [search.improve(part, None) for part in heuristics if not search.is_over]
    return any(eager)


def _while_it_pays(search: SearchState) -> AbstractContextManager[None]:
    return search.patience.watching(search.known) if search.workspace.ends_when_done else nullcontext()


@contextmanager
def _phase(search: SearchState) -> Iterator[None]:
    record, cpu_before = search.record, time.process_time()
    with record.time, suppress(Stopped):
        yield
    record.cpu_seconds += time.process_time() - cpu_before
    plan = search.incumbent
    record.lower_bound = search.lower_bound
    record.objective = search.problem.value(plan.workloads, plan.distance) if plan else search.cutoff
