"""Preferences for the shape of a plan: how tidy its territories and how even its days should be."""

from typing import NamedTuple


class Evenness(NamedTuple):
    """How alike the shifts of each vehicle class should be. At most one rule is given. Times are travel and service."""

    spread: int | None = None  # from the shortest to the longest
    target: tuple[int, int] | None = None  # the shortest and the longest
    least_load: float | None = None  # as a share of the mean
    shared_break: int = 0  # the longest that a shift may become by taking the break of longer ones


class ShapePreferences(NamedTuple):
    """What crews want of a plan beside few hours."""

    tidiness: float  # 1 is usual, 0 none
    evenness: Evenness

    @property
    def needs_shaping(self) -> bool:
        even = self.evenness
        return bool(self.tidiness or even.spread or even.target or even.least_load is not None)
