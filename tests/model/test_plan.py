"""The sums, loads and trips that a plan derives from its steps."""

import pytest
from pydantic import TypeAdapter

from solver.model.plan import Shift, Stand, Step, Unserved
from tests.model.plans import collect, drive, plan_of, shift, unload

TWO_TRIPS = shift(
    1,
    1,
    *(drive(10, 100), collect(300, 60, 200), collect(200, 40, 50), unload(500)),
    *(Step("break", 1800), collect(70, 30, 80), unload(70), drive(15, 150)),
)


def kinds(trips):
    return [" ".join(step.kind for step in trip) for trip in trips]


def test_a_shift_adds_up_its_steps_and_counts_unloaded_waste_once():
    assert (TWO_TRIPS.seconds, TWO_TRIPS.metres, TWO_TRIPS.kg, TWO_TRIPS.break_s) == (1995, 580, 570, 1800)
    assert (TWO_TRIPS.start_kg, TWO_TRIPS.kept_kg) == (0, 0)


def test_the_way_home_belongs_to_the_last_trip():
    assert kinds(TWO_TRIPS.trips) == ["drive collect collect unload", "break collect unload drive"]


def test_a_morning_dump_is_no_trip_and_a_load_kept_overnight_ends_one():
    loaded = shift(1, 1, drive(), unload(40), collect(300), unload(300), collect(25), collect(15), drive())
    assert kinds(loaded.trips) == ["drive unload collect unload", "collect collect drive"]
    assert (loaded.start_kg, loaded.kg, loaded.kept_kg) == (40, 340, 40)


def test_a_plan_counts_a_truck_once_however_many_days_it_works():
    left = (Unserved(5, "fleet", "No time."), Unserved(2.5, "cut_off", "No way."))
    plan = plan_of(TWO_TRIPS, shift(2, 1, collect(30), unload(30)), shift(2, 2, collect(1)), unserved=left)
    assert (plan.trucks, plan.trips, plan.seconds, plan.metres) == (2, 4, 1995 + 80 + 60, 580)
    assert (plan.kg, plan.unserved_kg) == (601, 7.5)


@pytest.mark.parametrize(
    ("fields", "place", "serves_homes"),
    [
        ({"street": "Elm"}, "Elm", True),
        ({"junction": 7}, 7, False),
        ({"junction": 7, "carried_from": "Steps"}, "Steps", True),
        ({"junction": 7, "stand": Stand((0, 0), "Elm", 5, "left", (0, 0), 3)}, "Elm", False),
    ],
)
def test_a_step_belongs_to_the_place_whose_waste_it_takes(fields, place, serves_homes):
    step = Step("collect", 60, **fields)
    assert (step.place, step.serves_homes) == (place, serves_homes)


def test_a_truck_stands_for_its_stops_or_for_what_is_left_of_a_set_time():
    assert collect(stops=4, walk_s=30).standing_s(stop_s=15, collect_kmh=12) == 90
    # 100 m at 12 km/h take 30 s.
    assert collect(seconds=300, metres=100, turn_s=10, stops=4, set_time=True).standing_s(15, 12) == 260
    assert collect(seconds=20, metres=100, set_time=True).standing_s(15, 12) == 0


def test_a_plan_is_todays_if_it_is_marked_or_names_rounds_without_crews():
    assert plan_of(shift(), as_given=True).is_todays
    assert plan_of(shift(name="North")).is_todays
    assert not plan_of(shift(name="North", crew="Ana")).is_todays


def test_optional_fields_are_stored_only_when_set_and_midnight_counts_as_set():
    stored = TypeAdapter(Shift).dump_python
    assert [*stored(shift())] == ["day", "truck", "vehicle_class", "steps", "name"]
    assert stored(shift(crew="Ana", leaves_s=0)).keys() - stored(shift()).keys() == {"crew", "leaves_s"}
