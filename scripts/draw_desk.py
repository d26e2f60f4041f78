"""Take the pictures of docs/guides/desk.md: python scripts/draw_desk.py"""

import io
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Page

from fairvrp_kit.formats.bundled import bundled

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests"))
from browser import chromium  # noqa: E402
from serving import paste_drivers, serving  # noqa: E402

SETTLED = "body[data-search='']:not(.waiting)"


def take(page: Page, name: str) -> None:
    page.mouse.move(0, 0)
    page.evaluate("document.activeElement.blur()")
    page.wait_for_timeout(500)
    shot = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    shot.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        ROOT / "docs" / "images" / f"{name}.png", optimize=True
    )


def click(page: Page, selector: str) -> None:
    page.click(selector)
    page.wait_for_selector(SETTLED)


def morning(page: Page, orders: Path) -> None:
    header, depot, *rows = (bundled("instances") / "florist.csv").read_text().splitlines()
    rows = [f"{row},{2.1 if number % 5 else 3.4}" for number, row in enumerate(rows)]
    orders.write_text("\n".join([f"{header},Max height", f"{depot},", *rows]))
    page.set_input_files("#file", orders)
    page.wait_for_selector(".question")
    take(page, "desk-orders")

    page.click(".question button >> nth=-1")
    page.wait_for_selector("text=Who drives today?")
    paste_drivers(page, [(name, "7:45", "13:00", "", "25") for name in ("Ada", "Bram", "Chen", "Dina", "Emil")])
    click(page, "#go-plan")
    with page.expect_popup():
        click(page, "#print")
    page.click("#opens-1")
    page.click(".open .give >> nth=-1")
    click(page, ".takers button >> nth=0")
    page.evaluate("update({ route: null })")
    take(page, "desk")

    click(page, "#undo")
    page.click(".tabs >> text=Drivers")
    click(page, ".roster [type=checkbox] >> nth=2")
    click(page, "#keep")
    take(page, "desk-changes")


if __name__ == "__main__":
    with TemporaryDirectory() as folder, serving("speed=25km/h", cwd=folder) as service, chromium() as browser:
        tab = browser.new_page()
        tab.set_viewport_size({"width": 1280, "height": 720})
        tab.set_default_timeout(120_000)
        tab.goto(f"{service.url}/?day=2027-05-04")
        morning(tab, Path(folder, "orders.csv"))
