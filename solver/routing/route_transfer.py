"""Transfer routes from a plan, or from another problem, to a problem that may number its tasks otherwise."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.model.plan import Plan, Shift, Stand
from solver.model.rounds import Place
from solver.model.streets import Arc
from solver.routing.problem_builder import ProblemBuilder
from solver.routing.tasks import Task
from solver.routing.town.waste import grams
from solver.search.problem import Problem
from solver.search.solution import Solution
from solver.search.travel.network import TravelNetwork


class TaskKey(NamedTuple):
    """A task in terms of the map, so that it is the same in any problem. The visits of a split task share one."""

    place: Place
    part: str  # the street's kerb, the name of the junction's waste, or a container's name and position


class _Visit(NamedTuple):
    key: TaskKey
    arc: int  # -1 if it is not known
    copy: int = 0  # which of the task's modes on that arc; bans via a way make several


class UntimedRoute(NamedTuple):
    """A shift's vehicle class and modes, not yet timed or held against any limit."""

    vehicle: int
    modes: np.ndarray


#: A vehicle class's name, and its visits with a landfill's number after each trip.
_Route = tuple[str, list[_Visit | int]]
#: The keys of containers, by their nearest junction, name and grams.
_ByJunction = dict[tuple[Place, str, int], list[TaskKey]]


