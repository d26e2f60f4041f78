"""A master as a file in CPLEX's LP format, which most solvers read."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fairvrp_kit.errors import InputError
from fairvrp_kit.kernels.masks import mask_array, members
from fairvrp_kit.kit import ArcCut, Cut, Floats, MemoryCut, Model, Routes

LONGEST_NAME, TERMS_PER_LINE = 200, 4


class NamedLp(NamedTuple):
    rows: Sequence[str]
    row_lower: Floats
    row_upper: Floats
    columns: Sequence[str]
    costs: Floats
    lower: Floats
    upper: Floats
    block: Floats


def model_names(model: Model, attribute: str, stem: str, count: int) -> list[str]:
    """The model's own, or else numbers."""
    names = list(getattr(model, attribute, (f"{stem}_{number}" for number in range(count))))
    if not len(names) == len(set(names)) == count or not all(str(name).isidentifier() for name in names):
        raise InputError(
            f"{type(model).__name__}.{attribute} does not fit the LP. "
            f"Give {count} different names, of letters, digits and underscores."
        )
    return names


def route_names(routes: Routes) -> Iterator[str]:
    for index, customers in enumerate(routes.sequences()):
        vehicle = f"_type_{routes.types[index]}" if len(routes.types) else ""
        yield _name(f"route_{index}{vehicle}", customers)


def cut_name(number: int, cut: Cut, customers: int) -> str:
    if isinstance(cut, ArcCut):
        return f"arc_cut_{number}"
    if isinstance(cut, MemoryCut):
        return _name(f"memory_cut_{number}", cut.customers)
    inside = np.flatnonzero(members(mask_array([cut.mask], customers), customers)[0])
    return _name(f"set_cut_{number}_hits_{cut.hits}", inside.tolist())


def format_lp(lp: NamedLp) -> str:
    lines = ["Minimize", f" cost: {_sum(lp.costs, lp.columns)}", "Subject To"]
    for name, row, lower, upper in zip(lp.rows, lp.block, lp.row_lower, lp.row_upper, strict=True):
        side = f"= {lower:.17g}" if lower == upper else f">= {lower:.17g}" if lower > -np.inf else f"<= {upper:.17g}"
        lines.append(f" {name}: {_sum(row, lp.columns)} {side}")
    limits = zip(lp.columns, lp.lower, lp.upper, strict=True)
    lines += [
        "Bounds",
        *(f" {lower:.17g} <= {name} <= {upper:.17g}" for name, lower, upper in limits if upper < np.inf),
    ]
    return "\n".join([*lines, "End", ""])


def _name(stem: str, customers: Sequence[int]) -> str:
    return f"{stem}_of_{'_'.join(map(str, customers))}"[:LONGEST_NAME]


def _sum(coefficients: Floats, names: Sequence[str]) -> str:
    terms = [f"{coefficients[index]:+.17g} {names[index]}" for index in np.flatnonzero(coefficients).tolist()]
    lines = (" ".join(terms[start : start + TERMS_PER_LINE]) for start in range(0, len(terms), TERMS_PER_LINE))
    return "\n  ".join(lines) or f"0 {names[0]}"
