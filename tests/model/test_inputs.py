"""The list of cost inputs gives each its label, its unit, the value that is used, and where that comes from."""

from solver.model.inputs import cost_inputs, reserve_inputs, variation_inputs
from solver.model.scenario import Scenario


def by_key(items):
    return {item.key: item for item in items}


def test_an_input_is_given_sourced_or_assumed():
    items = by_key(cost_inputs(Scenario(costs={"currency": "GBP", "diesel_per_l": 1.5})))
    diesel = items["diesel_per_l"]
    assert (diesel.path, diesel.group, diesel.label) == (
        ("costs", "diesel_per_l"),
        "Whole fleet",
        "Diesel price",
    )
    assert (diesel.unit, diesel.value, diesel.default.value, diesel.basis) == (
        "GBP a litre",
        1.5,
        1.4,
        "given",
    )
    assert [(items[key].shown, items[key].basis) for key in ("interest_pct", "contracted", "households")] == [
        ("3.5% a year", "sourced"),
        ("7:30", "assumed"),
        ("not given", "assumed"),
    ]


def test_in_a_currency_with_no_defaults_just_the_amounts_of_money_are_missing():
    missing = [item.key for item in cost_inputs(Scenario(costs={"currency": "JPY"})) if item.problem]
    assert missing == ["diesel_per_l", "price", "upkeep_per_year", "wage_per_h"]


def test_a_class_with_no_trucks_and_its_energy_are_listed_only_on_request():
    scenario = Scenario(
        vehicle_classes=[{"name": "Big"}, {"name": "E", "count": 0, "costs": {"energy": "electric"}}]
    )
    used, every = cost_inputs(scenario), cost_inputs(scenario, unused=True)
    assert {item.group for item in used} == {"Whole fleet", "Big"}
    assert by_key(every).keys() - by_key(used).keys() == {"electricity_per_kwh", "co2_kg_per_kwh"}
    standing = by_key(every)["idling_per_h"]
    assert standing.unit == "kWh an hour"
    assert standing.address == ("vehicle_classes", 1, "costs", "electric", "idling_per_h")


def test_of_a_landfill_only_the_fees_are_costs():
    items = cost_inputs(Scenario(landfills=[{"lat": 0, "lon": 0, "name": "Tip", "fee_per_t": 90}]))
    fees = [(item.label, item.shown) for item in items if item.group == "Tip"]
    assert fees == [("Fee per tonne", "90 EUR"), ("Fee per visit", "0 EUR")]


def test_the_reserve_and_the_stress_test_are_listed_in_the_same_way():
    scenario = Scenario(reserve={"time_min": 15})
    assert [item.shown for item in reserve_inputs(scenario)] == ["0%", "15 minutes"]
    assert by_key(variation_inputs(scenario))["cover_min"].shown == "120 minutes"
