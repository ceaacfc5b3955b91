"""Cuts over all trips together, after Belenguer and Benavent. Without them the relaxation proves little.

A set of vertices with no site in it is crossed twice for each payload in it, and an even number of times.
"""

import numpy as np

from solver.methods.exact.model import ExactModel

#: Up to so many vertices every set is tried. Beyond, so many are grown at random.
_ALL_SETS_UP_TO, _GROWTHS, _CUTS_A_ROUND = 13, 400, 40


class CountingCuts:
    def __init__(self, model: ExactModel) -> None:
        problem, travel, self._programme = model.problem, model.problem.travel, model.programme
        arcs = np.concatenate(
            [
                np.column_stack((t.tails, t.heads, np.arange(len(t.tails)) >= len(t.modes)))
                for t in model.trips
            ]
        )
        kinds, kind_of = np.unique(arcs, axis=0, return_inverse=True)
        #: [kind of arc]: its uses by all trips
        self._sums = self._programme.variables(len(kinds), whole=True)
        uses = np.concatenate([trip.uses for trip in model.trips])
        each = np.arange(len(kinds))
        self._programme.table((kind_of, uses, 1), (each, self._sums, -1), least=0 * each, most=0)

        sites = np.concatenate(
            (travel.entries[problem.first_landfill :], travel.exits[problem.first_landfill :])
        )
        vertices = np.setdiff1d(kinds[:, :2], sites)
        number = np.full(travel.networks[0].vertices, len(vertices))
        number[vertices] = np.arange(len(vertices))
        sets = _sets(len(vertices), number[kinds[:, :2]])
        crosses = sets[:, number[kinds[:, 0]]] != sets[:, number[kinds[:, 1]]]

        ends = [sets[:, number[side[: problem.first_landfill]]] for side in (travel.entries, travel.exits)]
        touched = problem.least_by_task(ends[0] | ends[1])[:, model.tasks]
        trips = np.ceil(touched @ problem.loads[model.tasks] / max(one.payload for one in problem.vehicles))
        always, never = (
            problem.least_by_task(side)[:, model.tasks] for side in (ends[0] != ends[1], ends[0] == ends[1])
        )
        odd = (always | never).all(axis=1) & (always.sum(axis=1) % 2 == 1)
        self._factors = np.concatenate((crosses, (crosses & (kinds[:, 2] > 0))[odd]))
        self._least = np.concatenate((2 * np.maximum(trips, touched.any(axis=1)), np.ones(odd.sum())))

    def add(self, values: np.ndarray) -> bool:
        """Those that the values break most. Returns whether there were any."""
        used = np.flatnonzero(values[self._sums] > 1e-9)
        short = self._least - self._factors[:, used] @ values[self._sums][used]
        worst = np.argsort(-short, kind="stable")[:_CUTS_A_ROUND]
        worst = worst[short[worst] > 1e-4]
        rows, kinds = np.nonzero(self._factors[worst])
        self._programme.rows(rows, self._sums[kinds], 1, self._least[worst], np.inf)
        return len(worst) > 0


def _sets(count: int, arcs: np.ndarray) -> np.ndarray:
    """[set, vertex], with a last column for the sites, which are in none."""
    if count <= _ALL_SETS_UP_TO:
        return (np.arange(1, 2**count)[:, None] >> np.arange(count + 1)) & 1 > 0
    touching = np.zeros((count + 1,) * 2)
    touching[arcs[:, 0], arcs[:, 1]] = touching[arcs[:, 1], arcs[:, 0]] = 1
    rng, growths = np.random.default_rng(0), max(min(_GROWTHS, 20_000_000 // (count * len(arcs))), 1)
    sets, found = np.zeros((growths, count + 1), bool), []
    for _ in range(count):
        pull = np.where(sets, -1, (sets @ touching + 1e-3) * rng.random(sets.shape))[:, :-1]
        sets[np.arange(growths), pull.argmax(axis=1)] = True
        found.append(sets.copy())
    return np.unique(np.concatenate(found), axis=0)
