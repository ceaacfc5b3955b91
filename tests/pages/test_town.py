"""The Town screen: the examples, a search against the stand-in servers, and a file."""

import pytest

from pages.session import examples
from pages.session.jobs import loading
from pages.session.project import Project
from solver.model.errors import DownloadError
from solver.model.work import Budget
from solver.projects.record import TownMap
from solver.streets.area import circle
from tests.osm_server import OsmServer
from tests.studies.shift_sweep import sweep
from tests.towns import grid, lat_lon, road, scenario, site, town, write_osm


@pytest.fixture
def map_file(tmp_path):
    places, roads = grid(4, 4, 200)
    places[99] = (6000, 0)
    ways = {way: (given["nodes"], {}) for way, given in enumerate(roads, 1)}
    return write_osm(tmp_path / "grid.osm", places, ways | {99: ((4, 99), {"highway": "primary"})})


@pytest.fixture
def server(map_file, monkeypatch):
    with OsmServer(map_file) as server:
        for variable, value in server.environment.items():
            monkeypatch.setenv(variable, value)
        yield server


def find(app, query):
    app.open("town").widget("text_input", "Your town").set_value(query)
    return app.press("Find").finish()


def downloads(server):
    return [request for request in server.requests if request.service == "overpass"]


@pytest.mark.parametrize("name", examples.EXAMPLES)
def test_an_example_opens_ready_to_plan_and_says_that_it_is_illustrative(app, name):
    app.open("town").press(examples.EXAMPLES[name][0])
    assert "illustrative" in app.said("caption")
    assert not app.said("error")
    assert not app.widget("button", "Plan the routes").disabled


def test_the_first_examples_sweep_changes_the_number_of_trucks():
    project = examples.open_example(next(iter(examples.EXAMPLES)))
    budget = Budget(iterations=20_000, threads=1)
    short, usual, long = sweep(project.scenario, project.town.streets, ["6:30", "7:30", "9:00"], budget)
    assert short.plan.trucks > usual.plan.trucks > long.plan.trucks
    assert usual.plan.kg + usual.plan.unserved_kg == pytest.approx(47_227)


def test_every_new_project_starts_at_nine_days_in_ten(project):
    example = examples.open_example("kotka")
    assert example.scenario == example.example
    started = [example.scenario, examples.coimbra(), loading.carried_over(project)]
    assert [one.on_time_pct for one in started] == [90, 90, 90]


def test_a_depot_on_an_island_is_named_as_the_fault(app):
    places, roads = grid(3, 3, homes=10)
    streets = town(places | {20: (900, 0), 21: (1400, 0)}, [*roads, road(20, 21, homes=7)])
    app.workspace.switch(Project(TownMap("Isles", streets), scenario()))
    app.open("set_up")
    assert app.widget("expander", "Out of reach").label.endswith(
        "140 kg on 0.5 km of street with about 14 homes"
    )
    assert "cut off" not in app.said("warning")
    app.workspace.project.enter(("depot",), site((900, 0)), "Position")
    assert "depot lies by a street that is cut off" in app.run().said("warning")


def test_a_place_with_no_outline_is_offered_as_a_circle_and_keeps_it(app, server):
    server.add_place("Dotville", "point", centre=lat_lon(300, 300))
    find(app, "Dotville")
    assert "only a point" in app.said("warning")
    assert app.enter("text_input", "Radius", 90).said("error") == "Enter from 0.05 to 50 km."
    app.enter("text_input", "Radius", 1).press("Download the streets (3.14 km²)").finish()
    project = app.workspace.project
    boundary = project.town.streets.boundary
    assert (project.town.name, len(boundary)) == ("Dotville", 1)

    project.enter(("depot",), site((6000, 0)), "Position")
    assert app.open("set_up").widget("button", "Plan the routes").disabled
    app.press("Download the roads").finish()
    assert not app.widget("button", "Plan the routes").disabled
    assert project.town.streets.boundary == boundary


def test_a_building_is_shown_with_its_area_before_any_download(app, server):
    server.add_place("Town Hall, High Street", "building", centre=lat_lon(300, 300))
    find(app, "Town Hall")
    assert app.widget("selectbox", "Is this the place").options == ["1. Town Hall, High Street"]
    assert "covers under 0.01 km², so it may be a building" in app.said("warning")
    assert app.widget("toggle", "Use a circle").value
    assert not downloads(server)


def test_a_failed_download_says_so_and_keeps_the_town_and_the_match(app, project, monkeypatch):
    def fail(*_):
        raise DownloadError("The map server is busy.")

    monkeypatch.setattr(loading, "download_streets", fail)
    app.workspace.matches = [circle(lat_lon(0, 0), 1, "Testville")]
    app.open("town").press("Download the streets").finish()
    assert app.said("error") == "The map server is busy."
    assert app.workspace.project is project
    assert app.workspace.matches


def test_coimbra_is_one_click(app, monkeypatch, project):
    asked = []
    monkeypatch.setattr(
        loading, "download_streets", lambda *given: asked.append(given) or project.town.streets
    )
    app.open("town").press("Download Coimbra").finish()
    ((area, sites, _),) = asked
    assert area.contains((40.2075, -8.4260))  # the university
    assert len(sites) == 2
    assert app.workspace.project.scenario.waste.total_kg == 47_227


def test_a_new_town_keeps_the_users_trucks_and_the_old_town_can_be_had_back(app, project, map_file):
    loading.read_upload(app.workspace, "new_town.osm", map_file.read_bytes())
    app.finish()
    moved = app.workspace.project
    assert moved.town.name == "New Town"
    assert (moved.scenario.depot, moved.scenario.landfills) == (None, ())
    assert moved.scenario.vehicle_classes == project.scenario.vehicle_classes
    app.press("Back to Gridville")
    assert app.workspace.project is project


def test_a_file_that_is_no_map_is_refused_by_its_own_name(app, project):
    loading.read_upload(app.workspace, "../holiday.pbf", b"not a map")
    assert "holiday.pbf" in app.finish().said("error")
    assert "kerbline-upload" not in app.said("error")
    assert app.workspace.project is project


def test_a_street_file_with_no_projection_asks_for_one_before_its_streets_are_taken(app, project):
    lines = {"Elm Road": "500000 6700000, 500300 6700000", "Oak Road": "500300 6700000, 500300 6700200"}
    text = "Name,WKT\n" + "\n".join(f'{name},"LINESTRING ({points})"' for name, points in lines.items())
    app.open("town").app.file_uploader[0].set_value(("roads.csv", text.encode(), "text/csv"))
    app.run().enter("text_input", "EPSG code", 32635)
    assert "You answered: 32635" in app.said() and "2 streets, 0.5 km." in app.said()
    assert app.workspace.project is project
    streets = app.press("Use these streets").workspace.project.town.streets
    assert sorted(street.name for street in streets.streets) == list(lines)
