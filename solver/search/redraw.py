"""Draw the shifts' territories afresh as compact patches, each with its share of the work.

Annealing alone cannot untangle shifts that are full, because every street that one gives up needs another of
the same weight in return. Here all borders move at once: a task goes to the shift whose middle is nearest,
less a price that is set for each shift so that it gets its share.
"""

import numpy as np
from scipy.sparse import coo_array
from scipy.spatial import KDTree

from solver.search.kernels.layout import NONE
from solver.search.neighbours import nearest_tour
from solver.search.parts import owners
from solver.search.problem import Problem
from solver.search.solution import Solution
from solver.search.splitting import Splitter

#: A task chooses among its own shift and so many of the nearest.
_CHOICES = 5
#: How blurred the borders are at each move of the middles, in squared radii of a territory.
_BLURS = np.geomspace(0.5, 0.01, 12)
_PRICE_STEPS = 4


def redraw(problem: Problem, places: np.ndarray, solution: Solution, growth: np.ndarray) -> Solution:
    """The same shifts, each with `growth` times its work, and the same tasks between them. They may break limits."""
    owner = owners(problem, solution)[:-1]
    tasks = np.flatnonzero(owner != NONE)
    owner, places, sizes = owner[tasks], places[tasks], _sizes(problem, solution, tasks)
    allowed = problem.can_serve[:, tasks]
    classes = np.array([shift.vehicle for shift in solution])
    shares, prices = np.bincount(owner, sizes) * growth, np.zeros(len(solution))
    shares *= sizes.sum() / shares.sum()
    choices, chances, area = owner[:, None], np.ones((len(tasks), 1)), 0.0
    for blur in _BLURS:
        weights = np.bincount(choices.ravel(), chances.ravel()) + 1e-9
        middles = np.column_stack(
            [np.bincount(choices.ravel(), (chances * x[:, None]).ravel()) / weights for x in places.T]
        )
        nearest = KDTree(middles).query(places, range(1, min(_CHOICES, len(solution)) + 1))[1]
        choices = np.column_stack((owner, nearest))
        costs = np.square(places[:, None] - middles[choices]).sum(axis=2)
        area = area or max(float(np.median(costs[:, 1])), 1.0)
        costs /= area
        costs[:, 1:][
            (nearest == owner[:, None]) | ~np.take_along_axis(allowed.T, classes[nearest], axis=1)
        ] = np.inf
        for _ in range(_PRICE_STEPS):
            chances = _chances(costs + prices[choices], blur)
            prices += blur * _price_step(choices, chances, sizes, shares)
        owner = choices[np.arange(len(tasks)), (costs + prices[choices]).argmin(axis=1)]
    cuts = [
        Splitter(problem, shift.vehicle, nearest_tour(problem, shift.vehicle, own)).into(1)
        for number, shift in enumerate(solution)
        if len(own := tasks[owner == number])
    ]
    # Where landfills or one-way streets split the town, some tasks cannot share a shift.
    return tuple(cut[0] for cut in cuts) if all(len(cut) == 1 for cut in cuts) else solution


def _sizes(problem: Problem, solution: Solution, tasks: np.ndarray) -> np.ndarray:
    """A blend of each task's load and time, by which of the two the shifts are shorter of."""
    loads, times = problem.loads[tasks], problem.least_by_task(problem.allowed_service).min(axis=0)[tasks]
    payload = sum(
        problem.vehicles[s.vehicle].payload * (s.modes >= problem.first_landfill).sum() for s in solution
    )
    spare_load = max(1 - loads.sum() / payload, 1e-3)
    spare_time = max(1 - sum(shift.time for shift in solution) / (len(solution) * problem.limit), 1e-3)
    blend = spare_time**2 * loads / max(loads.mean(), 1) + spare_load**2 * times / max(times.mean(), 1)
    return blend / max(blend.mean(), 1e-12) + 1e-3


def _chances(costs: np.ndarray, blur: float) -> np.ndarray:
    odds = np.exp((costs.min(axis=1, keepdims=True) - costs) / blur)
    return odds / odds.sum(axis=1, keepdims=True)


def _price_step(
    choices: np.ndarray, chances: np.ndarray, sizes: np.ndarray, shares: np.ndarray
) -> np.ndarray:
    """A damped Newton step towards the prices at which each shift has its share, in blurs."""
    rows = np.repeat(np.arange(len(sizes)), choices.shape[1])
    table = coo_array((chances.ravel(), (rows, choices.ravel())), shape=(len(sizes), len(shares))).tocsr()
    held = sizes @ table
    slopes = np.diag(held + 1e-4 * shares) - (table.T @ table.multiply(sizes[:, None])).toarray()
    return np.linalg.solve(slopes + np.diag(np.abs(held - shares) / 8), held - shares)
