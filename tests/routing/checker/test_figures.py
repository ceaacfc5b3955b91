"""A legal plan worked out on paper passes, and every change to one of its figures is caught."""

from dataclasses import fields, replace

import pytest

from solver.model.plan import Junctions, LowerBound, Plan, Shift, Stand, Step, Unserved
from solver.routing.checker import check_plan
from tests.towns import road, scenario, site, town

#   4 - 3 - 5 - 6      The depot is at 1, a market at 3 and the landfill at 5. 5-6 is private.
#   |   |
#   1 - 2
PLACES = {1: (0, 0), 2: (100, 0), 3: (100, 100), 4: (0, 100), 5: (200, 100), 6: (300, 100)}
STREETS = town(
    PLACES,
    [
        road(1, 2, homes=2),
        road(2, 3, homes_right=3, kind="primary"),
        road(3, 4),
        road(4, 1),
        road(3, 5),
        road(5, 6, homes=1, closed="private road"),
    ],
)
TIP = site(PLACES[5], name="Tip", unload_min=5, extra_km=1, closes="6:45")
TRUCK = {"name": "Truck", "payload_kg": 120, "count": 1}
SCENARIO = scenario(
    shift="0:23",
    grace_min=0.05,
    depot=site(PLACES[1], extra_min=1),
    depot_start_min=2,
    depot_end_min=3,
    breaks=[{"over": "0:10", "minutes": 4}, {"over": "0:23", "minutes": 9}],
    landfills=[TIP | {"closes": "6:44"}],
    junctions=[site(PLACES[3], name="Market", kg=50, stops=2)],
    vehicle_classes=[TRUCK],
)


def along(kind, seconds, name, forward=True, **more):
    street = STREETS.by_id[name]
    nodes = street.nodes if forward else street.nodes[::-1]
    return Step(
        kind, seconds, 100, name=name, street=name, way=street.way, nodes=nodes, forward=forward, **more
    )


STEPS = (
    Step("depot", 120, junction=1),
    Step("haul", 60),
    along("collect", 30 + 4 * 15, "1-2", kg=40, stops=4, kerb="both"),
    along("collect", 30 + 3 * 15, "2-3", kg=30, stops=3, kerb="right"),
    Step("collect", 2 * 15, kg=50, stops=2, name="Market", junction=3),
    along("drive", 10 + 4, "3-5", turn_s=4),
    Step("haul", 72, 1000),
    Step("unload", 300, kg=120, name="Tip", junction=5),  # over after 761 s; half of the shift is 690 s
    Step("break", 240),
    Step("haul", 72, 1000),
    along("drive", 10, "3-5", forward=False),
    along("drive", 10 + 10, "2-3", forward=False, turn_s=10),
    along("drive", 10, "1-2", forward=False),
    Step("haul", 60),
    Step("depot", 180, junction=1),
)
PRIVATE = Unserved(20, "cut_off", "It is a private road.", "5-6", "5-6", 6, "both")
PLAN = Plan(
    (Shift(1, 1, "Truck", STEPS),), (PRIVATE,), Junctions(1, (5,), (3,)), "right", LowerBound(1, 1, 1353)
)


def with_steps(steps):
    return replace(PLAN, shifts=(replace(PLAN.shifts[0], steps=tuple(steps)),))


def faults(plan=PLAN, **changes):
    return "\n".join(check_plan(SCENARIO.replace(**changes), STREETS, plan))


def test_the_plan_on_paper_is_legal():
    assert PLAN.seconds == 1353
    assert faults() == ""


