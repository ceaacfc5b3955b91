"""Find the nearest tasks that still fit a truck's payload and time, for the greedy methods."""

import numpy as np

from solver.search.kernels.constants import NEVER
from solver.search.kernels.jit import entry
from solver.search.kernels.travel.dijkstra import Frontier, Graph, explore
from solver.search.kernels.travel.nearest import Entrances


@entry
def nearest_fitting(
    graph: Graph,
    frontier: Frontier,
    entrances: Entrances,
    loads: np.ndarray,
    latest: np.ndarray,
    truck: tuple[int, int, int],
    found: np.ndarray,
) -> tuple[int, int]:
    """Write all modes that tie for nearest, and return their number and the time to them.

    `truck` is its vertex, clock and payload left. A mode fits if it is reached by `latest[mode]`.
    """
    source, clock, space = truck
    goal = 1
    while True:
        exact = explore(graph, frontier, source, goal)
        least, count = NEVER, 0
        for place in range(frontier.reached[-1]):
            vertex = frontier.reached[place]
            time = frontier.labels[vertex].time
            if time >= exact or time > least:
                continue
            for mode in entrances.modes[entrances.first[vertex] : entrances.first[vertex + 1]]:
                if clock + time <= latest[mode] and loads[entrances.task[mode]] <= space:
                    count = 1 if time < least else count + 1
                    least, found[count - 1] = time, mode
        if count or exact >= NEVER:
            return count, least
        goal *= 4
