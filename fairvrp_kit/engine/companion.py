"""Heuristics that work beside a tree, without making its course depend on which of the two is faster."""

from collections import deque
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress

from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.kit import Plan, Stopped

# Below what a thread makes while the tree solves a customer's row of an LP, or makes a label.
# So the tree seldom waits.
MOVES_PER_LP_ROW, MOVES_PER_LABEL = 25, 0.1
MOVES_PER_TURN = 1000  # for heuristics that count none
POLL_SECONDS = 0.005


class Companion:
    """It works on a twin of the search. The tree takes each plan only once it has done as much work as that cost.

    With one thread, the turns are taken between LPs. The tree then sees the same plans at the same moments.
    """

    def __init__(self, search: SearchState) -> None:
        self._search = search
        self._earned_before = self._earned
        self._threads, clock = search.threads, search.workspace.clock.follower()
        self._workspace = Workspace(search.workspace.tours.empty_copy(clock), clock, search.seed + 1, 1, search.memory)
        self._twin = search.twin(self._workspace)
        self._found: deque[tuple[int, Plan | None]] = deque()  # after each turn, with the effort until then
        self._turns, self._eager = 0, True
        self._pool = ThreadPoolExecutor(1)
        self._job = self._pool.submit(self._take_turns) if self._threads > 1 else None
        search.threads = search.workspace.threads = max(self._threads - 1, 1)

    def meet(self) -> None:
        """Take the plans that are due. One that meets the bound stops the tree."""
        due = self._earned - self._earned_before
        while self._eager and self._effort <= due:
            self._search.clock.check()
            if self._job is None:
                self._take_turn()
            elif wait([self._job], POLL_SECONDS).done:
                break
        while self._found and self._found[0][0] <= due:
            self._offer(self._found.popleft()[1])
        if self._search.proved:
            raise Stopped

    def close(self) -> None:
        """Stop. Its last plan is wanted only if the tree has not proved its own."""
        self._workspace.clock.interrupt()
        self._pool.shutdown()
        self._workspace.close()
        self._twin.release()
        self._search.threads = self._search.workspace.threads = self._threads
        if self._job:
            self._job.result()
        if not self._search.proved:
            self._offer(self._twin.incumbent)

    @property
    def _earned(self) -> float:
        """The tree's work, in moves."""
        stats = self._search.workspace.stats
        return MOVES_PER_LP_ROW * self._search.problem.customers * stats["lps"] + MOVES_PER_LABEL * stats["labels"]

    @property
    def _effort(self) -> int:
        return self._workspace.stats["moves"] + MOVES_PER_TURN * self._turns

    def _offer(self, plan: Plan | None) -> None:
        if plan:
            self._search.adopt(plan)

    def _take_turns(self) -> None:
        while self._eager:
            self._take_turn()

    def _take_turn(self) -> None:
        twin, eager = self._twin, []
        with suppress(Stopped):
            eager = [twin.improve(part, None) for part in twin.parts.beside if not twin.proved]
        self._found.append((self._effort + MOVES_PER_TURN, twin.incumbent))
        self._turns += 1
        self._eager = any(eager) and twin.clock.remaining > 0
