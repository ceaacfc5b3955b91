"""Lin's 2-opt and 3-opt on one trip, also where a leg takes longer one way than the other."""

from functools import lru_cache

import numpy as np

from solver.search.tours.problem import TourProblem, Trip

#: On a longer trip than this, the first of the two stretches that 3-opt moves has at most `_SHORT` places.
_ALL_TRIPLES_UP_TO = 40
_SHORT = 3
#: Whether the two stretches swap places, and whether each is reversed. The first three are 2-opt's.
_RECONNECTIONS = [(swap, one, other) for swap in (0, 1) for one in (0, 1) for other in (0, 1)][1:]


def shortened(problem: TourProblem, trip: Trip) -> Trip:
    """The trip in its 3-optimal order, from the first site's nearest landfill to the last one's."""
    if len(trip) < 2:
        return trip
    landfills = problem.nearest_landfill[[trip[0][0], trip[-1][0]]]
    places = np.array([landfills[0], *(site for site, _ in trip), landfills[1]])
    return [trip[at - 1] for at in three_opt(problem.times[np.ix_(places, places)])[1:-1]]


def three_opt(times: np.ndarray) -> list[int]:
    """An order of the places that starts with the first and ends with the last, and that no exchange shortens."""
    order, (i, j, k) = np.arange(len(times)), _triples(len(times))
    while len(i):
        legs = times[np.ix_(order, order)]
        backwards = np.concatenate(([0], np.cumsum(legs.diagonal(-1) - legs.diagonal(1))))
        stretches = (i + 1, j), (j + 1, k)
        changes = []
        for swap, *turned in _RECONNECTIONS:
            pairs = list(zip(stretches, turned, strict=True))
            ends = [own[::-1] if turn else own for own, turn in pairs]
            (start, first_end), (second_start, end) = ends[::-1] if swap else ends
            change = legs[i, start] + legs[first_end, second_start] + legs[end, k + 1]
            change += sum(backwards[last] - backwards[first] for (first, last), turn in pairs if turn)
            changes.append(change - legs[i, i + 1] - legs[j, j + 1] - legs[k, k + 1])
        way, at = divmod(int(np.argmin(changes)), len(i))
        if changes[way][at] > -1e-9:
            break
        swap, *turned = _RECONNECTIONS[way]
        pieces = [order[first[at] : last[at] + 1] for first, last in stretches]
        pieces = [piece[::-1] if turn else piece for piece, turn in zip(pieces, turned, strict=True)]
        order = np.concatenate((order[: i[at] + 1], *(pieces[::-1] if swap else pieces), order[k[at] + 1 :]))
    return order.tolist()


@lru_cache(128)
def _triples(places: int) -> tuple[np.ndarray, ...]:
    """The legs to cut, each by the place that it leaves."""
    steps = np.arange(1, places if places <= _ALL_TRIPLES_UP_TO else _SHORT + 1)
    i, step, k = np.meshgrid(np.arange(places), steps, np.arange(places - 1))
    kept = i + step < k
    return i[kept], (i + step)[kept], k[kept]
