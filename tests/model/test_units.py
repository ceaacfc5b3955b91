import pytest

from solver.model.errors import InputError
from solver.model.units import METRIC, US, units_named


@pytest.mark.parametrize(
    ("kg", "metric", "us"),
    [
        (0, "0 kg", "0 lb"),
        (0.2, "under 1 kg", "under 1 lb"),
        (100, "100 kg", "220 lb"),
        (907.1, "907 kg", "1.0 US tons"),
        (999.4, "999 kg", "1.1 US tons"),
        (999.6, "1.0 t", "1.1 US tons"),
        (1_234_000, "1,234.0 t", "1,360.3 US tons"),
    ],
)
def test_a_weight_takes_the_unit_that_suits_its_size(kg, metric, us):
    assert (METRIC.weight(kg), US.weight(kg)) == (metric, us)


@pytest.mark.parametrize(
    ("metres", "metric", "us"),
    [(0.4, "5 m", "5 ft"), (43, "45 m", "140 ft"), (304, "300 m", "0.2 mi"), (1609, "1.6 km", "1.0 mi")],
)
def test_a_length_is_rounded_as_a_driver_would(metres, metric, us):
    assert (METRIC.rough_length(metres), US.rough_length(metres)) == (metric, us)


def test_a_small_value_is_never_shown_as_zero():
    assert [METRIC.distance.show(km) for km in (0, 0.04, 0.06)] == ["0.0 km", "under 0.1 km", "0.1 km"]


def test_a_system_is_found_by_name_in_any_case():
    assert (units_named("us"), units_named("Metric")) == (US, METRIC)
    with pytest.raises(InputError, match='not "imperial"'):
        units_named("imperial")


def test_units_match_their_definitions():
    assert US.weight(9071.8474) == "10.0 US tons"
    assert US.gross.show(26) == "57,320 lb"
    assert US.length.show(16_093.44) == "10.0 mi"
    assert US.size.show(3.048) == "10.0 ft"
    assert US.area.show(25.89988) == "10.00 sq mi"
    assert [METRIC.weight(kg) for kg in (0, 0.2, 999, 47_227)] == ["0 kg", "under 1 kg", "999 kg", "47.2 t"]
