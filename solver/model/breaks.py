"""Work out the break that a shift is due from its own length."""

from collections.abc import Iterable
from typing import NamedTuple, Self

import numpy as np

_ENDLESS = 1 << 40


class BreakSteps(NamedTuple):
    """The break as a step function of the work, which is all of a shift but its break.

    Work of up to `most_work[i]` seconds is due a break of `rests[i]`. Both rise, and the first rest may be 0.
    """

    most_work: tuple[int, ...] = (_ENDLESS,)
    rests: tuple[int, ...] = (0,)

    @classmethod
    def of(cls, rules: Iterable[tuple[int, int]]) -> Self:
        """Build from pairs of seconds: a shift longer than the first, break included, rests for the second."""
        rules, steps = list(rules), list[tuple[int, int]]()
        for rest in sorted({0, *(rest for _, rest in rules)}):
            most = min((over - rest for over, longer in rules if longer > rest), default=_ENDLESS)
            if most > (steps[-1][0] if steps else 0):
                steps.append((most, rest))
        return cls(*zip(*steps, strict=True))

    def after(self, work: np.ndarray | float) -> np.ndarray:
        """The seconds of break that so many seconds of work are due."""
        return np.take(self.rests, np.searchsorted(self.most_work[:-1], work))

    def longest_work(self, length: int) -> int:
        """The most work in a shift that lasts no longer than this."""
        return max(min(most, length - rest) for most, rest in zip(self.most_work, self.rests, strict=True))

    def shared(self, work: np.ndarray, free_up_to: int) -> np.ndarray:
        """The break of each of several crews whose days should be alike.

        Where only some are due the longer break, the others take it too, if that makes their shifts long enough
        to be due it and no longer than `free_up_to`.
        """
        own = self.after(work)
        longest = int(own.max(initial=self.rests[0]))
        if (step := self.rests.index(longest)) == 0:
            return own
        due_above = self.most_work[step - 1] + self.rests[step - 1]
        return np.where((due_above < work + longest) & (work + longest <= free_up_to), longest, own)
