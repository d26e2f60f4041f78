"""Simulated annealing over which customers share a route."""

from fairvrp_kit.components.heuristics.walk import Walk
from fairvrp_kit.kit.node import Node
from fairvrp_kit.engine.registry import register
from fairvrp_kit.engine.search import Search
from fairvrp_kit.problem.settings import number, whole

BATCH = 300  # moves between changes of the temperature and the weight
CYCLE_GROWTH = 3
CYCLE_END = 0.9  # of the time left, so that the cycle's last plan can still be proved
MOVES_PER_LP = 500  # about what an LP and its pricing cost


@register("heuristics", "ruin_recreate")
class RuinRecreate:
    """Removes strings of nearby customers and puts them back. Each call cools once, for longer than the last."""

    def __init__(
        self, moves: int, doubling: float, time_share: float, tree_share: float, hot: float, cold: float
    ) -> None:
        self._moves = whole("moves", moves)
        self._doubling = number("doubling", doubling)
        self._time_share = number("time_share", time_share)
        self._tree_share = number("tree_share", tree_share)
        self._hot, self._cold = number("hot", hot), number("cold", cold)

    def improve(self, search: Search, node: Node | None) -> bool:
        problem, plan = search.problem, search.incumbent
        if plan is None:
            return False
        walk = search.shelf.provide(Walk, lambda: Walk(search))
        doublings = min(max(problem.customers - 20, 0) / self._doubling, 40)
        moves = self._moves * 2**doublings * CYCLE_GROWTH ** min(walk.cycles, 20)
        if node is not None and walk.moves + moves > self._tree_share * MOVES_PER_LP * search.workspace.work:
            return False
        # A cycle always ends cold: where its moves would not fit its time, the clock sets the pace.
        seconds = min(
            CYCLE_END * search.clock.remaining, self._time_share * CYCLE_GROWTH**walk.cycles * search.clock.time_limit
        )
        arc = plan.distance / (problem.customers + problem.vehicles)
        walk.move_to(plan.routes)
        walk.cycles = min(walk.cycles + 1, 20)
        started, done, progress = search.clock.elapsed, 0, 0.0
        while progress < 1 and not search.proved:
            walk.step(BATCH, arc * self._hot * (self._cold / self._hot) ** progress)
            done += BATCH
            progress = max(done / moves, (search.clock.elapsed - started) / max(seconds, 1e-3))
        walk.prove()
        return True
