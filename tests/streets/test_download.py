"""The real osmnx calls, against a stand-in server on loopback."""

import os
import subprocess
import threading
import time

import pytest

from solver.model.errors import Cancelled, DownloadError, InputError
from solver.model.scenario import Scenario
from solver.model.work import Watch
from solver.readers.limits import MOST_STREETS
from solver.streets.area import Area, circle
from solver.streets.download import download_streets, find_places, map_covers
from solver.streets.downloading import queries
from solver.streets.load import load_streets
from solver.streets.read import read_streets
from tests.conftest import ROOT
from tests.streets.sketch import PLANE, box, content, homes, lat_lon

TOWN = circle(lat_lon(0, 0), 0.5, "Town")
LANDFILL = lat_lon(9000, 0)


@pytest.fixture
def server(town, serve):
    """A street in town, and a road in 1 km ways to a landfill 9 km east. Each has one home."""
    town.road((-200, 0), (0, 0))
    town.address(-100, 10)
    for x in range(0, 9000, 1000):
        town.road((x, 0), (x + 1000, 0), highway="secondary")
        town.address(x + 900, 10)
    return serve(town.save(), name="Town, Land")


@pytest.fixture
def children(monkeypatch):
    started, popen = [], subprocess.Popen

    def remember(*args, **options):
        started.append(popen(*args, **options))
        started[-1].environment = options["env"]
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", remember)
    return started


def cached(tmp_path):
    return list((tmp_path / "home" / "cache" / "osm").iterdir())


def test_a_download_equals_the_file_and_is_then_cached(serve):
    path = ROOT / "data" / "helsinki.osm.pbf"
    server = serve(path, name="Helsinki, Finland", country_code="fi")
    server.fail("429")
    stages = []
    streets = load_streets(Scenario(place="Helsinki"), Watch(lambda progress: stages.append(progress.stage)))
    assert content(streets) == content(read_streets(path))
    assert streets.name == "Helsinki, Finland" and streets.boundary and streets.fetched
    assert "The map server is busy (HTTP 429). Attempt 2 of 3 starts in 0 s" in stages
    assert all(request.user_agent.startswith("Kerbline/") for request in server.requests)

    asked = len(server.requests)
    assert content(load_streets(Scenario(place=" helsinki"))) == content(streets)
    assert len(server.requests) == asked


def test_cancel_ends_the_child_and_leaves_nothing(server, children, tmp_path):
    server.fail("ok", "slow")
    watch = Watch()
    threading.Thread(target=lambda: (server.stalled.wait(60), watch.cancel()), daemon=True).start()
    with pytest.raises(Cancelled):
        download_streets(TOWN, watch=watch)
    assert children[-1].poll() is not None
    assert not cached(tmp_path)


def test_the_deadline_ends_the_child(server, children, monkeypatch):
    server.fail("slow")
    monkeypatch.setenv("KERBLINE_DEADLINE_S", "0.3")
    with pytest.raises(DownloadError, match="had not finished"):
        download_streets(TOWN)
    assert children[-1].poll() is not None


def test_the_child_finds_the_package_even_if_it_is_not_installed(server, children, monkeypatch):
    monkeypatch.setenv("KERBLINE_DEADLINE_S", "0")
    with pytest.raises(DownloadError):
        download_streets(TOWN)
    assert children[-1].environment["PYTHONPATH"].split(os.pathsep)[0] == str(ROOT.resolve())


def test_a_child_that_dies_is_reported(server, children, monkeypatch):
    monkeypatch.setenv("PYTHONHOME", os.devnull)
    with pytest.raises(DownloadError, match="stopped unexpectedly"):
        download_streets(TOWN)


def test_too_many_streets_are_refused_after_one_count(server):
    server.ways = MOST_STREETS + 1
    with pytest.raises(InputError, match="Town has more than 150,000 streets"):
        download_streets(TOWN)
    assert len(server.requests) == 1


def test_a_server_that_cannot_be_reached():
    with pytest.MonkeyPatch.context() as patch, pytest.raises(DownloadError, match="cannot be reached"):
        patch.setenv("KERBLINE_RETRY_S", "0")
        download_streets(TOWN)  # the suite's default address is a loopback port where nothing listens


