"""A new user's way to a council brief, in Chromium and with no internet.

Set KERBLINE_SHOTS to a folder to keep a picture of each screen on the way.
"""

import json
import os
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


def test_from_the_example_to_a_brief_in_six_clicks_and_then_every_screen(chromium, tmp_path):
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
