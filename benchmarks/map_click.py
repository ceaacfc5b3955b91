"""How long the Set-up map takes to answer a click, in Chromium, on a town of 20,000 streets.

python -m benchmarks.map_click [--map FILE] [--clicks N]
"""

import argparse
import os
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.browser import LONG_MS, BrowserVisit, serving, start_chromium
from benchmarks.grid import write_grid
from benchmarks.results import record_row

SIDE = 101  # junctions each way, which makes 20,200 streets
ANSWER = "click to the pin in its new place"
_ZOOM_STEP = """async () => {
    const start = performance.now();
    map.setZoom(map.getZoom() + 1, { animate: false });
    for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame);
    return (performance.now() - start) / 1000;
}"""


def measure(visit: BrowserVisit, path: Path, clicks: int) -> dict[str, list[float]]:
    visit.upload(path)
    visit.sees("Set up depot and trucks", LONG_MS)
    visit.open("Set-up")
    frame = visit.map()
    print(f"{frame.evaluate('townMap.drawing.streets.length'):,} streets")
    x, y = visit.pixel_of(*visit.view()[1:])
    answered, checked = [], []
    for click in range(clicks):
        tool = visit.page.get_by_role("radio", name="Depot", exact=True)
        if not tool.is_checked():  # each click uses up the choice
            tool.click()
            visit.settle()
        frame.evaluate("window.before = JSON.stringify(townMap.scene.sites)")
        start = time.perf_counter()
        visit.page.mouse.click(x - 40 - 15 * click, y + 30 * (-1) ** click)
        frame.wait_for_function("JSON.stringify(townMap.scene.sites) !== before")
        answered.append(time.perf_counter() - start)
        visit.settle()
        checked.append(time.perf_counter() - start)
    return {
        ANSWER: answered,
        "click to a new check of what trucks can reach": checked,
        "one step of zoom": [frame.evaluate(_ZOOM_STEP) for _ in range(3)],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--map", type=Path, help="a map file to use in place of the grid")
    parser.add_argument("--clicks", type=int, default=7)
    arguments = parser.parse_args()
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(os.environ | {"KERBLINE_HOME": folder}) as address,
        sync_playwright() as playwright,
    ):
        path = arguments.map or write_grid(Path(folder) / "grid.osm.pbf", SIDE)
        timings = measure(BrowserVisit(start_chromium(playwright), address), path, arguments.clicks)
    for what, seconds in timings.items():
        print(f"{what}: median {statistics.median(seconds):.2f} s, slowest {max(seconds):.2f} s")
    if not arguments.map:
        median = statistics.median(timings[ANSWER])
        measured = f"{median:.2f} s, the median of {arguments.clicks} clicks"
        record_row(
            "A click on the map, 20,200 streets", "answered in about a second", measured, median <= 1.25
        )


if __name__ == "__main__":
    main()
