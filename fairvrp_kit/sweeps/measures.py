"""For a sweep over `objective`: how far each measure's optimum is from the optimum of each other."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from fairvrp_kit.sweeps.records import RunRecord
from fairvrp_kit.sweeps.runs import Row


def cross_table(records: Sequence[RunRecord], results: Sequence[Mapping[str, Any]]) -> list[Row]:
    """A row for each measure minimised. A cell is the per cent by which its plans exceed that column's optima, summed
    over the cases in which every measure is proved.
    """
    cases: dict[object, dict[str, Mapping[str, float]]] = defaultdict(dict)
    for record, result in zip(records, results, strict=True):
        others = {key: value for key, value in record.settings.items() if key != "objective"}
        if result.get("status") == "optimal" and result.get("measures"):
            case = record.instance, record.algorithm, record.budget, *sorted(others.items())
            cases[case][str(result["config"]["objective"])] = result["measures"]
    minimised = {name for case in cases.values() for name in case}
    complete = [case for case in cases.values() if case.keys() == minimised]
    if len(minimised) < 2 or not complete:
        return []
    columns = [name for name in next(iter(complete[0].values())) if name in minimised]

    def excess(row: str, column: str) -> float | None:
        ours, least = (sum(case[name][column] for case in complete) for name in (row, column))
        return round(100 * (ours / least - 1), 6) if least else None

    return [
        {"minimised": row, **{column: excess(row, column) for column in columns}, "cases": len(complete)}
        for row in (*columns, *sorted(minimised - set(columns)))
    ]
