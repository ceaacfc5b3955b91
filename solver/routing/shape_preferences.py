"""Convert the settings for compact territories and balanced shifts to the search's form, and locate each task."""

import numpy as np

from solver.model.geometry import offsets, point_along
from solver.model.plan_details.evenness import shared_break_limit
from solver.model.scenario import Scenario
from solver.routing.problem_builder import ProblemBuilder
from solver.search.problem import Problem
from solver.search.shaping.preferences import Evenness, ShapePreferences

_USUAL_TIDINESS = 5


def task_positions(builder: ProblemBuilder) -> np.ndarray:
    """[task, 2] in metres: the middle of its street, the stop for its container, or its junction."""
    roads = builder.town.roads
    modes = np.searchsorted(builder.task_of, np.arange(len(builder.tasks.possible)))
    arcs, on_street = builder.arc_of[modes], builder.along_street[modes]
    points = roads.points[roads.head[arcs]]
    streets, which = np.unique(arcs[on_street] // 2, return_inverse=True)
    middles = [point_along(roads.streets[street].points) for street in streets.tolist()]
    points[on_street] = np.reshape(middles, (-1, 2))[which]
    for number, task in enumerate(builder.tasks.possible):
        if task.stand:
            points[number] = task.stand.at
    return offsets(roads.points[0], points)


def shape_preferences_of(scenario: Scenario, problem: Problem) -> ShapePreferences:
    even = scenario.even_days
    shortest, longest = (problem.breaks.longest_work(one) - problem.overhead for one in scenario.target_day_s)
    evenness = {
        "spread": Evenness(spread=round(60 * even.within_min), shared_break=shared_break_limit(scenario)),
        "target": Evenness(target=(shortest, longest)),
        "load": Evenness(least_load=even.min_load_pct / 100),
        "off": Evenness(),
    }
    return ShapePreferences((scenario.tidiness / _USUAL_TIDINESS) ** 2, evenness[even.rule])
