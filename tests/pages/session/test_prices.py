"""Which changes of price could change a plan."""

import pytest

from pages.session import prices
from tests.towns import scenario, site

TRUCKS = [{"name": "Big"}, {"name": "Absent", "count": 0}]


TIPS = [site((0, 0)), site((9, 9))]


@pytest.mark.parametrize(
    ("change", "matters"),
    [
        ({"costs": {"diesel_per_l": 3}}, True),
        ({"costs": {"contracted": "7:00"}}, True),
        ({"landfills": [TIPS[0] | {"fee_per_t": 5}, TIPS[1]]}, True),
        ({"landfills": [tip | {"fee_per_visit": 5} for tip in TIPS]}, True),
        ({"landfills": [tip | {"fee_per_t": 5} for tip in TIPS]}, False),
        ({"costs": {"co2_kg_per_l": 3, "households": 9, "electricity_per_kwh": 1}}, False),
        ({"costs": {"overtime_rate": 1.5}}, False),  # the default, typed in
        ({"costs": {"currency": "JPY"}}, False),  # prices are missing
        ({"vehicle_classes": [TRUCKS[0], TRUCKS[1] | {"costs": {"price": 1}}]}, False),
    ],
)
def test_only_prices_that_the_search_weighs_count(change, matters):
    then = scenario(vehicle_classes=TRUCKS, landfills=TIPS)
    assert prices.could_change_the_plan(then, then.replace(**change)) == matters
    by_shifts = then.replace(aim="fewest_shifts")
    assert not prices.could_change_the_plan(by_shifts, by_shifts.replace(**change))
