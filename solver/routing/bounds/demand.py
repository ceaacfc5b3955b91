"""Gather what the lower bounds need to know about a set of tasks: loads, passes and the quickest times."""

import numpy as np

from solver.routing.problem_builder import ProblemBuilder
from solver.search.kernels.constants import NEVER
from solver.search.problem import Problem


class Demand:
    """The work that some tasks need, for one imagined truck that is as good as the best class at everything."""

    def __init__(self, builder: ProblemBuilder, problem: Problem, tasks: np.ndarray) -> None:
        self.town = town = builder.town
        roads, travel = town.roads, problem.travel
        self.tasks, loads = len(tasks), problem.loads[tasks]
        self.payload = max(vehicle.payload for vehicle in problem.vehicles)
        self.trips = max(-(-int(loads.sum()) // self.payload), 1)

        #: [arc]; NEVER where no class may drive
        self.drive_s = np.min([np.where(r.access.drives, r.access.drive_s, NEVER) for r in town.fleet], 0)
        #: [turn]
        self.turns = np.any([reach.access.turns for reach in town.fleet], axis=0)
        #: [landfill]: a visit, and the way back to the depot
        self.unload_s = builder.visit_s
        self.home_s = travel.to_site[:, problem.first_landfill : problem.depot, -1].min(axis=0)

        # [task]: the arcs of its modes with the lowest and the highest number
        lowest = problem.least_by_task(builder.arc_of)[tasks]
        highest = -problem.least_by_task(-builder.arc_of)[tasks]
        along = builder.along_street[problem.first_mode[tasks]]
        #: [street]: passes that collect; [arc]: those among them that have no other direction
        self.passes = np.bincount(lowest[along] // 2, minlength=len(roads.streets))
        self.directed = np.bincount(lowest[along & (lowest == highest)], minlength=len(roads.arcs))
        #: [task]: two junctions that the truck which does it passes
        self.ends = np.stack((roads.head[lowest], np.where(along, roads.tail[lowest], roads.head[lowest])))
        self.loads, self.stops = loads, np.unique(roads.head[lowest[~along]])

        street_s = self.drive_s.reshape(-1, 2).min(axis=1)
        passing = street_s[lowest // 2] * along
        self.every_street_s = int(passing.sum())
        #: What collecting takes beyond driving past.
        service_s = problem.least_by_task(problem.service.min(axis=0))[tasks]
        self.stopping_s = int(service_s.sum()) - self.every_street_s
        # A trip drives at least out to its farthest task and on to a landfill, and so to any weighted mean of them.
        # With several networks the imagined truck could be quicker than each, so only one network gives this bound.
        around = travel.from_site[0].min(axis=1) + travel.to_site[0, :, :-1].min(axis=1)
        self.radial_s = float((problem.least_by_task(around)[tasks] + passing) @ (loads / self.payload))
        # A load that stays on board ends its trip at the depot, so neither this nor the flow holds for it.
        self.ends_empty = not town.scenario.has_overnight_loads
        if len(travel.networks) > 1 or not self.ends_empty:
            self.radial_s = 0.0
