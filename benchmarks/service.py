"""The suite that times the service and its desk, on loopback."""

import csv
import json
import sys
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np
import psutil

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from browser import chromium
from serving import Service, paste_drivers, serving

WARM_REQUESTS, MOVES = 20, 9
REQUESTS, CLIENTS = 200, 8
STOPS, DRIVERS = 250, 10
SETTLING_SECONDS = 8  # for workers to warm up
# From a click until the frame after that which shows what it leads to.
UNTIL_SHOWN = """([button, outcome]) => new Promise(done => {
    const started = performance.now();
    const finish = () => done(performance.now() - started);
    const look = () => requestAnimationFrame(document.querySelector(outcome) ? finish : look);
    document.querySelector(button).click();
    look();
})"""

Figures = Iterator[tuple[str, float]]


def megabytes(service: Service) -> float:
    return sum(each.memory_info().rss for each in (psutil.Process(service.process.pid), *service.workers())) / 10**6


def warm_request(service: Service, request: dict) -> Figures:
    seconds = []
    for _ in range(WARM_REQUESTS):
        started = time.perf_counter()
        assert service.call("POST", "/", request).status == 200
        seconds.append(time.perf_counter() - started)
    yield "request_median", median(seconds)
    yield "request_worst", max(seconds)


def under_load(service: Service, request: dict) -> Figures:
    """The worker that has been busiest is killed halfway. A second round, with its successor, shows any leak."""
    before = {worker: worker.cpu_times().user for worker in service.workers()}

    def send(number: int) -> tuple[int, int]:
        if number == REQUESTS // 2:
            max(before, key=lambda worker: worker.cpu_times().user - before[worker]).kill()
        reply = service.call("POST", "/", request)
        return reply.status, reply.json["code"]

    yield "megabytes_before", megabytes(service)
    started = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as clients:
        replies = Counter(clients.map(send, range(REQUESTS)))
        yield "load_seconds", time.perf_counter() - started
        yield "answered", replies[200, 0]
        yield "refused", replies[500, 1] + replies[503, 1]
        time.sleep(SETTLING_SECONDS)
        yield "megabytes_after", megabytes(service)
        list(clients.map(send, range(REQUESTS, 2 * REQUESTS)))
    yield "megabytes_later", megabytes(service)


def write_town(path: Path) -> None:
    """Villages round a depot, with the columns that drivers get, and a window at every other stop."""
    stream = np.random.default_rng(STOPS)
    villages = stream.normal((52.09, 5.12), (0.03, 0.07), (9, 2))
    points = villages[stream.integers(9, size=STOPS)] + stream.normal(0, (0.009, 0.015), (STOPS, 2))
    with path.open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["id", "name", "lat", "lon", "demand", "service", "address", "phone", "window"])
        table.writerow(["D", "Depot", 52.09, 5.12, "", "", "Dock Road 1", "030 000 0000", ""])
        for number, (lat, lon) in enumerate(points.round(5).tolist(), start=1):
            details = f"Mill Lane {number}", f"030 000 {number:04}"
            window = ("8:00-12:00", "", "10:00-14:00", "")[number % 4]
            table.writerow([f"A{number:04}", f"Customer {number}", lat, lon, 1, 4, *details, window])


def on_the_desk(service: Service, place: Path) -> Figures:
    write_town(place / "town.csv")
    with chromium() as browser, browser.new_page() as page:
        page.set_default_timeout(120_000)
        page.goto(service.url)
        page.set_input_files("#file", place / "town.csv")
        page.wait_for_selector("#map")
        paste_drivers(page, [(f"Driver {number}", "7:30", "18:00", "30", "32") for number in range(1, DRIVERS + 1)])
        page.wait_for_selector("text=Ready to plan")
        yield "first_plan", page.evaluate(UNTIL_SHOWN, ["#go-plan", ".days"]) / 1000
        page.wait_for_selector(".busy .fair, .verdict.fair")
        page.evaluate("document.querySelector('#stop')?.click()")
        page.wait_for_selector("#print")
        seconds = []
        for move in range(MOVES):
            page.locator(".give").nth(move * STOPS // MOVES).dispatch_event("click")
            seconds.append(page.evaluate(UNTIL_SHOWN, [".takers button", ".comparison"]) / 1000)
            page.click("#undo")
            page.wait_for_selector("#print")
        yield "move_median", median(seconds)
        yield "move_worst", max(seconds)


def measured(data: Path) -> list[dict]:
    request = json.loads((data / "vroom" / "example_2.json").read_text())
    with TemporaryDirectory() as folder, serving(cwd=Path(folder)) as service:
        service.wait_until_healthy()
        time.sleep(SETTLING_SECONDS)
        figures = [*warm_request(service, request), *under_load(service, request), *on_the_desk(service, Path(folder))]
    return [{name: round(figure, 3) for name, figure in figures}]
