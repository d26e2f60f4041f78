"""The paper's postprocessing step."""

from fairvrp_kit.kit import Node, Search, register


@register("heuristics", "held_karp")
class HeldKarpPostprocessing:
    """Puts each route of the best plan with detours in its shortest order."""

    def improve(self, search: Search, node: Node | None) -> None:
        if search.best:
            search.offer(search.tours.shortest(route).order for route in search.best.routes)
