"""The dashboard in Chromium: its start, page switches, memory over many solves, and several visitors at once.

python -m benchmarks.dashboard [--rows start switch memory visitors]
"""

import argparse
import json
import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import fmean, median

import psutil
from playwright.sync_api import Browser, sync_playwright

from benchmarks.browser import LONG_MS, BrowserVisit, serving, start_chromium
from benchmarks.catalogue import shared_folder
from pages.session.project import Project
from pages.session.state import Workspace
from pages.widgets.shell.navigation import SCREENS
from solver.files.scenario import read_scenario
from solver.planning import warm_up
from solver.projects import ProjectStore
from solver.projects.record import TownMap
from solver.streets.load import load_streets

#: From the click until the new screen's script has run and nothing of the old one is left.
_SWITCH = """async (link) => {
    const started = performance.now(), title = () => document.querySelector("h3")?.textContent, old = title();
    link.click();
    while (title() === old || !title() || document.querySelector('[data-stale="true"]')
        || !document.querySelector('[data-test-script-state="notRunning"]')) await new Promise(requestAnimationFrame);
    return (performance.now() - started) / 1000;
}"""


@contextmanager
def _served(town: str = "", **environment: str) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as home:
        if town:
            scenario = read_scenario(shared_folder() / "scenarios" / f"{town}.toml")
            workspace = Workspace(Project(TownMap(town, load_streets(scenario)), scenario))
            workspace.autosave.store = ProjectStore(Path(home))
            workspace.save()
        with serving(os.environ | {"KERBLINE_HOME": home} | environment) as address:
            yield address


def start(browser: Browser) -> str:
    times = []
    for _ in range(3):
        started = time.perf_counter()
        with _served() as address:
            visit = BrowserVisit(browser, address)
            visit.sees("Homes, estimated")
            visit.painted_map()
            times.append(time.perf_counter() - started)
            visit.context.close()
    return f"from the command to the first screen with its map: {', '.join(f'{one:.1f}' for one in times)} s"


def switch(browser: Browser) -> str:
    with _served("newport") as address:
        visit = BrowserVisit(browser, f"{address}/routes")
        visit.press("Plan the routes")
        visit.sees("Could it be better?", LONG_MS)
        titles = [title for name, title in SCREENS.items() if name != "present"]
        rounds = []
        for _ in range(2):
            times = {}
            for title in titles:
                visit.page.wait_for_timeout(700)
                times[title] = visit.link(title.split("  ")[-1]).evaluate(_SWITCH)
            rounds.append(times)
        visit.context.close()
    return "; ".join(
        f"{which} visit: median {median(times.values()):.2f} s, slowest "
        + ", ".join(f"{title} {times[title]:.2f} s" for title in sorted(times, key=times.__getitem__)[:-4:-1])
        for which, times in zip(("first", "second"), rounds, strict=True)
    )


def memory(browser: Browser) -> str:
    with _served() as address:
        visit, sizes = BrowserVisit(browser, f"{address}/routes"), []
        (server,) = (one for one in psutil.Process().children() if "solver.launch" in " ".join(one.cmdline()))
        visit.hurry()
        for _ in range(50):
            visit.open("Set-up")
            visit.press("Plan the routes")
            visit.sees("Routes for")
            visit.settle()
            visit.page.get_by_role("button", name="Stop").first.wait_for(state="detached")
            sizes.append(server.memory_info().rss / 2**20)
        visit.context.close()
    means = (f"{fmean(sizes[at : at + 10]):.0f}" for at in range(0, 50, 10))
    return f"MB, the mean of each ten solves: {', '.join(means)}"


def visitors(browser: Browser) -> str:
    """Each has a shift limit of their own, and switches screens while all five searches run."""
    with _served(KERBLINE_PRIVATE="1") as address:
        visits = {hours: BrowserVisit(browser, f"{address}/set_up") for hours in range(5, 10)}
        for hours, visit in visits.items():
            visit.hurry("Thorough")
            visit.page.get_by_role("tab", name="Shifts").click()
            visit.page.get_by_role("textbox", name="Shift limit").fill(f"{hours}:00")
        for visit in visits.values():
            visit.press("Plan the routes")
        for visit in visits.values():
            visit.sees("Best so far")
        times = [
            visit.link(title).evaluate(_SWITCH) for title in ("Town", "Routes") for visit in visits.values()
        ]
        busy = sum(visit.page.get_by_role("button", name="Stop").count() > 0 for visit in visits.values())
        longest_h: list[float] = []
        for hours, visit in visits.items():
            visit.sees(f"with shifts of {hours} h 00", LONG_MS)
            shifts = json.loads(visit.download("Download the plan"))["shifts"]
            longest_h.append(max(shift["seconds"] for shift in shifts) / 3600)
            assert longest_h[-1] <= hours + 0.1, (hours, longest_h)
            assert not visit.faults, visit.faults
            visit.context.close()
        # Plans leave time free for heavy days, so it is their order that shows each visitor to have their own.
        assert longest_h == sorted(set(longest_h)), longest_h
    return f"each got their own plan; switches took {median(times):.1f} s, at most {max(times):.1f} s; {busy} solving"


def main() -> None:
    rows = {row.__name__: row for row in (start, switch, memory, visitors)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", nargs="+", choices=rows, default=[*rows])
    names = parser.parse_args().rows
    warm_up()
    with sync_playwright() as playwright:
        browser = start_chromium(playwright)
        for name in names:
            print(f"{name}: {rows[name](browser)}", flush=True)


if __name__ == "__main__":
    main()
