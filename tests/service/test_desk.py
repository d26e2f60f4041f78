"""A dispatcher's morning in Chromium, with a reload and a restart in the middle."""

import csv

import numpy as np
import pytest
from browser import opened
from command import run, stored
from openpyxl import load_workbook
from playwright.sync_api import expect
from serving import PATIENCE, paste_drivers, serving

MONDAY, TUESDAY = "2027-05-03", "2027-05-04"
MARKUP = "<img src=x onerror=alert(1)>"
DRIVERS = ["Ada", "Bram", "Chen", "=Dina & <b>Co</b>"]


def export(path, numbers):
    """Orders for the depot in row 0, with a column that could be a limit."""
    places = np.random.default_rng(0).uniform((52.06, 5.07), (52.12, 5.17), (max(numbers) + 1, 2)).round(4).tolist()
    rows = [["id", "name", "lat", "lon", "demand", "service", "Max height"]]
    for number in numbers:
        order = [f"F{number}", MARKUP if number == 1 else f"Shop {number}"]
        rows.append([*order, *places[number], 3, 5, 2.1 + number % 2] if number else ["", "Depot", *places[0]])
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


class Dispatcher:
    def __init__(self, tab, service, day):
        tab.allow(service.url)
        self.page = tab.page
        self.page.set_default_timeout(1000 * PATIENCE)
        self.page.goto(f"{service.url}/?day={day}")

    def settle(self):
        self.page.wait_for_selector("body[data-search='']:not(.waiting)")

    def click(self, selector):
        self.page.click(selector)
        self.settle()

    def sees(self, text, where="#status"):
        expect(self.page.locator(where)).to_contain_text(text, timeout=1000 * PATIENCE)

    def drop(self, path, as_late=False):
        self.page.set_input_files("#file", path)
        if as_late:
            self.page.click("dialog [value=late]")

    def sets_vans(self, capacity):
        paste_drivers(self.page, [(name, "7:45", "13:00", "", capacity, "1") for name in DRIVERS])
        self.settle()

    def prints(self):
        """The drivers on the pages."""
        with self.page.expect_popup() as opening:
            self.page.click("#print")
        with opening.value as sheets:
            sheets.wait_for_load_state()
            drivers = sheets.locator("h1").all_inner_texts()
        self.sees("Print all sheets again", "#print")
        return drivers


def drivers_by_stop(folder):
    return {name: route["vehicle"] for route in stored(folder)["routes"] for name in route["names"]}


@pytest.mark.slow
def test_one_morning(browser, tab, tmp_path):
    monday, orders = tmp_path / "days" / MONDAY, export(tmp_path / "orders.csv", range(13))
    with serving("threads=1", "time_limit=600", cwd=tmp_path) as service:
        desk = Dispatcher(tab, service, MONDAY)
        take_in_orders_and_drivers(desk, orders, tmp_path)
        desk.click("#go-plan")
        desk.sees("All 12 stops planned, with 4 drivers")
        assert desk.prints() == DRIVERS
        move_stops(desk, monday)
        with opened(browser) as second:
            change_in_two_tabs(desk, Dispatcher(second, service, MONDAY))

    with serving("threads=1", "time_limit=600", cwd=tmp_path, port=service.port) as service:
        desk.page.reload()
        desk.sees("All 12 stops planned")
        take_late_orders_and_a_sick_call(desk, monday, export(tmp_path / "late.csv", [13, 14]))
        desk = Dispatcher(tab, service, TUESDAY)
        plan_the_next_day(desk, export(tmp_path / "next.csv", range(91)), monday)
        lose_a_search(desk, service, monday.with_name(TUESDAY))

    assert not tab.requests
    assert load_workbook(monday / "drivers.xlsx").active["A5"].data_type == "s"
    tables = (
        f"instance={MONDAY}.xlsx",
        "fleet=drivers.xlsx",
        "columns=columns.yaml",
        "speed=30km/h",
        "absent=[Chen]",
    )
    assert "The plan passes" in run("task=verify", "solution=.", "unserved=allow", *tables, cwd=monday).stdout


def take_in_orders_and_drivers(desk, orders, folder):
    desk.sees("No orders yet")
    desk.drop(orders)
    desk.sees("Max height", ".question")
    desk.page.click(".question button >> nth=-1")
    desk.sees("Who drives today?")
    assert desk.page.locator("[data-header=demand]").input_value() == "demand"

    (folder / "letter.csv").write_text("Dear Ada,\nthere are no orders in here.\n")
    desk.drop(folder / "letter.csv")
    desk.page.click("dialog [value=all]")
    desk.sees("letter.csv", "#message")
    desk.sees("orders.csv", ".drop")

    desk.sets_vans("15")
    desk.sees("12 stops for 4 drivers")
    for hour, status in (("teatime", "Under Drivers, for Ada"), ("13:00", "Ready to plan")):
        desk.page.fill(".roster [name=latest] >> nth=0", hour)
        desk.page.keyboard.press("Tab")
        desk.sees(status)


