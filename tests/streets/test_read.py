"""Map files in every accepted form, and what is said about the rest."""

import bz2
import gzip
import math
import subprocess
import sys
from itertools import pairwise

import osmium
import pytest

from solver.model.errors import Cancelled, InputError
from solver.model.streets import BLOCKED, MOTORWAYS, ROAD_KINDS
from solver.model.work import Watch
from solver.streets.area import circle
from solver.streets.osm import extract
from solver.streets.read import read_streets
from tests.conftest import ROOT
from tests.seeds import IS_THOROUGH
from tests.streets.sketch import Sketch, content, homes, lat_lon, of_way


def village(town):
    high = town.road((0, 0), (100, 0), (200, 0), name="Große Straße")
    town.restrict(town.road((100, 0), (100, 90)), (100, 0), high, "no_left_turn")
    town.building(50, 15)
    town.address(150, -15)
    return town


def test_ways_are_cut_at_junctions_and_barriers(town):
    way = town.road((0, 0), (50, 0), (100, 0), (200, 0), (300, 0))
    town.road((100, 0), (100, 50))
    town.road((50, 0), (50, 50), highway="footway")
    bollard = town.node((200, 0), barrier="bollard")
    streets = town.read()
    assert [round(street.metres) for street in of_way(streets, way)] == [100, 100, 100]
    assert streets.barriers == {bollard: BLOCKED}


def test_a_gate_drawn_on_a_junction_does_not_cut_the_public_street(town):
    town.road((0, 0), (100, 0), (200, 0))
    town.road((100, 0), (100, 50), highway="service")
    town.node((100, 0), barrier="gate")
    assert town.read().barriers == {}


def test_ids_survive_a_change_elsewhere_on_the_way(town):
    town.road((0, 0), (50, 0), (100, 0), (200, 0))
    town.road((100, 0), (100, 50))
    before = {street.id: street.nodes[0] for street in town.read().streets}
    town.road((50, 0), (50, 50))
    assert before.items() < {street.id: street.nodes[0] for street in town.read().streets}.items()


@pytest.mark.parametrize(
    "encode",
    [
        lambda xml: gzip.compress(xml.encode()),
        lambda xml: bz2.compress(xml[:200].encode()) + bz2.compress(xml[200:].encode()),
        lambda xml: ("\n" + xml).replace("\n", "\r\n").encode("utf-8-sig"),
        lambda xml: xml.replace("UTF-8", "UTF-16").encode("utf-16"),
        lambda xml: xml.encode("utf-16"),
        lambda xml: xml.encode("utf-16-be"),
        lambda xml: xml.encode("utf-32"),
        lambda xml: xml.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
        lambda xml: xml.replace("UTF-8", "windows-1252").encode("cp1252"),
    ],
    ids=[
        "gzip",
        "bzip2 in two streams",
        "mark and blank line",
        "UTF-16",
        "Notepad",
        "UTF-16 with no mark",
        "UTF-32",
        "Latin-1",
        "Windows",
    ],
)
def test_the_form_is_recognised_by_content(town, tmp_path, encode):
    (tmp_path / "upload.pbf").write_bytes(encode(village(town).xml()))
    assert content(read_streets(tmp_path / "upload.pbf")) == content(town.read())


def test_pbf_and_xml_agree(tmp_path):
    kotka = ROOT / "data" / "kotka.osm.pbf"
    with osmium.SimpleWriter(tmp_path / "kotka.osm.gz") as writer:
        osmium.apply(kotka, writer)
    from_xml = read_streets(tmp_path / "kotka.osm.gz")
    assert content(from_xml) == content(read_streets(kotka))
    assert from_xml.name == "kotka"
    (tmp_path / "kotka.pbf.gz").write_bytes(gzip.compress(kotka.read_bytes()))
    assert content(read_streets(tmp_path / "kotka.pbf.gz")) == content(from_xml)


def test_the_order_of_objects_does_not_matter(town):
    assert content(village(town).read(ways_first=True)) == content(town.read())


def test_negative_ids(tmp_path):
    streets = village(Sketch(tmp_path, sign=-1)).read()
    assert (len(streets.streets), len(streets.turn_bans)) == (3, 1)
    assert {street.homes_from for street in streets.streets} == {"buildings", "addresses", "length"}


def test_a_way_deleted_in_an_editor_is_gone(town):
    town.path.write_text(village(town).xml().replace('<way id="2"', "<way action='delete' id='2'"), "utf-8")
    assert [street.way for street in read_streets(town.path).streets] == [1]


def test_an_export_with_locations_on_the_ways(tmp_path):
    nodes = '<nd ref="1" lat="45" lon="10"/><nd ref="2" lat="45.001" lon="10"/>'
    path = tmp_path / "export.osm"
    path.write_text(f'<osm version="0.6"><way id="1">{nodes}<tag k="highway" v="residential"/></way></osm>')
    assert [round(street.metres) for street in read_streets(path).streets] == [111]