def wrong_values(step):
    yield from (("seconds", step.seconds + change) for change in (-1, 1, 0.0))
    yield from (("kind", kind) for kind in ("drive", "collect", "unload", "depot", "break", "haul", "wait"))
    for name in ("metres", "kg", "stops"):
        yield from ((name, value) for value in (getattr(step, name) + 0.01, -1, float("nan")))
    yield "turn_s", step.turn_s + 1
    yield from (("street", street) for street in ("4-1", "no such street", None))
    yield "way", 99
    yield "stand", Stand((48.0, 11.0), "1-2", 0.0, "both", (48.0, 11.0), 0.0)
    yield from (("carried_from", "1-2"), ("walk_s", 1), ("set_time", True))
    yield "nodes", (*step.nodes[::-1], *([] if step.nodes else [1]))
    yield from (("kerb", kerb) for kerb in ("left", "right", "both", None))
    if step.name:
        yield "name", "Another"
    if step.street:
        yield "forward", not step.forward
    if step.junction:
        yield from (("junction", junction) for junction in (2, None))


@pytest.mark.parametrize("index", range(len(STEPS)))
def test_every_wrong_value_in_a_step_is_caught(index):
    step = STEPS[index]
    changes = [
        (name, value) for name, value in wrong_values(step) if repr(value) != repr(getattr(step, name))
    ]
    missed = [
        (name, value)
        for name, value in changes
        if not faults(with_steps([*STEPS[:index], replace(step, **{name: value}), *STEPS[index + 1 :]]))
    ]
    assert missed == []


def test_the_wrong_values_cover_every_field():
    assert {name for step in STEPS for name, _ in wrong_values(step)} == {
        field.name for field in fields(Step)
    }


@pytest.mark.parametrize("index", range(len(STEPS)))
def test_a_step_that_is_dropped_doubled_or_moved_is_caught(index):
    others = [*STEPS[:index], *STEPS[index + 1 :]]
    assert faults(replace(with_steps(others), lower_bound=LowerBound(0, 0, 0)))
    assert faults(with_steps([*STEPS[: index + 1], *STEPS[index:]]), grace_min=60)
    for place in range(len(STEPS)):
        moved = (*others[:place], STEPS[index], *others[place:])
        assert bool(faults(with_steps(moved))) == (moved != STEPS)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"shift": "0:22", "grace_min": 32 / 60}, "1353 s, over the limit of 1352 s"),
        ({"landfills": [TIP | {"closes": "6:42"}]}, "41 s after closing time"),
        ({"landfills": [TIP | {"unload_min": 6}]}, "unloading, which takes 360 s"),
        ({"landfills": [TIP | {"extra_min": 2}]}, "due are haul (120 s, 1000 m)"),
        ({"landfills": [TIP | site((9000, 0))]}, "8.8 km from where it is"),
        ({"landfills": []}, "no landfill"),
        ({"landfills": [TIP, TIP | {"name": "Other"}]}, "1 landfills, the scenario 2"),
        ({"junctions": []}, "waste at 1 points"),
        ({"vehicle_classes": [TRUCK | {"payload_kg": 119.999}]}, "over the payload"),
        ({"vehicle_classes": [TRUCK | {"count": 0}]}, "the fleet has none"),
        ({"vehicle_classes": [TRUCK | {"max_kmh": 18}]}, "which takes 24 s"),
        ({"vehicle_classes": [TRUCK | {"collect_kmh": 11.9}]}, "which takes 91 s"),
        ({"vehicle_classes": [TRUCK | {"stop_s": 15.1}]}, "which take 31 s"),
        ({"breaks": [{"over": "0:10", "minutes": 4}, {"over": "0:22", "minutes": 9}]}, "due one of 540 s"),
        ({"breaks": []}, "due one of 0 s"),
        ({"driving_side": "left"}, "drives on the right"),
        ({"driving_side": "left"}, "4 s for a turn that takes 10 s"),
        ({"waste": {"kg_per_home": 10.01}}, "no equal share"),
        ({"waste": {"total_kg": 141}}, "no equal share"),
    ],
)
def test_the_same_plan_is_illegal_under_other_rules(changes, words):
    assert words in faults(**changes)