class RouteTransfer:
    """Translates between one builder's modes and the map's streets, kerbs and junctions."""

    def __init__(self, builder: ProblemBuilder) -> None:
        self._builder, self._town, tasks = builder, builder.town, builder.tasks.possible
        self.classes = builder.town.class_names
        #: [task]
        self.keys = [self._key_of(task) for task in tasks]
        #: By task: the junction nearest to a container, by which locks and tables of rounds may know it too.
        self.nearest_junctions = {
            number: self._town.nearest_junction(task.waste or 0)
            for number, task in enumerate(tasks)
            if task.stand
        }

    def take(self, problem: Problem, giver: "RouteTransfer", solution: Solution) -> list[UntimedRoute]:
        """As much of the giver's solution as the problem's tasks and counts allow. It may break other limits."""
        if giver is self or self._numbering == giver._numbering:
            return _within_counts(problem, [UntimedRoute(shift.vehicle, shift.modes) for shift in solution])
        routes = [(giver.classes[shift.vehicle], [*giver._visits_of(shift.modes)]) for shift in solution]
        return _within_counts(problem, self._as_modes(problem, routes))

    def from_plan(self, problem: Problem, plan: Plan) -> list[UntimedRoute]:
        """As `take`, for a plan on these streets, such as one that was read from disk."""
        return _within_counts(problem, self.from_shifts(problem, plan.shifts))

    def from_shifts(self, problem: Problem, shifts: Iterable[Shift]) -> list[UntimedRoute | None]:
        """A route for each shift, whatever the counts. None if its class is gone, or all of its tasks."""
        # Plans of earlier releases empty every container at its nearest junction.
        tasks, containers = self._builder.tasks, _ByJunction()
        for number, junction in self.nearest_junctions.items():
            task = tasks.possible[number]
            containers.setdefault((junction, tasks.name(task), task.grams), []).append(self.keys[number])
        routes = ((shift.vehicle_class, [*self._visits_in(shift, containers)]) for shift in shifts)
        return list(self._as_modes(problem, routes))

    def places_done(self, tasks: np.ndarray) -> frozenset[Place]:
        """The streets and junctions that have nothing left to collect once these tasks are done."""
        left = {self.keys[task].place for task in np.setdiff1d(np.arange(len(self.keys)), tasks).tolist()}
        return frozenset(key.place for key in self.keys) - left

    def tasks_at(self, places: frozenset[Place]) -> np.ndarray:
        return np.flatnonzero([key.place in places for key in self.keys])

    def _key_of(self, task: Task) -> TaskKey:
        town, name = self._town, self._builder.tasks.name(task)
        if task.stand:
            return _container_key(name, task.stand)
        if task.origin is None:
            return TaskKey(int(town.roads.nodes[town.stops[task.waste]]), name)
        return TaskKey(town.roads.streets[task.origin].id, task.kerb or "both")

    @cached_property
    def _numbering(self) -> tuple:
        """Equal for two builders whose modes mean the same."""
        modes = self._builder.task_of.tobytes(), self._builder.arc_of.tobytes()
        return self.classes, self.keys, modes, len(self._town.landfills)

    @cached_property
    def _tasks(self) -> dict[TaskKey, list[int]]:
        tasks: dict[TaskKey, list[int]] = {}
        for task, key in enumerate(self.keys):
            tasks.setdefault(key, []).append(task)
        return tasks

    @cached_property
    def _modes(self) -> list[dict[int, list[int]]]:
        """[task][arc]: the task's modes on that arc."""
        modes: list[dict[int, list[int]]] = [{} for _ in self.keys]
        tasks, arcs = self._builder.task_of.tolist(), self._builder.arc_of.tolist()
        for mode, (task, arc) in enumerate(zip(tasks, arcs, strict=True)):
            modes[task].setdefault(arc, []).append(mode)
        return modes

    def _visits_of(self, modes: np.ndarray) -> Iterator[_Visit | int]:
        builder = self._builder
        for mode in modes.tolist():
            if mode >= len(builder.task_of):
                yield mode - len(builder.task_of)
            else:
                task, arc = int(builder.task_of[mode]), int(builder.arc_of[mode])
                yield _Visit(self.keys[task], arc, self._modes[task][arc].index(mode))

    def _visits_in(self, shift: Shift, containers: _ByJunction) -> Iterator[_Visit | int]:
        if shift.vehicle_class not in self.classes:
            return
        town, state = self._town, None
        names = [landfill.name for landfill in town.landfills]
        network = town.fleet[self.classes.index(shift.vehicle_class)].network
        for step in shift.steps:
            if step.street in town.roads.number:
                # Which copy of an arc a truck is on depends on the way that it came.
                arc = town.roads.arc(Arc(str(step.street), step.forward))
                state = arc if state is None else self._next_state(network, state, arc)
            if step.kind == "collect" and (place := step.place) is not None:
                key = TaskKey(place, (step.kerb or "both") if isinstance(place, str) else step.name)
                if step.stand:
                    key = _container_key(step.name, step.stand)
                elif waiting := containers.get((place, step.name, grams(step.kg))):
                    key = waiting.pop()
                yield _Visit(key, -1) if state is None else self._visit_in_state(key, state)
            elif step.kind == "unload":
                state = None
                yield names.index(step.name) if step.name in names else 0
        yield len(names)  # for a load that stays on board

    def _next_state(self, network: TravelNetwork, state: int, arc: int) -> int:
        graph, heads = self._town.turn_graph, network.heads[network.first[state] : network.first[state + 1]]
        return next((one for one in heads.tolist() if one < graph.count and graph.arc[one] == arc), arc)

    def _visit_in_state(self, key: TaskKey, state: int) -> _Visit:
        graph = self._town.turn_graph
        arc, tasks = int(graph.arc[state]), self._tasks.get(key)
        copies = self._modes[tasks[0]].get(arc, []) if tasks else []
        found = self._builder.travel.exits[copies] == graph.count + state
        return _Visit(key, arc, int(found.argmax()) if found.any() else 0)

    def _as_modes(self, problem: Problem, routes: Iterable[_Route]) -> Iterator[UntimedRoute | None]:
        waiting = {key: tasks[::-1] for key, tasks in self._tasks.items()}
        for name, visits in routes:
            modes: list[int] = []
            for visit in visits if name in self.classes else ():
                if isinstance(visit, int):
                    if modes and modes[-1] < problem.first_landfill:
                        modes.append(min(problem.first_landfill + visit, problem.depot - 1))
                elif waiting.get(visit.key):
                    by_arc = self._modes[waiting[visit.key].pop()]
                    copies = by_arc.get(visit.arc) or next(iter(by_arc.values()))
                    modes.append(copies[min(visit.copy, len(copies) - 1)])
            yield UntimedRoute(self.classes.index(name), np.array(modes, np.int32)) if modes else None


def _container_key(name: str, stand: Stand) -> TaskKey:
    return TaskKey(stand.street, f"{name} at {stand.container}")


def _within_counts(problem: Problem, routes: Iterable[UntimedRoute | None]) -> list[UntimedRoute]:
    """Where a class has too few trucks, its lightest shifts are left out."""
    shifts = [route for route in routes if route]
    dropped: set[int] = set()
    for number, vehicle in enumerate(problem.vehicles):
        own = [index for index, shift in enumerate(shifts) if shift.vehicle == number]
        if len(own) > vehicle.most:
            own.sort(key=lambda index: -problem.loads[problem.tasks_in(shifts[index].modes)].sum())
            dropped.update(own[vehicle.most :])
    return [shift for index, shift in enumerate(shifts) if index not in dropped]
