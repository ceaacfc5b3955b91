"""A quasi-Monte Carlo sample of days on which the waste and the driving times differ from the average.

These are the stress test's distributions (docs/stress.md), but not its days: the planner's are an even,
low-discrepancy sample, so that the stress test judges a plan on days that the planner has not seen.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtri

DAYS = 1024
#: Trips of one shift have their own draws for their streets' waste up to this many, and share them beyond.
_TRIP_DRAWS = 3
#: The planner aims at this share of the late days that are allowed, to leave room for its sample's error.
_NEW_ROUTES_ALLOWANCE = 0.95
#: Routes that exist are held to this share, so that the same error does not condemn them when they are read back.
OLD_ROUTES_ALLOWANCE = 1.05

# A Kronecker sequence: each dimension steps by the square root of a prime.
_STEPS = np.sqrt([2, 3, 7, 11])[: 1 + _TRIP_DRAWS]
_MIDDLES = np.arange(DAYS) + 0.5
#: [town's waste, pace, then each trip's streets; day]: standard normal values
NORMAL = ndtri((np.argsort(np.argsort(np.vstack((_MIDDLES, np.outer(_STEPS, _MIDDLES) % 1)))) + 0.5) / DAYS)


def lognormal(normal: np.ndarray, *spreads: float) -> np.ndarray:
    """The product of factors that have a mean of 1 and these standard deviations."""
    variance = sum(math.log1p(spread**2) for spread in spreads)
    return np.exp(math.sqrt(variance) * normal - variance / 2)


@dataclass(frozen=True, eq=False)
class VaryingDays:
    """How much days vary, and the parts of a problem that vary with them.

    Spreads are standard deviations, as shares. Limits are in travel and service, with no reserve taken off.
    """

    town_waste: float
    street_waste: float
    travel: tuple[float, float]  # the town's and the crew's
    loading: float  # the share of the time at stops that follows the waste
    on_time: float | None  # the share of days on which every shift must keep to the limits
    standing: np.ndarray  # [vehicle class, task]: the time at its stops
    place: np.ndarray  # [task]: those of one street vary together
    payloads: tuple[int, ...]
    unloading: np.ndarray  # [landfill]: the part of a visit that does not vary
    depot_hauls: int  # on the move, but outside a shift's time
    limit: int
    closes: np.ndarray
    allowance: float = _NEW_ROUTES_ALLOWANCE

    @cached_property
    def waste(self) -> np.ndarray:
        """[day]: the town's factor."""
        return lognormal(NORMAL[0], self.town_waste)

    @cached_property
    def pace(self) -> np.ndarray:
        """[day]: a crew's factor on the time that it is on the move."""
        return lognormal(NORMAL[1], *self.travel)

    @property
    def unloading_at_every_site(self) -> np.ndarray:
        """`unloading`, with 0 for the last landfill if that only stands for a load kept on board."""
        return np.append(self.unloading, 0)[: len(self.closes)]

    @property
    def late_days(self) -> int:
        """On how many of the sampled days a shift may be late."""
        return int(DAYS * (1 - (self.on_time or 0.5)) * self.allowance)

    def bad_day(self, values: np.ndarray) -> np.ndarray:
        """Along the last axis, which is the days: the value that only the late days exceed."""
        rank = DAYS - 1 - self.late_days
        return np.partition(values, rank, axis=-1)[..., rank]

    @cached_property
    def worst_factors(self) -> tuple[float, float]:
        """Factors on one street's waste and on the pace, which together are exceeded less often than is allowed."""
        normal = ndtri(np.array(1 - (1 - (self.on_time or 0.5)) / 3.2))
        return (
            max(float(lognormal(normal, self.town_waste, self.street_waste)), 1),
            max(float(lognormal(normal, *self.travel)), 1),
        )
