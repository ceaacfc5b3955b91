"""A scenario refuses what cannot be planned, says why, and keeps its parts in step."""

import pytest

from solver.model.errors import InputError
from solver.model.scenario import Costs, EvenDays, Landfill, Names, Scenario, VehicleClass

HERE = {"lat": 48, "lon": 11}


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"dais": 5}, 'Unknown key "dais". Did you mean "days"?'),
        ({"days": 0}, "days: should be greater than or equal to 1, not 0."),
        ({"days": True}, "days: cannot be true."),
        ({"grace_min": float("nan")}, "grace_min: should be a finite number"),
        ({"depot": {"lat": 48}}, "depot, lon: is missing."),
        ({"depot": 5}, "depot: should be a table of keys and values, not 5."),
        ({"landfills": 5}, "landfills: should be a list, not 5."),
        ({"landfills": [HERE, {"lat": 91, "lon": 0}]}, "landfills, number 2, lat: should be less than"),
        ({"vehicle_classes": []}, "vehicle_classes: "),
        ({"place": "Porto", "streets": "porto.osm"}, "only one of streets, place and centre"),
        ({"centre": HERE}, "needs a radius_km"),
        ({"radius_km": 2}, "needs a centre or a place"),
        ({"vehicle_classes": [{"name": "A"}, {"name": "A"}]}, 'vehicle_classes are named "A"'),
        ({"shift": "0:20"}, "shift of 0:20 leaves no time to work"),
        ({"shift": "1:00", "reserve": {"time_min": 40}}, "time_min = 40 leaves no time to work"),
        ({"days": 5, "costs": {"cycles_per_week": 2}}, "makes 10 working days a week"),
        ({"waste": {"total_kg": 10}, "junctions": [{**HERE, "kg": 11}]}, "hold 11 kg, more than"),
        ({"landfills": [{**HERE, "accepts": ["Rear loder"]}]}, 'Did you mean "Rear loader"?'),
        ({"methods": {"preferences": [{"vehicle_class": "Van"}]}}, 'preference list names "Van"'),
        ({"edits": {"streets": [{"street": "1", "driven_by": ["Van"]}]}}, 'street edit names "Van"'),
        ({"vehicle_classes": [{"payload_kg": 900, "start_load_kg": 901}]}, "more than the payload"),
        ({"vehicle_classes": [{"overnight": True, "start_load_kg": 1}]}, "starts with that load"),
        ({"even_days": {"within_min": 5, "target": "7:00"}}, "give only one of within_min"),
        ({"costs": {"currency": "dollars"}}, "should be three letters"),
        ({"names": {"crews": ["Ann", "ann"]}}, 'two crews are named "Ann"'),
    ],
)
def test_a_wrong_scenario_is_refused_with_its_key_and_the_reason(settings, words):
    with pytest.raises(InputError) as refused:
        Scenario.from_dict(settings)
    assert words in str(refused.value)


@pytest.mark.parametrize(
    ("payload_kg", "size"), [(800, (3.5, 1.8, 2.2)), (10_000, (26, 2.55, 3.6)), (20_000, (33, 2.55, 3.6))]
)
def test_a_size_that_is_left_out_follows_the_payload(payload_kg, size):
    truck = VehicleClass(payload_kg=payload_kg)
    assert (truck.gross_t, truck.width_m, truck.height_m) == size
    assert VehicleClass(payload_kg=payload_kg, width_m=2).width_m == 2


@pytest.mark.parametrize(
    ("given", "rule"),
    [
        ({}, "spread"),
        ({"tolerance_min": 5}, "target"),
        ({"min_load_pct": 5}, "load"),
        ({"rule": "off", "target": "7:00"}, "off"),
    ],
)
def test_the_rule_of_even_days_is_the_one_whose_values_are_given(given, rule):
    assert EvenDays.from_dict(given).rule == rule


def test_what_is_typed_is_kept_in_one_form():
    assert (Scenario(shift="7h45").shift, Costs(currency="£").currency, Costs(currency="usd").currency) == (
        "7:45",
        "GBP",
        "USD",
    )
    assert Names(weekdays="Mon, Thu").weekdays == ("Monday", "Thursday")
    assert Names(weekdays="Mon, Market day").weekdays == ("Mon", "Market day")


def test_rows_without_names_are_numbered_if_there_are_several():
    scenario = Scenario(landfills=[HERE, HERE], vehicle_classes=[{}])
    assert ([site.name for site in scenario.landfills], scenario.class_names) == (
        ["Landfill 1", "Landfill 2"],
        ["Rear loader"],
    )


@pytest.mark.parametrize(("fleet", "named"), [(["Big", "Mini"], ("Mini",)), (["Big"], ())])
def test_whatever_names_a_truck_type_follows_when_it_is_renamed_or_removed(fleet, named):
    scenario = Scenario(
        vehicle_classes=[{"name": "Big"}, {"name": "Van"}],
        landfills=[{**HERE, "accepts": ["Van"]}],
        methods={"preferences": [{"vehicle_class": "Van"}]},
        edits={"streets": [{"street": "1", "driven_by": ["Van"]}]},
    ).replace(vehicle_classes=[{"name": name} for name in fleet])
    assert scenario.landfills[0].accepts == scenario.edits.streets[0].driven_by == named
    assert tuple(row.vehicle_class for row in scenario.methods.preferences) == named


def test_the_limit_includes_the_overrun_and_planning_leaves_the_reserve():
    scenario = Scenario(shift="8:00", grace_min=10, reserve={"time_min": 30, "payload_pct": 5})
    assert (scenario.limit_s, scenario.planned_limit_s, scenario.break_s) == (490 * 60, 460 * 60, 30 * 60)
    assert scenario.target_day_s == (430 * 60, 460 * 60)
    assert scenario.planned_payload_kg(scenario.vehicle_classes[0]) == 9500


@pytest.mark.parametrize(("start", "closes", "hours"), [("6:00", "15:00", 9), ("22:00", "5:00", 7)])
def test_a_closing_time_before_the_start_is_the_next_days(start, closes, hours):
    assert Scenario(start=start).closes_after_s(Landfill(**HERE, closes=closes)) == 3600 * hours


def test_a_haul_with_no_time_given_is_timed_from_its_distance():
    assert [Landfill(**HERE, extra_km=25, extra_min=minutes).haul_s for minutes in (0, 10)] == [1800, 600]


def test_inputs_that_older_projects_lack_are_stored_only_when_they_are_used():
    used = Scenario(container_reach_m=40, names={"crews": ["Ann"]})
    assert used.model_dump().keys() - Scenario().model_dump().keys() == {"container_reach_m", "names"}
