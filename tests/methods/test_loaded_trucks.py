"""Trucks that start loaded, and last loads that stay on board overnight."""

from dataclasses import replace

import pytest

from solver.files.exports import export_plan
from solver.model.errors import KerblineError
from solver.model.scenario import Variation
from solver.model.work import Budget
from solver.planning import plan
from solver.revising.changes import visits_by_place
from solver.revising.editing import PlanEditor, TargetTrip
from solver.revising.replan import replan
from solver.routing.checker import check_plan
from solver.studies.costs import yearly_cost
from solver.studies.stress import stress_test
from tests.seeds import seeds
from tests.towns import BARE, grid, random_case, scenario, site, town

QUICK = Budget(iterations=2000, threads=1)
METHODS = ["search", "path-scanning", "vda", "nearest", "exact"]
STREETS = town(*grid(2, 2, homes=60))  # four streets of 1,200 kg and half an hour


def rules(closes=None, **truck):
    return scenario(
        **BARE, landfills=[site((100, 100), closes=closes, fee_per_t=50)], vehicle_classes=[truck]
    )


@pytest.mark.parametrize("method", METHODS)
def test_a_loaded_truck_dumps_first(method):
    result = plan(rules(start_load_kg=900), STREETS, QUICK, method=method)
    (shift,) = result.shifts
    assert [(step.kind, step.kg) for step in shift.steps if step.kg][::5] == [
        ("unload", 900),
        ("unload", 4800),
    ]
    assert (len(shift.trips), result.kg) == (1, 4800)
    assert check_plan(rules(), STREETS, result)
    assert check_plan(rules(start_load_kg=900), STREETS, plan(rules(), STREETS, QUICK))


@pytest.mark.parametrize("method", METHODS)
def test_a_load_kept_overnight_gets_round_an_early_closing_time(method):
    assert len(plan(rules("7:30"), STREETS, QUICK, method=method).shifts) == 4
    late = rules("7:30", overnight=True)
    result = plan(late, STREETS, QUICK, method=method)
    assert [(shift.start_kg, shift.kept_kg) for shift in result.shifts] == [(4800, 4800)]
    assert yearly_cost(late, result).components["tonne_fees"] == pytest.approx(52 * 4.8 * 50)
    assert any(
        "not empty" in fault for fault in check_plan(rules("7:30", start_load_kg=4800), STREETS, result)
    )
    steps = tuple(replace(step, kg=1) if step.kind == "unload" else step for step in result.shifts[0].steps)
    assert check_plan(late, STREETS, replace(result, shifts=(replace(result.shifts[0], steps=steps),)))


@pytest.mark.parametrize("seed", seeds(24))
def test_any_town_with_such_trucks_can_be_planned_replayed_edited_and_exported(seed):
    given, streets = random_case(seed)
    kinds = [{"overnight": True}, {"start_load_kg": 100}, {}]
    fleet = [
        row.replace(**kinds[(seed + at) % (2 + bool(at))]) for at, row in enumerate(given.vehicle_classes)
    ]
    given = given.replace(vehicle_classes=fleet, variation=dict.fromkeys(Variation.model_fields, 0))
    for method in METHODS[-2::-1]:
        result = plan(given, streets, QUICK, method=method)
    assert check_plan(given, streets, replan(given, streets, result, QUICK)) == []
    for shift in result.shifts[:2]:
        try:
            PlanEditor(given, streets).move(
                result, [*visits_by_place(result)][-1:], TargetTrip(shift.day, shift.truck)
            )
        except KerblineError as error:
            assert "fault in Kerbline" not in str(error)
    if result.shifts:
        assert export_plan(given, streets, result, ["csv", "html"])
        assert stress_test(given, streets, result, days=10).per_day.missed_closing == 0


@pytest.mark.parametrize("truck", [{"start_load_kg": 900}, {"overnight": True}])
def test_dumping_first_is_no_trip_of_its_own_in_any_count(truck):
    loaded = rules(payload_kg=2400, **truck)
    result = plan(loaded, STREETS, QUICK)
    files = export_plan(loaded, STREETS, result, ["csv", "geojson"])
    assert result.trips == sum(len(shift.trips) for shift in result.shifts) == 2
    assert b"Trips,2" in files["summary.csv"].splitlines()
    assert files["routes.geojson"].count(b'"layer":"trips"') == 2
