"""Entries reach the scenario exactly, and a wrong one is explained and loses nothing."""

from dataclasses import replace

import pytest
from pydantic import BaseModel

from pages.session import contents
from pages.widgets import fields
from solver.model.scenario import Scenario
from solver.projects.record import TownMap
from tests.pages.gridville import planned
from tests.towns import lat_lon, site


def leaves(value, address=()):
    """The address of every single setting in a scenario."""
    if isinstance(value, BaseModel):
        return {leaf for name, part in value for leaf in leaves(part, (*address, name))}
    if isinstance(value, tuple) and value:
        return leaves(value[0], (*address, 0))
    return {address}


def test_every_setting_of_the_model_has_a_field(app, project, monkeypatch):
    project.add("junctions", site((100, 100), kg=50))
    tied, held = set(), fields._held
    monkeypatch.setattr(fields, "_held", lambda project, at: tied.add(at) or held(project, at))
    app.app.session_state["truck_0_more"] = True
    project.add("vehicle_classes", {"name": "Van", "costs": {"energy": "electric"}})
    project.enter(("edits", "streets"), [{"street": "1-2", "by_hand": True}], "Edits")
    project.enter(("methods", "preferences"), [{"vehicle_class": "Van"}], "List")
    for rule in ("spread", "target", "load"):
        project.enter(("even_days", "rule"), rule, "Rule")
        app.open("set_up")
    for energy in ("electric", "diesel"):
        project.enter(("vehicle_classes", 0, "costs", "energy"), energy, "Runs on")
        app.open("costs")
    app.open("risk").open("streets").open("methods")
    on_the_map = {("junctions", 0, "lat"), ("junctions", 0, "lon"), ("junctions", 0, "imported_from")}
    on_the_town_screen = {(name,) for name in ("name", "streets", "place", "centre", "radius_km")}
    edits = ("streets", "turns", "area", "turning_places", "hazards")
    on_their_own_screens = (("street_file",), ("names",), *(("edits", key) for key in edits))
    rest = {at for at in leaves(project.scenario) - tied if not {at[:1], at[:2]} & {*on_their_own_screens}}
    assert rest == on_the_map | on_the_town_screen


def test_switching_units_back_and_forth_changes_nothing(app, project):
    before = project.scenario
    app.app.session_state["truck_0_more"] = True
    app.open("set_up").enter("radio", "Units", "US")
    assert app.widget("text_input", "Payload (lb)").value == "6613.87"
    app.enter("text_input", "Trucks available", 4).enter("radio", "Units", "Metric")
    assert app.widget("text_input", "Payload (kg)").value == "3000"
    assert project.scenario == before.replace(vehicle_classes=[before.vehicle_classes[0].replace(count=4)])


def test_a_us_entry_comes_back_as_it_was_typed(app, project):
    app.open("set_up").enter("radio", "Units", "US").enter("text_input", "Payload", 22_000)
    assert project.scenario.vehicle_classes[0].payload_kg == pytest.approx(9979.03214)
    app.enter("radio", "Units", "Metric").open("town").open("set_up").enter("radio", "Units", "US")
    assert app.widget("text_input", "Payload").value == "22000"


@pytest.mark.parametrize(
    ("kind", "label", "typed", "reason"),
    [
        ("text_input", "Shift limit", "7.30", '"7.30" could mean 7:30 or 7:18. Write one of those.'),
        ("text_input", "Shift limit", "0:15", "A shift of 0:15 leaves no time to work"),
        ("text_input", "Truck type", "", "This cannot be left empty."),
        ("text_input", "In shifts over", "", "This cannot be left empty."),
        ("text_input", "Payload", "-5", "Enter at least 1 kg."),
        ("text_input", "Payload", "", "This cannot be left empty."),
        ("text_input", "Collection days", "2.5", "Enter a whole number."),
    ],
)
def test_a_wrong_entry_is_explained_kept_and_blocks_planning(app, project, kind, label, typed, reason):
    before = project.scenario
    app.open("set_up").enter(kind, label, typed).open("routes")
    assert app.widget("button", "Plan the routes").disabled
    assert label in app.said("warning")
    app.open("set_up")
    assert reason in app.said("error")
    assert app.widget(kind, label).value == typed
    app.press("Put back")
    assert project.scenario == before
    assert not app.said("error")
    assert not app.widget("button", "Plan the routes").disabled


def test_limits_are_given_in_the_users_units(app):
    app.open("set_up").enter("radio", "Units", "US").enter("text_input", "Payload", 500_000)
    assert "Enter at most 220,462.262 lb." in app.said("error")


def test_an_entry_is_taken_once_the_value_that_it_clashed_with_changes(project):
    project.enter(("shift",), "0:15", "Shift limit")
    assert project.scenario.shift == "7:30"
    project.enter(("depot_start_min",), 0, "Before leaving")
    assert (project.scenario.shift, project.refusals) == ("0:15", {})


def test_a_held_entry_follows_its_row_when_an_earlier_one_is_removed(project):
    project.add("landfills", site((0, 200), name="Tip"))
    project.enter(("landfills", 1, "closes"), "soon", "Closes")
    project.remove("landfills", project.scenario.landfills[0])
    assert [landfill.name for landfill in project.scenario.landfills] == ["Tip 2"]
    assert list(project.refusals) == [("landfills", 0, "closes")]


def test_truck_types_are_added_with_usual_sizes_up_to_the_models_limit(app, project):
    app.open("set_up").press("Mini truck")
    assert project.scenario.vehicle_classes[1].gross_t == 3.5
    for _ in range(11):
        app.workspace.add("vehicle_classes", {"name": "Mini truck"})
    assert "There can be at most 12." in app.run().said("error")
    assert Scenario.from_dict(dict(project.scenario)).vehicle_classes[-1].name == "Mini truck 11"


def test_the_town_is_surveyed_again_only_after_a_change_that_matters(app, monkeypatch):
    calls, survey = [], contents.survey
    monkeypatch.setattr(contents, "survey", lambda *given: calls.append(1) or survey(*given))
    app.open("town").open("set_up").enter("text_input", "Shift limit", "8:00").open("routes").open("town")
    assert len(calls) == 1
    app.open("set_up").enter("text_input", "Weighed total", 9).open("town")
    assert (len(calls), app.figure("Waste a cycle")) == (2, "9.0 t")


def test_plans_that_differ_only_in_tidiness_are_listed_together(app, project):
    for tidiness in (10, 0):
        project.enter(("tidiness",), tidiness, "Tidiness")
        project.set_plan(planned(project, method="nearest"))
        app.open("routes")
    tried = next(table.value for table in app.app.dataframe if "Slider" in table.value)
    assert list(tried) == ["Slider", "Tidiness", "Hours", "Trucks"]
    assert (list(tried["Slider"]), list(tried["Trucks"])) == ([0, 10], [2, 2])


def test_the_containers_on_the_map_are_added_once(app, project):
    streets = replace(project.town.streets, containers=(("Glass", *lat_lon(100, 100)),))
    project.change("the map", town=TownMap("Gridville", streets))
    app.open("containers").press("Add the 1 site").press("Add the 1 site")
    assert project.services.containers.names == ["Glass"]
