"""Serve the dashboard on a free port, and visit it with every outside request blocked."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Literal
from urllib.parse import urlsplit

from playwright.sync_api import Browser, Frame, Locator, Playwright, Request

from pages.widgets.shell.navigation import MENUS

ROOT = Path(__file__).parents[1]
#: The first plan after an install waits for the compiler.
LONG_MS = 300_000

_PAINTED = """() => {
    const canvas = window.townMap?.canvas;
    if (!canvas?.width) return 0;
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((alpha, at) => at % 4 === 3 && alpha).length;
}"""


def start_chromium(playwright: Playwright) -> Browser:
    """The one that KERBLINE_CHROMIUM names, else one on the PATH, else Playwright's own."""
    on_path = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    return playwright.chromium.launch(
        executable_path=os.environ.get("KERBLINE_CHROMIUM") or next(on_path, None)
    )


@contextmanager
def serving(environment: Mapping[str, str] | None = None, port: int = 0) -> Iterator[str]:
    """The address of `kerbline`, started as a user starts it, and stopped as the system stops it."""
    if not port:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
    command = [sys.executable, "-c", f"from solver.launch import launch; launch({port}, False)"]
    server = subprocess.Popen(command, cwd=ROOT, env=environment, stdout=subprocess.DEVNULL)
    try:
        for _ in range(1200):
            assert server.poll() is None, "the dashboard stopped as it started"
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        try:
            server.wait(90)
        except subprocess.TimeoutExpired:
            server.kill()


class BrowserVisit:
    """One browser tab. `faults` holds outside requests and script errors."""

    def __init__(
        self,
        browser: Browser,
        address: str,
        theme: Literal["light", "dark"] = "light",
        size: tuple[int, int] = (1366, 768),
    ) -> None:
        self.faults: list[str] = []
        # Outside requests go to a proxy that is not there. Intercepting them would turn off the cache.
        self._dead_end = socket.socket()
        self._dead_end.bind(("127.0.0.1", 0))
        self.context = browser.new_context(
            viewport={"width": size[0], "height": size[1]},
            color_scheme=theme,
            proxy={
                "server": f"http://127.0.0.1:{self._dead_end.getsockname()[1]}",
                "bypass": "<-loopback>,127.0.0.1",
            },
        )
        self.context.on("close", lambda _: self._dead_end.close())
        self.context.on("request", self._note)
        self.context.set_default_timeout(60_000)
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        with self.page.expect_websocket() as opened:
            self.page.goto(address)
        self.socket = opened.value

    def _note(self, request: Request) -> None:
        if urlsplit(request.url).hostname not in ("127.0.0.1", None):
            self.faults.append(request.url)

    def link(self, screen: str) -> Locator:
        """A screen's title in the navigation, with its menu opened if it is in one."""
        menu = next(name for name, titles in MENUS.items() if any(screen in one for one in titles.values()))
        if menu:
            self.page.get_by_test_id("stTopNavSection").filter(has_text=menu).first.click()
        links = self.page.get_by_test_id("stTopNavDropdownLink" if menu else "stTopNavLink")
        return links.filter(has_text=screen).first

    def open(self, screen: str) -> None:
        self.link(screen).click()
        self.settle()

    def hurry(self, effort: str = "Quick") -> None:
        self.press("Options")
        self.page.get_by_text(effort, exact=True).click()
        self.page.keyboard.press("Escape")
        self.settle()

    def download(self, label: str) -> bytes:
        with self.page.expect_download() as started:
            self.press(label)
        return started.value.path().read_bytes()

    def press(self, label: str) -> None:
        self.page.get_by_role("button", name=label).first.click()

    def sees(self, words: str, timeout: float = 60_000) -> None:
        self.page.get_by_text(words).locator("visible=true").first.wait_for(timeout=timeout)

    def settle(self) -> None:
        """Until the script has run and nothing of an earlier run is left on the screen."""
        self.page.wait_for_timeout(300)
        self.page.locator('[data-test-script-state="notRunning"]').wait_for()
        self.page.locator('[data-stale="true"]').first.wait_for(state="detached")

    def upload(self, path: Path) -> None:
        self.page.get_by_role("tab", name="Upload a map").click()
        self.page.locator("input[type=file]").set_input_files(path)

    def map(self, number: int = 0) -> Frame:
        """The map's frame, once the page has settled and something is painted on it."""
        self.settle()
        return self.painted_map(number)

    def painted_map(self, number: int = 0) -> Frame:
        frame = self.page.locator("iframe").nth(number).element_handle().content_frame()
        assert frame
        frame.wait_for_function("window.townMap?.canvas.dataset.streets")
        return frame

    def painted_pixels(self) -> int:
        return self.map().evaluate(_PAINTED)

    def pixel_of(self, lat: float, lon: float) -> tuple[float, float]:
        """Where a place lies on the page."""
        point = self.map().evaluate("at => map.latLngToContainerPoint(at)", [lat, lon])
        box = self.page.locator("iframe").first.bounding_box()
        assert box
        return box["x"] + point["x"], box["y"] + point["y"]

    def click_map(self, lat: float, lon: float) -> None:
        self.page.mouse.click(*self.pixel_of(lat, lon))
        self.settle()

    def drag_box(self, corner: tuple[float, float], opposite: tuple[float, float]) -> None:
        """With Shift held, which works whatever tool is in hand."""
        start, end = self.pixel_of(*corner), self.pixel_of(*opposite)
        self.page.mouse.move(*start)
        self.page.keyboard.down("Shift")
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=3)
        self.page.mouse.up()
        self.page.keyboard.up("Shift")
        self.settle()

    def highlighted(self, look: str = "selected") -> int:
        """How many streets and junctions the map shows with that look."""
        return self.map().evaluate(
            """look => townMap.drawing.highlights.filter(each => each.look === look)
                .reduce((sum, each) => sum + each.indexes.length + each.junctions.length, 0)""",
            look,
        )

    def view(self) -> list[float]:
        """The map's zoom, and the latitude and longitude of its centre."""
        return self.map().evaluate("[map.getZoom(), map.getCenter().lat, map.getCenter().lng]")
