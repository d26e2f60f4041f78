"""Heuristics that work beside a tree, without making its course depend on which of the two is faster."""

from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import NamedTuple

from fairvrp_kit import schedule
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.workspace import Workspace
from fairvrp_kit.kit import Plan, Stopped

# Below what a thread makes while the tree solves a customer's row of an LP, or makes a label.
MOVES_PER_LP_ROW, MOVES_PER_LABEL = 25, 0.1
MOVES_PER_TURN = 1000  # for heuristics that count none
PATIENCE_GROWTH, MOST_PATIENCE = 6, 36
MOST_FAILED_TURNS = 3  # in a row, after which they give their own thread back


class FinishedTurn(NamedTuple):
    moves: int
    plan: Plan | None


class ConcurrentHeuristics:
    """They work on a fork of the search. The tree takes each turn's plan once it has done enough work of its own.

    That is as much as the turn before took, and several times as much after each that gained nothing.
    """

    def __init__(self, search: SearchState) -> None:
        self._search, self._thread = search, ThreadPoolExecutor(1)
        clock = search.workspace.clock.follower()
        self._workspace = Workspace(search.workspace.tours.empty_copy(clock), clock, search.seed + 1, 1, search.memory)
        self._fork = search.fork(self._workspace)
        self._turns: deque[FinishedTurn] = deque()  # those that the tree has yet to take
        self._running: Future[None] | None = None
        self._due, self._patience = self._tree_moves + schedule.FIRST_CONCURRENT_TURN_MOVES, 1
        self._wants_turn, self._is_wanted, self._failed_turns = True, False, 0
        self._late_from = clock.elapsed + schedule.LATE_TREE_OF_REST * clock.remaining

    def synchronise(self) -> None:
        """Take the plan that is due, and start the next turn."""
        search = self._search
        if self._tree_moves >= self._due and (turn := self._next_turn()):
            before = search.incumbent
            self._offer(turn.plan)
            has_gained = search.incumbent is not before
            self._patience = 1 if has_gained else min(PATIENCE_GROWTH * self._patience, MOST_PATIENCE)
            self._due = self._tree_moves + self._patience * turn.moves
        has_wide_gap = search.known.lower_bound < (1 - schedule.WIDE_GAP_OF_CUTOFF) * search.known.cutoff
        self._is_wanted = search.clock.elapsed > self._late_from and has_wide_gap
        if self._deserves_thread and search.threads > 1 and not self._is_busy:
            self._running = self._thread.submit(self._take_turns)

    def close(self) -> None:
        """Stop. Their last plan is wanted only if the tree was cut short."""
        self._workspace.clock.interrupt()
        self._thread.shutdown()
        if self._running:
            self._running.result()
        self._workspace.close()
        self._fork.release()
        if self._search.patience.why_ended or not self._search.is_over:
            self._offer(self._fork.incumbent)

    @property
    def _tree_moves(self) -> float:
        """The tree's work, in moves."""
        stats = self._search.workspace.stats
        return MOVES_PER_LP_ROW * self._search.problem.customers * stats["lps"] + MOVES_PER_LABEL * stats["labels"]

    @property
    def _deserves_thread(self) -> bool:
        return self._is_wanted and self._wants_turn and self._failed_turns < MOST_FAILED_TURNS

    @property
    def _is_busy(self) -> bool:
        return self._running is not None and not self._running.done()

    def _next_turn(self) -> FinishedTurn | None:
        while not self._turns and (self._is_busy or self._wants_turn):
            self._is_wanted = False
            if self._running is None or (self._running.done() and not self._turns):
                self._running = self._thread.submit(self._take_turns)
            self._running.result()
        return self._turns.popleft() if self._turns else None

    def _offer(self, plan: Plan | None) -> None:
        if plan:
            self._search.adopt(plan)

    def _take_turns(self) -> None:
        self._take_turn()
        while self._deserves_thread:
            self._take_turn()

    def _take_turn(self) -> None:
        fork, eager, before = self._fork, [], self._workspace.stats["moves"]
        plan = fork.incumbent
        with suppress(Stopped):
            eager = [fork.improve(part, None) for part in fork.parts.beside if not fork.is_over]
        self._turns.append(FinishedTurn(self._workspace.stats["moves"] - before + MOVES_PER_TURN, fork.incumbent))
        self._failed_turns = self._failed_turns + 1 if fork.incumbent is plan else 0
        self._wants_turn = any(eager) and fork.clock.remaining > 0
