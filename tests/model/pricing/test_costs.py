"""A year's cost, against sums done by hand. tests/studies/priced.py has the prices."""

import pytest
from pytest import approx

from solver.model.errors import InputError
from solver.model.inputs import cost_inputs
from solver.model.pricing.rates import shift_cost
from solver.studies.costs import yearly_cost
from tests.studies.priced import TRUCK, plan_of, priced, shift
from tests.towns import scenario


def test_every_component_of_two_shifts():
    set_up = priced(
        {"spare_trucks_pct": 10, "spare_crew_pct": 20},
        fees={"fee_per_t": 30, "fee_per_visit": 15},
        shift="8:30",
    )
    cost = yearly_cost(set_up, plan_of(shift(1, 8.5), shift(2, 6)))
    assert cost.components == approx(
        {
            "purchase": 40_000,
            "upkeep": 20_000,
            "spares": 6_000,
            "wages": 46_800,  # 2 crews x 7.5 h x 60 x 52: the short shift is paid in full
            "overtime": 3_900,  # 1 h x 75 x 52: the short shift does not make up for the long one
            "energy": 11_648,  # 112 litres x 2 x 52
            "tonne_fees": 31_200,
            "visit_fees": 1_560,
        }
    )
    assert cost.total == approx(161_108)
    assert (cost.tonnes, cost.households) == approx((1_040, 1_400))
    assert (cost.per_tonne, cost.per_household) == approx((154.91, 115.08), abs=0.005)
    assert (cost.litres, cost.kwh, cost.co2_t, cost.overtime_h_per_week) == approx((5_824, 0, 14.56, 1))


@pytest.mark.parametrize(("paid", "hours"), [("every_day", 30), ("per_shift", 22.5), ("by_the_hour", 18.5)])
def test_what_crews_are_paid_for(paid, hours):
    plan = plan_of(shift(1, 8), shift(2, 6), shift(1, 5, day=2))
    cost = yearly_cost(priced({"crews_paid": paid}, days=2, shift="8:00"), plan)
    assert cost.components["wages"] == approx(hours * 50 * 52)
    assert cost.components["overtime"] == approx(0.5 * 75 * 52)
    assert cost.components["purchase"] == approx(40_000)


def test_a_truck_is_paid_off_with_interest():
    """Annuity tables give 0.129505 for ten years at 5%."""
    cost = yearly_cost(priced({"interest_pct": 5}), plan_of(shift(1, 7)))
    assert cost.components["purchase"] == approx(25_901, abs=0.5)


def test_every_other_week_halves_all_but_the_trucks():
    plan = plan_of(shift(1, 8))
    weekly = yearly_cost(priced(shift="8:00"), plan)
    halved = yearly_cost(priced({"cycles_per_week": 0.5}, shift="8:00"), plan)
    assert halved.total - 30_000 == approx((weekly.total - 30_000) / 2)
    assert (halved.tonnes, halved.overtime_h_per_week) == approx((260, 0.25))
    assert yearly_cost(priced(days=10), plan).cycles_per_week == 0.5


def test_each_class_has_its_own_prices_energy_and_spares():
    electric = TRUCK | {"energy": "electric", "price": 400_000, "crew": 1, "spare_trucks": 1}
    classes = [
        {"name": "Big", "stop_s": 18, "costs": TRUCK},
        {"name": "Quiet", "stop_s": 18, "costs": electric},
        {"name": "Unused"},
    ]
    set_up = priced({"electricity_per_kwh": 0.5, "co2_kg_per_kwh": 0.1}, vehicle_classes=classes)
    big, quiet = yearly_cost(set_up, plan_of(shift(1, 7), shift(2, 7, vehicle_class="Quiet"))).classes
    assert big.total == approx(30_000 + 19_500 + 5_824)
    assert quiet.total == approx(50_000 + 50_000 + 9_750 + 1_456)
    assert (quiet.litres, quiet.kwh, quiet.co2_t) == approx((0, 2_912, 0.2912))


def test_waste_left_does_not_thin_out_the_cost_per_tonne_or_household():
    cost = yearly_cost(priced({"households": 1_000}), plan_of(shift(1, 7), left_kg=10_000))
    assert (cost.tonnes, cost.unserved_t, cost.households) == approx((520, 520, 500))
    assert "left uncollected" in cost.notes[0]


def test_a_plan_with_no_shift_has_no_cost_per_tonne():
    cost = yearly_cost(priced(), plan_of(left_kg=100))
    assert (cost.total, cost.per_tonne, cost.per_household) == (0, None, None)


def test_a_currency_without_defaults_asks_for_each_price_at_its_field():
    set_up = scenario(costs={"currency": "jpy"}, vehicle_classes=[{"name": "Big", "costs": {"price": 3e7}}])
    assert [item.path for item in cost_inputs(set_up) if item.problem] == [
        ("costs", "diesel_per_l"),
        ("vehicle_classes", 0, "costs", "upkeep_per_year"),
        ("vehicle_classes", 0, "costs", "wage_per_h"),
    ]
    with pytest.raises(InputError, match=r"Big, wage \(wage_per_h\): There is no default in JPY"):
        yearly_cost(set_up, plan_of(shift(1, 7)))
    assert shift_cost(set_up, set_up.vehicle_classes[0]) > 0  # routes can be planned all the same


def test_a_source_is_claimed_only_for_the_truck_and_currency_that_it_describes():
    def basis(key, currency="EUR", **vehicle):
        set_up = scenario(costs={"currency": currency}, vehicle_classes=[vehicle])
        return next(item.basis for item in cost_inputs(set_up) if item.path[-1] == key)

    assert (basis("wage_per_h", "USD"), basis("wage_per_h")) == ("sourced", "assumed")
    assert (basis("idling_per_h"), basis("idling_per_h", payload_kg=800)) == ("sourced", "assumed")
    assert basis("idling_per_h", costs={"energy": "electric"}) == "assumed"
    assert basis("idling_per_h", costs={"idling_per_h": 0}) == "given"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"truck": {"price": -1}}, "costs, price: should be greater than or equal to 0"),
        ({"truck": {"life_years": 0}}, "life_years"),
        ({"costs": {"currency": "$"}}, "currency: should be three letters"),
        ({"costs": {"overtime_rate": 50}}, "overtime_rate"),
        ({"costs": {"cycles_per_week": 2}, "days": 5}, "10 working days a week"),
    ],
)
def test_a_wrong_input_is_named(keys, message):
    with pytest.raises(InputError, match=message):
        priced(**keys)


def test_a_plan_for_other_trucks_is_refused():
    with pytest.raises(InputError, match='uses a "Small"'):
        yearly_cost(priced(), plan_of(shift(1, 7, vehicle_class="Small")))


@pytest.mark.parametrize(("length", "minutes"), [("6:00", 0), ("6:05", 30), ("9:00", 30), ("9:05", 45)])
def test_breaks_step_up_with_the_shift(length, minutes):
    assert scenario(shift=length).break_s == 60 * minutes
