"""Speculative parallel search: nodes are solved ahead of their turn, on other threads.

The tree takes its nodes in the order that one thread would. It takes an outcome only if solving the node then would
have given the same. So its course does not depend on the number of threads, or on which of them is faster.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import chain
from typing import Any, NamedTuple

from fairvrp_kit import schedule
from fairvrp_kit.engine.adaptive_state import replayed
from fairvrp_kit.engine.clock import Clock
from fairvrp_kit.engine.knowledge import Knowledge
from fairvrp_kit.engine.node_processor import NodeProcessor
from fairvrp_kit.engine.open_nodes import OpenNodes
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.steps import NodeOutcome
from fairvrp_kit.kit import Node

POLL_SECONDS = 0.05
MEMORY = 0.8  # the weight of the earlier nodes, in the typical seconds of one
JOBS_PER_THREAD = 32  # that may wait for their turn
START_BELOW, CANCEL_ABOVE = 0.5, 0.8  # shares of the memory limit, for work ahead


class NodeJob(NamedTuple):
    knowledge: Knowledge  # as it was at the start
    clock: Clock
    outcome: Future[NodeOutcome]


class NodeWorkers:
    def __init__(self, search: SearchState, open_nodes: OpenNodes) -> None:
        self._search, self._open = search, open_nodes
        self._pool = ThreadPoolExecutor(search.threads)
        self._running: list[Future[Any]] = []
        self._jobs: dict[Node, NodeJob] = {}
        self._workers: list[NodeProcessor] = []
        self._free: list[NodeProcessor] = []
        self._typical_seconds = 0.0

    @property
    def has_room(self) -> bool:
        self._running = [future for future in self._running if not future.done()]
        return len(self._running) < self._search.threads

    def outcome_of(self, node: Node) -> NodeOutcome:
        search = self._search
        is_serial = search.threads == 1 or self._typical_seconds < schedule.SPECULATIVE_NODE_SECONDS
        if is_serial and node not in self._jobs:
            return self._process(self._free_worker(), node, search.committed)
        while True:
            self._wait_until(lambda: node in self._jobs and self._jobs[node].outcome.done(), first=[node])
            job = self._jobs.pop(node)
            if replayed(search.committed.adaptive, job.outcome.result().accesses) is not None:
                return job.outcome.result()

    def forget(self, node: Node) -> None:
        if job := self._jobs.pop(node, None):
            job.clock.interrupt()

    def start(self, work: Callable[[], Any]) -> Future[Any]:
        """Other work that takes one of the threads."""
        self._running.append(self._pool.submit(work))
        return self._running[-1]

    def wait_for(self, work: Future[Any]) -> None:
        self._wait_until(work.done, first=[])

    def close(self) -> None:
        """The plans that were found ahead are wanted only if the tree was cut short."""
        for job in self._jobs.values():
            job.clock.interrupt()
        self._pool.shutdown()
        for worker in self._workers:
            worker.search.release()
        candidates = (each for job in self._jobs.values() for each in job.outcome.result().plans)
        for candidate in () if self._search.is_over else candidates:
            self._search.committed.add(candidate)

    def _wait_until(self, is_done: Callable[[], bool], first: list[Node]) -> None:
        while True:
            self._drop_useless(first)
            if is_done():
                return
            for node in chain(first, self._ahead()):
                if not self.has_room:
                    break
                if node not in self._jobs:
                    self._start_job(node)
            if not is_done():
                wait(self._running, POLL_SECONDS, FIRST_COMPLETED)

    def _drop_useless(self, first: list[Node]) -> None:
        now, is_short_of_memory = self._search.committed, self._search.workspace.memory_share > CANCEL_ABOVE
        for node, job in list(self._jobs.items()):
            is_stale = job.knowledge.best is not now.best or job.knowledge.unproved_tours != now.unproved_tours
            if is_stale or (is_short_of_memory and node not in first):
                self.forget(node)

    def _ahead(self) -> Iterator[Node]:
        search = self._search
        has_resources = search.clock.remaining and search.workspace.memory_share < START_BELOW
        if search.parts.is_parallel and has_resources and len(self._jobs) < JOBS_PER_THREAD * search.threads:
            upcoming = self._open.upcoming((JOBS_PER_THREAD + 1) * search.threads)
            yield from (node for node in upcoming if node not in self._jobs and search.tightened(node))

    def _start_job(self, node: Node) -> None:
        knowledge, clock = self._search.committed.copy(), self._search.workspace.clock.follower()
        worker = self._free_worker(clock)
        self._jobs[node] = NodeJob(knowledge, clock, self.start(lambda: self._process(worker, node, knowledge)))

    def _free_worker(self, clock: Clock | None = None) -> NodeProcessor:
        if not self._free:
            self._workers.append(NodeProcessor(self._search.for_worker()))
            self._free.append(self._workers[-1])
        worker = self._free.pop()
        self._search.synchronise(worker.search, clock or self._search.clock)
        return worker

    def _process(self, worker: NodeProcessor, node: Node, knowledge: Knowledge) -> NodeOutcome:
        started = self._search.clock.elapsed
        try:
            return worker.process(node, knowledge)
        finally:
            self._typical_seconds += (1 - MEMORY) * (self._search.clock.elapsed - started - self._typical_seconds)
            self._free.append(worker)
