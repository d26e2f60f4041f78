"""How long a large report takes to open in Chromium: python benchmarks/report_page.py [STOPS]"""

import csv
import math
import shutil
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np
from playwright.sync_api import sync_playwright

import fairvrp_kit as fk

STOPS_PER_VAN = 80
OPENINGS = 5
# The second frame comes once the first has been painted.
UNTIL_PAINTED = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(performance.now()))))"


def write_town(path: Path, stops: int, slots: bool = False) -> None:
    """Villages round a depot, with the columns that drivers get. With `slots`, every other stop has a window."""
    stream = np.random.default_rng(stops)
    villages = stream.normal((52.09, 5.12), (0.03, 0.07), (9, 2))
    points = villages[stream.integers(9, size=stops)] + stream.normal(0, (0.009, 0.015), (stops, 2))
    with path.open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["id", "name", "lat", "lon", "demand", "service", "address", "phone", "window"])
        table.writerow(["D", "Depot", 52.09, 5.12, "", "", "Dock Road 1", "030 000 0000", ""])
        for number, (lat, lon) in enumerate(points.round(5).tolist(), start=1):
            details = f"Mill Lane {number}", f"030 000 {number:04}"
            window = ("8:00-12:00", "", "10:00-14:00", "")[number % 4] if slots else ""
            table.writerow([f"A{number:04}", f"Customer {number}", lat, lon, 1, 4, *details, window])


def seconds_to_open(report: Path) -> list[float]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        seconds = []
        for _ in range(OPENINGS):
            page = browser.new_page()  # with a cache of its own
            page.goto(report.as_uri())
            seconds.append(page.evaluate(UNTIL_PAINTED) / 1000)
            page.close()
        return seconds


def main(stops: int = 2000) -> None:
    with TemporaryDirectory() as name:
        table, report = Path(name, "town.csv"), Path(name, "report.html")
        write_town(table, stops)
        keys = {"balance": "duration", "speed": "30km/h", "depart": "8:00", "time_limit": 15}
        vans = math.ceil(stops / STOPS_PER_VAN)
        fk.solve(table, vehicles=vans, capacity=STOPS_PER_VAN + 10, output_dir=name, **keys)
        seconds = seconds_to_open(report)
        size = report.stat().st_size / 10**6
    print(f"{stops} stops, {size:.1f} MB: opens in {median(seconds):.2f} s, and in {max(seconds):.2f} s at worst")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
