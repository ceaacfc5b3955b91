"""Maps, fields and tables in Chromium. A request that leaves this computer, or a script error, fails the test."""

import json
import os

import pytest
from playwright.sync_api import expect

from benchmarks.browser import LONG_MS, ROOT, BrowserVisit, serving
from tests.osm_server import OsmServer
from tests.towns import grid, lat_lon, write_osm

pytestmark = pytest.mark.browser

#: Jinja, HTML, a JavaScript template, Markdown, a link, an icon and what st_folium renames.
ODD_NAME = "{{7*7}} {% x <img src=//x.invalid/a> ${1} **b** ![i](http://x.invalid/i) :smile: a_div $a$ -> é"

#: Records each line that the map strokes and each arrow that it fills, in the canvas's pixels.
RECORD_PAINT = """async () => {
    const context = townMap.canvas.getContext("2d"), seen = { solid: [], dotted: [], arrows: [], reverses: [] };
    let shapes = [], isFaded = false;
    const before = (name, note) => {
        const usual = context[name].bind(context);
        context[name] = (...given) => { note(...given); usual(...given); };
    };
    before("beginPath", () => (shapes = []));
    before("moveTo", (...at) => shapes.push([at]));
    before("lineTo", (...at) => shapes.at(-1).push(at));
    before("fillRect", () => (isFaded = true)); // only reverses are painted over the faded routes
    before("fill", () => seen.arrows.push(...shapes));
    before("stroke", () => {
        if (isFaded) seen.reverses.push(...shapes);
        else if (townMap.drawing.routeColours.includes(context.strokeStyle))
            seen[context.getLineDash().length ? "dotted" : "solid"].push(...shapes);
    });
    townMap.repaint();
    await new Promise(requestAnimationFrame);
    return seen;
}"""


@pytest.fixture(scope="module")
def address(chromium):
    """Each visitor has projects of their own, so every test starts on the example."""
    with (
        OsmServer(ROOT / "data" / "kotka.osm.pbf", name="Testville, Finland", country_code="fi") as server,
        serving(os.environ | server.environment | {"KERBLINE_PRIVATE": "1"}) as address,
    ):
        yield address


@pytest.fixture
def visit(chromium, address, request):
    page, theme = getattr(request, "param", ("", "light"))
    visit = BrowserVisit(chromium, f"{address}/{page}", theme)
    yield visit
    assert visit.page.get_by_test_id("stException").count() == 0
    visit.context.close()
    assert visit.faults == []


def plan(visit):
    visit.press("Plan the routes")
    visit.sees("Could it be better?", LONG_MS)


def download(visit, label):
    return visit.download(label).decode()


def trucks(visit):
    return int(visit.page.get_by_test_id("stMetricValue").first.inner_text())


@pytest.mark.parametrize("visit", [("routes", "light")], indirect=True)
def test_pan_zoom_and_download_keep_the_plan_and_the_view_and_reverses_are_drawn(visit):
    """First in the file, because a deep link as a server's first request takes a path of its own."""
    visit.hurry()
    plan(visit)
    before, first = visit.view(), download(visit, "Download the plan")
    assert json.loads(first)["trucks"] == trucks(visit)

    sent = []
    visit.socket.on("framesent", sent.append)
    visit.map().get_by_role("button", name="Zoom in").click()
    visit.settle()
    x, y = visit.pixel_of(*visit.view()[1:])
    visit.page.mouse.move(x - 200, y + 100)
    visit.page.mouse.down()
    visit.page.mouse.move(x - 120, y + 60, steps=4)
    visit.page.wait_for_timeout(200)  # or the map glides on
    visit.page.mouse.up()
    moved = visit.view()
    assert moved[0] == before[0] + 1
    assert moved[2] < before[2]
    assert sent == []

    visit.page.get_by_role("radio", name="Trip").click()
    visit.map().get_by_text("T1 #1").wait_for()
    assert visit.view() == moved
    visit.open("Set-up")
    visit.open("Routes")
    assert visit.view() == pytest.approx(moved, abs=1e-4)
    assert download(visit, "Download the plan") == first
    assert visit.painted_pixels() > 5000
    assert visit.page.locator(".js-plotly-plot").count() == 3

    assert not visit.map().evaluate(RECORD_PAINT)["reverses"]
    visit.page.get_by_text("Show reverses").click()
    visit.map().wait_for_function("townMap.scene.reverses")
    assert (
        len(visit.map().evaluate(RECORD_PAINT)["reverses"])
        == visit.map().evaluate("townMap.scene.reverses.length")
        > 0
    )


def test_from_a_name_to_routes(visit):
    assert visit.painted_pixels() > 5000
    assert "OpenStreetMap" in visit.map().locator(".leaflet-control-attribution").inner_text()
    visit.page.get_by_label("Your town or district").fill("Testville")
    visit.page.keyboard.press("Enter")
    visit.sees("This match covers")
    visit.press("Download the streets")
    visit.press("Set up depot and trucks")
    visit.sees("Click the map where your depot is")

    visit.page.mouse.click(*visit.pixel_of(60.5333, 26.9371))
    visit.sees("where every shift starts")
    visit.page.mouse.click(*visit.pixel_of(60.5378, 26.9621))
    visit.sees("Unloading (min)")
    visit.map().locator(".pin.landfill .sign").hover()
    visit.page.mouse.down()
    visit.page.mouse.move(*visit.pixel_of(60.5300, 26.9520), steps=4)
    visit.page.mouse.up()
    visit.map().wait_for_function("townMap.scene.sites[1].at[0] < 60.531")
    sites = visit.map().evaluate("townMap.scene.sites.flatMap(site => site.at)")
    assert sites == pytest.approx([60.5333, 26.9371, 60.5300, 26.9520], abs=3e-4)

    visit.page.get_by_role("tab", name="Shifts").click()
    visit.page.get_by_role("textbox", name="Collection days").fill("1")
    visit.open("Town")  # with the entry not yet confirmed
    visit.open("Set-up")
    visit.hurry()
    visit.page.get_by_role("tab", name="Shifts").click()
    visit.sees("at most 1 shift a cycle")
    visit.page.get_by_role("textbox", name="Shift limit").fill("7:00")
    plan(visit)
    visit.sees("with shifts of 7 h 00")


