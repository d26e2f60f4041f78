"""Solving a node's relaxation: price until no route helps, separate, and price again."""

from fairvrp_kit.engine.master import Master
from fairvrp_kit.engine.node import Node, Relaxation
from fairvrp_kit.engine.parts import Tree
from fairvrp_kit.engine.routes import Routes
from fairvrp_kit.engine.search import Search

# The first penalty on slack, in units, of which a typical route has a thousand. A low one keeps the duals tame, which
# the labelling of sets needs. An LP that holds the box itself often has no solution, and a high one shows that sooner.
LOW_PENALTY, HIGH_PENALTY = 256, 4096
PENALTY_RISES = 6


class ColumnGeneration:
    def __init__(self, search: Search, tree: Tree, node: Node) -> None:
        self._search, self._tree, self._node = search, tree, node
        self._ceiling = tree.formulation.ceiling(search)
        self._hopeless_below = tree.formulation.hopeless_below(search, node)
        parent = node.relaxation
        self._proof = parent.proof if parent else None  # what holds for a node holds for its children
        columns = parent.columns if parent else Routes.of(search.problem, search.best.routes if search.best else [])
        model = tree.formulation.model(search, node)
        cuts = parent.cuts if parent else ()
        penalty = HIGH_PENALTY if tree.formulation.reads_box else LOW_PENALTY
        self._master = Master(search.backend, model, columns[node.allows(columns)], cuts, search.unit, penalty)

    def solve(self) -> Relaxation | None:
        """The node's relaxation, or None where a bound proves that it holds no better plan."""
        rounds = 0
        while not self._closed:
            self._converge()
            if self._closed:
                return None
            relaxation = self._master.relaxation(self._proof, self._ceiling)
            # Branching cannot make progress on an integral solution, so a cut against one is always taken.
            if self._hopeless or (rounds >= self._tree.cut_rounds and not relaxation.integral):
                return relaxation
            cuts = [
                cut for part in self._tree.separators for cut in part.separate(self._search, self._node, relaxation)
            ]
            added = self._master.add_cuts(cuts)
            if not added:
                return relaxation
            self._search.stats["cuts"] += added
            rounds += 1
        return None

    @property
    def _closed(self) -> bool:
        return self._proof is not None and self._proof.value > self._ceiling

    @property
    def _hopeless(self) -> bool:
        """More columns only lower the LP's value, so no bound will close this node."""
        return self._proof is not None and self._master.value < self._hopeless_below

    def _converge(self) -> None:
        """Slack that stays in the optimum means no solution or too low a penalty; a higher one tells which."""
        for rises in range(PENALTY_RISES + 1):
            if rises:
                self._master.raise_penalty()
            while self._price():
                pass
            # Past the ceiling it is pricing that falls short, and a higher penalty would only make it harder.
            if self._closed or not self._master.uses_slack or self._master.value > self._ceiling + 1:
                return

    def _price(self) -> bool:
        """Solve the LP and add routes. False once there are none to add, or no need for them."""
        search, master = self._search, self._master
        search.clock.check()
        master.solve()
        search.stats["lps"] += 1
        if self._hopeless:
            return False
        prices = master.prices(self._ceiling)
        for stage in self._tree.pricing:
            routes, least = stage.price(search, self._node, prices)
            search.clock.check()
            if least is not None:
                proof = master.dual_bound(prices, least)
                if self._proof is None or proof.value > self._proof.value:
                    self._proof = proof
                if self._closed:
                    return False
            if added := master.add_routes(routes):
                search.stats["columns"] += added
                return True
            if least is not None:
                return False
        return False
