"""Tugs' and sweepers' plans worked out on paper pass, and each broken rule is named."""

from dataclasses import replace

import pytest

from solver.model.plan import Junctions, LowerBound, Plan, Shift, Step, Unserved
from solver.model.services import Barges, Sweepers
from solver.routing.checker.services import (
    check_barge_tours,
    check_sweeper_timetable,
    check_sweeping_periods,
)


def plan_of(*shifts, unserved=()):
    return Plan(shifts, unserved, Junctions(3, (3,)), "right", LowerBound(0, 0, 0))


#: Berths 1, 2 and 3 are North, South and the landfill. A tug sails a metre a second.
BARGES = Barges.from_dict(
    {
        "stations": [{"name": "North", "loads": 2}, {"name": "South", "loads": 1}],
        "times": [
            {"start": "Landfill", "end": "North", "minutes": 10},
            {"start": "North", "end": "South", "minutes": 5},
            {"start": "South", "end": "Landfill", "minutes": 12},
        ],
        "speed_kmh": 3.6,
        "tug_loads": 3,
        "load_min": 2,
        "unload_min": 4,
        "shift": "0:37",
    }
)


def sail(start, end, seconds):
    return Step("drive", seconds, seconds, nodes=(start, end))


def take(berth, loads):
    return Step("collect", round(120 * loads), kg=loads, name=("North", "South")[berth - 1], junction=berth)


def unload(loads):
    return Step("unload", 240, kg=loads, junction=3)


#: 10 + 4 + 5 + 2 + 12 + 4 minutes fill the shift, and three loads fill the tug.
TOUR = (sail(3, 1, 600), take(1, 2), sail(1, 2, 300), take(2, 1), sail(2, 3, 720), unload(3))
NOT_BACK = "Tug 1 is not back and unloaded by the end of its shift."


def tug_faults(*tours, first_tug=1, **changes):
    shifts = (Shift(1, tug, "Tug", tuple(steps)) for tug, steps in enumerate(tours, first_tug))
    return list(check_barge_tours(BARGES.replace(**changes), plan_of(*shifts)))


def test_a_tour_that_fills_the_tug_and_the_shift_is_legal():
    assert tug_faults(TOUR) == []


def test_a_tour_is_illegal_with_a_smaller_tug_or_a_shorter_shift():
    assert tug_faults(TOUR, tug_loads=2) == ["Tug 1 tows 3 loads."]
    assert tug_faults(TOUR, shift="0:36") == [NOT_BACK]


@pytest.mark.parametrize(
    ("index", "changes", "fault"),
    [
        (2, {"nodes": (3, 2)}, 'does not sail from "North", where it lies.'),
        (2, {"metres": 299}, 'does not sail from "North", where it lies.'),
        (2, {"seconds": 299}, 'does not take 299 s to "South".'),
        (2, {"seconds": 302}, 'does not take 302 s to "South".'),
        (1, {"seconds": 239}, 'takes no whole loads at "North", or the wrong time over them.'),
        (1, {"kg": 1.5, "seconds": 180}, 'takes no whole loads at "North", or the wrong time over them.'),
        (1, {"kg": 0, "seconds": 0}, 'takes no whole loads at "North", or the wrong time over them.'),
        (1, {"junction": 2}, "cannot collect as the plan says."),
        (5, {"kg": 2}, "cannot unload as the plan says."),
        (5, {"seconds": 239}, "cannot unload as the plan says."),
    ],
)
def test_a_wrong_figure_in_a_tour_is_named(index, changes, fault):
    steps = [replace(step, **changes) if at == index else step for at, step in enumerate(TOUR)]
    assert tug_faults(steps)[0] == f"Tug 1 {fault}"


def test_a_tug_unloads_at_the_landfill_and_ends_there_empty():
    assert tug_faults(TOUR[:-1]) == [NOT_BACK]
    assert tug_faults([*TOUR, sail(3, 1, 600)], shift="8:00") == [NOT_BACK]
    assert tug_faults([*TOUR[:4], unload(3), TOUR[4]]) == ["Tug 1 cannot unload as the plan says.", NOT_BACK]


def test_tugs_are_numbered_from_one():
    assert tug_faults(TOUR, first_tug=2) == ["The tugs are not numbered from 1, with one shift each."]


def test_every_load_is_fetched_once_and_split_only_if_that_is_allowed():
    one_from_north = (sail(3, 1, 600), take(1, 1), sail(1, 3, 600), unload(1))
    the_rest = (TOUR[0], take(1, 1), *TOUR[2:5], unload(2))
    assert tug_faults(one_from_north, the_rest) == []
    assert tug_faults(one_from_north, the_rest, split=False) == [
        '"North" has 2 loads, and is relieved of [1, 1].'
    ]
    assert tug_faults(the_rest) == ['"North" has 2 loads, and is relieved of [1].']
    assert tug_faults(TOUR, one_from_north) == ['"North" has 2 loads, and is relieved of [2, 1].']


SWEEPERS = Sweepers.from_dict(
    {"periods": [{"name": name, "start": "8:00", "end": "8:10"} for name in ("Monday", "Tuesday")]}
)
WANTED = {"Monday": {("a", "left"), ("a", "right")}, "Tuesday": {("b", "left")}}


def sweep(day, *kerbs, leaves_s=8 * 3600 - 60):
    """A minute from the garage, then two minutes for each kerb."""
    steps = (Step("collect", 120, street=street, kerb=kerb) for street, kerb in kerbs)
    return Shift(day, 1, "Sweeper", (Step("drive", 60), *steps), leaves_s=leaves_s)


MONDAY, TUESDAY = sweep(1, ("a", "left"), ("a", "right")), sweep(2, ("b", "left"))


def sweeper_faults(*shifts, unserved=()):
    plan = plan_of(*shifts, unserved=unserved)
    return [*check_sweeping_periods(SWEEPERS, WANTED, plan), *check_sweeper_timetable(SWEEPERS, plan)]


def test_a_kerb_is_swept_or_listed_as_left_out():
    half = sweep(1, ("a", "left"))
    left_out = Unserved(0, "cut_off", "It is closed.", street="a", kerb="right")
    assert sweeper_faults(MONDAY, TUESDAY) == []
    assert sweeper_faults(half, TUESDAY, unserved=(left_out,)) == []
    assert sweeper_faults(half, TUESDAY) == [
        'Some kerbs of "Monday" are neither swept nor listed as left out.'
    ]


@pytest.mark.parametrize("extra", [("b", "left"), ("a", "left")], ids=["twice", "on the wrong day"])
def test_a_kerb_is_swept_only_once_and_in_its_own_period(extra):
    assert sweeper_faults(MONDAY, sweep(2, ("b", "left"), extra)) == [
        'In "Tuesday" a kerb is swept twice, or one that belongs to another period.'
    ]


@pytest.mark.parametrize(("later_s", "legal"), [(-1, False), (0, True), (360, True), (361, False)])
def test_four_minutes_of_sweeping_start_in_the_first_six_of_ten(later_s, legal):
    found = sweeper_faults(replace(MONDAY, leaves_s=MONDAY.leaves_s + later_s), TUESDAY)
    assert found == ([] if legal else ['Sweeper 1 sweeps outside the hours of "Monday".'])


def test_either_all_sweepers_have_a_time_of_leaving_or_none():
    monday, tuesday = (replace(shift, leaves_s=None) for shift in (MONDAY, TUESDAY))
    assert sweeper_faults(monday, tuesday) == []
    assert sweeper_faults(MONDAY, tuesday) == ["Some sweepers have no time of leaving."]
