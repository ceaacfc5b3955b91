"""A new user's way to a council brief, in Chromium and with no internet.

Set KERBLINE_SHOTS to a folder to keep a picture of each screen on the way.
"""

import csv
import html
import json
import os
import re
from pathlib import Path

import pytest

from benchmarks.browser import LONG_MS, ROOT, BrowserVisit, serving
from pages.widgets.shell.navigation import SCREENS
from solver.model.geometry import point_along
from solver.streets.read import read_streets

pytestmark = pytest.mark.browser

LAPTOP, PROJECTOR = (1366, 768), (1920, 1080)
COUNT_CLICKS = "window.clicks = 0; addEventListener('pointerdown', () => window.clicks++, true)"
DEPOT, LANDFILL = (60.5333, 26.9371), (60.5378, 26.9621)


def look(visit, name):
    """Nothing has failed, no map is blank, and nothing runs off the side."""
    visit.settle()
    if visit.page.get_by_test_id("stCustomComponentV1").count():
        assert visit.painted_pixels() > 1000
    if folder := os.environ.get("KERBLINE_SHOTS"):
        visit.page.wait_for_timeout(1000)
        visit.page.screenshot(path=Path(folder, f"{visit.page.viewport_size['width']}-{name}.png"))
    assert visit.page.get_by_test_id("stException").count() == 0 and visit.faults == []
    assert visit.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")


def brief(visit):
    visit.open("What-if")
    visit.press("Compare shift lengths")
    visit.sees("Brief the council", LONG_MS)
    visit.press("Brief the council")
    return visit.download("PDF")


def crews(visit):
    """The day and truck of each street that is collected."""
    return {
        step["street"]: (shift["day"], shift["truck"])
        for shift in json.loads(visit.download("Download the plan"))["shifts"]
        for step in shift["steps"]
        if step["kind"] == "collect"
    }


def trucks(visit):
    return int(visit.page.get_by_test_id("stMetricValue").first.inner_text())


def reprice_present_and_compare(visit):
    """The sweep's figures reach the files, the brief, the presentation and a comparison."""
    page = visit.page
    visit.open("What-if")
    rows = list(csv.DictReader(visit.download("Download the figures").decode().splitlines()))
    limits = [int(row["shift_min"]) for row in rows]
    assert [minutes for minutes in limits if minutes % 30 == 0] == [390, 420, 450, 480, 510, 540]
    today = limits.index(450)

    visit.open("Costs")
    page.get_by_role("textbox", name="Currency").fill("gbp")
    page.keyboard.press("Enter")
    page.get_by_test_id("stMetricValue").filter(has_text="GBP").first.wait_for()
    visit.settle()
    page.get_by_role("textbox", name="Contracted day").fill("6:00")  # confirmed by the click on the download
    (costs,) = csv.DictReader(visit.download("Download the figures").decode().splitlines())
    assert float(costs["overtime"]) > 10_000
    visit.sees(f"GBP {float(costs['expected_cost']):,.0f}")
    visit.open("Risk")
    visit.sees("Along the sweep")

    visit.open("Council")
    recommended = page.locator("strong", has_text=re.compile("^(Choose|Keep) ")).inner_text()
    assert "GBP" in recommended
    assert recommended.split(". ")[0] in html.unescape(visit.download("HTML").decode())
    assert visit.download("PDF").startswith(b"%PDF")

    visit.press("Present")
    visit.sees("the baseline that the others")
    frame = visit.map()
    for _ in limits[today + 1 :]:
        page.get_by_role("slider").press("ArrowRight")
    visit.sees("9 h 00 needs")
    frame.wait_for_function("trucks => townMap.scene.groups.length === trucks", arg=int(rows[-1]["trucks"]))
    assert trucks(visit) == int(rows[-1]["trucks"]) < int(rows[0]["trucks"])
    visit.press("Leave")

    visit.open("Routes")
    visit.press("Pin as the baseline")
    for _ in range(2):  # a point that was clicked before opens again
        visit.open("What-if")
        page.locator(".js-plotly-plot").first.locator(".scatterlayer .point").last.click(force=True)
        visit.sees("with shifts of 9 h 00")
        assert trucks(visit) == int(rows[-1]["trucks"])
    visit.sees("This plan needs")
    visit.open("Compare")
    visit.sees("change crew")
    maps = [visit.map(side).evaluate("townMap.scene.groups.length") for side in (0, 1)]
    assert maps == [int(rows[today]["trucks"]), int(rows[-1]["trucks"])]


def test_from_the_example_to_a_brief_in_six_clicks_then_every_screen_and_a_presentation(chromium, tmp_path):
    with serving(os.environ | {"KERBLINE_HOME": str(tmp_path)}) as address:
        visit = BrowserVisit(chromium, address, "dark", PROJECTOR)
        visit.sees("Homes, estimated")
        visit.hurry()
        visit.page.evaluate(COUNT_CLICKS)
        assert brief(visit).startswith(b"%PDF")
        assert visit.page.evaluate("clicks") <= 6
        for name, title in SCREENS.items():
            if name != "present":
                visit.open(title.split("  ")[-1])
                look(visit, name)
        reprice_present_and_compare(visit)
        look(visit, "two-plans")
        visit.context.close()


def test_an_uploaded_town_keeps_its_narrow_street_and_its_moved_street_over_a_restart(chromium, tmp_path):
    environment = os.environ | {"KERBLINE_HOME": str(tmp_path)}
    streets = read_streets(ROOT / "data" / "kotka.osm.pbf")
    with serving(environment) as address:
        visit = BrowserVisit(chromium, address, "light", LAPTOP)
        visit.hurry()
        visit.upload(ROOT / "data" / "kotka.osm.pbf")
        visit.press("Set up depot and trucks")
        visit.sees("Click the map where your depot is")
        visit.click_map(*DEPOT)
        visit.click_map(*LANDFILL)
        look(visit, "own-set-up")

        narrow = max(
            (one for one in streets.streets if one.name == "Kirveenkatu"), key=lambda one: one.metres
        )
        visit.open("Edit streets")
        visit.click_map(*point_along(narrow.points))
        visit.page.get_by_role("tab", name="Which trucks").click()
        visit.page.get_by_role("textbox", name="Width limit").fill("2")
        visit.press("Apply")
        look(visit, "own-narrow")
        visit.press("Plan the routes")
        visit.sees("Could it be better?", LONG_MS)
        look(visit, "own-routes")
        before = crews(visit)
        assert narrow.id not in before

        moved = max((streets.by_id[key] for key in before), key=lambda one: one.metres)
        visit.open("Edit routes")
        visit.click_map(*point_along(moved.points))
        visit.page.get_by_role("combobox", name="To the shift").click()
        visit.page.get_by_role("option", name="A new shift on day 4").click()
        visit.settle()
        visit.press("Move")
        visit.sees("Undo: the move")
        look(visit, "own-moved")
        visit.context.close()

    with serving(environment) as address:
        visit = BrowserVisit(chromium, f"{address}/routes", "light", LAPTOP)
        after = crews(visit)
        assert [key for key in before if after[key] != before[key]] == [moved.id] and narrow.id not in after
        visit.open("Council")
        assert visit.download("PDF").startswith(b"%PDF")
        look(visit, "own-council")
        visit.open("Routes")
        assert crews(visit) == after
        visit.context.close()
