"""What it costs that a task is with one shift rather than another: its pull, and its bonds to tasks elsewhere."""

from solver.search.kernels.constants import NONE
from solver.search.kernels.jit import inline, inner
from solver.search.kernels.routes.state import Work


@inline
def pull(work: Work, task: int, shift: int) -> float:
    return work.pull[task, work.shifts[shift].column] + 0.0


@inline
def mess(work: Work, task: int, shift: int) -> float:
    """With the task in that shift, and all others where they are."""
    total = pull(work, task, shift)
    for rank in range(work.mates.shape[1]):
        mate = work.mates[task, rank]
        if mate.task == NONE:
            break
        trip = work.nodes[mate.task].trip
        if trip != NONE and work.trips[trip].shift != shift:
            same_day = work.shifts[work.trips[trip].shift].day == work.shifts[shift].day
            total += mate.bond if same_day else mate.bond * work.dials[0].other_day
    return total


@inner
def _stretch_mess(work: Work, before: int, after: int, shift: int) -> float:
    total, node = 0.0, work.nodes[before].next
    while node != after:
        total += mess(work, node, shift)
        node = work.nodes[node].next
    return total


@inner
def trip_mess(work: Work, trip: int) -> float:
    head = len(work.tasks) + trip
    return _stretch_mess(work, head, head, work.trips[trip].shift)


@inner
def hand_over(work: Work, before: int, after: int, trip: int, most: float) -> float:
    """Label the tasks between two nodes as `trip`'s, and return the mess that adds. Stops once it is above `most`."""
    total, node, taker = 0.0, work.nodes[before].next, work.trips[trip].shift
    giver = work.trips[work.nodes[before].trip].shift
    while node != after and total <= most:
        total += mess(work, node, taker) - mess(work, node, giver)
        work.nodes[node].trip = trip
        node = work.nodes[node].next
    return total


@inner
def take_back(work: Work, before: int, after: int) -> None:
    trip, node = work.nodes[before].trip, work.nodes[before].next
    while node != after and work.nodes[node].trip != trip:
        work.nodes[node].trip = trip
        node = work.nodes[node].next
