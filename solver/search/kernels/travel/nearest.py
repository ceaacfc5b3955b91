"""Find each task's nearest tasks, and a nearest-neighbour tour, on the network itself with no travel table."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.constants import NEVER, NONE
from solver.search.kernels.jit import entry, inline
from solver.search.kernels.travel.dijkstra import Frontier, Graph, explore


class Entrances(NamedTuple):
    """An index of modes by place. Those that are entered at vertex `v` are `modes[first[v]:first[v + 1]]`."""

    first: np.ndarray
    modes: np.ndarray
    task: np.ndarray  # of each mode


@inline
def _offer(near: np.ndarray, times: np.ndarray, task: int, other: int, time: int) -> None:
    """Keep `other` in the task's sorted list if it is near enough, once."""
    place = near.shape[1] - 1
    if time >= times[task, place]:
        return
    for rank in range(place):
        if near[task, rank] == other:
            if times[task, rank] <= time:
                return
            place = rank
            break
    while place > 0 and times[task, place - 1] > time:
        near[task, place], times[task, place] = near[task, place - 1], times[task, place - 1]
        place -= 1
    near[task, place], times[task, place] = other, time


@entry
def find_neighbours(
    graph: Graph,
    frontier: Frontier,
    entrances: Entrances,
    exits: np.ndarray,
    near: np.ndarray,
    times: np.ndarray,
) -> None:
    """Merge into `near` the tasks soonest reached from each mode's exit, and that mode's task into theirs."""
    for mode in range(len(exits)):
        if exits[mode] == NONE:
            continue
        exact, task = explore(graph, frontier, exits[mode], near.shape[1]), entrances.task[mode]
        for place in range(frontier.reached[-1]):
            vertex = frontier.reached[place]
            time = frontier.labels[vertex].time
            for entered in entrances.modes[entrances.first[vertex] : entrances.first[vertex + 1]]:
                other = entrances.task[entered]
                if other != task and time < exact:
                    _offer(near, times, task, other, time)
                    _offer(near, times, other, task, time)


@entry
def keep_neighbours(near: np.ndarray, tasks: np.ndarray, renumbered: np.ndarray, kept: np.ndarray) -> None:
    """Write the lists of some tasks under their new numbers, without those that have none."""
    for row in range(len(tasks)):
        count = 0
        for other in near[tasks[row]]:
            if other != NONE and renumbered[other] != NONE:
                kept[row, count] = renumbered[other]
                count += 1


@entry
def nearest_tour(
    graph: Graph,
    frontier: Frontier,
    entrances: Entrances,
    exits: np.ndarray,
    done: np.ndarray,
    tour: np.ndarray,
) -> int:
    """Chain tasks from the depot (the last exit), each the nearest not yet done, and return their number."""
    count, depot = 0, len(exits) - 1
    last = depot
    while count < len(tour):
        explore(graph, frontier, exits[last], 1)
        least, chosen, found = NEVER, NONE, False
        for place in range(frontier.reached[-1]):
            vertex = frontier.reached[place]
            if frontier.weight[vertex]:
                found, frontier.weight[vertex] = True, 0
                for mode in entrances.modes[entrances.first[vertex] : entrances.first[vertex + 1]]:
                    if not done[entrances.task[mode]]:
                        frontier.weight[vertex] = 1
                        if frontier.labels[vertex].time < least:
                            least, chosen = frontier.labels[vertex].time, mode
        if chosen != NONE:
            tour[count], done[entrances.task[chosen]], last = chosen, True, chosen
            count += 1
        elif not found:
            if last == depot:
                break
            last = depot
    return count
