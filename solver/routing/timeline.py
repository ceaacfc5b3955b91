"""Spell out a solved shift as steps along streets."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import accumulate, groupby

import numpy as np

from solver.model.plan import Step
from solver.model.scenario import Scenario, Site
from solver.routing.problem_builder import ProblemBuilder
from solver.routing.tasks import Task
from solver.routing.town.roads import whole_seconds
from solver.routing.town.town import Reach
from solver.search.problem import Problem
from solver.search.solution import ShiftRoute


@dataclass
class _Pass:
    """An arc driven, or with no arc a stop for the waste at a point."""

    arc: int | None
    mode: int | None = None  # of the task that is done


class Timeline:
    def __init__(
        self, job: ProblemBuilder, problem: Problem, scenario: Scenario, *, collect_early: bool = True
    ) -> None:
        self._early = collect_early
        self._job, self._problem, self._scenario = job, problem, scenario
        self._town, self._roads = job.town, job.town.roads
        turns = zip(self._roads.before.tolist(), self._roads.after.tolist(), strict=True)
        self._turn_s = dict(zip(turns, job.town.turn_s.tolist(), strict=True))

    def steps(self, shift: ShiftRoute, rest_s: int | None = None) -> tuple[Step, ...]:
        """With the shortest break that the shift is due, unless `rest_s` says."""
        job, problem, town, scenario = self._job, self._problem, self._town, self._scenario
        reach, depot = town.fleet[shift.vehicle], town.junctions.depot
        modes = np.concatenate(([problem.depot], shift.modes, [problem.depot]))
        paths = problem.travel.paths(problem.vehicles[shift.vehicle].network, modes[:-1], modes[1:])
        steps = [*_at_depot(scenario.depot_start_s, depot), *_haul(town.depot, "Depot", depot)]
        passes: list[_Pass] = []
        if reach.access.vehicle.dumps_first:
            steps += self._dump_first(paths[0][1], reach, shift.vehicle)
        for mode, path in zip(modes[1:].tolist(), paths, strict=True):
            passes += [
                _Pass(int(town.turn_graph.arc[vertex]))
                for vertex in path[:-1]
                if vertex < town.turn_graph.count
            ]
            if mode < problem.first_landfill:
                passes.append(_Pass(int(job.arc_of[mode]) if job.along_street[mode] else None, mode))
                continue
            if self._early:
                self._collect_early(passes, shift.vehicle)
            steps += self._along(passes, reach, shift.vehicle)
            if mode - problem.first_landfill < len(town.landfills):
                steps += self._unload(mode - problem.first_landfill, passes)
            passes = []
        steps += _haul(town.depot, "Depot", depot)
        self._add_break(steps, rest_s)
        return (*steps, *_at_depot(scenario.depot_end_s, depot))

    def _dump_first(self, leaving: int, reach: Reach, vehicle: int) -> list[Step]:
        """To the landfill that is left by that vertex. A load from the day before is filled in later."""
        passages = self._town.turn_graph
        landfill = passages.leaving.tolist().index(leaving)
        (path,) = reach.network.paths_from(passages.leaving[-1], [passages.entering[landfill]])
        passes = [_Pass(int(passages.arc[vertex])) for vertex in path if vertex < passages.count]
        load = reach.access.vehicle.start_load_kg
        visit = [replace(step, kg=load * (step.kind == "unload")) for step in self._unload(landfill, [])]
        return [*self._along(passes, reach, vehicle), *visit]

    def _collect_early(self, trip: list[_Pass], vehicle: int) -> None:
        """Move each street's collection to the trip's first pass that may do it. That takes the same time."""
        idle: dict[int, list[int]] = defaultdict(list)
        for place, here in enumerate(trip):
            if here.arc is None:
                continue
            if here.mode is not None:
                arcs = self._job.tasks.possible[self._job.task_of[here.mode]].arcs[vehicle]
                earlier = [idle[arc] for arc in arcs if idle[arc]]
                if not earlier:
                    continue
                trip[min(earlier).pop(0)].mode, here.mode = here.mode, None
            idle[here.arc].append(place)

    def _along(self, passes: list[_Pass], reach: Reach, vehicle: int) -> list[Step]:
        steps, previous, tasks = [], None, self._job.tasks
        for here in self._in_order_met(passes):
            task = None if here.mode is None else tasks.possible[self._job.task_of[here.mode]]
            seconds = int(
                reach.access.drive_s[here.arc] if task is None else self._problem.service[vehicle, here.mode]
            )
            kg, stops, kerb = (task.grams / 1000, task.stops, task.kerb) if task else (0.0, 0.0, None)
            if here.arc is None:
                assert task is not None and previous is not None
                steps.append(self._at_point(task, seconds, reach, previous))
                continue
            street, forward = self._roads.streets[here.arc // 2], here.arc % 2 == 0
            turn_s = 0 if previous is None else self._turn_s[previous, here.arc]
            steps.append(
                Step(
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
            )
            previous = here.arc
        return steps

    def _in_order_met(self, passes: list[_Pass]) -> list[_Pass]:
        """The search puts the stops of one pass in any order, since they take the same time in each."""
        job, ordered = self._job, list[_Pass]()

        def metres_on(stop: _Pass) -> float:
            if (stand := job.tasks.possible[job.task_of[stop.mode]].stand) is None:
                return math.inf
            return -stand.along_m if job.arc_of[stop.mode] % 2 else stand.along_m

        for are_stops, run in groupby(passes, lambda here: here.arc is None):
            own = list(run)
            ordered += sorted(own, key=metres_on) if are_stops else own
        return ordered

    def _at_point(self, task: Task, seconds: int, reach: Reach, arc: int) -> Step:
        """`arc` is the one last driven."""
        name, junction = self._job.tasks.name(task), int(self._roads.nodes[self._roads.head[arc]])
        step = Step("collect", seconds, kg=task.grams / 1000, name=name, stops=task.stops, junction=junction)
        if task.stand:
            return replace(step, stand=task.stand, kerb=task.stand.kerb, forward=arc % 2 == 0)
        if task.carried is None:
            return step
        lifting_s = int(whole_seconds(np.array(task.stops * reach.access.vehicle.stop_s)))
        return replace(
            step,
            carried_from=self._roads.streets[task.carried].id,
            walk_s=max(seconds - lifting_s, 0),
            set_time=bool(self._roads.collect_s[task.carried]),
        )

    def _unload(self, number: int, trip: list[_Pass]) -> list[Step]:
        job, landfill = self._job, self._town.landfills[number]
        junction = int(self._roads.nodes[self._town.sites[number]])
        kg = (
            sum(job.tasks.possible[job.task_of[here.mode]].grams for here in trip if here.mode is not None)
            / 1000
        )
        haul = _haul(landfill, landfill.name, junction)
        return [
            *haul,
            Step("unload", int(job.unload_s[number]), kg=kg, name=landfill.name, junction=junction),
            *haul,
        ]

    def _add_break(self, steps: list[Step], rest_s: int | None) -> None:
        """At the first boundary after half of the shift. `steps` lack the time at the depot that ends it."""
        clock = list(accumulate(step.seconds for step in steps))
        work_s = clock[-1] + self._scenario.depot_end_s
        if rest_s := int(self._problem.breaks.after(work_s)) if rest_s is None else rest_s:
            place = next(
                (place for place, at in enumerate(clock, 1) if 2 * at >= work_s + rest_s), len(steps)
            )
            last = steps[place - 1]
            steps.insert(
                place, Step("break", rest_s, junction=last.nodes[-1] if last.nodes else last.junction)
            )


def _at_depot(seconds: int, junction: int) -> list[Step]:
    return [Step("depot", seconds, name="Depot", junction=junction)] if seconds else []


def _haul(site: Site, name: str, junction: int) -> list[Step]:
    if not (site.haul_s or site.extra_km):
        return []
    return [Step("haul", site.haul_s, 1000 * site.extra_km, name=name, junction=junction)]
