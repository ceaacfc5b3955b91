"""What crews want of a plan beside few hours."""

from typing import NamedTuple

import numpy as np


class Evenness(NamedTuple):
    """For the shifts of each vehicle class. At most one is given. Times are travel and service."""

    spread: int | None = None  # from the shortest to the longest
    target: tuple[int, int] | None = None  # the shortest and the longest
    least_load: float | None = None  # as a share of the mean


class Wishes(NamedTuple):
    places: np.ndarray  # [task, 2] in metres. The two sides of a street share theirs.
    tidiness: float  # 1 is usual, 0 none
    evenness: Evenness
