"""The drivers' sheets, on a phone and on paper."""

from datetime import date, datetime

import openpyxl
import pytest
from handouts import LUNCH, handout, town, written

import fairvrp_kit as fk
from fairvrp_kit.formats.results.sheet_files import sheet_file

ROUTES = {"Ada": [1, 2, 3], "Bram": [4, 5]}
DIALLED = {
    "030 234 5678": ["0302345678"],
    "93301234/93305678": ["93301234", "93305678"],
    "06-12345678, 030 234 5678": ["0612345678", "0302345678"],
    "06 12345678\n06 87654321": ["0612345678", "0687654321"],
    "(0)30 234 5678": ["0302345678"],
    "030/2345678": ["0302345678"],
    "(212) 555-0123": ["2125550123"],
    "01.23.45.67.89": ["0123456789"],
    "+31 (0)30 234 5678": ["+31302345678"],
    "0031 (0)30 234 5678": ["+31302345678"],
    "(+31) 030 234 5678": ["+31302345678"],
    "+39 06 1234 5678": ["+390612345678"],
    "Jan: 06 12345678 (shop)": ["0612345678"],
    "030 234 5678 ext. 12": ["0302345678;ext=12"],
    "030\u00a0234\u202f5678": ["0302345678"],
    "\u0660\u0665\u0660\u0661\u0662\u0663\u0664\u0665\u0666\u0667": ["0501234567"],
    "030 2345678, fax 030 2345679": ["0302345678"],
    # Each of these would dial a stranger.
    "93301234 93305678": [],
    "030 2345678/79": [],
    "93301234 9-17": [],
    "030 234 5678 2nd floor": [],
    "9.00-17.00": [],
    "31-03-2026": [],
    "+31 30 234": [],
    "6.12346E+11": [],
    "0612345678@example.org": [],
}


def sheet(tab, plan, folder, width=360):
    return tab.show(written(plan, folder) / sheet_file("Ada"), width)


def test_a_phone_link_dials_the_number_or_does_not_exist(tmp_path, tab):
    stops = town(len(DIALLED), Phone=["", *DIALLED], barcode=["", "0612345678"])
    page = sheet(tab, handout(stops, {"Ada": list(range(1, len(stops)))}), tmp_path)
    links = "all => all.map(cell => [cell.textContent, [...cell.children].map(link => link.href.slice(4))])"
    assert dict(page.eval_on_selector_all("li span:has-text('Phone') .cell", links)) == DIALLED
    assert page.locator("a[href^=tel]").count() == sum(map(len, DIALLED.values()))


def test_a_sheet_shows_the_break_the_pickups_and_the_depot_and_asks_for_driving(tmp_path, tab):
    stops = town(5, address=["Dock Road 1"], notes=["Load at dock 3"], pickup=[0, 0, 4], window=["", "8:00-8:30"])
    page = sheet(tab, handout(stops, ROUTES, LUNCH), tmp_path)
    start, *rows = (" ".join(row.split()) for row in page.locator("li").all_inner_texts())
    assert "address Dock Road 1 notes Load at dock 3" in start
    assert "deliver 1 window 8:00\u20138:30 takes 25 min id A001" in rows[0]
    assert page.locator("li:has(.collect) h2").all_inner_texts() == ["Shop 2"]
    assert "collect 4" in page.inner_text(".totals")
    assert page.inner_text(".break h2") == "Break of 30 min"
    google, apple = (link.get_attribute("href") for link in page.locator("nav").last.locator("a").all())
    assert google.endswith("travelmode=driving&destination=52.000000,5.000000")
    assert apple.endswith("dirflg=d&daddr=52.000000,5.000000")
    assert tab.overflow() == 0


def test_a_service_time_keeps_the_unit_of_its_column():
    stops = [{"x": 0, "y": 0}, {"x": 3, "y": 4, "service (s)": 600}]
    assert ("takes", "10 min") in handout(stops, {"Ada": [1]}).facts.task(1)


def test_every_printed_page_has_the_driver_the_date_and_the_mark(tmp_path, tab):
    plan = handout(town(45, Date=["2026-03-31"] * 46), {"Ada": list(range(1, 46))})
    sheet(tab, plan, tmp_path)
    pages = ["".join(text.split()) for text in tab.printed()]
    assert len(pages) > 2
    assert all(part in text for text in pages for part in ("Ada", "Tuesday31March2026", plan.mark(plan.days[0])))
    header = openpyxl.load_workbook(tmp_path / "routes.xlsx")["Ada"].oddHeader.left.text
    assert header.startswith(f"Ada | Tuesday 31 March 2026 | sheet {plan.mark(plan.days[0])}")


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"Delivery date": ["", "03/04/2026", "03/04/2026"]}, "03/04/2026"),
        ({"day": ["Monday"] * 3}, "Monday"),
        ({"earliest": ["", "2026-03-31 08:00"], "latest": ["", "2026-03-31 12:00"]}, "Tuesday 31 March 2026"),
        ({"Order date": ["2026-03-30"] * 3}, None),
        ({"date": ["", "2026-03-30", "2026-03-31"]}, None),
    ],
)
def test_the_date_is_known_only_where_the_table_leaves_no_doubt(columns, expected):
    assert handout(town(2, **columns), {"Ada": [1, 2]}).facts.date == expected


