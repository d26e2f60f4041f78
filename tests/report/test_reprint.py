"""The list of sheets to print again, the names of their files, and reports that are not in force."""

import csv
import re
import shutil

import pytest
from command import stored
from handouts import town

import fairvrp_kit as fk
from fairvrp_kit.formats.results.sheet_files import sheet_file
from report.test_output_folder import break_the_disk, end_with

DRIVERS = ["Ада", "李雷", "Chen"]
KEYS = {"fleet": [{"name": name} for name in DRIVERS], "speed": "30km/h", "depart": "8:00", "balance": "duration"}
ORDER = {"address": "1 Mill Lane", "phone": "+31 30 234 5678", "door code": "1234", "notes": "Ring", "latest": "17:00"}
STOPS = town(6, **{header: ["", cell] for header, cell in ORDER.items()})


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    fk.solve(STOPS, output_dir=folder, **KEYS)
    return folder


@pytest.fixture
def today(first_run, tmp_path):
    return shutil.copytree(first_run, tmp_path / "today")


def again(folder, stops=STOPS, **keys):
    return fk.solve(stops, **KEYS | {"output_dir": folder, "baseline": folder, "max_moves": 0} | keys)


def marks_on_sheets(folder):
    sheets = {driver: (folder / sheet_file(driver)).read_text("utf-8") for driver in DRIVERS}
    return {driver: re.search(r'class="mark".*?<b>(\w+)', sheet)[1] for driver, sheet in sheets.items()}


def changed(before, after):
    return [driver for driver in after if before[driver] != after[driver]]


def driver_of(stop, folder):
    return next(route["vehicle"] for route in stored(folder)["routes"] if stop in route["customers"])


def test_whichever_cell_of_an_order_changes_the_list_is_the_changed_marks(first_run, tmp_path):
    depot, order, *others = STOPS
    new = {"name": "Inn", "id": "B1", "lat": 52.0101, "lon": 4.9701, "demand": 2, "service": 26, "latest": "16:00"}
    new |= {"address": "2 Mill Lane", "phone": "+31 30 234 5679", "door code": "4321", "notes": "Knock"}
    assert new.keys() == order.keys()
    for header, cell in new.items():
        folder = tmp_path / header
        result = again(folder, [depot, order | {header: cell}, *others], baseline=first_run)
        assert result.baseline.reprint == changed(marks_on_sheets(first_run), marks_on_sheets(folder)), header
        assert driver_of(1, folder) in result.baseline.reprint, header


def test_the_same_sheets_from_another_file_need_no_printing(today, tmp_path):
    with (tmp_path / "late.csv").open("w", newline="") as file:
        table = csv.DictWriter(file, list(STOPS[0]) + [header for header in STOPS[1] if header not in STOPS[0]])
        table.writeheader()
        table.writerows(STOPS)
    assert "No sheet has changed." in again(today, tmp_path / "late.csv").notes


def test_a_result_in_memory_knows_its_marks():
    depot, order, *others = STOPS
    first = fk.solve(STOPS, **KEYS)
    second = fk.solve([depot, order | {"door code": "9"}, *others], baseline=first, max_moves=0, **KEYS)
    assert second.baseline.reprint == [route.vehicle for route in first.routes if 1 in route.customers]


@pytest.mark.parametrize("baseline", [".", "routes.csv"])
def test_a_stop_moved_by_hand_lists_who_lost_it_and_who_got_it(baseline, today, tab):
    rows = list(csv.DictReader((today / "routes.csv").read_text("utf-8-sig").splitlines()))
    rows[0]["vehicle"] = "Chen"
    with (today / "routes.csv").open("w", newline="", encoding="utf-8") as file:
        table = csv.DictWriter(file, rows[0])
        table.writeheader()
        table.writerows(rows)
    for _ in range(2):
        again(today, baseline=today / baseline)
        assert tab.show(today / "report.html").locator("#reprint a").all_inner_texts() == ["Ада", "Chen"]


def test_a_repeated_run_keeps_its_list_of_things_to_do(today, tab):
    def to_do():
        result = again(today, absent=["Ада"], max_moves=1)
        return result.moves, result.baseline, (today / "changes.csv").read_bytes()

    first = to_do()
    assert [to_do(), to_do()] == [first, first]
    page = tab.show(today / "report.html")
    assert page.locator("#reprint a").all_inner_texts() == first[1].reprint != []
    assert "Take back the sheets of: Ада." in page.inner_text("#changes")

    depot, order, *others = STOPS
    later = again(today, [depot, order | {"door code": "9"}, *others], absent=["Ада"])
    assert (later.baseline.reprint, later.baseline.take_back) == ([driver_of(1, today)], [])


def test_going_back_to_an_earlier_plan_counts_from_the_sheets_in_force(today):
    printed = marks_on_sheets(today)
    sick = again(today, absent=["Ада"])
    back = again(today, baseline=today / "set-aside/earlier-1")
    assert back.marks == printed
    assert back.baseline.reprint == ["Ада", *sick.baseline.reprint]


@pytest.mark.parametrize("error", [KeyboardInterrupt, fk.InputError])
def test_a_run_that_is_not_put_in_force_asks_for_no_printing(error, today, monkeypatch):
    if error is KeyboardInterrupt:
        end_with(monkeypatch, lambda clock: clock.interrupt())
    else:
        break_the_disk(monkeypatch, "full", 0)
    with pytest.raises(error) as ending:
        again(today, absent=["Ада"])
    (result,) = ending.value.results
    assert result.routes
    assert (result.baseline.reprint, result.baseline.take_back) == ([], [])
    assert not any("Print again" in note for note in result.notes)


def test_after_a_sick_call_a_link_opens_its_own_driver_or_nothing(today, tab):
    page = tab.show(today / "report.html")
    links = [today / link.get_attribute("href") for link in page.locator(".sheet a").all()]
    again(today, absent=["Ада"])
    assert not links[0].exists()
    assert [tab.show(link).inner_text("h1") for link in links[1:]] == DRIVERS[1:]


def test_names_that_look_alike_have_files_of_their_own():
    names = ["Ann Lee", "Ann-Lee", "ann lee", "José", "Jose", "🚚", "🚐", "../x", "宋" * 99, "宋" * 100, "सीता"]
    files = list(map(sheet_file, names))
    assert len({file.casefold() for file in files}) == len(names)
    assert all(file.count("/") == 1 and len(file.encode()) < 200 for file in files)
    assert files[-1].startswith("drivers/सीता-")


def test_a_report_that_is_not_in_force_says_so_and_leads_to_the_one_that_is(today, tab):
    again(today, absent=["Ада"])
    again(today, absent=["Ада", "Chen"])
    again(today, budget=1)
    for place in ("earlier-2", "attempt-1"):
        page = tab.show(today / "set-aside" / place / "report.html")
        assert "not in force" in tab.printed()[0]
        assert "print again" not in page.inner_text("main").lower()
        page.click("#not-in-force a")
        page.wait_for_url((today / "report.html").as_uri())
        assert page.is_hidden("#not-in-force")
        assert page.is_visible("#reprint")
