"""plan.json and the summary hold the plan's own figures."""

import json
from dataclasses import replace

import pytest

from solver.files.plan import plan_json
from solver.files.reports.plan_summary import plan_summary
from solver.model.plan import LowerBound, Unserved
from tests.routing.checker.test_figures import PLAN


def test_the_fixed_keys_are_there():
    written = json.loads(plan_json(PLAN))
    assert (written["format"], written["trucks"]) == (1, 1)
    assert written["lower_bound"] == {"shifts": 1, "trucks": 1, "seconds": 1353}
    (shift,) = written["shifts"]
    assert shift.items() >= {"day": 1, "truck": 1, "vehicle_class": "Truck", "seconds": 1353}.items()
    collect = {"kind": "collect", "seconds": 90, "metres": 100, "kg": 40, "street": "1-2", "name": "1-2"}
    assert shift["steps"][2].items() >= (collect | {"way": 1, "nodes": [1, 2]}).items()
    (left,) = written["unserved"]
    assert left.items() >= {"street": "5-6", "way": 6, "kg": 20, "reason": "It is a private road."}.items()


def test_the_steps_add_up_to_the_totals():
    written = json.loads(plan_json(PLAN))
    steps = written["shifts"][0]["steps"]
    assert sum(step["seconds"] for step in steps) == written["seconds"] == 1353
    assert sum(step["metres"] for step in steps) == written["metres"] == 2600
    for kind in ("collect", "unload"):
        assert sum(step["kg"] for step in steps if step["kind"] == kind) == written["kg"] == 120
    assert [step["nodes"] for step in steps if step["kind"] == "drive"] == [[3, 5], [5, 3], [3, 2], [2, 1]]


def test_a_plan_without_shifts_and_with_any_letters_is_still_json():
    note = 'Łódź "centre"\n}'
    text = plan_json(replace(PLAN, shifts=(), unserved=(), notes=(note,)))
    written = json.loads(text.encode("ascii"))
    assert (written["shifts"], written["unserved"], written["notes"]) == ([], [], [note])


def with_trucks(count, bound):
    shifts = tuple(replace(PLAN.shifts[0], truck=truck + 1) for truck in range(count))
    return replace(PLAN, shifts=shifts, lower_bound=bound)


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        (PLAN, "1 truck, 1 shift, 1 trip, 0.4 hours, 2.6 km, 120 kg collected."),
        (PLAN, "20 kg of 140 kg is unserved:\n  20 kg has no legal way there and back."),
        (PLAN, "1 truck is the fewest possible."),
        (PLAN, "These are the fewest possible hours."),
        (with_trucks(5, LowerBound(4, 4, 1)), "No plan with 3 trucks exists; one with 4 is not ruled out."),
        (with_trucks(2, LowerBound(1, 1, 0)), "A plan with fewer trucks is not ruled out."),
        (with_trucks(1, LowerBound(1, 1, 1352)), "at most 1% above"),
        (with_trucks(1, LowerBound(1, 1, 1230)), "at most 10% above"),
        (with_trucks(1, LowerBound(1, 1, 1229)), "at most 11% above"),
        (replace(PLAN, unserved=(Unserved(0.2, "fleet", "No time."),)), "under 1 kg of 120 kg"),
        (replace(PLAN, notes=("The depot was moved.",)), "Note: The depot was moved."),
    ],
)
def test_the_summary_claims_no_more_than_is_known(plan, words):
    assert words in "\n".join(plan_summary(plan))


def test_a_rounds_name_and_the_shortest_time_are_there_only_if_known():
    plain = json.loads(plan_json(PLAN))
    assert "shortest_seconds" not in plain
    assert "name" not in plain["shifts"][0]
    named = replace(PLAN, shifts=(replace(PLAN.shifts[0], name="North"),), shortest_seconds=1300)
    written = json.loads(plan_json(named))
    assert (written["shortest_seconds"], written["shifts"][0]["name"]) == (1300, "North")
