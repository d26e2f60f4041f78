"""The drivers' sheets, on a phone and on paper."""

from dataclasses import replace
from datetime import date, datetime

import openpyxl
import pytest
from handouts import LUNCH, handout, town, written

import fairvrp_kit as fk
from fairvrp_kit.formats.results.sheet_files import sheet_file
from fairvrp_kit.report.facts import Facts
from fairvrp_kit.report.workbook import PAGE_WIDTH

ROUTES = {"Ada": [1, 2, 3], "Bram": [4, 5]}
DUTCH = {
    "030 234 5678": ["0302345678"],
    "06-12345678, 030 234 5678": ["0612345678", "0302345678"],
    "06 12345678\n06 87654321": ["0612345678", "0687654321"],
    "06 1234 5678": ["0612345678"],
    "(0)30 234 5678": ["0302345678"],
    "030/2345678": ["0302345678"],
    "+31 (0)30 234 5678": ["+31302345678"],
    "0031 (0)30 234 5678": ["+31302345678"],
    "+39 06 1234 5678": ["+390612345678"],
    "Jan: 06 12345678 (shop)": ["0612345678"],
    "030 234 5678 ext. 12": ["0302345678"],
    "030\u00a0234\u202f5678": ["0302345678"],
    "612345678": [],
    "9.00-17.00": [],
    "31-03-2026": [],
    "+31 30 234": [],
    "6.12346E+11": [],
    "0612345678@example.org": [],
}
AMERICAN = {
    "(212) 555-0123": ["2125550123"],
    "212-555-0187 door code 4471": ["2125550187"],
    "gate 48213377, 212-555-0187": ["2125550187"],
    "212-555-0187 #4471": ["2125550187"],
    "2125550187.0": [],
    "212-555-0187 2 dogs": [],
    "Apt 4 212-555-0187": [],
    "4471 212-555-0187": [],
}
GERMAN = {"0171 2345678": ["01712345678"], "030 2345678": ["0302345678"], "030 2345678 2 Hunde": []}
PRIVATE = [
    *("Cost price", "Credit note", "Internal notes", "Account manager phone", "Order total", "Customer since"),
    *("Precio", "Notas internas", "Custo", "Prix d'achat", "Einkaufspreis", "Zahlungshinweis", "Inkoopprijs", "Prezzo"),
]
NEEDED = [
    *("Address line 2", "Address2", "Contact name", "Delivery instructions", "Door code", "PO number", "Product"),
    *("Customer notes", "International phone", "Last name", "Invoice no"),
    *("Dirección", "Observações", "Digicode", "Lieferadresse", "Straße", "Opmerkingen", "Citofono"),
]
FROM_LEFT_TO_RIGHT = """element => {
    const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT), letters = [], range = new Range();
    for (let text; (text = texts.nextNode()); )
        for (let at = 0; at < text.length; at++) {
            range.setStart(text, at);
            range.setEnd(text, at + 1);
            const { left, width } = range.getBoundingClientRect();
            if (width) letters.push([left, text.data[at]]);
        }
    return letters.sort(([a], [b]) => a - b).map(([, letter]) => letter).join("");
}"""


def sheet(tab, plan, folder, width=360):
    return tab.show(written(plan, folder) / sheet_file("Ada"), width)


def rows_of(folder):
    """Ada's in the workbook, by header."""
    header, *rows = openpyxl.load_workbook(folder / "routes.xlsx")["Ada"].values
    return [dict(zip(header, row, strict=True)) for row in rows]


@pytest.mark.parametrize("dialled", [DUTCH, AMERICAN, GERMAN])
def test_a_phone_link_dials_the_number_or_does_not_exist(dialled, tmp_path, tab):
    stops = town(len(dialled), Phone=["", *dialled], barcode=["", "0612345678"])
    page = sheet(tab, handout(stops, {"Ada": list(range(1, len(stops)))}), tmp_path)
    links = "all => all.map(cell => [cell.textContent, [...cell.children].map(link => link.href.slice(4))])"
    assert dict(page.eval_on_selector_all("li span:has-text('Phone') .cell", links)) == dialled
    assert page.locator("a[href^=tel]").count() == sum(map(len, dialled.values()))


