"""Where a test can look over the components' shoulders."""

from fairvrp_kit.engine.steps import Step
from fairvrp_kit.kit import Node, Priced, Prices, Search


class Audit:
    """Told of each step that could lose a plan. This one takes them all on trust; `fairvrp_kit.testing` does not."""

    def priced(self, author: str, search: Search, node: Node, prices: Prices, answer: Priced) -> None:
        """A pricing stage has answered. These answers are too large to be kept as steps."""

    def stepped(self, search: Search, step: Step) -> None:
        """A node's outcome holds this step."""
