"""What tags mean for a truck, on ways and on nodes."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.model.streets import BLOCKED, NO_LIMITS, ROAD_KINDS, Limits
from solver.streets.osm.access import barrier_limits
from solver.streets.osm.roads import HIGHWAYS, is_street, read_road
from solver.streets.osm.turn_restrictions import read_rules


def tags(text):
    return dict(pair.split("=", 1) for pair in text.split(" & ") if pair)


def road(text):
    return read_road({"highway": "residential", **tags(text)})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("highway=service", True),
        ("highway=service & service=alley", True),
        ("highway=residential & access=private", True),
        ("highway=service & service=driveway", False),
        ("highway=service & service=parking_aisle", False),
        ("highway=service & service=drive-through", False),
        ("highway=residential & area=yes", False),
        ("highway=footway", False),
        ("highway=construction", False),
    ],
)
def test_which_ways_are_streets(text, expected):
    assert is_street(tags(text)) == expected


@pytest.mark.parametrize(
    ("text", "forward", "backward"),
    [
        ("", True, True),
        ("oneway=yes", True, False),
        ("oneway=1", True, False),
        ("oneway=-1", False, True),
        ("oneway=yes;no", True, False),
        ("oneway=alternating", True, True),
        ("highway=motorway", True, False),
        ("highway=motorway & oneway=no", True, True),
        ("junction=circular", True, False),
        ("junction=roundabout & oneway=-1", False, True),
        ("oneway=no & oneway:hgv=yes", True, False),
        ("oneway=yes & oneway:bicycle=no", True, False),
        ("oneway:conditional=yes @ (Mo-Sa 07:30-09:00; PH off)", True, False),
        ("oneway=yes & oneway:conditional=no @ (22:00-06:00)", True, False),
        ("motor_vehicle:forward=no", False, True),
    ],
)
def test_directions(text, forward, backward):
    result = road(text)
    assert (result.forward, result.backward, result.closed) == (forward, backward, "")


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("access=private", "private road"),
        ("access=yes;private", "private road"),
        ("access=yes & motor_vehicle=no", "closed to motor vehicles"),
        ("motorcar=no", "closed to motor vehicles"),
        ("access=psv", "buses and taxis only"),
        ("access=private & hgv=no", "private road"),
        (
            "motor_vehicle:conditional=no @ (We-Fr 14:00-22:00; Sa 12:00-22:00))",
            "closed to motor vehicles at times",
        ),
        ("motor_vehicle=no & motor_vehicle:conditional=delivery @ (06:00-11:00)", "closed to motor vehicles"),
        ("oneway=reversible", "its direction changes during the day"),
        ("oneway=-1; yes", "its direction changes during the day"),
        ("highway=service & service=emergency_access", "emergency vehicles only"),
        ("access=destination", ""),
        ("access=no & motor_vehicle=delivery", ""),
        ("motor_vehicle=no & hgv=destination", ""),
        ("motor_vehicle=agricultural;delivery", ""),
        ("access=Via Luigi Pirandello", ""),
        ("access:conditional=destination @ (06:30-08:30)", ""),
    ],
)
def test_access(text, reason):
    assert road(text).closed == reason


@pytest.mark.parametrize(
    ("text", "limits"),
    [
        ("hgv=no", Limits(weight_t=3.5)),
        ("hgv=no & maxweight=2", Limits(weight_t=2)),
        ("hgv:conditional=no @ (Sa 22:00-24:00)", Limits(weight_t=3.5)),
        ("access:conditional=no @ (7:30-19:00 AND weight>7.5)", Limits(weight_t=7.5)),
        ("maxweight=7.5 & maxweight:conditional=none @ destination", Limits(weight_t=7.5)),
        ("maxweight=18 & maxweight:conditional=7.5 @ (22:00-06:00)", Limits(weight_t=7.5)),
        ("maxweightrating:hgv=12", Limits(weight_t=12)),
        ("maxwidth=2.4 m & width=2.2", Limits(width_m=2.2)),
        ("maxheight=4 & maxheight:physical=3.8", Limits(height_m=3.8)),
        ("width=200 & maxheight=default & maxweight:bus=5 & hgv=local", NO_LIMITS),
    ],
)
def test_limits(text, limits):
    assert (road(text).limits, road(text).closed) == (limits, "")


@pytest.mark.parametrize(
    ("text", "on_street", "on_service_road"),
    [
        ("barrier=bollard", BLOCKED, BLOCKED),
        ("barrier=bollard & access=yes", BLOCKED, BLOCKED),
        ("barrier=bollard & motor_vehicle=delivery", NO_LIMITS, NO_LIMITS),
        ("barrier=gate", NO_LIMITS, BLOCKED),
        ("barrier=unkown", NO_LIMITS, BLOCKED),
        ("barrier=gate & access=permissive", NO_LIMITS, NO_LIMITS),
        ("barrier=gate & locked=yes", BLOCKED, BLOCKED),
        ("barrier=lift_gate & access=private", BLOCKED, BLOCKED),
        ("barrier=toll_booth", NO_LIMITS, NO_LIMITS),
        ("barrier=cattle_grid & hgv=no", Limits(weight_t=3.5), Limits(weight_t=3.5)),
        ("barrier=height_restrictor", Limits(height_m=2.2), Limits(height_m=2.2)),
        ("barrier=height_restrictor & maxheight=4", Limits(height_m=4), Limits(height_m=4)),
        ("maxwidth=2", Limits(width_m=2), Limits(width_m=2)),
    ],
)
def test_barriers(text, on_street, on_service_road):
    assert barrier_limits(tags(text), on_service_road=False) == on_street
    assert barrier_limits(tags(text), on_service_road=True) == on_service_road


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ("restriction=no_left_turn & except=psv;bicycle", [(0, math.inf)]),
        ("restriction=no_left_turn & except=bus; hgv", [(0, 3.5)]),
        ("restriction=no_left_turn & except=hgv;goods", []),
        ("restriction:hgv=no_left_turn", [(3.5, math.inf)]),
        ("type=restriction:hgv & restriction=no_left_turn", [(3.5, math.inf)]),
        ("restriction:conditional=no_left_turn @ (weight>7.5)", [(7.5, math.inf)]),
        ("restriction:hgv:conditional=only_right_turn @ (06:00-22:00)", [(3.5, math.inf)]),
        ("restriction:bicycle=no_left_turn", []),
        ("type=restriction:bus & restriction=no_left_turn", []),
        ("restriction=no_right_turn_on_red", []),
    ],
)
def test_whom_a_turn_restriction_binds(text, weights):
    assert [(rule.over_t, rule.up_to_t) for rule in read_rules(tags(text))] == weights


KEYS = ["access", "hgv", "motor_vehicle", "oneway", "maxspeed", "maxweight", "maxheight", "width", "barrier"]
WORDS = ["no", "yes", "private", "-1", "0", "7.5", "30 mph", ";", "@", "(", "weight>", "gate", "destination"]
any_tags = st.dictionaries(
    st.builds(str.__add__, st.sampled_from(KEYS), st.sampled_from(["", "", ":conditional", ":forward"])),
    st.text(max_size=8) | st.lists(st.sampled_from(WORDS), max_size=5).map("".join),
)


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.sampled_from(HIGHWAYS), any_tags)
def test_any_tags_give_a_usable_road(highway, other):
    result = read_road({**other, "highway": highway})
    assert result.kind in ROAD_KINDS
    assert 2 <= result.speed_kmh <= 85
    assert result.forward or result.backward
    assert min(result.limits) > 0
    assert min(barrier_limits(other, on_service_road=False)) >= 0
