"""Parking periods that are close in time need their sweepers together."""

import random
from dataclasses import replace

import pytest

from solver import services
from solver.files.services import results
from solver.model.services import Services
from solver.model.text.weekdays import schedule_in_name, schedule_in_words
from solver.model.work import Budget, Watch
from tests.towns import grid, scenario, town

#: At 8 km/h a kerb takes 15 minutes. The depot is in a corner.
TOWN = town(*grid(3, 2, 2000, speed_kmh=80), driving_side="right")
#: An hour and a half of sweeping each, with no deadhead.
WEST, EAST = ("1-2", "1-4", "4-5"), ("2-3", "3-6", "5-6")


def swept(*periods):
    """Each period is its name, start, end and streets."""
    own = {
        "periods": [{"name": name, "start": start, "end": end} for name, start, end, _ in periods],
        "kerbs": [
            {"period": name, "street": street} for name, _, _, streets in periods for street in streets
        ],
    }
    settings, set_up = Services.from_dict({"sweepers": own}), scenario(turns={"u_turns": "junctions"})
    return services.plan_service("sweepers", settings, set_up, TOWN, Budget(iterations=1), Watch())


def test_two_overlapping_periods_need_two_sweepers_and_no_plan_has_fewer():
    run = swept(("Mon zone A", "8:00", "10:00", WEST), ("Mon zone B", "8:30", "10:30", EAST))
    assert (run.plan.trucks, run.plan.lower_bound.trucks) == (2, 2)
    assert results.sentences(run)[0] == "2 sweepers is the fewest possible for this work."


@pytest.mark.parametrize(
    ("first", "second", "sweepers"),
    [
        (("Monday", "8:00", "10:00"), ("Tuesday", "8:00", "10:00"), 1),
        (("1st Monday", "8:00", "10:00"), ("2nd Monday", "8:00", "10:00"), 1),
        (("Mon early", "8:00", "10:00"), ("Mon late", "12:00", "14:00"), 1),
        (("Mon early", "8:00", "9:40"), ("Mon late", "9:40", "11:20"), 2),  # no time to unload
        (("Mon-Fri", "8:00", "10:00"), ("Wednesday", "8:00", "10:00"), 2),
        (("Sunday night", "23:30", "1:30"), ("Monday", "0:00", "2:00"), 2),
        (("Zone A", "8:00", "10:00"), ("Zone B", "8:00", "10:00"), 2),
    ],
)
def test_periods_share_a_sweeper_only_if_it_can_be_at_both(first, second, sweepers):
    run = swept((*first, WEST), (*second, EAST))
    assert run.plan.trucks == sweepers
    assert ("No day is given" in " ".join(results.sentences(run))) == (first[0] == "Zone A")


def test_a_route_starts_later_in_its_period_if_that_saves_a_sweeper():
    run = swept(("Mon A", "8:00", "10:00", WEST), ("Mon B", "8:00", "13:00", EAST))
    first, second = run.plan.shifts
    assert run.plan.trucks == 1 and services.plan_context(run).starts[2, 1] == first.leaves_s + first.seconds
    assert second.leaves_s > 9.5 * 3600


def test_shorter_routes_let_fewer_sweepers_do_periods_that_follow_each_other():
    """Two full routes in each would take four sweepers. Three do each in an hour, and have time to unload."""
    run = swept(("Mon early", "8:00", "9:40", WEST + EAST), ("Mon late", "9:40", "11:20", WEST + EAST))
    assert (run.plan.trucks, run.plan.lower_bound.trucks) == (3, 2)


def test_the_checker_finds_a_sweeper_in_two_places_and_one_outside_its_hours():
    run = swept(("Mon A", "8:00", "10:00", WEST), ("Mon B", "8:30", "10:30", EAST))
    first, second = run.plan.shifts

    def with_shifts(*shifts):
        bound = replace(run.plan.lower_bound, trucks=1)
        return replace(run, plan=replace(run.plan, shifts=shifts, lower_bound=bound))

    assert "at the same time" in services.check(with_shifts(first, replace(second, truck=1)))[0]
    assert "outside the hours" in services.check(with_shifts(first, replace(second, leaves_s=36_000)))[0]
    released = with_shifts(*(replace(shift, truck=1, leaves_s=None) for shift in run.plan.shifts))
    assert not services.check(released) and results.fleet(released) == 2
    assert "Plan again" in results.outdated_warning(released) and not results.outdated_warning(run)


@pytest.mark.parametrize("seed", range(4))
def test_random_timetables_pass_the_check_and_never_take_more_than_the_sum(seed):
    chance, periods = random.Random(seed), []
    for number in range(5):
        start, days = (
            chance.choice([0, 1, 2, 22, 23]),
            chance.choice(["Mon", "Sun", "Sat-Mon", "1st Mon", "Any"]),
        )
        end = (start + chance.randint(1, 3)) % 24
        periods.append((f"{days} {number}", start, end, chance.sample(WEST + EAST, chance.randint(1, 6))))
    plan = swept(*periods).plan
    alone = [swept(period).plan.trucks for period in periods]
    assert max(alone) <= plan.trucks <= sum(alone)


@pytest.mark.parametrize(
    ("name", "days"),
    [
        ("Mon zone A", "Mon"),
        ("Zone A - Tue to Thu", "Tue Wed Thu"),
        ("Nord, Montags", "Mon"),
        ("Mar Vista", None),
    ],
)
def test_a_period_s_days_are_read_from_its_name(name, days):
    assert (schedule_in_name(name) and schedule_in_words(schedule_in_name(name))) == days
