"""Divide a shift into broad phases, such as driving and collecting, for a timeline."""

from itertools import groupby
from typing import NamedTuple

from solver.model.plan import Shift

_NAMES = {"drive": "Driving", "haul": "Driving", "collect": "Collecting", "unload": "Unloading"}


class Phase(NamedTuple):
    """A stretch of a shift in which the truck does one kind of thing."""

    name: str  # "Driving", "Collecting", "Unloading", "Depot", "Break"
    trip: int
    start_s: int  # since the shift began
    seconds: int


def phases(shift: Shift) -> list[Phase]:
    """A shift's phases in order. Driving between a trip's first and last collection counts as collecting."""
    found, elapsed_s = [], 0
    for number, steps in enumerate(shift.trips, 1):
        working = [index for index, step in enumerate(steps) if step.kind == "collect"]
        between = range(min(working, default=0), max(working, default=0))
        kinds = (
            "collect" if step.kind == "drive" and at in between else step.kind
            for at, step in enumerate(steps)
        )
        named = zip((_NAMES.get(kind, kind.capitalize()) for kind in kinds), steps, strict=True)
        for name, run in groupby(named, lambda pair: pair[0]):
            if seconds := sum(step.seconds for _, step in run):
                found.append(Phase(name, number, elapsed_s, seconds))
                elapsed_s += seconds
    return found
