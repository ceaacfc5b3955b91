"""Reading the values that are typed for a sweep."""

import pytest

from pages.widgets.what_if import sweep_values
from solver.model.errors import InputError
from solver.model.scenario import Scenario
from solver.model.units import METRIC, US
from solver.studies.kinds import Payload, Tonnage


@pytest.mark.parametrize(
    ("kind", "typed", "units", "value"),
    [
        (Payload, "12,500", METRIC, 12_500),
        (Payload, "12.500", METRIC, 12_500),
        (Payload, "9,5 t", US, 9500),
        (Tonnage, "112,5", METRIC, 112.5),
        (Payload, " 9.5 T", METRIC, 9500),
        (Payload, "20,000 lb", US, 9071.847),
        (Payload, "20000", US, 9071.847),
        (Tonnage, "115", METRIC, 115),
        (Tonnage, "115 %", US, 115),
    ],
)
def test_a_value_to_try_is_read_in_the_units_on_screen(kind, typed, units, value):
    assert sweep_values.read(kind(Scenario()), typed, units) == value


@pytest.mark.parametrize(
    ("kind", "typed", "units"),
    [(Payload, "9,5", METRIC), (Payload, "10", US), (Tonnage, "1.15", METRIC)],
)
def test_a_value_to_try_that_could_mean_two_things_is_refused(kind, typed, units):
    with pytest.raises(InputError, match=typed):
        sweep_values.read(kind(Scenario()), typed, units)
