"""A street file's columns decide where a truck may drive."""

import json

import pytest

from solver.model.errors import InputError
from solver.model.file_settings import StreetFile
from solver.streets.read import read_streets
from tests.towns import lat_lon

pytestmark = pytest.mark.filterwarnings("ignore::solver.files.attachments.TableReport")


@pytest.fixture
def read(tmp_path):
    """Read a row of lines, the first of them plain. Gives the streets of the others by their number from 1."""

    def streets(*rows, **settings):
        blank = {column: None for row in rows for column in row}
        features = [
            {
                "type": "Feature",
                "properties": {"ID": f"s{n}", "NAME": f"Road {n}"} | blank | row,
                "geometry": {
                    "type": "LineString",
                    "coordinates": [lat_lon(100 * at, 0)[::-1] for at in (n, n + 1)],
                },
            }
            for n, row in enumerate([{}, *rows])
        ]
        path = tmp_path / "roads.geojson"
        path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        found = read_streets(path, street_file=StreetFile.from_dict(settings))
        return {int(street.id[1:]): street for street in found.streets if street.id != "s0"}

    return streets


def test_limits_are_converted_and_a_zero_is_no_limit(read):
    heads = ("Max weight (kg)", "Max width (m)", "Max height (ft)")
    streets = read(dict(zip(heads, (7500, 2.2, 10), strict=True)), dict.fromkeys(heads, 0))
    assert tuple(streets[1].limits) == pytest.approx((7.5, 2.2, 3.048))
    assert min(streets[2].limits) == float("inf")


def test_a_street_is_closed_by_its_direction_or_by_any_code_but_a_no(read):
    streets = read({"ONEWAY": "closed"}, {"PRIVATE": "yes"}, {"PRIVATE": "P7"}, {"PRIVATE": "no"}, {})
    assert [number for number, street in streets.items() if street.closed] == [1, 2, 3]


@pytest.mark.parametrize(("truck_bans", "limit_t"), [("apply", 3.5), ("exempt", float("inf"))])
def test_a_truck_ban_is_a_weight_limit_unless_waste_trucks_are_exempt(read, truck_bans, limit_t):
    streets = read({"No trucks": "yes"}, {"No trucks": "no"}, truck_bans=truck_bans)
    assert [street.limits.weight_t for street in streets.values()] == [limit_t, float("inf")]


def test_kinds_of_road_follow_the_user_s_table_and_paths_are_left_out(read):
    rows = [{"Road class": kind} for kind in ("Collector", "K1", "K2", "Footpath")]
    streets = read(*rows, kind={"k1": "primary"})
    assert {n: street.kind for n, street in streets.items()} == {
        1: "tertiary",
        2: "primary",
        3: "residential",
    }
    with pytest.raises(InputError, match=r'"primry" is no kind of road\. Did you mean "primary"'):
        read(*rows, kind={"k1": "primry"})


def test_a_column_of_many_codes_is_not_taken_for_directions(read):
    with pytest.raises(InputError, match="has 13 different values"):
        read(*({"ONEWAY": f"code {number}"} for number in range(13)))