@pytest.mark.parametrize("asked", [None, ["cost price"]])
def test_only_what_a_driver_needs_is_on_a_sheet(asked, tmp_path, tab):
    cells = {header: f"<text {number}>" for number, header in enumerate([*NEEDED, *PRIVATE, "Remarks"])}
    stops = town(5, **{header: ["", cell] for header, cell in cells.items()})
    plan = handout(stops, ROUTES, columns={"Remarks": "none"}, sheet_columns=asked)
    page = sheet(tab, plan, tmp_path)
    expected = NEEDED + ["Cost price"] * bool(asked)
    for text in (page.text_content("body"), str(rows_of(tmp_path))):
        assert [header for header, cell in cells.items() if cell in text] == expected
    (note,) = (note for note in plan.result.notes if note.kind == "left_off_sheets")
    assert f"sheets: {', '.join(header for header in cells if header not in expected)}. " in note


def test_sheet_columns_must_name_a_column():
    with pytest.raises(fk.InputError, match=r"sheet_columns names 'Colur', but .* Did you mean 'Colour'"):
        fk.solve(town(2, Colour=["", "red"]), sheet_columns="Colur")


def test_the_workbook_has_numbers_totals_and_the_mark_and_fits_a_page(tmp_path):
    goods = {"demand chilled": [0, 2, 0.1, 0.2, 0, 0], "pickup": [0, 0, 4], "Parcels": ["", "3", "4", "", "9"]}
    texts = dict.fromkeys(("Address", "Notes", "Instructions"), ("", "a long text " * 20))
    plan = handout(town(5, **goods, **texts, **{"Box no": ["", "7"]}), ROUTES, {"capacity chilled": 9})
    _, first, *_, total = rows_of(written(plan, tmp_path))
    kinds = "demand", "demand chilled", "pickup", "Parcels", "Box no"
    assert [first[kind] for kind in kinds] == [1, 2, 0, 3, "7"]
    assert [total[kind] for kind in kinds] == [3, 2.3, 4, 7, None]
    assert f"Sheet {plan.mark(plan.days[0])}" in total
    ada = openpyxl.load_workbook(tmp_path / "routes.xlsx")["Ada"]
    printed = [cell for cell in ada[1] if cell.value not in ("lat", "lon")]
    assert ada.print_area.endswith(f"${printed[-1].column_letter}${ada.max_row}")
    assert sum(ada.column_dimensions[cell.column_letter].width for cell in printed) <= 1.1 * PAGE_WIDTH
    assert all(cell.alignment.wrap_text for cell in ada[3])
    assert ada.row_dimensions[3].height > 8 * ada.row_dimensions[4].height


def test_a_sheet_says_that_the_speed_is_assumed(tmp_path, tab):
    plan = handout(town(5), ROUTES)
    assert "assume" not in sheet(tab, plan, tmp_path).inner_text("body")
    page = sheet(tab, replace(plan, result=replace(plan.result, speed_assumed=True)), tmp_path)
    assert "Times assume a speed of 30km/h in a straight line." in page.inner_text(".totals")
    assert "assume a speed" in rows_of(tmp_path)[-1]["position"]


@pytest.mark.parametrize(("end", "word"), [("", "Back"), ("none", "Finish")])
def test_only_a_round_trip_is_back(end, word, tmp_path, tab):
    page = sheet(tab, handout(town(5), ROUTES, {"end": end}), tmp_path)
    assert page.locator("dt").all_inner_texts() == ["Leave", word]


