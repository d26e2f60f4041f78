"""A summary as Markdown and as LaTeX."""

import re
from collections.abc import Iterator, Mapping, Sequence

from fairvrp_kit.sweeps.means import Mean
from fairvrp_kit.sweeps.runs import Row

Table = list[list[str]]  # the headings, and then the rows

_CASES = {"customers": "n", "budget": "Budget", "algorithm": "Algorithm", "settings": "Settings"}
_MEANS = {
    "lower_bound": "LB",
    "upper_bound": "UB",
    "gap_percent": "Gap (%)",
    "seconds": "Time (s)",
    "seconds_sd": "SD (s)",
    "shifted_seconds": "SGM (s)",
    "cpu_seconds": "CPU (s)",
    "nodes": "Nodes",
    "cuts": "Cuts",
    "optimal": "Optimal",
    "failed": "Failed",
    "unfinished": "Unfinished",
}
_COMPARISON = {
    "against": "Against",
    "pairs": "Pairs",
    "time_ratio": "Time ratio",
    "node_ratio": "Node ratio",
    "wins": "Wins",
    "losses": "Losses",
}
_ONLY_IF_ANY = "settings", "failed", "unfinished"
_LATEX_ESCAPES = str.maketrans(
    {char: f"\\{char}" for char in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
)


def markdown(summary: Sequence[Row]) -> str:
    tables = filter(None, (_table(summary, _MEANS), _compared(summary)))
    return "\n".join([*map(_markdown, tables), *_legend(summary)])


def latex_files(summary: Sequence[Row]) -> dict[str, str | None]:
    """One table to a file, with the legend as a comment, for the user's caption."""
    legend = "".join(f"% {line}" for line in _legend(summary))
    tables = {"summary.tex": _table(summary, _MEANS), "comparison.tex": _compared(summary)}
    return {name: _latex(table) + legend if table else None for name, table in tables.items()}


def cross_markdown(crossed: Sequence[Row]) -> str:
    if not crossed:
        return ""
    rows = ([f"{c:+.1f}%" if isinstance(c, float) else str(c or "-") for c in row.values()] for row in crossed)
    return f"\nEach measure's best plans, against the optima of the others:\n\n{_markdown([list(crossed[0]), *rows])}"


def _compared(summary: Sequence[Row]) -> Table | None:
    rows = [row for row in summary if row["pairs"]]
    return _table(rows, _COMPARISON) if rows else None


def _table(rows: Sequence[Row], figures: Mapping[str, str]) -> Table:
    headings = {**_CASES, **figures}
    shown = [name for name in headings if name not in _ONLY_IF_ANY or any(row[name] for row in rows)]
    return [[headings[name] for name in shown], *([_cell(row, name) for name in shown] for row in rows)]


def _cell(row: Row, name: str) -> str:
    figure = row[name]
    if isinstance(figure, Mean):
        text = f"{figure.value:,.0f}" if name in ("nodes", "cuts") else f"{figure.value:,.2f}"
        if figure.runs < row["runs"]:
            text += f" ({figure.runs})"
        return f"{text}*" if figure.is_cut_short else text
    if isinstance(figure, float):
        return f"{figure:,.2f}"
    if name in ("optimal", "pairs"):
        return f"{figure}/{row['runs']}"
    return "-" if figure is None else str(figure)


def _legend(summary: Sequence[Row]) -> Iterator[str]:
    if any(row["pairs"] for row in summary):
        yield "A ratio is a geometric mean over the pairs. A proof wins, else the clearly quicker or the better plan.\n"
    if any(row["cut_short"] for row in summary):
        yield "A mean with * includes runs that a limit cut short, as they stood.\n"
    if any(isinstance(cell, Mean) and cell.runs < row["runs"] for row in summary for cell in row.values()):
        yield "A count in brackets says that only so many of the runs have the figure.\n"


def _markdown(table: Table) -> str:
    """A star at a cell's end opens no emphasis."""
    header, *rows = ([re.sub(r"([|<&\\]|\*(?!$))", r"\\\1", cell) for cell in row] for row in table)
    return "".join(f"| {' | '.join(line)} |\n" for line in (header, ["---"] * len(header), *rows))


def _latex(table: Table) -> str:
    header, *rows = (" & ".join(cell.translate(_LATEX_ESCAPES) for cell in row) + r" \\" for row in table)
    columns = "".join("l" if name in ("Algorithm", "Settings", "Against") else "r" for name in table[0])
    lines = [rf"\begin{{tabular}}{{{columns}}}", r"\toprule", header, r"\midrule", *rows, r"\bottomrule"]
    return "\n".join([*lines, r"\end{tabular}", ""])
