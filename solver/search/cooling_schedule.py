"""The geometric cooling schedule of one cycle of annealing, and how many broken limits it tolerates on the way."""

from typing import NamedTuple

from solver.search.effort import EffortMeter

#: The temperatures at the two ends of a cycle, as multiples of the size of a typical change.
_HOT, _COLD = 1.0, 0.03
#: The share of trips and shifts that may be over their limits at first.
_LENIENCY = 0.07
#: The share of the cycle from which it is none.
_STRICT_FROM = 0.8
#: From this point on the search is within its limits most of the time, so that its last gains are kept.
_CLOSING_FROM = 0.88
_CLOSING_TOLERATED = 0.2


class EpochSettings(NamedTuple):
    """How hot and how lenient one epoch of annealing is."""

    hot: float  # the temperature at its start
    cold: float  # and at its end
    leniency: float  # the share of trips and shifts that may be over their limits
    tolerated: float  # how many may be, if that is more


class CoolingSchedule:
    """A cycle that starts now, `boost` times as hot as is usual, and lasts `amount` of the effort."""

    def __init__(self, effort: EffortMeter, amount: float, scale: float, boost: float) -> None:
        self._effort, self._start = effort, effort.spent
        self.amount = max(min(amount, effort.left), 1e-9)
        self._hot, self._cold = scale * _HOT * boost, scale * _COLD

    @property
    def share(self) -> float:
        """How far the cycle has come."""
        return min((self._effort.spent - self._start) / self.amount, 1.0)

    def epoch_settings(self, start: float, end: float, lenient: bool) -> EpochSettings:
        """The settings of an epoch that lasts from one share of the cycle to another."""
        hot, cold = (self._hot * (self._cold / self._hot) ** share for share in (start, end))
        leniency = _LENIENCY * max(1 - start / _STRICT_FROM, 0) if lenient else 0
        return EpochSettings(hot, cold, leniency, 1 if start < _CLOSING_FROM else _CLOSING_TOLERATED)

    def rewind(self, share: float) -> None:
        """Go back to an earlier temperature, and cool faster so as to end at the same moment."""
        left = self._start + self.amount - self._effort.spent
        if left > 0 and share < 1:  # a search that has been stopped counts as at its end
            self.amount = left / (1 - share)
            self._start = self._effort.spent - share * self.amount
