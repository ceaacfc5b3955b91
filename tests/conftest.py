"""Fixtures for all tests: no outside requests, the optional real maps, and one browser."""

import gc
import os
import socket
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def pytest_collection_finish():
    """Modules and collected tests are never garbage, and searching them again and again is slow."""
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def _offline(tmp_path_factory):
    """Keep every test, and every process it starts, off the real map servers and the user's folders."""
    with socket.socket() as unanswered, pytest.MonkeyPatch.context() as patch:
        unanswered.bind(("127.0.0.1", 0))
        address = f"http://127.0.0.1:{unanswered.getsockname()[1]}"
        patch.setenv("KERBLINE_OVERPASS_URL", f"{address}/api")
        patch.setenv("KERBLINE_NOMINATIM_URL", address)
        patch.setenv("KERBLINE_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of real maps and benchmark instances, which are other people's work and not in the project."""
    folder = Path(os.environ.get("KERBLINE_SHARED", ROOT.parent / "shared"))
    if not (folder / "osm").is_dir():
        pytest.skip(f"no real maps and instances in {folder}; set KERBLINE_SHARED to their folder")
    return folder


@pytest.fixture(scope="session")
def chromium():
    """One browser for all tests: a process can run only one Playwright at a time."""
    from playwright.sync_api import Error, expect, sync_playwright

    from benchmarks.browser import start_chromium

    expect.set_options(timeout=60_000)  # a busy computer is slow to load a widget's script
    with sync_playwright() as playwright:
        try:
            browser = start_chromium(playwright)
        except Error as error:
            if os.environ.get("CI"):
                raise
            pytest.skip(
                "no Chromium: set KERBLINE_CHROMIUM, put it on PATH, or run `playwright install chromium` "
                f"({error.message.splitlines()[0]})"
            )
        yield browser
        browser.close()
