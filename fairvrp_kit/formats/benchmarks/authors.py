"""The format of the paper's instances: `Q:`, `n:`, `Demands:` and `Cost-matrix:`, each before its values."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from fairvrp_kit.errors import suggest
from fairvrp_kit.formats.benchmarks.numbers import NodeRows, NumberBlock
from fairvrp_kit.formats.text import Line
from fairvrp_kit.model.instance import Instance, model_of
from fairvrp_kit.model.model import MAX_CUSTOMERS

HEADINGS = ("q", "n", "demands", "cost-matrix")


def read_authors(path: Path, lines: Iterable[Line], capacity: float | None, allows_unserved: bool) -> Instance:
    end = Line(path, 1, "")
    seen: list[str] = []
    single: dict[str, float] = {}
    demands, costs = NodeRows(end, "demand"), NumberBlock(end, None)
    for end in lines:
        line = end
        heading, colon, rest = line.text.partition(":")
        if colon:
            heading, line = heading.strip().lower(), line._replace(text=rest.strip())
            if heading not in HEADINGS or heading in seen:
                raise line.error(f"{heading[:40]!r} is unknown or repeated. {suggest(heading, HEADINGS)}")
            seen.append(heading)
            if heading == "cost-matrix":
                costs = NumberBlock(line, int(single["n"]) + 1 if "n" in single else None)
        if not line.text:
            continue
        if not seen or seen[-1] in single:
            raise line.error("this value has no heading. Put Q:, n:, Demands: or Cost-matrix: above it.")
        if seen[-1] in ("q", "n"):
            single[seen[-1]] = line.to_number(line.text, "Q") if seen[-1] == "q" else _customers(line)
        else:
            (demands if seen[-1] == "demands" else costs).add(line)

    if len(seen) < len(HEADINGS) or len(single) < 2:
        raise end.error("the file is cut short. It needs Q:, n:, Demands: and Cost-matrix:, with their values.")
    stops, values = int(single["n"]) + 1, costs.values
    loads = demands.column(range(1, stops))
    capacity = single["q"] if capacity is None else capacity
    if not allows_unserved:
        demands.check_at_most(capacity)
    if len(values) != stops**2:
        raise costs.end.error(
            f"{stops - 1} customers need {stops**2} distances, but here are {len(values)}. "
            "The file is cut short, or n is wrong."
        )
    model = model_of(np.append(0, loads))
    return replace(Instance.of_legs(path.stem, model, values.reshape(stops, stops)), capacity=capacity)


def _customers(line: Line) -> int:
    count = line.to_count(line.text, "n")
    if not 1 <= count <= MAX_CUSTOMERS:
        raise line.error(f"n is {count}. Give 1 to {MAX_CUSTOMERS} customers, which is the limit.")
    return count
