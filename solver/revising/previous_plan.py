"""Convert an earlier plan to routes of a new problem, where still valid, so that re-planning can start from them."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from solver.model.plan import Plan, Shift
from solver.model.rounds import Place
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.routing.checker import check_plan
from solver.routing.problem_builder import ProblemBuilder
from solver.routing.route_transfer import RouteTransfer
from solver.search.kernels.constants import NEVER, NONE
from solver.search.problem import Problem
from solver.search.shaping.crew_assignment import CrewAssignment, keeping_only
from solver.search.solution import ShiftRoute, Solution, served

#: A crew keeps the order that it knows, unless another saves more than this.
_WORTH_RELEARNING_S = 60


class PreviousPlan:
    """An earlier plan's shifts as routes of a new problem. A route's `crew` is its shift's index in the plan.

    A shift whose day or truck is gone has no route.
    """

    def __init__(self, builder: ProblemBuilder, scenario: Scenario, problem: Problem, plan: Plan) -> None:
        self.plan, self._problem, self._transfer = plan, problem, RouteTransfer(builder)
        counts = {row.name: row.count for row in scenario.vehicle_classes}
        shifts, used = [], Counter[tuple[str, int]]()
        for crew, route in enumerate(self._transfer.from_shifts(problem, plan.shifts)):
            old = plan.shifts[crew]
            if route is None or old.day > scenario.days:
                continue
            used[old.vehicle_class, old.day] += 1
            if used[old.vehicle_class, old.day] <= (counts[old.vehicle_class] or np.inf):
                allowed = problem.allowed_service[route.vehicle, route.modes] < NEVER
                shifts.append(keeping_only(problem, ShiftRoute(*route, 0, crew=crew), allowed))
        #: The routes that are left. They may break limits.
        self.shifts: Solution = tuple(filter(None, shifts))

    def crew_assignment(self, locked: Collection[Place]) -> CrewAssignment:
        """Each task's crew in the plan. A street whose sides are now collected otherwise still belongs to its crew."""
        shifts, keys = self.plan.shifts, self._transfer.keys
        crews = {step.place: crew for crew, shift in enumerate(shifts) for step in shift.collections}
        own_crew = np.array([crews.get(key.place, NONE) for key in keys])
        for route in self.shifts:
            own_crew[served(self._problem, [route])] = route.crew
        held = np.array([key.place in locked for key in keys])
        for task, junction in self._transfer.nearest_junctions.items():
            held[task] |= junction in locked
        return CrewAssignment(own_crew, held & (own_crew != NONE), np.array([one.day for one in shifts], int))

    def in_known_order(self, solution: Solution, *, unless_shorter: bool = False) -> Solution:
        """The solution, with the earlier order for each route whose tasks are the same as before."""

        def work(shift: ShiftRoute) -> tuple[int, bytes]:
            return shift.vehicle, np.sort(served(self._problem, [shift])).tobytes()

        known, chosen = {work(shift): shift for shift in self.shifts if shift.feasible}, []
        for new in solution:
            old = known.get(work(new), new)
            is_shorter = unless_shorter and new.time < old.time - _WORTH_RELEARNING_S
            chosen.append(new if is_shorter else old._replace(crew=new.crew))
        return tuple(chosen)


def with_known_paths(scenario: Scenario, streets: Streets, plan: Plan, old: Plan) -> Plan:
    """The plan, with the old steps for each shift that does the same work in the same time, if they are legal."""

    def work(shift: Shift) -> tuple:
        collected = Counter((step.place, step.kerb, step.kg) for step in shift.collections)
        return shift.vehicle_class, shift.seconds, frozenset(collected.items())

    known = {work(shift): shift.steps for shift in old.shifts}
    shifts = tuple(replace(shift, steps=known.get(work(shift), shift.steps)) for shift in plan.shifts)
    kept = replace(plan, shifts=shifts)
    return plan if shifts == plan.shifts or check_plan(scenario, streets, kept) else kept
