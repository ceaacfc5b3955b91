"""The inputs in which two scenarios differ are all found, and put in words."""

from pathlib import Path

from solver.model.scenario import Scenario, VehicleClass
from solver.studies.differences import differences
from tests.towns import scenario, site


def test_inputs_that_differ_are_put_in_words():
    before = scenario(vehicle_classes=[{"name": "Big"}, {"name": "Mini", "payload_kg": 800}])
    after = scenario(
        shift="8:00",
        costs={"diesel_per_l": 1.9, "overtime_rate": 1.5},
        vehicle_classes=[{"name": "Mini", "payload_kg": 800, "count": 2}, {"name": "Big"}],
        landfills=[site((0, 0), name="Tip")],
    )
    assert differences(before, after) == [
        ("Shift limit", "7:30", "8:00"),
        ("Landfill", "none", "Tip at 48.00000, 11.00000"),
        ("Mini: trucks available", "as many as needed", "2"),
        ("Diesel price", "1.6 EUR a litre", "1.9 EUR a litre"),
    ]
    assert differences(after, after) == []


CHANGES = {
    "streets": Path("other.osm"),
    "place": "Porto",
    "driving_side": "left",
    "days": 2,
    "shift": "8:00",
    "grace_min": 5,
    "start": "5:00",
    "depot_start_min": 1,
    "depot_end_min": 1,
    "breaks": [],
    "depot": site((0, 0), extra_km=2),
    "landfills": [site((5, 5))],
    "waste": {"total_kg": 900},
    "junctions": [site((0, 0), kg=50)],
    "container_reach_m": 40,
    "sides": "zigzag",
    "tidiness": 0,
    "aim": "fewest_shifts",
    "on_time_pct": 90,
    "even_days": {"within_min": 45},
    "edits": {"streets": [{"street": "1-2", "closed": True}]},
    "turns": {"across_s": 30},
    "reserve": {"time_min": 15},
    "costs": {"crews_paid": "per_shift"},
    "variation": {"cover_min": 0},
}
TRUCK_CHANGES = {
    **dict.fromkeys(("count", "gross_t", "width_m", "height_m", "stop_s", "collect_kmh", "max_kmh"), 3),
    **dict.fromkeys(("no_drive", "no_collect", "collect_only"), ("alley",)),
    **{
        "name": "Other",
        "payload_kg": 9500,
        "loader": "side",
        "shift_cost": 5,
        "start_load_kg": 5,
        "overnight": True,
        "costs": {"crew": 5},
    },
}


def test_no_input_can_differ_unseen():
    assert set(Scenario.model_fields) - set(CHANGES) == {
        "name",
        "names",
        "centre",
        "radius_km",
        "street_file",
        "methods",
        "vehicle_classes",
    }
    assert set(VehicleClass.model_fields) == set(TRUCK_CHANGES)
    changes = [*CHANGES.items(), *(("vehicle_classes", [dict([pair])]) for pair in TRUCK_CHANGES.items())]
    assert [change for change in changes if not differences(scenario(), scenario(**dict([change])))] == []
    circles = (scenario(centre=site((0, north)), radius_km=km) for north, km in ((0, 1), (500, 2)))
    assert len(differences(*circles)) == 2


def test_a_switch_that_is_turned_off_is_no_removal():
    on, off = (scenario(vehicle_classes=[{"overnight": overnight}]) for overnight in (True, False))
    assert [(one.after, one.is_removal) for one in differences(on, off)] == [("no", False)]


def test_an_amount_is_listed_in_its_currency_but_not_for_a_change_of_currency_alone():
    euros = scenario(vehicle_classes=[{"shift_cost": 5}])
    for cost, listed in ((6, [("5 EUR", "6 USD")]), (5, [])):
        dollars = scenario(vehicle_classes=[{"shift_cost": cost, "stop_s": 9}], costs={"currency": "USD"})
        assert [one[1:] for one in differences(euros, dollars) if "one shift" in one.label] == listed


def test_a_value_that_goes_back_to_being_left_out_is_a_removal():
    full = scenario(costs={"households": 9}, waste={"total_kg": 900}, depot=site((0, 0)), on_time_pct=90)
    bare = full.replace(costs={}, waste={}, depot=None, on_time_pct=None)
    assert [one.is_removal for one in differences(full, bare)] == [True] * 4
    assert [one.is_removal for one in differences(bare, full)] == [False] * 4
