"""Numbers and conditions as mappers spell them."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.model.streets import Limits
from solver.streets.osm import values

seeded = settings(derandomize=True, max_examples=150, deadline=None, database=None)
tag_like = st.text() | st.text("0123456789.,;|'\" -@()<>=mftskgphweiz:")


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        ("3.5", 3.5),
        ("4.50 m", 4.5),
        ("2,75 m", 2.75),
        ("3m", 3),
        ("8'6\"", 2.5908),
        ("6'10", 2.0828),
        ("11'", 3.3528),
        ("12’ 6”", 3.81),
        ("12 ft 6 in", 3.81),
        ("9.5 ft", 2.8956),
        ("220 cm", 2.2),
        ("190", 1.9),
        ("4; 3.2", 3.2),
        *((text, math.inf) for text in ("default", "none", "narrow", "60", "0", "-3", "", "nan", "3 t")),
    ],
)
def test_clearances(text, metres):
    assert values.clearance(text) == pytest.approx(metres)


@pytest.mark.parametrize(
    ("text", "tonnes"),
    [
        ("7.5", 7.5),
        ("3.5 t", 3.5),
        ("3,5", 3.5),
        ("7.5T", 7.5),
        ("10 st", 9.0718),
        ("10,000 lbs", 4.5359),
        ("3500 kg", 3.5),
        ("3500", 3.5),
        ("none", math.inf),
    ],
)
def test_weights(text, tonnes):
    assert values.tonnes(text) == pytest.approx(tonnes)


@pytest.mark.parametrize(
    ("text", "kmh"),
    [
        ("50", 50),
        ("30 mph", 48.2803),
        ("5 knots", 9.26),
        ("50; 40", 40),
        ("30|50", 30),
        ("['50', '30']", 30),
        ("RO:urban", 50),
        ("DE:zone30", 30),
        ("DE:zone:30", 30),
        ("GB:zone20", 32.1869),
        ("walk", 7),
        *((text, math.inf) for text in ("none", "signals", "variable", "0", "500")),
    ],
)
def test_speed_limits(text, kmh):
    assert values.kmh(text) == pytest.approx(kmh)


@pytest.mark.parametrize(
    ("text", "pairs"),
    [
        ("no @ (Sa 22:00-24:00; Su 00:00-07:00)", [("no", "(sa 22:00-24:00; su 00:00-07:00)")]),
        ("delivery @ (06:30);no @ wet", [("delivery", "(06:30)"), ("no", "wet")]),
        ("no_left_turn@(Mo-Fr 07:00-19:00", [("no_left_turn", "(mo-fr 07:00-19:00")]),
        ("no @ (We; Sa))", [("no", "(we; sa))")]),
        ("no_u_turn", [("no_u_turn", "")]),
    ],
)
def test_conditionals(text, pairs):
    assert values.conditionals(text) == pairs


def test_a_condition_on_size_exempts_smaller_trucks():
    assert values.exempt_size("(7:30-19:00 and weight>7.5)") == Limits(weight_t=7.5)
    assert values.exempt_size("(width > 2 m and mo-fr)") == Limits(width_m=2)
    assert 7.49 < values.exempt_size("weight>=7.5").weight_t < 7.5
    assert values.exempt_size("(mo-fr 07:00-19:00)") is None


@pytest.mark.parametrize(("text", "count"), [("1-12;14", 13), ("A,B", 2), ("1-999999", 0), ("", 0)])
def test_lists_of_flats(text, count):
    assert values.flats_listed(text) == count


@seeded
@given(tag_like)
def test_any_text_gives_a_positive_number_or_no_limit(text):
    assert all(parse(text) > 0 for parse in (values.metres, values.clearance, values.tonnes, values.kmh))
    assert 0 <= values.flats_listed(text) <= values.MOST_FLATS
    assert 0 <= values.whole_number(text, 9) <= 9
    assert all(min(values.exempt_size(when) or [1]) > 0 for _, when in values.conditionals(text))


@seeded
@given(st.integers(5, 20), st.integers(0, 11), st.sampled_from(["{}'{}\"", "{}' {}", "{} ft {} in"]))
def test_feet_and_inches_are_converted_exactly(feet, inches, spelling):
    assert values.clearance(spelling.format(feet, inches)) == pytest.approx(0.0254 * (12 * feet + inches))


@seeded
@given(
    st.lists(st.integers(1, 600), min_size=1, max_size=4), st.sampled_from(".,"), st.sampled_from(["", " t"])
)
def test_a_list_of_weights_gives_the_strictest(tenths, point, unit):
    text = "; ".join(f"{number // 10}{point}{number % 10}{unit}" for number in tenths)
    assert values.tonnes(text) == min(tenths) / 10