@pytest.mark.parametrize(
    ("starts", "place", "hours"),
    [
        (0, "At location 0, before leaving", ["Start", "Break", "Back"]),
        (500, "On the way to Mill", ["Leave", "Break", "Back"]),
        (1500, "On the way to location 0", ["Leave", "Break", "Back"]),
        (2100, "At location 0, on arrival", ["Leave", "Break", "Finish"]),
    ],
)
def test_a_break_away_from_the_customers_is_shown_where_it_is(starts, place, hours, tmp_path, tab):
    rest = {"id": 1, "service": 300, "time_windows": [[starts, starts]]}
    request = {
        "vehicles": [{"id": 1, "start_index": 0, "end_index": 0, "time_window": [0, 2400], "breaks": [rest]}],
        "jobs": [{"id": 1, "description": "Mill", "location_index": 1, "service": 100}],
        "matrices": {"car": {"durations": [[0, 1000], [1000, 0]]}},
    }
    fk.solve(request, output_dir=tmp_path)
    page = tab.show(next((tmp_path / "drivers").iterdir()))
    assert page.inner_text(".break p") == place
    assert page.locator("dt").all_inner_texts() == hours
    assert any(place in str(row) for row in openpyxl.load_workbook(tmp_path / "routes.xlsx").active.values)


def test_the_stops_left_over_can_be_planned_tomorrow_as_they_are(tmp_path):
    (tmp_path / "today.csv").write_text(
        "Client;North;East;Load (kg);Window;Phone;Date\n"
        "Inn;52,01;5,02;1.250;9:00-12:00;+31 6 12345678;2026-03-30\n"
        "Depot;52,0;5,0;;;;\n"
        "Mill;52,02;5,01;2,5;9:00-10:00;;2026-03-30\n"
        "Farm;52,03;5,03;1.100,5 kg;;;2026-03-30\n"
    )
    keys = {"columns": {"lat": "North", "lon": "East"}, "speed": "30km/h", "vehicles": 1}
    fk.solve(tmp_path / "today.csv", capacity=1000, unserved="allow", output_dir=tmp_path, **keys)
    today, tomorrow = (fk.read(tmp_path / name, columns=keys["columns"]) for name in ("today.csv", "unserved.csv"))
    assert tomorrow.names == ("Depot", "Inn", "Farm")
    assert (tomorrow.demands.tolist(), tomorrow.load_unit) == ([0, 1250, 1100.5], "kg")
    assert tomorrow.coordinates.tolist() == today.coordinates[[0, 1, 3]].tolist()
    assert tomorrow.windows_of(1) == today.windows_of(1)
    facts = Facts(fk.solve(tmp_path / "unserved.csv", **keys), tomorrow)
    assert (facts.date, facts.details(1)) == (None, [("Phone", "+31 6 12345678")])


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
@pytest.mark.parametrize("digits", ["12B", "050 123 4567", "+972 50-234-5678", "\u0660\u0665\u0660 \u0661\u0662\u0663"])
def test_groups_of_digits_keep_their_order_in_arabic(opening, digits, tmp_path, tab):
    text = f"{opening}الباب {digits} يمين"
    stops = town(5, name=["Depot", f"{text}."], notes=["", text], phone=["", text])
    page = sheet(tab, handout(stops, ROUTES), tmp_path, width=900)
    shown = [each.evaluate(FROM_LEFT_TO_RIGHT) for each in page.locator("h2, .cell").filter(has_text="يمين").all()]
    assert [digits in each for each in shown] == [True] * 3
    assert opening or shown[1] == f"{text[:-5:-1]} {digits} {text[4::-1]}"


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
    assert fk.solve(tmp_path / "stops.xlsx", output_dir=tmp_path, sheet_columns=[*cells]).routes[0].load == 7
    page = tab.show(tmp_path / sheet_file("Route 1"))
    assert page.locator(".cell").all_inner_texts() == [shown for _, _, shown in cells.values()]
    assert page.get_attribute("a[href^=tel]", "href") == "tel:0612345678"