@pytest.mark.usefixtures("no_child")
class TestGuards:
    @pytest.mark.parametrize(
        ("failure", "message"),
        [
            ("429", "busy"),
            ("504", "busy"),
            ("remark", "gave up part way"),
            ("truncated", "incomplete"),
            ("partial", "incomplete"),
            ("html", "unreadable"),
        ],
    )
    def test_a_failure_is_tried_three_times_and_never_kept(self, server, failure, message):
        server.fail("ok", failure, failure, failure)
        with pytest.raises(DownloadError, match=message):
            download_streets(TOWN)
        assert len(server.requests) == 4
        server.fail("ok", failure, failure)
        assert homes(download_streets(TOWN)) == 1

    def test_a_refusal_is_not_retried(self, server):
        server.fail("403")
        with pytest.raises(DownloadError, match="refused the request"):
            download_streets(TOWN)
        assert len(server.requests) == 1

    def test_a_busy_place_search_is_retried(self, server):
        server.fail_search("429")
        assert [area.name for area in find_places("Town")] == ["Town, Land"]

    def test_an_unknown_place(self, server):
        with pytest.raises(InputError, match='No place called "Atlantis"'):
            load_streets(Scenario(place="Atlantis"))

    def test_roads_reach_the_landfill_but_homes_stay_in_town(self, server):
        near = download_streets(TOWN)
        assert any(not street.inside for street in near.streets)
        assert map_covers(near, lat_lon(1500, 0)) and not map_covers(near, LANDFILL)
        far = download_streets(TOWN, [LANDFILL])
        assert map_covers(far, LANDFILL) and len(far.streets) == 10
        assert homes(far) == homes(near) == 1

    def test_a_site_in_town_needs_no_new_download(self, server):
        download_streets(TOWN)
        download_streets(TOWN, [lat_lon(300, 300)])
        assert len(server.requests) == 2

    def test_a_large_town_comes_in_parts_that_add_up(self, serve):
        path = ROOT / "data" / "kotka.osm.pbf"
        server = serve(path)
        server.ways = 3 * queries.WAYS_PER_QUERY
        area = circle((60.53, 26.95), 0.8)
        streets = download_streets(area)
        assert len(server.requests) == 4
        assert content(streets) == content(read_streets(path, area=area))

    def test_an_old_copy_is_renewed_or_used_with_a_note(self, server, tmp_path):
        download_streets(TOWN)
        os.utime(cached(tmp_path)[0], (time.time() - 40 * 86_400,) * 2)
        server.fail("504", "504", "504")
        assert "as downloaded 40 days ago" in download_streets(TOWN).notes[0]
        assert "days ago" not in " ".join(download_streets(TOWN).notes)

    def test_a_damaged_copy_is_fetched_again(self, server, tmp_path):
        whole = download_streets(TOWN)
        cached(tmp_path)[0].write_bytes(b"rubbish")
        assert content(download_streets(TOWN)) == content(whole)

    def test_an_area_with_no_streets(self, server):
        with pytest.raises(InputError, match="Sea has no streets"):
            download_streets(circle(lat_lon(0, 30_000), 1, "Sea"))


@pytest.mark.parametrize(
    ("area", "sites", "message"),
    [
        (Area("Country", lat_lon(0, 0), (box(0, 0, 1e5, 1e5),)), [], "10,000 km²"),
        (TOWN, [(10.0, 45.0)], "distance beyond the map"),
        (circle((-16.8, 179.99), 2), [], "180th meridian"),
    ],
)
def test_what_cannot_be_downloaded_is_refused_without_asking(server, area, sites, message):
    with pytest.raises(InputError, match=message):
        download_streets(area, sites)
    assert not server.requests


@pytest.mark.parametrize("variable", ["KERBLINE_OVERPASS_URL", "KERBLINE_RETRY_S"])
def test_a_bad_setting_is_named(monkeypatch, variable):
    monkeypatch.setenv(variable, "soon")
    with pytest.raises(InputError, match=variable):
        download_streets(TOWN)


def test_the_buffer_is_at_least_its_width_round_a_jagged_outline():
    points = [(0, 0), (5000, 30), (300, 400), (2500, 4000), (-100, 700), (-3000, 100), (0, 0)]
    area = Area("Star", lat_lon(0, 0), (PLANE.to_ring(points),))
    outline = PLANE.shape(queries.roads_region(area, [])).boundary
    assert outline.distance(PLANE.shape(area.rings)) >= queries.BUFFER_M


def test_a_file_covers_the_ground_among_its_streets(town):
    town.road((0, 0), (1000, 0))
    assert map_covers(town.read(), lat_lon(500, 100)) and not map_covers(town.read(), lat_lon(500, 3000))


def test_circles():
    assert TOWN.area_km2 == pytest.approx(0.785, abs=0.002) and not TOWN.warning
    assert not circle((60, 25), 50).too_large
    for centre, radius_km in (((120, 10), 1), ((45, 10), 0), ((45, 10), float("nan")), ((45, 10), 51)):
        with pytest.raises(InputError):
            circle(centre, radius_km)


def test_a_scenario_must_name_its_streets():
    with pytest.raises(InputError, match="names no streets"):
        load_streets(Scenario())
