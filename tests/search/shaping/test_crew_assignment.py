"""What it costs to move a task from its crew, and which tasks a crew takes in or gives up."""

import numpy as np

from solver.search.kernels.constants import NONE
from solver.search.shaping.crew_assignment import CrewAssignment, assign_unserved, trim_to_limits
from solver.search.solution import served
from tests.search.one_road import TRUCK, places, road_problem, shift


def assignment(own_crew, locked=()):
    """Crews 0 and 1 work on one day, and crew 2 on another."""
    return CrewAssignment(np.array(own_crew), np.isin(range(len(own_crew)), locked), np.array([1, 1, 2]))


def test_another_day_costs_twice_another_crew_and_a_new_task_is_free_anywhere():
    problem = road_problem(streets=3)
    shifts = tuple(shift(problem, [crew], crew=crew) for crew in range(3))
    own, new, locked = assignment([0, NONE, 0], locked=[2]).move_costs(np.arange(3), shifts)
    assert own.tolist() == [0, 900, 1800, 1800]
    assert not new.any()
    assert locked[0] == 0
    assert locked[1:].min() > 1e6


def test_a_lock_is_broken_by_another_crew_or_by_none():
    problem = road_problem(streets=3)
    shifts = (shift(problem, [0], crew=0), shift(problem, [1], crew=1))
    assert assignment([0, 0, 0], locked=[0, 1, 2]).broken_locks(problem, shifts).tolist() == [1, 2]


def test_an_unserved_task_joins_its_own_crew_or_else_the_nearest():
    problem = road_problem()
    shifts = (shift(problem, [0, 1], crew=0), shift(problem, [4], crew=1))
    filled = assign_unserved(problem, assignment([0, 0, NONE, NONE, 1, 0]), places(problem), shifts)
    assert [sorted(served(problem, [one])) for one in filled] == [[0, 1, 2, 5], [3, 4]]


def test_an_overloaded_shift_gives_up_newcomers_first_then_its_outskirts_and_locked_tasks_last():
    def kept(streets):
        problem = road_problem(streets=5, vehicles=[TRUCK._replace(payload=10 * streets)])
        crews = assignment([0, 0, 1, 0, 0], locked=[0])
        trimmed = trim_to_limits(problem, crews, places(problem), shift(problem, range(5), crew=0))
        return served(problem, [trimmed]).tolist()

    assert [kept(4), kept(3), kept(1)] == [[0, 1, 3, 4], [0, 1, 3], [0]]
