"""Whatever a reader or a tag parser is given, it answers or raises InputError."""

import json
import math
from contextlib import suppress
from functools import cache

from hypothesis import given, settings
from hypothesis import strategies as st

from solver.files.scenario import uploaded_scenario
from solver.files.spreadsheets.read import read_workbook
from solver.files.spreadsheets.waste import read_waste
from solver.files.spreadsheets.waste_list import waste_table
from solver.files.spreadsheets.write import setup_workbook
from solver.model.errors import InputError
from solver.model.file_settings import StreetFile, WasteFile
from solver.model.text.clock import format_minutes, parse_minutes
from solver.readers.files import read_table
from solver.readers.numbers import read_number
from solver.streets.osm import values
from solver.streets.osm.access import barrier_limits
from solver.streets.osm.roads import read_road
from solver.streets.street_file.read import read_street_file, street_table
from tests.towns import grid, scenario, town

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=120)
STREETS = town(*grid(2, 2, homes=1))
WORDS = [
    "no",
    "yes",
    "-1",
    "3.5",
    "7,5 t",
    "12'6\"",
    "30 mph",
    "@",
    "(",
    ")",
    ";",
    "weight>",
    "1e999",
    "nan",
    "0",
    " ",
]
TAG = st.lists(st.sampled_from(WORDS) | st.text(max_size=3), max_size=5).map("".join)
KEYS = ["oneway", "access", "hgv", "maxspeed", "maxweight", "maxheight", "width", "barrier", "junction"]
CELL = st.sampled_from(
    ["", "1", "2", "0", "-3", "1,5", "1e400", "1-2", "yes", "48.0", "11.0", "=A1", "depot", '"', "é", "²"]
)
HEADS = [
    "From",
    "To",
    "Length",
    "Street id",
    "Waste (kg)",
    "Lat",
    "Lon",
    "One-way",
    "Homes",
    "Site",
    "Payload (kg)",
    "Junction",
    "WKT",
]


@seeded
@given(st.dictionaries(st.sampled_from([*KEYS, *(f"{key}:conditional" for key in KEYS)]), TAG))
def test_any_tags_give_a_road_with_a_usable_speed_and_limits(tags):
    road = read_road({"highway": "residential", **tags})
    assert 0 < road.speed_kmh < math.inf
    assert min(road.limits) > 0 <= min(barrier_limits(tags, on_service_road=False))
    assert all(
        parse(text) > 0 for text in tags.values() for parse in (values.metres, values.tonnes, values.kmh)
    )


@seeded
@given(st.integers(0, 10**11), st.sampled_from([".,", ",.", ", ", ".'"]), st.integers(0, 1439))
def test_numbers_and_times_read_back_however_they_are_written(cents, marks, minutes):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(".,", marks))
    assert read_number(text).value(marks[0]) == cents / 100
    assert (
        parse_minutes(format_minutes(minutes))
        == parse_minutes(format_minutes(minutes).replace(":", "h"))
        == minutes
    )


@seeded
@given(
    st.lists(
        st.tuples(st.from_regex(r"[A-Z][a-zé]{2,8} Road", fullmatch=True), st.integers(1, 99)),
        min_size=1,
        max_size=9,
    ),
    st.sampled_from([",", ";", "\t"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be"]),
    st.sampled_from(["", "Our streets\n\n"]),
)
def test_a_table_reads_back_however_it_is_saved(rows, delimiter, encoding, title):
    text = title + "".join(
        f" {name} {delimiter}{homes}\r\n\r\n" for name, homes in [("Street", "Homes"), *rows]
    )
    table = read_table(text.encode(encoding), "t.csv")
    assert (table.columns, [*table.rows]) == (
        ("Street", "Homes"),
        [(name, str(homes)) for name, homes in rows],
    )


def through_every_reader(data):
    """How many took it. Any error but InputError escapes."""
    own = WasteFile(holds="bins", use="alone", per="round", decimal=".")
    readers = (
        lambda: read_street_file(street_table(data, "f", StreetFile()), "f", StreetFile()),
        lambda: read_workbook(data, "f", scenario(), STREETS),
        lambda: read_waste(waste_table(data, "f", own), scenario(), STREETS, own),
        lambda: uploaded_scenario(data, "f"),
    )
    taken = 0
    for read in readers:
        with suppress(InputError):
            taken += bool(read())
    return taken


@settings(seeded, max_examples=300)
@given(st.lists(st.sampled_from(HEADS), min_size=1, max_size=5, unique=True), st.lists(CELL, max_size=15))
def test_no_table_gives_a_traceback(heads, cells):
    rows = [heads, *(cells[at : at + len(heads)] for at in range(0, len(cells), len(heads)))]
    assert through_every_reader("\n".join(map(";".join, rows)).encode()) <= 3


@cache
def sound_files():
    line = {"type": "LineString", "coordinates": [[11, 48], [11.001, 48]]}
    return [
        json.dumps(
            {"type": "FeatureCollection", "features": [{"geometry": line, "properties": {"oneway": 1}}]}
        ).encode(),
        b'shift = 7:30\ndepot = { lat = 48,0; lon = 11 }\n[[landfills]]\nname = "Tip"\nlat = 48\nlon = 11',
        b"<kml><Placemark><LineString><coordinates>11,48 11.001,48</coordinates></LineString></Placemark></kml>",
        b'<graphml><key id="a" attr.name="x"/><key id="b" attr.name="y"/><graph><node id="1"><data key="a">11</data>'
        b'<data key="b">48</data></node><node id="2"><data key="a">11.001</data><data key="b">48</data></node>'
        b'<edge source="1" target="2"/></graph></graphml>',
        setup_workbook(scenario(), STREETS),
    ]


@settings(seeded, max_examples=300)
@given(st.integers(0, 4), st.floats(0, 1), st.integers(0, 9), st.binary(max_size=3) | CELL.map(str.encode))
def test_no_damage_gives_a_traceback(number, share, cut, junk):
    data = sound_files()[number]
    at = int(share * len(data))
    assert through_every_reader(data[:at] + junk + data[at + cut :]) <= 4


def test_the_sound_files_are_read():
    assert all(map(through_every_reader, sound_files()))
