"""What the benchmark formats with time windows share."""

from fairvrp_kit.formats.benchmarks.numbers import NodeRows
from fairvrp_kit.model.columns import ServiceWindow
from fairvrp_kit.notes import Note


def checked_window(section: NodeRows, node: int, opens: float, closes: float) -> ServiceWindow:
    if opens > closes:
        raise section.lines[node].error(f"the window of node {node} closes before it opens. Correct it.")
    return ServiceWindow(opens, closes)


def on_conventions() -> Note:
    return Note(
        "convention", "The published optima of Solomon's and Homberger's sets need decimals=1 rounding=down.", "reading"
    )
