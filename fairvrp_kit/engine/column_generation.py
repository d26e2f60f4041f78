"""Solving a node's relaxation: price until no route helps, separate, and price again."""

from fairvrp_kit.engine.cut_pool import CutPool
from fairvrp_kit.engine.fit import require
from fairvrp_kit.engine.lp_file import format_lp
from fairvrp_kit.engine.master import Master
from fairvrp_kit.engine.parts import Part, TreeParts
from fairvrp_kit.engine.search import SearchState
from fairvrp_kit.engine.steps import Separated
from fairvrp_kit.kit import ArcCut, Cut, MemoryCut, Need, Node, Relaxation, Routes, Separator, SetCut

# The first penalty on slack, in units, of which a typical route has a thousand. A low one keeps the duals tame, which
# the labelling of sets needs. An LP that holds the box itself often has no solution, and a high one shows that sooner.
LOW_PENALTY, HIGH_PENALTY = 256, 4096
PENALTY_RISES = 6
CUT_NEEDS = {ArcCut: Need.ARC_CUTS, SetCut: Need.SET_CUTS, MemoryCut: Need.MEMORY_CUTS}


class ColumnGeneration:
    def __init__(self, search: SearchState, tree: TreeParts, node: Node) -> None:
        self._search, self._tree, self._node = search, tree, node
        self._pool = CutPool, node.padded  # its key in what the search learns
        self._audit, formulation = search.workspace.audit, tree.formulation.component
        with tree.formulation.tally:
            self._ceiling = formulation.ceiling(search)
            self._branch_below = formulation.hopeless_below(search, node)
            model = formulation.model(search, node)
        self._lazy = tree.cuts_first
        parent = node.relaxation
        self.proof = parent.proof if parent else None  # what holds for a node holds for its children
        columns = parent.columns if parent else _first_columns(search)
        cuts = parent.cuts if parent else ()
        penalty = HIGH_PENALTY if formulation.reads_box else LOW_PENALTY
        backend = search.parts.backend.component
        self._master = Master(backend, model, columns[node.allows(columns)], cuts, search.unit, penalty)

    def lp_file(self) -> str:
        return format_lp(self._master.named())

    def solve(self) -> Relaxation | None:
        """The node's relaxation, or None where a bound proves that it holds no better plan."""
        rounds = 0
        while not self._closed:
            self._converge()
            if self._closed:
                return None
            relaxation = self._master.relaxation(self.proof, self._ceiling)
            if self._tree.cut_pool and not self._branches_early and self._master.add_cuts(self._pooled(relaxation)):
                continue
            # Branching cannot make progress on an integral solution, so a cut against one is always taken.
            if self._branches_early or (rounds >= self._tree.cut_rounds and not relaxation.integral):
                return self._finished(relaxation)
            cuts = [cut for part in self._tree.separators for cut in self._separate(part, relaxation)]
            added = self._master.add_cuts(cuts)
            if not added:
                return self._finished(relaxation)
            self._search.count("cuts", added)
            rounds += 1
        return None

    def _finished(self, relaxation: Relaxation) -> Relaxation | None:
        """The reductions need good duals, so pricing that was put off is done now."""
        if not self._lazy or self._branches_early:
            return relaxation
        self._lazy = False
        self._converge()
        return None if self._closed else self._master.relaxation(self.proof, self._ceiling)

    @property
    def _closed(self) -> bool:
        return self.proof is not None and self.proof.value > self._ceiling

    @property
    def _branches_early(self) -> bool:
        """More columns only lower the LP's value, so no bound will close this node."""
        return (self.proof is not None or self._tree.branches_early) and self._master.value < self._branch_below

    def _pooled(self, relaxation: Relaxation) -> list[Cut]:
        return self._search.recall(self._pool, lambda pool: (pool or CutPool()).violated(relaxation))

    def _separate(self, part: Part[Separator], relaxation: Relaxation) -> list[Cut]:
        with part.tally:
            cuts = list(part.component.separate(self._search, self._node, relaxation))
        part.tally.found += len(cuts)
        # A separator may have left its needs unsaid, and a dual that pricing ignores would make the bound false.
        needs = {need for kind, need in CUT_NEEDS.items() for cut in cuts if isinstance(cut, kind)}
        for stage in self._tree.pricing:
            require(part.name, needs, stage.name, stage.component.supports)
        everywhere = getattr(part.component, "global_cuts", False)
        self._search.record_step(Separated(part.name, None if everywhere else self._node, cuts))
        if cuts and everywhere and self._tree.cut_pool:
            customers = self._search.problem.customers
            self._search.learn(self._pool, lambda pool: (pool or CutPool()).with_cuts(cuts, customers))
        return cuts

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
        with search.parts.backend.tally:
            master.solve()
        search.count("lps")
        if self._branches_early or (self._tree.lazy_pricing and master.value <= self._ceiling):
            return False
        prices = master.prices(self._ceiling)
        for stage in self._tree.pricing:
            if prices.costs.of_workload and Need.WORKLOAD_COSTS not in stage.component.supports:
                continue
            if self._lazy and stage.component.exact and prices.overshoot <= 0:
                continue
            with stage.tally:
                routes, least = answer = stage.component.price(search, self._node, prices)
            search.clock.check()
            self._audit.priced(stage.name, search, self._node, prices, answer)
            if least is not None:
                proof = master.dual_bound(prices, least)
                if self.proof is None or proof.value > self.proof.value:
                    self.proof = proof
                if self._closed:
                    return False
            if len(routes) and (added := master.add_routes(routes[self._node.allows(routes)])):
                stage.tally.found += added
                search.count("columns", added)
                return True
            if least is not None:
                return False
        return False


def _first_columns(search: SearchState) -> Routes:
    return Routes.of_plan(search.problem, search.best) if search.best else Routes.of(search.problem, [])
