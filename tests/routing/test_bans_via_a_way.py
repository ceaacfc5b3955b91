"""A banned U-turn through the gap in a dual carriageway, where a truck could turn round in the gap."""

from solver.model.work import Budget
from solver.planning import plan
from solver.routing.checker import check_plan
from tests.routing.by_hand import plan_by_hand
from tests.towns import BARE, road, scenario, town

#   4 <- 3 <------ 6      The gap 2-3 is two-way, but may not be entered from 6.
#   v    |         ^      The legal way from 1 to the homes on 3-4 is round by 5 and 6.
#   1 -> 2 ------> 5
PLACES = {1: (0, 0), 2: (100, 0), 3: (100, 20), 4: (0, 20), 5: (3000, 0), 6: (3000, 20)}
ONE_WAYS = [road(*ends, backward=False) for ends in ((1, 2), (2, 5), (5, 6), (6, 3), (4, 1))]
STREETS = town(
    PLACES, [*ONE_WAYS, road(2, 3), road(3, 4, backward=False, homes=5)], [(1, 2, 3, 4), (6, 3, 2)]
)


def test_the_planner_does_not_dodge_the_ban_by_turning_round_twice():
    (shift,) = plan(scenario(**BARE), STREETS, Budget(iterations=100, threads=1)).shifts
    assert [step.nodes[-1] for step in shift.steps if step.nodes] == [2, 5, 6, 3, 4, 1]


def test_the_checker_faults_the_dodge_and_allows_turning_round_once():
    def faults(route):
        return check_plan(scenario(**BARE), STREETS, plan_by_hand(scenario(**BARE), STREETS, route))

    assert ["via a way" in fault for fault in faults("2 3 2 3 4B 1 unload")] == [True]
    assert faults("2 3 2 5 6 3 4B 1 unload") == []
