"""Capacity and odd-cut inequalities over all trips together, after Belenguer and Benavent.

A set of vertices with no site in it is crossed twice for each payload in it, and an even number of times. Without
these cuts the relaxation proves little.
"""

import numpy as np

from solver.methods.exact.model import ExactModel

#: Up to so many vertices every set is tried. Beyond, `_GROWTHS` are grown at random.
_ALL_SETS_UP_TO = 13
_GROWTHS = 400
_CUTS_AT_A_TIME = 40


class CountingCuts:
    """A pool of those inequalities, from which the broken ones are added to a model."""

    def __init__(self, model: ExactModel) -> None:
        problem, travel, self._programme = model.problem, model.problem.travel, model.programme
        # Arcs are of one kind if they have the same ends, and either all serve or all deadhead.
        arcs = [(t.tails, t.heads, np.arange(len(t.tails)) >= len(t.modes)) for t in model.trips]
        kinds, kind_of = np.unique(np.vstack([*map(np.column_stack, arcs)]), axis=0, return_inverse=True)
        #: [kind of arc]: its uses by all trips
        self._sums = self._programme.add_variables(len(kinds), whole=True)
        uses = np.concatenate([trip.uses for trip in model.trips])
        terms = (kind_of, uses, 1), (np.arange(len(kinds)), self._sums, -1)
        self._programme.add_rows(*terms, least=np.zeros(len(kinds)), most=0)

        end = problem.first_landfill
        sites = np.concatenate((travel.entries[end:], travel.exits[end:]))
        vertices = np.setdiff1d(kinds[:, :2], sites)
        number = np.full(travel.networks[0].vertices, len(vertices))
        number[vertices] = np.arange(len(vertices))
        sets = _vertex_sets(len(vertices), number[kinds[:, :2]])
        crosses = sets[:, number[kinds[:, 0]]] != sets[:, number[kinds[:, 1]]]

        ends = [sets[:, number[side[:end]]] for side in (travel.entries, travel.exits)]
        touched = problem.least_by_task(ends[0] | ends[1])[:, model.tasks]
        trips = np.ceil(touched @ problem.loads[model.tasks] / problem.payloads.max())
        always = problem.least_by_task(ends[0] != ends[1])[:, model.tasks]
        never = problem.least_by_task(ends[0] == ends[1])[:, model.tasks]
        odd = (always | never).all(axis=1) & (always.sum(axis=1) % 2 == 1)
        self._factors = np.concatenate((crosses, (crosses & (kinds[:, 2] > 0))[odd]))
        self._least = np.concatenate((2 * np.maximum(trips, touched.any(axis=1)), np.ones(odd.sum())))

    def add(self, values: np.ndarray) -> bool:
        """Add the cuts that the values break most, and return whether there were any."""
        used = np.flatnonzero(values[self._sums] > 1e-9)
        short = self._least - self._factors[:, used] @ values[self._sums][used]
        worst = np.argsort(-short, kind="stable")[:_CUTS_AT_A_TIME]
        worst = worst[short[worst] > 1e-4]
        rows, kinds = np.nonzero(self._factors[worst])
        self._programme.add_rows((rows, self._sums[kinds], 1), least=self._least[worst], most=np.inf)
        return len(worst) > 0


def _vertex_sets(count: int, arcs: np.ndarray) -> np.ndarray:
    """[set, vertex], with a last column for the sites, which are in none."""
    if count <= _ALL_SETS_UP_TO:
        return (np.arange(1, 2**count)[:, None] >> np.arange(count + 1)) & 1 > 0
    touching = np.zeros((count + 1,) * 2)
    touching[arcs[:, 0], arcs[:, 1]] = touching[arcs[:, 1], arcs[:, 0]] = 1
    rng, growths = np.random.default_rng(0), max(min(_GROWTHS, 20_000_000 // (count * len(arcs))), 1)
    sets, found = np.zeros((growths, count + 1), bool), []
    for _ in range(count):
        attraction = np.where(sets, -1, (sets @ touching + 1e-3) * rng.random(sets.shape))[:, :-1]
        sets[np.arange(growths), attraction.argmax(axis=1)] = True
        found.append(sets.copy())
    return np.unique(np.concatenate(found), axis=0)
