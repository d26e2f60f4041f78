"""Measure suites, and write their figures into the manual: python benchmarks/run.py DATA SUITE...

DATA is the folder of instances that docs/benchmarks.md describes. `headline` stands for the suites behind the README.
"""

import os
import platform
import re
import sys
import time
from pathlib import Path

import days
import experiments
import peers
import planted
import proofs
import service
import tables
import whole_days
from cases import each, measure
from rows import save

HEADLINE = {
    "first_run": proofs.first_run,
    "paper_cases": each(proofs.paper_cases, measure),
    "exact_peer": each(proofs.smallest_cases, peers.beside_compact_peer),
    "public": each(proofs.public, measure),
    "bounds": each(proofs.bounds, measure),
    "solomon": each(proofs.solomon, measure),
    "heuristic_peer": each(proofs.too_large, peers.beside_routing_peer),
    "small_days": each(days.small_days, peers.beside_duration_peer),
    "towns": each(days.towns, peers.beside_duration_peer),
    "long_routes": each(days.long_routes, measure),
}
SUITES = HEADLINE | {
    "certificates": each(proofs.certified_cases, proofs.certified),
    "least_travel": each(days.least_travel, days.with_minimum),
    "smallest_days": each(days.smallest_days, peers.beside_enough_peer),
    "busy_days": each(days.busy_days, peers.beside_vroom),
    "published_days": each(whole_days.published_days, peers.beside_pyvrp),
    "small_whole_days": each(whole_days.small_whole_days, measure),
    "large_whole_days": each(whole_days.large_whole_days, whole_days.with_detours),
    "tight": each(planted.tight_days, measure),
    "service": service.measured,
    "table1": experiments.table1,
    "lifting": experiments.lifting,
    "measures": experiments.measures,
}


def run_headline(data: Path) -> None:
    started = time.perf_counter()
    for name, suite in HEADLINE.items():
        save(name, suite(data))
    machine = {
        "processor": re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[1],
        "cores": os.cpu_count(),
        "python": platform.python_version(),
        "minutes": round((time.perf_counter() - started) / 60),
    }
    save("machine", [machine])


if __name__ == "__main__":
    names = sys.argv[2:]
    if not names or not {"headline", *SUITES}.issuperset(names):
        sys.exit(f"{__doc__}\nThe suites are: headline, {', '.join(SUITES)}.")
    for name in names:
        if name == "headline":
            run_headline(Path(sys.argv[1]))
        else:
            save(name, SUITES[name](Path(sys.argv[1])))
    tables.rewrite_pages()
