"""What crews want of a plan beside few hours."""

from typing import NamedTuple


class Evenness(NamedTuple):
    """For the shifts of each vehicle class. At most one is given. Times are travel and service."""

    spread: int | None = None  # from the shortest to the longest
    target: tuple[int, int] | None = None  # the shortest and the longest
    least_load: float | None = None  # as a share of the mean
    shared_break: int = 0  # the longest that a shift may become by taking the break of longer ones


class ShapePreferences(NamedTuple):
    tidiness: float  # 1 is usual, 0 none
    evenness: Evenness

    @property
    def shape_anything(self) -> bool:
        even = self.evenness
        return bool(self.tidiness or even.spread or even.target or even.least_load is not None)