def test_a_clipped_way_is_not_bridged_across_the_gap(town):
    town.road((0, 0), (100, 0), (100, 500), (200, 0), (300, 0))
    streets = town.read(without=[(100, 500)])
    assert [round(street.metres) for street in streets.streets] == [100, 100]
    assert "The edge of the map cuts 1 road short." in streets.notes


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (gzip.compress(b" \n"), "is empty"),
        (b"name,lat\nA,1\n", "not an OpenStreetMap file"),
        (b"PK\x03\x04abc", "damaged"),
        (b'{"elements": []}', "is JSON"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b'<osmChange version="0.6"/>', "list of changes"),
        (b'<osm version="0.6"><node id="1" lat="4', "damaged or cut short"),
        (b'<osm version="0.6"><node id="1" lat="4,5" lon="1"/></osm>', "damaged or cut short"),
        (gzip.compress(b'<osm version="0.6"></osm>')[:-12], "damaged or cut short"),
        ((ROOT / "data" / "kotka.osm.pbf").read_bytes()[:100_000], "damaged or cut short"),
        (b'<osm version="0.6"><remark> runtime error: Query timed out</remark></osm>', "incomplete"),
        (b'<osm version="0.6" generator="\xe9"></osm>', "cannot be read as utf-8"),
        (b'<?xml version="1.0" encoding="hex"?><osm version="0.6"/>', "cannot be read as hex"),
        (b'<osm version="0.6"></osm>', "no streets"),
        (b'<osm version="0.6"><way id="1"><nd ref="1"/><tag k="highway" v="road"/></way></osm>', "its nodes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_the_cause(tmp_path, data, cause):
    (tmp_path / "bad.osm").write_bytes(data)
    with pytest.raises(InputError, match=f"bad.osm .*{cause}"):
        read_streets(tmp_path / "bad.osm")


def test_a_missing_file_or_a_folder(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        read_streets(tmp_path / "nowhere.osm")
    with pytest.raises(InputError, match="is a folder"):
        read_streets(tmp_path)


@pytest.mark.parametrize("most", [1, 2])
def test_too_many_streets_are_refused_before_the_nodes_are_read(town, monkeypatch, most):
    monkeypatch.setattr(extract, "MOST_STREETS", most)
    watch = Watch()
    with pytest.raises(InputError, match=f"more than {most} streets"):
        read_streets(village(town).save(), watch)
    assert watch.latest.share == 0


def test_reading_can_be_cancelled(town):
    watch = Watch(lambda progress: progress.stage == "Counting homes" and watch.cancel())
    with pytest.raises(Cancelled):
        read_streets(village(town).save(), watch)


@pytest.mark.parametrize(
    ("clockwise", "side"),
    [([True] * 3, "left"), ([False] * 3, "right"), ([True] * 2, None), ([True, False] * 3, None)],
)
def test_driving_side_from_roundabouts(town, clockwise, side):
    for number, direction in enumerate(clockwise):
        town.ring(100 * number, 0, direction)
    assert town.read().driving_side == side


def test_driving_side_from_tags_and_country(town):
    town.road((0, 0), (100, 0), maxspeed__type="GB:nsl_single")
    assert town.read().driving_side == "left"
    assert town.read(circle(lat_lon(0, 0), 1, country_code="GI")).driving_side == "right"


def test_osmnx_stays_out_of_the_parent_process():
    code = "import sys, solver.streets.load; print('osmnx' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "False"


def assert_sound(streets):
    assert len(streets.by_id) == len(streets.streets)
    assert streets.barriers.keys() <= streets.junctions.keys()
    assert homes(streets) > 0
    for street in streets.streets:
        assert street.kind in ROAD_KINDS
        assert 0 < street.metres < math.inf and 0 < street.speed_kmh < math.inf
        assert streets.junctions.keys().isdisjoint(street.nodes[1:-1])
        assert min(street.homes_left, street.homes_right) >= 0
        assert (street.homes > 0) == (street.homes_from != "none")
        assert not (street.homes and (street.closed or street.kind in MOTORWAYS))
    for ban in streets.turn_bans:
        paths = [streets.by_id[arc.street].nodes[:: 1 if arc.forward else -1] for arc in ban.arcs]
        assert len(paths) > 1 and all(a[-1] == b[0] for a, b in pairwise(paths))


@pytest.mark.parametrize("name", ["helsinki", "kotka"])
def test_the_example_towns_load(name):
    streets = read_streets(ROOT / "data" / f"{name}.osm.pbf")
    assert_sound(streets)
    assert streets.driving_side == "right"


def test_real_extracts_load(shared):
    paths = sorted((shared / "osm").glob("*.osm.pbf"), key=lambda path: path.stat().st_size)
    assert paths
    for path in paths if IS_THOROUGH else paths[:4]:
        streets = read_streets(path)
        assert_sound(streets)
        assert streets.driving_side in (None, "left" if streets.name.endswith(("_uk", "_jp")) else "right")
