"""Hand one scenario's routes over to another, whose tasks, classes and sites may be numbered otherwise."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.model.plan import Plan, Shift, Stand
from solver.model.streets import Arc
from solver.routing.problem_builder import ProblemBuilder
from solver.routing.tasks import Task
from solver.routing.town.waste import grams
from solver.search.problem import Problem
from solver.search.solution import Solution
from solver.search.travel.network import TravelNetwork

#: A street's id, or a junction.
Where = str | int | None
#: With the street's kerb, the name of the junction's waste, or the name and place of a container.
Stop = tuple[Where, str | None]
#: The stops of containers, by their nearest junction, name and grams.
_Moved = dict[tuple[Where, str, int], list[Stop]]


class TransferredVisit(NamedTuple):
    stop: Stop
    arc: int
    copy: int = 0  # which of the task's modes on that arc; bans via a way make several


#: A vehicle class's name, and its visits with a landfill's number after each trip.
Route = tuple[str, list[TransferredVisit | int]]


#: A vehicle class's number and its modes: a shift that is yet to be timed.
UntimedRoute = tuple[int, np.ndarray]


class RouteTransfer:
    """Names one job's modes in terms of the map."""

    def __init__(self, job: ProblemBuilder) -> None:
        self._job, self._exits = job, job.problem(job.town.scenario).travel.exits
        town = job.town
        self.classes = [reach.access.vehicle.name for reach in town.fleet]
        #: [task]. The visits of a task that was split share a stop.
        self.stops = [self._stop_of(task) for task in job.tasks.possible]
        #: By task: the junction nearest to a container, by which locks and tables of rounds may know it too.
        self.nearest_junctions = {
            number: town.nearest_junction(task.waste or 0)
            for number, task in enumerate(job.tasks.possible)
            if task.stand
        }

    def take(self, problem: Problem, giver: "RouteTransfer", solution: Solution) -> list[UntimedRoute]:
        """As much of the solution as the problem's tasks and counts allow. It may break other limits."""
        if giver is self or self._numbering == giver._numbering:
            return _within_counts(problem, [(shift.vehicle, shift.modes) for shift in solution])
        routes = [(giver.classes[shift.vehicle], giver._name(shift.modes)) for shift in solution]
        return _within_counts(problem, self._number(problem, routes))

    def from_plan(self, problem: Problem, plan: Plan) -> list[UntimedRoute]:
        """The same for a plan on these streets, such as one that was read from disk."""
        return _within_counts(problem, self.from_shifts(problem, plan.shifts))

    def from_shifts(self, problem: Problem, shifts: Iterable[Shift]) -> list[UntimedRoute | None]:
        """Each in its place, whatever the counts. None if its class is gone, or all of its tasks."""
        moved = self._moved_from_junctions()
        routes = (
            (one.vehicle_class, [*self._visits_in(one, moved)] if one.vehicle_class in self.classes else [])
            for one in shifts
        )
        return self._number(problem, routes)

    def places_done(self, tasks: np.ndarray) -> frozenset[Where]:
        """The streets and junctions that have nothing left to collect once these tasks are done."""
        done = np.zeros(len(self.stops), bool)
        done[tasks] = True
        left = {self.stops[task][0] for task in np.flatnonzero(~done).tolist()}
        return frozenset(where for where, _ in self.stops) - left

    def tasks_at(self, places: frozenset[Where]) -> np.ndarray:
        return np.flatnonzero([where in places for where, _ in self.stops])

    def _stop_of(self, task: Task) -> Stop:
        town = self._job.town
        if task.stand:
            return _container_stop(self._job.tasks.name(task), task.stand)
        if task.origin is None:
            return int(town.roads.nodes[town.stops[task.waste]]), self._job.tasks.name(task)
        return town.roads.streets[task.origin].id, task.kerb or "both"

    def _moved_from_junctions(self) -> _Moved:
        """Plans of earlier releases empty every container at its nearest junction."""
        tasks, moved = self._job.tasks, _Moved()
        for number, junction in self.nearest_junctions.items():
            task = tasks.possible[number]
            moved.setdefault((junction, tasks.name(task), task.grams), []).append(self.stops[number])
        return moved

    @cached_property
    def _numbering(self) -> tuple:
        job = self._job
        return self.classes, self.stops, job.task_of.tobytes(), job.arc_of.tobytes(), len(job.town.landfills)

    @cached_property
    def _tasks(self) -> dict[Stop, list[int]]:
        tasks: dict[Stop, list[int]] = {}
        for task, stop in enumerate(self.stops):
            tasks.setdefault(stop, []).append(task)
        return tasks

    @cached_property
    def _modes(self) -> list[dict[int, list[int]]]:
        """[task][arc]"""
        modes: list[dict[int, list[int]]] = [{} for _ in self.stops]
        for mode, (task, arc) in enumerate(
            zip(self._job.task_of.tolist(), self._job.arc_of.tolist(), strict=True)
        ):
            modes[task].setdefault(arc, []).append(mode)
        return modes

    def _name(self, modes: np.ndarray) -> list[TransferredVisit | int]:
        job, visits = self._job, list[TransferredVisit | int]()
        for mode in modes.tolist():
            if mode >= len(job.task_of):
                visits.append(mode - len(job.task_of))
            else:
                task, arc = int(job.task_of[mode]), int(job.arc_of[mode])
                visits.append(TransferredVisit(self.stops[task], arc, self._modes[task][arc].index(mode)))
        return visits

    def _visits_in(self, shift: Shift, moved: _Moved) -> Iterator[TransferredVisit | int]:
        town, passage = self._job.town, None
        names = [landfill.name for landfill in town.landfills]
        network = town.fleet[self.classes.index(shift.vehicle_class)].network
        for step in shift.steps:
            if step.street in town.roads.number:
                # Which copy of an arc a truck is on depends on the way that it came.
                arc = town.roads.arc(Arc(str(step.street), step.forward))
                passage = arc if passage is None else self._onward(network, passage, arc)
            if step.kind == "collect":
                stop: Stop = (step.place, (step.kerb or "both") if isinstance(step.place, str) else step.name)
                if step.stand:
                    stop = _container_stop(step.name, step.stand)
                elif waiting := moved.get((step.place, step.name, grams(step.kg))):
                    stop = waiting.pop()
                yield TransferredVisit(stop, -1) if passage is None else self._visit_on(stop, passage)
            elif step.kind == "unload":
                passage = None
                yield names.index(step.name) if step.name in names else 0
        yield len(names)  # for a load that stays on board

    def _onward(self, network: TravelNetwork, passage: int, arc: int) -> int:
        passages, heads = (
            self._job.town.turn_graph,
            network.heads[network.first[passage] : network.first[passage + 1]],
        )
        return next((one for one in heads.tolist() if one < passages.count and passages.arc[one] == arc), arc)

    def _visit_on(self, stop: Stop, passage: int) -> TransferredVisit:
        passages = self._job.town.turn_graph
        arc, tasks = int(passages.arc[passage]), self._tasks.get(stop)
        copies = self._modes[tasks[0]].get(arc, []) if tasks else []
        found = self._exits[copies] == passages.count + passage
        return TransferredVisit(stop, arc, int(found.argmax()) if found.any() else 0)

    def _number(self, problem: Problem, routes: Iterable[Route]) -> list[UntimedRoute | None]:
        waiting = {stop: tasks[::-1] for stop, tasks in self._tasks.items()}
        shifts: list[UntimedRoute | None] = []
        for name, visits in routes:
            modes: list[int] = []
            for visit in visits if name in self.classes else ():
                if isinstance(visit, int):
                    if modes and modes[-1] < problem.first_landfill:
                        modes.append(min(problem.first_landfill + visit, problem.depot - 1))
                elif waiting.get(visit.stop):
                    by_arc = self._modes[waiting[visit.stop].pop()]
                    copies = by_arc.get(visit.arc) or next(iter(by_arc.values()))
                    modes.append(copies[min(visit.copy, len(copies) - 1)])
            shifts.append((self.classes.index(name), np.array(modes, np.int32)) if modes else None)
        return shifts


def _container_stop(name: str, stand: Stand) -> Stop:
    return stand.street, f"{name} at {stand.container}"


def _within_counts(problem: Problem, routes: Iterable[UntimedRoute | None]) -> list[UntimedRoute]:
    """Where a class has too few trucks, its lightest shifts are left out."""
    shifts = [route for route in routes if route]
    dropped: set[int] = set()
    for number, vehicle in enumerate(problem.vehicles):
        own = [place for place, shift in enumerate(shifts) if shift[0] == number]
        if len(own) > vehicle.most:
            own.sort(key=lambda place: -problem.loads[problem.tasks_in(shifts[place][1])].sum())
            dropped.update(own[vehicle.most :])
    return [shift for place, shift in enumerate(shifts) if place not in dropped]
