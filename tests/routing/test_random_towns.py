"""What must hold for the plan of any town, tried on seeded random ones."""

from collections import Counter

import pytest

from solver.model.errors import InputError
from solver.model.scenario import VehicleClass
from solver.model.work import Budget, Watch
from solver.planning import plan
from solver.routing.checker import check_plan
from tests.routing.brute_force import least_work
from tests.routing.reference import Rules, fleet_rules, visits, whole_tasks
from tests.seeds import seeds
from tests.towns import grid, random_case, scenario, town

QUICK = Budget(iterations=300, threads=1)
SMALLEST = VehicleClass(payload_kg=1, gross_t=0.1, width_m=0.1, height_m=0.1)


def true_cause(task, fleet, result):
    """Why the task could be left out, worked out from the rules alone; none if there is no excuse."""
    if not any(rules.modes(task) for rules in fleet):
        smallest = Rules(fleet[0].scenario, fleet[0].streets, SMALLEST, result.junctions)
        return "no_class" if smallest.modes(task) else "cut_off"
    able = [rules for rules in fleet if least_work(rules, visits(task, fleet)[:1])]
    if not able:
        return "too_far"
    shifts = Counter(shift.vehicle_class for shift in result.shifts)
    all_out = all(
        rules.vehicle.count and shifts[rules.vehicle.name] == rules.vehicle.count * rules.scenario.days
        for rules in able
    )
    return "fleet" if all_out else None


@pytest.mark.parametrize("seed", seeds(120))
def test_the_plan_is_legal_and_every_cause_is_true(seed):
    rules, streets = random_case(seed)
    result = plan(rules, streets, QUICK)
    assert check_plan(rules, streets, result) == []

    fleet = fleet_rules(rules, streets, result.junctions)
    tasks = whole_tasks(fleet)
    assert result.kg + result.unserved_kg == pytest.approx(sum(task.kg for task in tasks), abs=0.05)
    for item in result.unserved:
        left_out = [
            task
            for task in tasks
            if (task.street, task.junction) == (item.street, item.junction)
            and {item.kerb, task.kerb} != {"left", "right"}
        ]
        assert item.cause in {true_cause(task, fleet, result) for task in left_out}, item


@pytest.mark.parametrize("threads", [1, 2])
def test_the_same_seed_iterations_and_threads_give_the_same_plan(threads):
    rules, streets = random_case(4, columns=8, rows=7)
    budget = Budget(iterations=2000, seed=5, threads=threads)
    first = plan(rules, streets, budget)
    assert first.shifts
    assert plan(rules, streets, budget) == first


def test_the_seed_changes_the_search():
    streets = town(*grid(8, 8, homes=3))
    plans = [plan(scenario(), streets, Budget(iterations=200, seed=seed, threads=1)) for seed in range(4)]
    assert len({result.shifts for result in plans}) > 1


def test_cancelling_keeps_the_best_plan_so_far():
    rules, streets = scenario(shift="3:00"), town(*grid(8, 8, homes=8))
    reported = []

    def cancel_at_the_first_plan(progress):
        if progress.shifts is not None:
            reported.append(progress)
            watch.cancel()

    watch = Watch(cancel_at_the_first_plan)
    result = plan(rules, streets, Budget(iterations=10**11), watch)
    assert check_plan(rules, streets, result) == []
    assert not result.unserved
    assert (len(result.shifts), result.seconds) <= (reported[0].shifts, round(3600 * reported[0].hours))


def test_an_unknown_method_is_refused_with_the_nearest():
    with pytest.raises(InputError, match='Did you mean "search"'):
        plan(scenario(), town(*grid(2, 2, homes=1)), QUICK, method="serch")