def test_a_sheet_keeps_its_mark_for_as_long_as_it_holds():
    def mark(stops, routes):
        plan = handout(stops, routes)
        return next(plan.mark(day) for day in plan.days if day.driver == "Bram")

    printed, without_the_first = mark(town(5), ROUTES), [stop for stop in town(5) if stop["id"] != "A001"]
    assert mark(without_the_first, {"Bram": [3, 4], "Chen": [1, 2]}) == printed
    others = [
        mark(town(5), ROUTES | {"Bram": [5, 4]}),
        mark(town(5, date=["2026-03-30"]), ROUTES),
        mark(town(5, date=["2026-03-31"]), ROUTES),
        mark(town(5, door=["", "", "", "", "12B"]), ROUTES),
    ]
    assert len({printed, *others}) == 5


def test_after_a_cancellation_only_the_sheets_to_print_again_have_a_new_mark(tmp_path, tab):
    def marks(stops, **keys):
        fleet = [{"name": name, "capacity": 3} for name in ("Ada", "Bram", "Chen")]
        fk.solve(stops, fleet=fleet, speed="30km/h", depart="8:00", output_dir=tmp_path, **keys)
        page = tab.show(tmp_path / "report.html")
        return dict(zip(*(page.locator(part).all_inner_texts() for part in (".opens", ".sheet a")), strict=True))

    depot, _, *others = town(9)
    before, after = marks(town(9)), marks([depot, *others], baseline=tmp_path, max_moves=0)
    changed = [driver for driver in before if before[driver] != after[driver]]
    assert tab.page.locator("#reprint a").all_inner_texts() == changed
    assert len(changed) == 1


@pytest.mark.parametrize("opening", ["", "Ali: "])
def test_a_door_number_in_an_arabic_note_stays_whole(opening, tmp_path, tab):
    note = opening + "الباب 12B يمين"
    page = sheet(tab, handout(town(5, notes=["", note]), ROUTES), tmp_path, width=900)
    from_left_to_right = """({ firstChild: text }) => {
        const left = index => {
            const range = new Range();
            range.setStart(text, index);
            range.setEnd(text, index + 1);
            return range.getBoundingClientRect().left;
        };
        return [...Array(text.length).keys()].sort((a, b) => left(a) - left(b)).map(at => text.data[at]).join("");
    }"""
    shown = page.locator(".cell", has_text="12B").evaluate(from_left_to_right)
    assert "12B" in shown
    assert opening or shown == f"{note[:-5:-1]} 12B {note[4::-1]}"


def test_a_workbooks_numbers_and_dates_stay_as_they_are_shown(tmp_path, tab):
    cells = {
        "phone": (612345678, "0000000000", "0612345678"),
        "mobile": (612345678, '0#" "##" "##" "##" "##', "06 12 34 56 78"),
        "tel": (302345678, "\\0#########", "0302345678"),
        "door": (42, "0000", "0042"),
        "account": (12345, "0000", "12345"),
        "value": (1200, "#,##0", "1200"),
        "ordered": (datetime(2026, 3, 30), "dd/mm/yyyy", "2026-03-30"),
        "paid": (date(2026, 3, 27), "dd/mm/yyyy", "2026-03-27"),
    }
    book = openpyxl.Workbook()
    book.active.append(["x", "y", "demand", *cells])
    book.active.append([0, 0])
    book.active.append([3, 4, 7, *(value for value, _, _ in cells.values())])
    for cell, form in zip(book.active[3][2:], ["000", *(form for _, form, _ in cells.values())], strict=True):
        cell.number_format = form
    book.save(tmp_path / "stops.xlsx")
    assert fk.solve(tmp_path / "stops.xlsx", output_dir=tmp_path).routes[0].load == 7
    page = tab.show(tmp_path / sheet_file("Route 1"))
    assert page.locator(".cell").all_inner_texts() == [shown for _, _, shown in cells.values()]
    assert page.get_attribute("a[href^=tel]", "href") == "tel:0612345678"
