"""Serve the dashboard on a free port, and visit it with every outside request blocked."""

import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

ROOT = Path(__file__).parents[2]
#: The first plan after an install waits for the compiler.
LONG_MS = 300_000

_PAINTED = """() => {
    const canvas = window.townMap?.canvas;
    if (!canvas?.width) return 0;
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((alpha, at) => at % 4 === 3 && alpha).length;
}"""


@contextmanager
def serving(environment=None):
    """The address of `kerbline`, started as a user starts it."""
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
            server.wait(20)
        except subprocess.TimeoutExpired:
            server.kill()


class Visit:
    """One laptop-sized browser tab. `faults` holds outside requests and script errors."""

    def __init__(self, browser, address, theme="light"):
        self.faults = []
        self.context = browser.new_context(viewport={"width": 1366, "height": 768}, color_scheme=theme)
        self.context.route(lambda url: urlsplit(url).hostname not in ("127.0.0.1", None), self._block)
        self.context.set_default_timeout(60_000)
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        with self.page.expect_websocket() as opened:
            self.page.goto(address)
        self.socket = opened.value

    def _block(self, route):
        self.faults.append(route.request.url)
        route.abort()

    def open(self, screen):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=screen).first.click()
        self.settle()

    def press(self, label):
        self.page.get_by_role("button", name=label).first.click()

    def sees(self, words, timeout=60_000):
        self.page.get_by_text(words).locator("visible=true").first.wait_for(timeout=timeout)
        return True

    def settle(self):
        """Until the script has run and nothing of an earlier run is left on the screen."""
        self.page.wait_for_timeout(300)
        self.page.locator('[data-test-script-state="notRunning"]').wait_for()
        self.page.locator('[data-stale="true"]').first.wait_for(state="detached")

    def upload(self, path):
        self.page.get_by_role("tab", name="Upload a map").click()
        self.page.locator("input[type=file]").set_input_files(path)

    def map(self):
        """The map's frame, once something is painted on it."""
        self.settle()
        frame = self.page.locator("iframe").first.element_handle().content_frame()
        frame.wait_for_function("window.townMap?.canvas.dataset.streets")
        return frame

    def painted_pixels(self):
        return self.map().evaluate(_PAINTED)

    def pixel_of(self, lat, lon):
        """Where a place lies on the page."""
        point = self.map().evaluate("at => map.latLngToContainerPoint(at)", [lat, lon])
        box = self.page.locator("iframe").first.bounding_box()
        return box["x"] + point["x"], box["y"] + point["y"]

    def view(self):
        return self.map().evaluate("[map.getZoom(), map.getCenter().lat, map.getCenter().lng]")
