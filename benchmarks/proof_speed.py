"""The suites for the speed of proofs from 46 customers, on one thread and on two."""

import math
import re
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from unittest.mock import patch

from cases import Case, at_best_known, measure, paper_files, public_file
from real_rounds import solomon_case

import fairvrp_kit as fk

LONG_BOUND_INSTANCES = "M-n151-k12 M-n200-k17 X-n200-k36 M-n121-k7 X-n120-k6"
# Of the cases of `bounds` whose proofs take more than five seconds. No setting was tuned on these.
SIDE_BY_SIDE = "A-n54-k7 A-n60-k9 A-n63-k10 A-n65-k9 B-n51-k7 B-n57-k9 E-n101-k14 E-n76-k8 P-n60-k10 P-n70-k10"
DOZEN = (
    "A-n48-k7 A-n53-k7 A-n55-k9 A-n60-k9 A-n63-k10 B-n52-k7 B-n56-k7 E-n76-k14 P-n50-k7 P-n55-k8 P-n60-k10 P-n65-k10"
)
IN_TURN = "auto_in_turn"


def bounds(data: Path) -> Iterator[Case]:
    for path in sorted((data / "public").glob("[ABEP]/*.vrp")):
        stops, vehicles = map(int, re.findall(r"\d+", path.stem))
        if 46 <= stops - 1 <= min(100, 11 * vehicles):
            yield at_best_known(path, "auto", 60)


def long_bounds(data: Path) -> Iterator[Case]:
    for name in LONG_BOUND_INSTANCES.split():
        yield at_best_known(public_file(data, name), "auto", 300)


def with_half_timer(case: Case) -> Case:
    """The same fleet and budget, but one driver's fair share is half that of the others."""
    capacity = fk.read(case.path).capacity
    shares = (case.keys["vehicles"] - 1, 1), (1, 0.5)
    fleet = [{"count": count, "share": share, "capacity": capacity} for count, share in shares]
    return case._replace(path=Path(f"{case.path.stem}-half"), instance=case.path, keys={"fleet": fleet})


def half_time(data: Path) -> Iterator[Case]:
    return map(with_half_timer, list(bounds(data))[4::4])


def one_thread(data: Path) -> Iterator[Case]:
    for name in SIDE_BY_SIDE.split():
        yield at_best_known(public_file(data, name), "auto", 60)._replace(threads=1)


def small_proofs(data: Path) -> Iterator[Case]:
    for customers in (15, 20, 25, 30):
        yield from (Case(path, "105%", "auto", 2, 60) for path in paper_files(data, customers))


def thread_ablations(data: Path) -> Iterator[Case]:
    for name, algorithm in product(DOZEN.split(), ("auto", "auto_no_memory_cuts", "auto_no_beside", IN_TURN)):
        yield at_best_known(public_file(data, name), algorithm, 30)


def perhaps_in_turn(case: Case) -> dict:
    """No key keeps nodes from being solved ahead of their turn."""
    if case.algorithm != IN_TURN:
        return measure(case)
    with patch("fairvrp_kit.schedule.SPECULATIVE_NODE_SECONDS", math.inf):
        return measure(case, algorithm="auto")


def bound_ablations(data: Path) -> Iterator[Case]:
    plain = [at_best_known(public_file(data, name), "auto", 30) for name in ("P-n65-k10", "E-n76-k14", "A-n60-k9")]
    cases = *plain[:2], with_half_timer(plain[2]), solomon_case(data, "R105", 100, 30)
    ablations = (f"auto_no_{part}" for part in ("bound", "tabu", "memory_cuts", "listing", "beside"))
    for algorithm, case in product(("auto", *ablations), cases):
        yield case._replace(algorithm=algorithm)
