"""Simulate one shift on each of the planner's sampled days, with their waste and pace (quasi-Monte Carlo)."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.jit import entry, record

PLANNED_TRIP = record(
    moving="f8",
    standing="f8",
    unloading="f8",
    load="f8",
    spread="f8",  # the standard deviation of its load from its streets alone, as a share
    after_unloading="f8",  # the part of `moving` that comes then
    closes="f8",
    last_closes="f8",  # of the landfill that it goes to if its own has shut
    diversion="f8",  # what that adds to `moving`
    end="f8",  # its tasks end before this number
)
#: For a task: its trip's load once it is done, and what an extra landfill visit from there adds.
EXTRA_VISIT = record(load="f8", moving="f8", unloading="f8")


class DaySample(NamedTuple):
    """How each sampled day differs from the average one."""

    waste: np.ndarray  # [day]: a factor
    pace: np.ndarray  # [day]: a factor on the time on the move
    streets: np.ndarray  # [trip, day]: standard normal values
    loading: float  # the share of the time at stops that follows the waste


@entry
def drive_days(
    sample: DaySample, trips: np.ndarray, visits: np.ndarray, payload: float, out: np.ndarray
) -> None:
    """Write three rows by day: the shift's time, its time to spare before closing, and its extra trips."""
    for day in range(len(sample.waste)):
        pace, clock, spare, extra, first = sample.pace[day], 0.0, np.inf, 0, 0
        for number in range(len(trips)):
            trip = trips[number]
            own = max(1 + trip.spread * sample.streets[number % len(sample.streets), day], 0.1)
            waste = sample.waste[day] * own
            clock += pace * trip.moving + trip.standing * (1 + sample.loading * (waste - 1)) + trip.unloading
            full = payload
            while trip.load * waste > full + 0.5:
                task = int(trip.end) - 1
                while task > first and visits[task - 1].load * waste > full:
                    task -= 1
                clock += pace * visits[task].moving + visits[task].unloading
                full, extra = full + payload, extra + 1
            at_planned = trip.closes - clock + pace * trip.after_unloading
            at_last = at_planned + trip.last_closes - trip.closes - pace * trip.diversion
            spare = min(spare, max(at_planned, at_last))
            if at_planned < 0:
                clock += pace * trip.diversion
            first = int(trip.end)
        out[0, day], out[1, day], out[2, day] = clock, spare, extra
