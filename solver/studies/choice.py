"""The rule that picks the option to recommend, from costs, shift limits and lateness. See docs/costs.md."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

#: With the same fleet, costs within this share of the higher one are a tie.
TIE_SHARE = 0.005
#: A saving of this share of the baseline's cost is worth a change of service.
CLEAR_SHARE = 0.01


class Candidate(NamedTuple):
    """The figures by which an option is chosen, for one that does the work and could be adopted."""

    fleet: Hashable  # equal for the same trucks and paid shifts, as `Option.fleet` is
    limit_min: int
    cost: float  # expected, for a year
    late: float = 0.0  # the chance that a shift is late; 0 for all if it is not known for all
    is_baseline: bool = False


def choose(candidates: Sequence[Candidate]) -> int:
    """The index of the candidate to recommend. There must be one at least, and one baseline at most."""
    contenders = list(candidates)
    if baseline := next((one for one in candidates if one.is_baseline), None):
        contenders = [one for one in candidates if _is_worth_a_change(one, baseline)]
        if not contenders:
            return candidates.index(baseline)
        contenders += [one for one in candidates if any(_dominates(one, other) for other in contenders)]
    contenders = [one for one in contenders if not any(_dominates(other, one) for other in contenders)]
    cheapest = min(contenders, key=lambda one: (one.cost, one.limit_min))
    tied = [one for one in contenders if is_tie(one, cheapest)]
    return candidates.index(min(tied, key=lambda one: (one.limit_min, one.cost)))


def tie_margin(one: Candidate, other: Candidate) -> float:
    """The yearly difference up to which the two tie; 0 for different fleets, which never do."""
    return TIE_SHARE * max(one.cost, other.cost) if one.fleet == other.fleet else 0.0


def is_tie(one: Candidate, other: Candidate) -> bool:
    """Whether the two have the same fleet and about the same cost."""
    return one.fleet == other.fleet and abs(one.cost - other.cost) <= tie_margin(one, other)


def _is_worth_a_change(one: Candidate, baseline: Candidate) -> bool:
    """Whether it saves clearly, or saves a little and gives nothing up."""
    if is_tie(one, baseline):
        return False
    saving = baseline.cost - one.cost
    return (saving > 0 and saving >= CLEAR_SHARE * baseline.cost) or _dominates(one, baseline)


def _dominates(one: Candidate, other: Candidate) -> bool:
    """Whether `one` is as cheap, as short and as punctual as `other`, and better in one of the three."""
    mine, theirs = ((each.cost, each.limit_min, each.late) for each in (one, other))
    return mine != theirs and all(a <= b for a, b in zip(mine, theirs, strict=True))
