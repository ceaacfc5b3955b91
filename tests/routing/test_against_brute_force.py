"""On a handful of tasks the search finds the best plan there is, and no bound is above the true least."""

from collections import defaultdict
from functools import cache, partial

import pytest

from solver.model.plan import Junctions
from solver.model.work import Budget
from solver.planning import plan
from tests.routing.brute_force import every_outcome, least_work, length_with_break, rank, rank_of_plan, trucks
from tests.routing.reference import fleet_rules, visits, whole_tasks
from tests.seeds import seeds
from tests.towns import BARE, SHORTEST, random_case, road, scenario, town

SEEDS = seeds(100)


@cache
def solved(seed):
    rules, streets = random_case(seed, columns=3, rows=2, with_homes=3)
    rules = rules.replace(aim="fewest_shifts", **SHORTEST)
    result = plan(rules, streets, Budget(iterations=20_000, threads=1))
    fleet = fleet_rules(rules, streets, result.junctions)
    tasks = [visit for task in whole_tasks(fleet) for visit in visits(task, fleet)]
    return result, fleet, tasks, every_outcome(fleet, tasks)


def chosen(tasks, outcome):
    return [task for bit, task in enumerate(tasks) if outcome.done >> bit & 1]


def waste_by_place(tasks_or_steps):
    kg = defaultdict(float)
    for one in tasks_or_steps:
        kg[one.street, one.kerb, one.junction] += one.kg
    return {place: round(total, 1) for place, total in kg.items()}


def test_the_brute_force_agrees_with_a_sum_on_paper():
    """Two streets in a row, too heavy for one trip: 60 s each to collect, 10 s to drive."""
    streets = town({1: (0, 0), 2: (100, 0), 3: (200, 0)}, [road(1, 2, homes=1), road(2, 3, homes=1)])
    fleet = fleet_rules(scenario(vehicle_classes=[{"payload_kg": 30}], **BARE), streets, Junctions(1, (1,)))
    outcomes = [outcome for outcome in every_outcome(fleet, whole_tasks(fleet)) if outcome.done == 0b11]
    seconds = 2 * (60 + 3 * 10 + 1200)  # the only place to turn is the far end
    assert [(outcome.shifts, outcome.total) for outcome in outcomes] == [((1,), seconds), ((2,), seconds)]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_search_finds_the_best_plan(seed):
    result, fleet, tasks, outcomes = solved(seed)

    def best(outcomes):
        return min(
            rank(fleet, sum(task.kg for task in chosen(tasks, one)), one.shifts, one.total)
            for one in outcomes
        )

    # The two differ only where a break may or may not put an unloading past closing time.
    if rank_of_plan(fleet, result) != best(outcomes):
        cautious = every_outcome(fleet, tasks, partial(least_work, cautious=True))
        assert best(outcomes) < rank_of_plan(fleet, result) <= best(cautious)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_plan_for_the_same_waste_is_below_the_lower_bound(seed):
    result, fleet, tasks, outcomes = solved(seed)
    collected = waste_by_place(
        step for shift in result.shifts for step in shift.steps if step.kind == "collect"
    )

    def shortest(rules, tasks):
        return {done: length_with_break(rules.scenario, s) for done, s in least_work(rules, tasks).items()}

    outcomes = every_outcome(fleet, tasks, shortest) if fleet and fleet[0].scenario.breaks else outcomes
    rivals = [outcome for outcome in outcomes if waste_by_place(chosen(tasks, outcome)) == collected]
    assert result.lower_bound.shifts <= min(sum(outcome.shifts) for outcome in rivals)
    assert result.lower_bound.trucks <= min(sum(trucks(fleet, outcome.shifts)) for outcome in rivals)
    assert result.lower_bound.seconds <= min(outcome.total for outcome in rivals)
