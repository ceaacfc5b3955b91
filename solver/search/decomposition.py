"""Route-based decomposition: divide a solution into groups of neighbouring shifts for threads to improve apart."""

import numpy as np
from scipy.sparse import coo_array

from solver.search.annealer import Subproblem
from solver.search.kernels.constants import NONE
from solver.search.problem import Problem
from solver.search.solution import shift_of_task

#: So many of each task's nearest tell which shifts touch.
_TOUCHING_RANKS = 12


def shared_neighbours(owner: np.ndarray, near: np.ndarray, shifts: int) -> np.ndarray:
    """[shift, shift]: how many pairs of near tasks the two share. `owner` comes from `shift_of_task`."""
    others = owner[near[:, :_TOUCHING_RANKS]]
    rows, ranks = np.nonzero((others != owner[:-1, None]) & (others != NONE) & (owner[:-1, None] != NONE))
    pairs = coo_array((np.ones(len(rows)), (owner[rows], others[rows, ranks])), shape=(shifts, shifts))
    return (pairs + pairs.T).toarray()


def decompose(
    problem: Problem, near: np.ndarray, whole: Subproblem, count: int, rng: np.random.Generator
) -> list[Subproblem]:
    """At most `count` parts of about equal size, each grown from a shift along the closest contacts."""
    solution, left = whole.shifts, whole.unserved
    owner = shift_of_task(problem, solution)
    touching = shared_neighbours(owner, near, len(solution))
    sizes = np.array([len(shift.modes) for shift in solution])
    group = np.full(len(solution), NONE)
    for number in range(count):
        free = group == NONE
        if not free.any():
            break
        wanted_size, size = sizes[free].sum() / (count - number), 0
        # Later groups start where the earlier ones end, so that no stray shifts are left between them.
        contact_with_earlier = touching[~free].sum(axis=0) / (1 + touching.sum(axis=0))
        attraction = rng.random(len(solution)) * (1e-3 + contact_with_earlier)
        while free.any():
            shift = int(np.where(free, attraction, -1).argmax())
            if size and size + sizes[shift] / 2 > wanted_size:
                break
            group[shift], free[shift], size = number, False, size + sizes[shift]
            attraction += touching[shift] * rng.uniform(0.3, 1, len(solution))
    count = int(group.max()) + 1

    # An unserved task goes with the group of its nearest served one.
    nearby_shifts = owner[near[left]]
    nearest_shift = nearby_shifts[np.arange(len(left)), (nearby_shifts != NONE).argmax(axis=1)]
    group_of_left = np.where(nearest_shift != NONE, group[nearest_shift], rng.integers(count, size=len(left)))
    if not problem.travel.full:
        group_of_left[nearest_shift == NONE] = NONE  # far from every shift, and costly to put in a table
    spare, turn = np.array(whole.spare), rng.permutation(count)
    parts = []
    for number in range(count):
        own_shifts = tuple(solution[shift] for shift in np.flatnonzero(group == number))
        own_spare = ((spare + turn[number]) // count).tolist()
        parts.append(Subproblem(own_shifts, left[group_of_left == number], own_spare, whole.new_trips))
    return parts
