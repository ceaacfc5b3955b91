"""Expand a solved shift into its steps: each street driven or collected, the unloading, the hauls and the break."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby

import numpy as np

from solver.model.plan import Step
from solver.model.scenario import Scenario, Site
from solver.routing.problem_builder import ProblemBuilder
from solver.routing.tasks import Task
from solver.routing.town.roads import whole_seconds
from solver.search.problem import Problem
from solver.search.solution import ShiftRoute


@dataclass
class _Pass:
    """An arc driven, or with no arc a stop for the waste at a point."""

    arc: int | None
    mode: int | None = None  # of the task that is done


class Timeline:
    """Makes the steps of one problem's shifts. With `collect_early`, a street is collected on its first pass."""

    def __init__(
        self, builder: ProblemBuilder, problem: Problem, scenario: Scenario, *, collect_early: bool = True
    ) -> None:
        self._early = collect_early
        self._builder, self._problem, self._scenario = builder, problem, scenario
        self._town, self._roads = builder.town, builder.town.roads
        turns = zip(self._roads.before.tolist(), self._roads.after.tolist(), strict=True)
        self._turn_s = dict(zip(turns, builder.town.turn_s.tolist(), strict=True))

    def steps(self, shift: ShiftRoute, rest_s: int | None = None) -> tuple[Step, ...]:
        """The shift's steps, with a break of `rest_s` or else the shortest that it is due."""
        builder, problem, town, scenario = self._builder, self._problem, self._town, self._scenario
        depot = town.junctions.depot
        modes = np.concatenate(([problem.depot], shift.modes, [problem.depot]))
        paths = problem.travel.paths(problem.vehicles[shift.vehicle].network, modes[:-1], modes[1:])
        steps = [*_at_depot(scenario.depot_start_s, depot), *_haul(town.depot, "Depot", depot)]
        passes: list[_Pass] = []
        if town.vehicles[shift.vehicle].dumps_first:
            steps += self._dump_first(paths[0][1], shift.vehicle)
        for mode, path in zip(modes[1:].tolist(), paths, strict=True):
            passes += self._driving(path[:-1])
            if mode < problem.first_landfill:
                passes.append(_Pass(int(builder.arc_of[mode]) if builder.along_street[mode] else None, mode))
                continue
            if self._early:
                self._collect_early(passes, shift.vehicle)
            steps += self._steps_of(passes, shift.vehicle)
            if mode - problem.first_landfill < len(town.landfills):
                load = sum(builder.task_at(one.mode).grams for one in passes if one.mode is not None)
                steps += self._unload(mode - problem.first_landfill, load / 1000)
            passes = []
        steps += _haul(town.depot, "Depot", depot)
        self._add_break(steps, rest_s)
        return (*steps, *_at_depot(scenario.depot_end_s, depot))

    def _driving(self, path: Sequence[int] | np.ndarray) -> list[_Pass]:
        graph = self._town.turn_graph
        return [_Pass(int(graph.arc[vertex])) for vertex in path if vertex < graph.count]

    def _dump_first(self, leaving: int, vehicle: int) -> list[Step]:
        """The steps to the landfill that is left by that vertex. A load from the day before is filled in later."""
        graph, reach = self._town.turn_graph, self._town.fleet[vehicle]
        landfill = graph.leaving.tolist().index(leaving)
        (path,) = reach.network.paths_from(graph.leaving[-1], [graph.entering[landfill]])
        visit = self._unload(landfill, reach.vehicle.start_load_kg)
        return [*self._steps_of(self._driving(path), vehicle), *visit]

    def _collect_early(self, trip: list[_Pass], vehicle: int) -> None:
        """Move each street's collection to the trip's first pass that may do it. That takes the same time."""
        deadheads: dict[int, list[int]] = defaultdict(list)
        for index, here in enumerate(trip):
            if here.arc is None:
                continue
            if here.mode is not None:
                arcs = self._builder.task_at(here.mode).arcs[vehicle]
                earlier = [deadheads[arc] for arc in arcs if deadheads[arc]]
                if not earlier:
                    continue
                trip[min(earlier).pop(0)].mode, here.mode = here.mode, None
            deadheads[here.arc].append(index)

    def _steps_of(self, passes: list[_Pass], vehicle: int) -> list[Step]:
        drive_s, service_s = self._town.fleet[vehicle].access.drive_s, self._problem.service[vehicle]
        steps, previous = [], None
        for here in self._in_order_met(passes):
            task = None if here.mode is None else self._builder.task_at(here.mode)
            seconds = int(drive_s[here.arc] if task is None else service_s[here.mode])
            kg, stops, kerb = (task.grams / 1000, task.stops, task.kerb) if task else (0.0, 0.0, None)
            if here.arc is None:
                assert task is not None and previous is not None
                steps.append(self._at_point(task, seconds, vehicle, previous))
                continue
            street, forward = self._roads.streets[here.arc // 2], here.arc % 2 == 0
            turn_s = 0 if previous is None else self._turn_s[previous, here.arc]
            step = Step(
                kind="collect" if task else "drive",
                seconds=seconds + turn_s,
                metres=street.metres,
                kg=kg,
                name=street.name,
                street=street.id,
                way=street.way,
                nodes=street.nodes if forward else street.nodes[::-1],
                forward=forward,
                turn_s=turn_s,
                kerb=kerb,
                stops=stops,
                set_time=bool(task and self._roads.collect_s[here.arc // 2]),
            )
            steps.append(step)
            previous = here.arc
        return steps

    def _in_order_met(self, passes: list[_Pass]) -> list[_Pass]:
        """Sort each pass's stops as the truck meets them. To the search, any order of them takes the same time."""
        builder, ordered = self._builder, list[_Pass]()

        def metres_on(stop: _Pass) -> float:
            if stop.mode is None or (stand := builder.task_at(stop.mode).stand) is None:
                return math.inf
            return -stand.along_m if builder.arc_of[stop.mode] % 2 else stand.along_m

        for are_stops, run in groupby(passes, lambda here: here.arc is None):
            own = list(run)
            ordered += sorted(own, key=metres_on) if are_stops else own
        return ordered

    def _at_point(self, task: Task, seconds: int, vehicle: int, arc: int) -> Step:
        """The step for a container or a junction's waste. `arc` is the one last driven."""
        name, junction = self._builder.tasks.name(task), int(self._roads.nodes[self._roads.head[arc]])
        step = Step("collect", seconds, kg=task.grams / 1000, name=name, stops=task.stops, junction=junction)
        if task.stand:
            return replace(step, stand=task.stand, kerb=task.stand.kerb, forward=arc % 2 == 0)
        if task.carried is None:
            return step
        lifting_s = int(whole_seconds(np.array(task.stops * self._town.vehicles[vehicle].stop_s)))
        return replace(
            step,
            carried_from=self._roads.streets[task.carried].id,
            walk_s=max(seconds - lifting_s, 0),
            set_time=bool(self._roads.collect_s[task.carried]),
        )

    def _unload(self, number: int, kg: float) -> list[Step]:
        landfill, seconds = self._town.landfills[number], int(self._builder.unload_s[number])
        junction = int(self._roads.nodes[self._town.sites[number]])
        haul = _haul(landfill, landfill.name, junction)
        return [*haul, Step("unload", seconds, kg=kg, name=landfill.name, junction=junction), *haul]

    def _add_break(self, steps: list[Step], rest_s: int | None) -> None:
        """Insert the break after the step that passes half of the shift. `steps` lack the last time at the depot."""
        clock = list(accumulate(step.seconds for step in steps))
        work_s = clock[-1] + self._scenario.depot_end_s
        if rest_s is None:
            rest_s = int(self._problem.breaks.after(work_s))
        if rest_s:
            index = min(bisect_left(clock, (work_s + rest_s) / 2), len(steps) - 1)
            junction = steps[index].nodes[-1] if steps[index].nodes else steps[index].junction
            steps.insert(index + 1, Step("break", rest_s, junction=junction))


def _at_depot(seconds: int, junction: int) -> list[Step]:
    return [Step("depot", seconds, name="Depot", junction=junction)] if seconds else []


def _haul(site: Site, name: str, junction: int) -> list[Step]:
    if not (site.haul_s or site.extra_km):
        return []
    return [Step("haul", site.haul_s, 1000 * site.extra_km, name=name, junction=junction)]
