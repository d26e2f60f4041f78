"""The figures of the README, and of the first screen of docs/benchmarks.md."""

from statistics import median

from day_tables import peers_excess
from figures import Table, is_optimal, is_proved, mean_seconds, median_open_gap, numbers, range_of_mean, share
from proof_tables import groups
from rows import Row, load


def machine() -> str:
    (row,) = load("machine")
    where = "{cores} cores of an {processor}, with Python {python}".format_map(row)
    return f"One run of {row['minutes']} minutes gave these figures, on {where}."


def headline_proofs() -> Table:
    yield "Cases", "Proved", "With the minimum distance", "Mean seconds", "Median gap of the rest"
    for name, rows in groups().items():
        yield name, share(map(is_optimal, rows)), share(map(is_proved, rows)), mean_seconds(rows), median_open_gap(rows)


def headline_peers() -> Table:
    yield "Cases", "fairvrp-kit", "A peer"
    yield _beside_cp_sat(load("exact_peer"))
    yield _beside_pyvrp("days", load("small_days"))
    yield _beside_pyvrp("towns", load("towns"))
    yield _beside_or_tools(load("heuristic_peer"))
    rows = load("long_routes")
    yield _cases("rounds", rows), f"A range of at most {max(map(range_of_mean, rows)):.1%} of the mean route", "-"
    cold, warm = numbers(load("first_run"), "seconds")
    yield "The demo, as a whole command", f"{warm:.0f} s, and {cold:.0f} s the first time, when it compiles", "-"


def _cases(kind: str, rows: list[Row], more: str = "") -> str:
    sizes = (f"{size:,.0f}" for size in sorted({min(numbers(rows, "stops")), max(numbers(rows, "stops"))}))
    return f"{len(rows)} {kind} of {' to '.join(sizes)} stops{more}"


def _beside_cp_sat(rows: list[Row]) -> tuple[str, str, str]:
    peers_proofs = share(float(row["peer_bound"]) >= float(row["peer_range"]) for row in rows)
    ours = f"{share(map(is_proved, rows))} proved, in {mean_seconds(rows)} s each"
    return _cases("of the paper's cases", rows), ours, f"CP-SAT: {peers_proofs} proved in {rows[0]['time_limit']} s"


def _beside_pyvrp(kind: str, rows: list[Row]) -> tuple[str, str, str]:
    ours = f"A range of at most {max(map(range_of_mean, rows)):.1%} of the mean workload, "
    ours += f"in a median of {median(numbers(rows, 'seconds')):.0f} s; {share(map(is_optimal, rows))} proved"
    planned = [row for row in rows if row["peer_travel"]]
    theirs = f"PyVRP with a limit on duration: a median range of {median(numbers(planned, 'peer_range_of_mean')):.1%}, "
    theirs += f"for {median(map(peers_excess, planned)):+z.1%} driving"
    theirs += f"; no plan for {len(rows) - len(planned)}" * (len(planned) < len(rows))
    return _cases(kind, rows, ", with no optional key"), ours, theirs


def _beside_or_tools(rows: list[Row]) -> tuple[str, str, str]:
    ratios = [float(row["objective"]) / float(row["peer_range"]) for row in rows]
    ours = (
        f"The smaller range on {share(ratio < 1 for ratio in ratios)}; in the median {median(ratios):.2f} of the peer's"
    )
    return _cases("public instances", rows), ours, "OR-Tools, on the same range and budget"