def move_stops(desk, folder):
    page, before = desk.page, drivers_by_stop(folder)
    giver = before[MARKUP]
    taker = min(
        (route for route in stored(folder)["routes"] if route["vehicle"] != giver), key=lambda route: route["load"]
    )["vehicle"]

    # Dragged in the list, until the van is too full.
    page.click(f".days tbody:nth-child({DRIVERS.index(giver) + 1}) .opens")
    others = [stop for stop, driver in before.items() if driver != giver]
    for number in range(len(DRIVERS)):
        if DRIVERS[number] != giver:
            page.click(f"#opens-{number}")
    moves = 0
    while not page.locator(".fault").count():
        line = page.locator(".days li", has=page.get_by_text(others[moves], exact=True))
        line.locator("time").drag_to(page.locator(f"#opens-{DRIVERS.index(giver)}"))
        desk.sees(f"{others[moves]} goes to {giver}")
        moves += 1
    assert not page.locator("#keep, #print").count()
    for _ in range(moves):
        desk.click("#undo")
    desk.sees("All 12 stops planned")

    # By keyboard, on the map.
    page.locator("#find").fill("onerror")
    page.keyboard.press("Enter")
    for _ in range(1 + [name for name in DRIVERS if name != giver].index(taker)):
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    desk.sees(f"{MARKUP} goes to {taker}")
    assert set(page.locator(".comparison tbody th").all_inner_texts()) == {giver, taker}
    page.reload()
    desk.sees(f"{MARKUP} goes to {taker}")
    assert drivers_by_stop(folder) == before
    desk.click("#keep")
    assert drivers_by_stop(folder) == before | {MARKUP: taker}
    desk.sees(f"{giver} → {taker}", "#changes")
    assert set(desk.prints()) == {giver, taker}

    page.locator("#enough").fill("13")
    desk.sees("any amount", "#allowed")
    desk.click("#go-plan")
    assert (stored(folder)["enough"], drivers_by_stop(folder)[MARKUP]) == (1440, taker)
    desk.sees("Before", "#trades")
    desk.prints()


def change_in_two_tabs(first, second):
    first.click("text=Unpin all")
    second.page.click("#go-plan")
    second.sees("changed in another tab", "#message")
    assert not second.page.locator("text=Unpin all").count()


def take_late_orders_and_a_sick_call(desk, folder, late):
    before = drivers_by_stop(folder)
    desk.sets_vans("60")
    desk.drop(late, as_late=True)
    desk.sees("2 stops without a driver")
    desk.click("#keep")
    after = drivers_by_stop(folder)
    assert before.items() < after.items()
    assert set(desk.prints()) == {after[stop] for stop in after.keys() - before.keys()}

    desk.page.click(".tabs >> text=Drivers")
    desk.click(".roster [type=checkbox] >> nth=2")
    desk.click("#keep")
    kept = {stop: driver for stop, driver in after.items() if driver != "Chen"}
    after = drivers_by_stop(folder)
    assert kept.items() < after.items()
    desk.sees("Take back: Chen.", "#changes")

    desk.sets_vans("9")
    desk.sees("above the capacity 9")
    desk.page.select_option("#max_moves", "")
    desk.click("#go-plan")
    desk.sees("There is no plan")
    assert drivers_by_stop(folder) == after
    desk.click("#cure-1")
    desk.sees("5 stops left over", "#waiting")


def plan_the_next_day(desk, orders, monday):
    """Its columns are known, its drivers are Monday's, and its search is stopped."""
    desk.drop(orders)
    desk.sees("90 stops for 4 drivers")
    desk.sets_vans("")
    desk.click("#leaves_over")
    desk.page.locator("#enough").fill("0")
    desk.page.click("#go-plan")
    desk.sees("best plan so far")
    desk.click("#stop")
    tuesday = stored(monday.with_name(TUESDAY))
    assert tuesday["status"] == "feasible"
    assert len(tuesday["marks"]) == 4
    shifts = {route["vehicle"]: route["shift"] for route in stored(monday)["routes"]}
    assert tuesday["routes"][0]["carried"] == pytest.approx(shifts["Ada"])


def lose_a_search(desk, service, folder):
    before = stored(folder)
    desk.page.click("#go-plan")
    desk.sees("best plan so far")
    max(service.workers(), key=lambda worker: worker.cpu_percent(interval=0.3)).kill()  # the one that searches
    desk.sees("The search has failed")
    assert stored(folder) == before
