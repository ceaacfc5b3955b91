"""The ruin step of SISR (Christiaens and Vanden Berghe) for tours: remove strings of stops near a random site."""

from solver.search.kernels.constants import NONE
from solver.search.kernels.jit import entry, inner
from solver.search.kernels.rng import below
from solver.search.kernels.tours.state import NOW, RUINED, TourState, save_tour, uniform, update_tour

_LONGEST_STRING = 10
_USUAL_REMOVED = 9
#: How often a change keeps to one day, and so leaves the sites' days alone.
_ONE_DAY = 0.35


@inner
def queue_site(state: TourState, site: int, amount: float) -> None:
    """Note that so much more of the site's load has to be put back."""
    params = state.params[0]
    if state.owed[site] < 0:
        state.waiting[params.waiting], state.owed[site] = site, 0
        params.waiting += 1
    state.owed[site] += amount


@entry
def take_out(state: TourState, tour: int, first: int, end: int, only: int) -> None:
    """Remove and queue the sites from one position to another: all of them, or `only` one."""
    save_tour(state, tour)
    stops, amounts, record = state.stops[NOW, tour], state.amounts[NOW, tour], state.tours[NOW, tour]
    kept = 0
    for at in range(record.length):
        site = stops[at]
        if first <= at < end and site < len(state.loads) and (only == NONE or site == only):
            queue_site(state, site, amounts[at])
            state.visits[site, tour] -= 1
            state.days[NOW, site] &= ~(1 << (tour // state.params[0].slots))
        else:
            stops[kept], amounts[kept] = site, amounts[at]
            kept += 1
    record.length = kept
    update_tour(state, tour)


@inner
def take_out_everywhere(state: TourState, site: int) -> None:
    for tour in range(state.visits.shape[1]):
        if state.visits[site, tour]:
            take_out(state, tour, 0, state.tours[NOW, tour].length, site)


@inner
def _remove_string(state: TourState, tour: int, site: int) -> int:
    """Remove a string of stops that spans the site, and return its length. Now and then its middle stays."""
    params, length, at = state.params[0], state.tours[NOW, tour].length, 0
    while state.stops[NOW, tour, at] != site:
        at += 1
    count = 1 + below(params, min(length - 1, _LONGEST_STRING))
    gap = 1 + below(params, length - count - 1) if 1 < count < length - 1 and uniform(params) < 0.4 else 0
    gap = min(gap, 1 + below(params, 12))
    first = min(max(at - below(params, count + gap), 0), length - 1 - count - gap)
    before = 1 + below(params, count - 1) if gap else count
    if gap:
        take_out(state, tour, first + before + gap, first + count + gap, NONE)
    take_out(state, tour, first, first + before, NONE)
    state.marks[RUINED, tour] = 1
    return count


@entry
def ruin(state: TourState) -> None:
    """Fill `state.waiting`. A site whose days or shares may change is mostly taken out of all of its tours."""
    params, days = state.params[0], len(state.limit)
    seed, wanted = below(params, len(state.loads)), 1 + below(params, 2 * _USUAL_REMOVED)
    one_day = days > 1 and params.skip_weight == 0 and uniform(params) < _ONE_DAY
    tours = params.slots if one_day else state.visits.shape[1]
    offset, turn = params.slots * below(params, days) if one_day else 0, below(params, tours)
    for site in state.near[seed]:
        if params.skip_weight and not state.days[NOW, site] and params.waiting < 3 * _USUAL_REMOVED:
            queue_site(state, site, 0.0)
        for step in range(tours):
            tour = offset + (turn + step if turn + step < tours else turn + step - tours)
            if state.visits[site, tour] and not state.marks[RUINED, tour]:
                wanted -= _remove_string(state, tour, site)
                break
        if wanted <= 0:
            break
    if not one_day and (not params.split or uniform(params) < 0.7):
        for site in state.waiting[: params.waiting]:
            patterns = state.first_pattern[site + 1] - state.first_pattern[site]
            if params.split or params.skip_weight or patterns > 1:
                take_out_everywhere(state, site)
