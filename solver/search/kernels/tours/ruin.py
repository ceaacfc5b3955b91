"""Take strings of stops out of a few tours near a random site, after Christiaens and Vanden Berghe."""

from solver.search.kernels.jit import inner
from solver.search.kernels.tours.state import NOW, TourWork, below, refresh, touch, uniform

_LONGEST_STRING, _USUAL_REMOVED = 10, 9
#: How often a change keeps to one day, and so leaves the sites' days alone.
_ONE_DAY = 0.35


@inner
def wait(work: TourWork, site: int, amount: float) -> None:
    dials = work.dials[0]
    if work.owed[site] < 0:
        work.waiting[dials.waiting], work.owed[site] = site, 0
        dials.waiting += 1
    work.owed[site] += amount


@inner
def take_out(work: TourWork, tour: int, first: int, end: int, only: int) -> None:
    """The sites from one position to another: all of them, or `only` one."""
    touch(work, tour)
    stops, amounts, record, kept = work.stops[NOW, tour], work.amounts[NOW, tour], work.tours[NOW, tour], 0
    for at in range(record.length):
        site = stops[at]
        if first <= at < end and site < len(work.loads) and (only < 0 or site == only):
            wait(work, site, amounts[at])
            work.holds[site, tour] -= 1
            work.days[NOW, site] &= ~(1 << (tour // work.dials[0].slots))
        else:
            stops[kept], amounts[kept] = site, amounts[at]
            kept += 1
    record.length = kept
    refresh(work, tour)


@inner
def take_out_everywhere(work: TourWork, site: int) -> None:
    for tour in range(work.holds.shape[1]):
        if work.holds[site, tour]:
            take_out(work, tour, 0, work.tours[NOW, tour].length, site)


@inner
def _string(work: TourWork, tour: int, site: int) -> int:
    """Returns how long it was. Now and then some stops in its middle stay."""
    length, at = work.tours[NOW, tour].length, 0
    while work.stops[NOW, tour, at] != site:
        at += 1
    count = 1 + below(work, min(length - 1, _LONGEST_STRING))
    gap = 1 + below(work, length - count - 1) if 1 < count < length - 1 and uniform(work) < 0.4 else 0
    gap = min(gap, 1 + below(work, 12))
    first = min(max(at - below(work, count + gap), 0), length - 1 - count - gap)
    before = 1 + below(work, count - 1) if gap else count
    if gap:
        take_out(work, tour, first + before + gap, first + count + gap, -1)
    take_out(work, tour, first, first + before, -1)
    work.marks[2, tour] = 1
    return count


@inner
def ruin(work: TourWork) -> None:
    dials, days = work.dials[0], len(work.limit)
    seed, wanted = below(work, len(work.loads)), 1 + below(work, 2 * _USUAL_REMOVED)
    one_day = days > 1 and dials.absent_weight == 0 and uniform(work) < _ONE_DAY
    tours = dials.slots if one_day else work.holds.shape[1]
    offset, turn = dials.slots * below(work, days) if one_day else 0, below(work, tours)
    for site in work.near[seed]:
        if dials.absent_weight and not work.days[NOW, site] and dials.waiting < 3 * _USUAL_REMOVED:
            wait(work, site, 0.0)
        for step in range(tours):
            tour = offset + (turn + step if turn + step < tours else turn + step - tours)
            if work.holds[site, tour] and not work.marks[2, tour]:
                wanted -= _string(work, tour, site)
                break
        if wanted <= 0:
            break
    if not one_day and (not dials.split or uniform(work) < 0.7):
        for site in work.waiting[: dials.waiting]:
            if (
                dials.split
                or dials.absent_weight
                or work.first_pattern[site + 1] - work.first_pattern[site] > 1
            ):
                take_out_everywhere(work, site)