@pytest.mark.parametrize("visit", [("", "dark")], indirect=True)
def test_out_and_back_are_drawn_apart_with_opposite_arrows(visit, tmp_path):
    visit.upload(write_osm(tmp_path / "lane.osm", {1: (0, 0), 2: (400, 0)}, {1: ((1, 2), {})}))
    visit.sees("Set up depot and trucks")
    visit.hurry()
    visit.open("Routes")
    plan(visit)
    assert visit.map().evaluate("document.body.dataset.theme") == "dark"
    seen = visit.map().evaluate(RECORD_PAINT)
    (collecting,), (driving,) = seen["solid"], seen["dotted"]
    eastward, westward = sorted((collecting, driving), key=lambda line: line[0][0])
    assert eastward[0][0] < eastward[-1][0]
    assert westward[0][0] > westward[-1][0]
    assert eastward[0][1] - westward[0][1] > 4  # each keeps to its right
    pointing = {(round(tip[1]), tip[0] > corner[0]) for tip, corner, *_ in seen["arrows"]}
    assert pointing == {(round(eastward[0][1]), True), (round(westward[0][1]), False)}


def test_names_from_a_map_or_a_user_stay_text(visit, tmp_path):
    places, roads = grid(3, 3, 200)
    ways = {way: (given["nodes"], {"name": ODD_NAME}) for way, given in enumerate(roads, 1)}
    visit.upload(write_osm(tmp_path / "[a](b) `c` {{7}}.osm", places, ways))
    visit.press("Set up depot and trucks")
    visit.sees("Set up [A](B) `C` {{7}}")
    visit.page.get_by_role("radio", name="Landfill").click()
    visit.page.mouse.click(*visit.pixel_of(*lat_lon(400, 100)))
    for label in ("Closes (24-hour clock)", "Landfill"):
        visit.page.get_by_role("textbox", name=label).fill(ODD_NAME)
        visit.page.keyboard.press("Enter")
        visit.settle()
    assert visit.map().locator(".pin.landfill .name").text_content() == ODD_NAME
    refusal = visit.page.get_by_test_id("stAlertContentError")
    assert ODD_NAME in refusal.inner_text().replace("\u2060", "")
    assert refusal.locator("a, img, strong").count() == 0
    visit.page.mouse.move(*visit.pixel_of(*lat_lon(300, 400)))
    assert visit.map().locator(".tip .title").text_content() == ODD_NAME
    visit.open("Costs")
    tab = visit.page.get_by_role("tab", name="{{7*7}}")
    assert tab.inner_text().replace("\u2060", "") == ODD_NAME


def test_a_reload_finds_the_running_search_and_another_visitor_does_not(visit, chromium):
    visit.hurry("Thorough")
    visit.press("Plan the routes")
    visit.sees("Best so far", LONG_MS)
    visit.page.reload()
    visit.press("Stop")
    visit.sees("Could it be better?")
    visit.press("Options")
    expect(visit.page.get_by_role("radio", name="Thorough")).to_be_checked()
    stranger = BrowserVisit(chromium, visit.page.url)
    stranger.sees("is not among yours")
    stranger.context.close()


def test_containers_by_clicks_and_kerbs_by_a_box(visit):
    visit.hurry()
    visit.open("Containers")
    for place in ((60.5333, 26.9471), (60.5300, 26.9520), (60.5340, 26.9560), (60.5300, 26.9520)):
        visit.click_map(*place)
    visit.sees("Sites (2)")
    visit.press("Plan the week")
    visit.sees("2 of 2", LONG_MS)
    assert visit.map().evaluate("townMap.scene.groups.length") == 1 and visit.painted_pixels() > 3000

    visit.open("Sweepers")
    visit.drag_box((60.535, 26.945), (60.530, 26.955))
    assert visit.highlighted() > 5
    assert visit.map().evaluate("getSelection().toString()") == ""
    visit.press("Plan the sweeping")
    visit.sees("Kerb swept")
    assert visit.map().evaluate("townMap.scene.groups[0].name") == "Sweeper 1"


def test_a_table_is_edited_in_place_and_a_spreadsheet_replaces_it(visit, tmp_path):
    visit.open("Sweepers")
    table = visit.page.get_by_test_id("stDataFrame").first.bounding_box()
    visit.page.mouse.dblclick(table["x"] + 80, table["y"] + 52, delay=50)
    visit.page.locator(".gdg-input").fill("Market day")
    visit.page.keyboard.press("Enter")
    expect(visit.page.get_by_role("combobox", name="Period")).to_have_value("Market day")

    (tmp_path / "kerbs.csv").write_text("Period;From;Until;Street;Side\nNight;22:00;1:00;Kirveenkatu;N\n")
    visit.page.get_by_text("Kerbs", exact=True).first.click()
    visit.page.locator("input[type=file]").set_input_files(tmp_path / "kerbs.csv")
    visit.press("Use its 1 row")
    visit.sees("kerbs.csv is in use")
    assert visit.highlighted("second") > 0
