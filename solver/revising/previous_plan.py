"""An earlier plan, as much of it as still holds, in the terms of a new problem."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from solver.model.plan import Plan
from solver.model.plan import Shift as PlannedShift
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
    """A crew is a shift's place in the plan. One whose day or truck is gone has no shift any more."""

    def __init__(self, job: ProblemBuilder, scenario: Scenario, problem: Problem, plan: Plan) -> None:
        self.plan, self._problem, self._handover = plan, problem, RouteTransfer(job)
        counts = {row.name: row.count for row in scenario.vehicle_classes}
        shifts, used = [], Counter[tuple[str, int]]()
        for crew, route in enumerate(self._handover.from_shifts(problem, plan.shifts)):
            old = plan.shifts[crew]
            if route is None or old.day > scenario.days:
                continue
            used[old.vehicle_class, old.day] += 1
            if used[old.vehicle_class, old.day] <= (counts[old.vehicle_class] or np.inf):
                allowed = problem.allowed_service[route[0], route[1]] < NEVER
                shifts.append(keeping_only(problem, ShiftRoute(*route, 0, crew=crew), allowed))
        #: They may break limits.
        self.shifts: Solution = tuple(filter(None, shifts))

    def claims(self, locked: Collection[Place]) -> CrewAssignment:
        """A street whose sides are now collected otherwise still belongs to its crew."""
        crews = {
            step.place: crew
            for crew, shift in enumerate(self.plan.shifts)
            for step in shift.steps
            if step.kind == "collect"
        }
        home = np.array([crews.get(place, NONE) for place, _ in self._handover.stops])
        for shift in self.shifts:
            home[served(self._problem, [shift])] = shift.crew
        held = np.array([place in locked for place, _ in self._handover.stops])
        for task, junction in self._handover.nearest_junctions.items():
            held[task] |= junction in locked
        held &= home != NONE
        return CrewAssignment(home, held, np.array([shift.day for shift in self.plan.shifts], int))

    def in_known_order(self, solution: Solution, *, unless_shorter: bool = False) -> Solution:
        """A crew whose tasks are the same as before drives them as before."""
        problem = self._problem

        def work(shift: ShiftRoute) -> tuple[int, bytes]:
            return shift.vehicle, np.sort(served(problem, [shift])).tobytes()

        known = {work(shift): shift for shift in self.shifts if shift.feasible}
        pairs = ((shift, known.get(work(shift), shift)) for shift in solution)
        return tuple(
            new
            if unless_shorter and new.time < old.time - _WORTH_RELEARNING_S
            else old._replace(crew=new.crew)
            for new, old in pairs
        )


def with_known_paths(scenario: Scenario, streets: Streets, plan: Plan, old: Plan) -> Plan:
    """Of two ways to do the same work in the same time, a crew keeps the one on its sheet."""

    def work(shift: PlannedShift) -> tuple:
        collected = Counter(
            (step.place, step.kerb, step.kg) for step in shift.steps if step.kind == "collect"
        )
        return shift.vehicle_class, shift.seconds, frozenset(collected.items())

    known = {work(shift): shift.steps for shift in old.shifts}
    shifts = tuple(replace(shift, steps=known.get(work(shift), shift.steps)) for shift in plan.shifts)
    kept = replace(plan, shifts=shifts)
    return plan if shifts == plan.shifts or check_plan(scenario, streets, kept) else kept
