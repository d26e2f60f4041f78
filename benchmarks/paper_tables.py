"""The tables of docs/benchmarks/paper.md."""

from functools import partial
from itertools import product

from figures import Table, is_proved, mean, mean_seconds, paired, share
from rows import load

BUDGETS = ("101%", "105%", "110%")
# The paper's Table 1 at each budget: cases proved out of 20, mean nodes, and mean seconds.
PUBLISHED = {
    (15, "postprocessing"): ((19, 250, 4), (15, 304, 7), (6, 193, 6)),
    (15, "cuts"): ((20, 227, 4), (20, 299, 7), (20, 406, 16)),
    (15, "cuts_lifting"): ((20, 222, 4), (20, 277, 7), (20, 276, 11)),
    (20, "postprocessing"): ((17, 275, 25), (8, 364, 39), (3, 360, 41)),
    (20, "cuts"): ((20, 225, 21), (20, 471, 54), (20, 1660, 247)),
    (20, "cuts_lifting"): ((20, 187, 19), (20, 386, 56), (20, 968, 159)),
    (25, "postprocessing"): ((13, 772, 356), (6, 698, 271), (3, 1113, 504)),
    (25, "cuts"): ((20, 713, 333), (20, 2049, 760), (15, 3838, 1616)),
    (25, "cuts_lifting"): ((20, 627, 299), (20, 1189, 468), (16, 2668, 1310)),
}
LIFTED_ALGORITHMS = ("paper", "paper_local_cuts", "paper_tight_boxes", "paper_detour", "cuts_lifting")


def _table1(customers: int) -> Table:
    yield "Budget", "Algorithm", "LB", "UB", "Optimal", "Nodes", "Seconds", "Time ratio", "Faster on"
    for (place, budget), algorithm in product(enumerate(BUDGETS), ("postprocessing", "cuts", "cuts_lifting", "window")):
        runs = partial(load, "table1", instance=f"n{customers}_", budget=budget)
        rows = runs(algorithm=f"{algorithm}$")
        effort = [share(map(is_proved, rows)), mean(rows, "nodes"), mean_seconds(rows)]
        if published := PUBLISHED.get((customers, algorithm)):
            effort = [f"{ours} *({theirs:,})*" for ours, theirs in zip(effort, published[place], strict=True)]
        compared = ("", "") if algorithm == "cuts" else paired(rows, runs(algorithm="cuts$"), "seconds")
        yield budget, f"`{algorithm}`", mean(rows, "lower_bound", 2), mean(rows, "objective", 2), *effort, *compared


table1_15, table1_20, table1_25 = (partial(_table1, customers) for customers in (15, 20, 25))


def lifting() -> Table:
    yield "Algorithm", "Cuts", "Proved", "Nodes", "Cuts added", "Seconds", "Node ratio", "Fewer nodes on"
    kinds = {"plain": "tsp_path", "forward": "tsp_forward", "both": "tsp_backward"}
    for algorithm, (kind, last) in product(LIFTED_ALGORITHMS, kinds.items()):
        runs = partial(load, "lifting", algorithm=f"{algorithm}$")
        rows = runs(settings=rf".*{last}\]")
        effort = share(map(is_proved, rows)), mean(rows, "nodes"), mean(rows, "cuts"), mean_seconds(rows)
        if kind == "plain":
            yield f"`{algorithm}`", kind, *effort, "", ""
        else:
            yield "", kind, *effort, *paired(rows, runs(settings=".*tsp_path"), "nodes")
