"""Each energy has its own figures, and a saved scenario keeps its energy at today's prices."""

import pytest

from solver.files.scenario import scenario_toml, uploaded_scenario
from solver.files.spreadsheets.changes import changes_between, sentences
from solver.files.spreadsheets.read import read_workbook
from solver.files.spreadsheets.write import setup_workbook
from solver.model.errors import InputError
from solver.model.merging import merge_settings
from solver.model.pricing.rates import rates
from solver.model.pricing.repricing import at_shared_prices
from solver.model.scenario import Scenario
from solver.projects.parts import settings_text
from solver.studies.differences import differences
from solver.studies.kinds import kinds
from tests import towns

STREETS = towns.town(*towns.grid(2, 2, homes=5))
LITRES = {"collecting_per_100km": 90, "driving_per_100km": 40, "idling_per_h": 3, "price": 200_000}
DIESEL = towns.scenario(
    vehicle_classes=[{"costs": {**LITRES, "wage_per_h": 25}}], landfills=[towns.site((0, 0), fee_per_t=50)]
)


def with_costs(scenario, **values):
    (truck,) = scenario.vehicle_classes
    return scenario.replace(vehicle_classes=[truck.replace(costs=truck.costs.replace(**values))])


def rates_of(scenario):
    return rates(scenario, scenario.vehicle_classes[0])


ELECTRIC = with_costs(DIESEL, energy="electric", collecting_per_100km=250)


def test_litres_never_become_kwh_and_both_are_kept_when_switching_back_and_forth():
    fresh = towns.scenario(vehicle_classes=[{"costs": {"energy": "electric", "wage_per_h": 25}}])
    assert rates_of(with_costs(DIESEL, energy="electric")) == rates_of(fresh)
    back = with_costs(ELECTRIC, energy=None)
    assert rates_of(back) == rates_of(DIESEL)
    assert rates_of(with_costs(back, energy="electric")).collecting_per_km == 2.5


def test_both_energies_figures_pass_through_files_workbooks_and_sweeps():
    text = scenario_toml(ELECTRIC)
    assert uploaded_scenario(text.encode(), "town.toml")[0] == ELECTRIC
    switched = uploaded_scenario(
        text.replace('energy = "electric"', 'energy = "diesel"').encode(), "town.toml"
    )[0]
    assert rates_of(switched) == rates_of(DIESEL)
    assert Scenario.model_validate_json(settings_text(ELECTRIC)) == ELECTRIC
    assert read_workbook(setup_workbook(DIESEL, STREETS), "book.xlsx", ELECTRIC, STREETS).scenario == ELECTRIC
    payload = next(kind for kind in kinds(ELECTRIC) if kind.key == "payload")
    assert payload.apply(ELECTRIC, 8000).vehicle_classes[0].costs == ELECTRIC.vehicle_classes[0].costs


def test_a_figure_with_no_energy_named_is_for_the_chosen_one():
    text = b'[[vehicle_classes]]\ncosts = { Energy = "Electric", Idling-per-h = "9,5", diesel = { idling_per_h = 3 } }'
    costs = uploaded_scenario(text, "town.toml")[0].vehicle_classes[0].costs
    assert (costs.idling_per_h, costs.electric.idling_per_h, costs.diesel.idling_per_h) == (9.5, 9.5, 3)
    with pytest.raises(InputError, match="price is given twice"):
        towns.scenario(vehicle_classes=[{"costs": {"price": 1, "diesel": {"price": 2}}}])
    with pytest.raises(InputError, match='Did you mean "price"'):
        towns.scenario(vehicle_classes=[{"costs": {"prise": 1}}])


def test_a_truck_with_one_energy_is_stored_as_in_format_1():
    assert (
        b'"costs":{"energy":null,"price":200000.0,"life_years":null,"upkeep_per_year":null,"spare_trucks":null,'
        b'"crew":null,"wage_per_h":25.0,"collecting_per_100km":90.0,"driving_per_100km":40.0,"idling_per_h":3.0}'
    ) in settings_text(DIESEL)


def test_litres_typed_in_one_tab_stay_litres_when_another_chooses_electricity():
    merged = merge_settings(DIESEL, with_costs(DIESEL, idling_per_h=5), with_costs(DIESEL, energy="electric"))
    costs = merged.vehicle_classes[0].costs
    assert (costs.runs_on, costs.idling_per_h, costs.diesel.idling_per_h) == ("electric", None, 5)


def test_a_file_that_drops_the_other_energy_s_figures_says_so():
    lines = sentences(changes_between(with_costs(ELECTRIC, energy=None), DIESEL, STREETS))
    assert lines == ["Rear loader: use while collecting if electric (250 kWh per 100 km) is removed."]


def test_today_s_figures_change_shared_prices_and_leave_a_diesel_scenario_diesel():
    today = with_costs(ELECTRIC, wage_per_h=28, crew=2, price=450_000, diesel={}).replace(
        costs={
            "diesel_per_l": 2,
            "electricity_per_kwh": 0.4,
            "contracted": "9:00",
            "crews_paid": "per_shift",
        },
        landfills=[towns.site((0, 0), fee_per_t=60)],
    )
    repriced = at_shared_prices(DIESEL, today)
    assert [(one.label, one.after.split()[0]) for one in differences(DIESEL, repriced)] == [
        ("Diesel price", "2"),
        ("Rear loader: wage", "28"),
        ("Landfill: fee per tonne", "60"),
    ]
    assert at_shared_prices(repriced, today) is repriced


def test_a_scenario_that_differs_only_in_its_energy_or_its_truck_needs_no_new_prices():
    assert at_shared_prices(DIESEL, ELECTRIC.replace(costs={"electricity_per_kwh": 0.4})) is DIESEL
    dearer = with_costs(DIESEL, price=300_000)
    larger = dearer.replace(vehicle_classes=[dearer.vehicle_classes[0].replace(payload_kg=14_000)])
    assert at_shared_prices(DIESEL, larger) is DIESEL
    assert at_shared_prices(DIESEL, dearer) == dearer