@pytest.mark.parametrize(
    "changes",
    [
        {"shift": "0:22", "grace_min": 33 / 60},
        {"waste": {"total_kg": 140}},
        {"start": "23:55", "landfills": [TIP | {"closes": "0:08"}]},
    ],
)
def test_a_plan_right_at_a_limit_is_legal(changes):
    assert faults(**changes) == ""


def resting_before(place):
    work = [step for step in STEPS if step.kind != "break"]
    return with_steps([*work[:place], STEPS[8], *work[place:]])


def test_the_break_follows_the_shifts_own_length_whatever_the_limit():
    assert faults(shift="9:00") == ""
    assert "too early" in faults(resting_before(7), shift="9:00")
    assert "too late" in faults(resting_before(9), shift="9:00")


def test_a_break_that_followed_the_limit_is_legal_in_a_stored_plan():
    rules = {"shift": "7:00", "breaks": [{"over": "6:00", "minutes": 4}]}
    assert faults(resting_before(13), **rules) == ""
    assert "due one of 0 s" in faults(resting_before(12), **rules)
    assert "due one of 0 s" in faults(resting_before(14), **rules)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"unserved": ()}, "0.000 kg of 20.000"),
        ({"unserved": (PRIVATE, PRIVATE)}, "40.000 kg of 20.000"),
        ({"unserved": (replace(PRIVATE, kg=19.99),)}, "19.990 kg of 20.000"),
        ({"unserved": (replace(PRIVATE, kerb="left"),)}, "left kerb of 5-6"),
        ({"unserved": (replace(PRIVATE, reason=" "),)}, "has no reason"),
        ({"unserved": (replace(PRIVATE, cause="other"),)}, "has no reason"),
        ({"unserved": (replace(PRIVATE, way=1),)}, "which is on way 6"),
        ({"unserved": (replace(PRIVATE, street="9-9"),)}, "on no street or junction"),
        ({"unserved": (replace(PRIVATE, kg=25), replace(PRIVATE, kg=-5))}, "weighs -5 kg"),
        ({"unserved": (PRIVATE, Unserved(50, "fleet", "No time.", junction=3))}, "100.000 kg of 50.000"),
        ({"junctions": Junctions(2, (5,), (3,))}, "not back at the depot"),
        ({"junctions": Junctions(1, (3,), (3,))}, "away from the landfill"),
        ({"junctions": Junctions(1, (5,), (4,))}, 'no waste "Market"'),
        ({"junctions": Junctions(77, (5,), (3,))}, "not a junction"),
        ({"lower_bound": LowerBound(2, 1, 1)}, "2 shifts"),
        ({"lower_bound": LowerBound(1, 2, 1)}, "2 trucks"),
        ({"lower_bound": LowerBound(1, 1, 1354)}, "1354 seconds"),
        ({"shifts": (replace(PLAN.shifts[0], day=2),)}, "day 2 of 1"),
        ({"shifts": (replace(PLAN.shifts[0], day=0),)}, "day 0 of 1"),
        ({"shifts": (replace(PLAN.shifts[0], truck=2),)}, "not numbered from 1"),
        ({"shifts": (replace(PLAN.shifts[0], vehicle_class="Van"),)}, "the fleet has none"),
        ({"shifts": PLAN.shifts * 2}, "two shifts on day 1"),
        ({"shifts": (*PLAN.shifts, Shift(1, 2, "Truck", ()))}, "the fleet has only 1"),
        ({"shifts": (*PLAN.shifts, Shift(1, 2, "Truck", ()))}, "made no trip"),
        ({"shifts": (*PLAN.shifts, Shift(2, 1, "Van", ()))}, "two vehicle classes"),
    ],
)
def test_a_fault_in_the_plan_as_a_whole_is_named(changes, words):
    assert words in faults(replace(PLAN, **changes))


def test_a_class_has_no_more_trucks_than_its_busiest_day_needs():
    two_trucks = replace(PLAN, shifts=(*PLAN.shifts, Shift(2, 2, "Truck", ())))
    assert "uses 2 trucks where its busiest day needs 1" in faults(two_trucks, days=2)
