"""In Chromium, only what the user does changes a project: not slow scripts, a restart or a double click."""

import os
import re
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks.browser import LONG_MS, BrowserVisit, serving
from pages.session import examples
from pages.session.autosave import Autosave
from solver import planning
from solver.model.work import Budget
from solver.projects import ProjectSaver, ProjectStore
from solver.studies.options.option import Option
from tests.pages.gridville import gridville
from tests.towns import lat_lon

pytestmark = pytest.mark.browser

WIDGET_SCRIPTS = re.compile(r"/(TextInput|Selectbox|Multiselect|Checkbox|Slider)\.[\w-]+\.js")


class Stored:
    """A project on disk, as the dashboard finds and leaves it."""

    def __init__(self, home, project):
        self.store = ProjectStore(home)
        autosave = Autosave(self.store)
        autosave.save(project)
        self.id = autosave.saver(project).id

    def visit(self, chromium, address, screen):
        return BrowserVisit(chromium, f"{address}/{screen}?project={self.id}")

    @property
    def record(self):
        return ProjectSaver(self.store, self.id).load().record


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("entries")


@pytest.fixture(scope="module")
def address(chromium, home):
    with serving(os.environ | {"KERBLINE_HOME": str(home)}) as address:
        yield address


def tab(visit, name):
    visit.page.get_by_role("tab", name=name).click()
    visit.settle()


def test_slow_fields_escape_and_a_stray_click_change_nothing(chromium, address, home):
    project = gridville()
    project.enter(("waste", "total_kg"), 5500, "")
    project.enter(("vehicle_classes", 0, "count"), 4, "")
    project.enter(("landfills", 0, "closes"), "15:00", "")
    stored = Stored(home, project)
    visit, waiting = stored.visit(chromium, address, "projects"), []
    page = visit.page
    visit.settle()
    page.route(WIDGET_SCRIPTS, lambda route: waiting.append(route))
    page.goto(f"{address}/set_up?project={stored.id}")
    for name in ("Trucks", "Waste"):
        tab(visit, name)
    assert waiting and page.get_by_role("textbox").count() == 0
    for route in waiting:
        route.continue_()
    total = page.get_by_role("textbox", name="Weighed total")
    expect(total).to_have_value("5.5")
    total.press("Escape")
    total.fill("9")
    total.press("Escape")
    expect(total).to_have_value("5.5")
    tab(visit, "Places")
    visit.click_map(*lat_lon(100, 150))
    visit.sees("Drag a pin to move it")
    assert stored.record.scenario == project.scenario

    tab(visit, "Waste")
    total.fill("17,5")
    total.press("Enter")
    visit.sees("Undo: weighed total")
    assert stored.record.scenario.waste.total_kg == 17_500
    visit.press("Undo")
    expect(total).to_have_value("5.5")
    page.get_by_role("radio", name="Depot").click()
    visit.click_map(*lat_lon(100, 150))
    visit.sees("Undo: moving the depot")
    expect(page.get_by_role("radio", name="Depot")).not_to_be_checked()
    visit.press("Undo")
    visit.settle()
    assert (stored.record.scenario, visit.faults) == (project.scenario, [])
    visit.context.close()


def test_a_double_click_deletes_one_scenario_and_undo_brings_it_back(chromium, address, home):
    project = gridville()
    streets = project.town.streets
    plan = planning.plan(project.scenario, streets, Budget(iterations=500, threads=1))
    for name in ("one", "two", "three", "four"):
        project.save(Option(project.scenario, plan, streets=streets), name)
    stored = Stored(home, project)
    visit = stored.visit(chromium, address, "compare")
    visit.map()
    visit.page.get_by_role("button", name="Stop").wait_for(state="detached")
    visit.page.get_by_role("button", name="Delete").first.hover()
    for clicks in (1, 2):  # so slowly that the next scenario's button is there for the second
        visit.page.mouse.down(click_count=clicks)
        visit.page.mouse.up(click_count=clicks)
        visit.sees("Undo: deleting")
        visit.settle()
    assert [one.name for one in stored.record.saved] == ["two", "three", "four"]
    visit.press("Undo")
    expect(visit.page.get_by_role("button", name="Redo")).to_be_enabled()
    assert [one.name for one in stored.record.saved] == ["one", "two", "three", "four"]
    visit.context.close()


def test_a_restart_saves_the_best_plan_so_far_and_replays_no_click(chromium, tmp_path):
    stored = Stored(tmp_path, examples.open_example("kotka"))
    environment = os.environ | {"KERBLINE_HOME": str(tmp_path)}

    def add_container(lat, lon):
        tool = visit.page.get_by_role("radio", name="Container")
        if not tool.is_checked():
            tool.click()
            visit.settle()
        visit.click_map(lat, lon)

    with serving(environment) as address:
        visit = stored.visit(chromium, address, "set_up")
        visit.map()
        add_container(60.5333, 26.9471)
        add_container(60.5300, 26.9520)
        visit.sees("Undo: adding Container")
        planner = stored.visit(chromium, address, "routes")
        planner.hurry("Thorough")
        planner.press("Plan the routes")
        planner.sees("Best so far", LONG_MS)
        planner.context.close()
    assert stored.record.result.plan.kg > 0

    with serving(environment, urlsplit(address).port):
        visit.page.get_by_role("button", name="Undo").wait_for(state="detached")
        visit.map()
        add_container(60.5340, 26.9560)
        visit.sees("Undo: adding Container")
        assert len(stored.record.scenario.junctions) == 3
        assert "was stopped" not in visit.page.inner_text("body")
        visit.context.close()
