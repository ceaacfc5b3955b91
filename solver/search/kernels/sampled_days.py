"""One shift driven on each of the planner's sampled days."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.jit import entry

#: A planned trip. `spread` is the standard deviation of its load from its streets alone, as a share.
#: If its landfill has shut, it takes `diversion` more on the move to one that is open until `last_closes`.
#: `after_unloading` is the part of `moving` that comes after unloading, and its tasks end before number `end`.
PLANNED_TRIP = np.dtype(
    [(name, "f8") for name in ("moving", "standing", "unloading", "load", "spread", "after_unloading")]
    + [(name, "f8") for name in ("closes", "last_closes", "diversion", "end")]
)
#: A task: its trip's load once it is done, and what an extra landfill visit from there adds.
EXTRA_VISIT = np.dtype([(name, "f8") for name in ("load", "moving", "unloading")])


class DaySample(NamedTuple):
    waste: np.ndarray  # [day]
    pace: np.ndarray  # [day]
    streets: np.ndarray  # [trip, day]: standard normal values
    loading: float


@entry
def drive_days(
    sample: DaySample, legs: np.ndarray, visits: np.ndarray, payload: float, outcome: np.ndarray
) -> None:
    """Write [time, time to spare before closing, extra trips; day]."""
    for day in range(len(sample.waste)):
        pace, clock, spare, extra, first = sample.pace[day], 0.0, np.inf, 0, 0
        for number in range(len(legs)):
            leg = legs[number]
            own = max(1 + leg.spread * sample.streets[number % len(sample.streets), day], 0.1)
            waste = sample.waste[day] * own
            clock += pace * leg.moving + leg.standing * (1 + sample.loading * (waste - 1)) + leg.unloading
            full = payload
            while leg.load * waste > full + 0.5:
                task = int(leg.end) - 1
                while task > first and visits[task - 1].load * waste > full:
                    task -= 1
                clock += pace * visits[task].moving + visits[task].unloading
                full, extra = full + payload, extra + 1
            at_planned = leg.closes - clock + pace * leg.after_unloading
            spare = min(
                spare, max(at_planned, at_planned + leg.last_closes - leg.closes - pace * leg.diversion)
            )
            if at_planned < 0:
                clock += pace * leg.diversion
            first = int(leg.end)
        outcome[0, day], outcome[1, day], outcome[2, day] = clock, spare, extra
