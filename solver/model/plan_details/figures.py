"""Add up a plan's time, weight and distance for each trip, for each shift and in total."""

from collections.abc import Iterable
from dataclasses import dataclass

from solver.model.plan import Plan, Shift, Step
from solver.model.text.naming import listed_shifts


@dataclass(frozen=True, slots=True)
class Figures:
    """The sums over a run of steps. Every second counts: depot time, unloading and breaks too."""

    seconds: int
    kg: float
    collecting_metres: float
    deadhead_metres: float  # the haul beyond the map's edge included

    @property
    def metres(self) -> float:
        return self.collecting_metres + self.deadhead_metres

    @property
    def collecting_share(self) -> float:
        """The part of the distance that is driven while collecting, from 0 to 1."""
        return self.collecting_metres / self.metres if self.metres else 0.0

    @property
    def mean_kmh(self) -> float:
        """Distance over duration, standing time included."""
        return 3.6 * self.metres / self.seconds if self.seconds else 0.0


@dataclass(frozen=True, slots=True)
class ShiftFigures:
    """A shift with the figures of each of its trips, and their sum."""

    shift: Shift
    trips: tuple[Figures, ...]
    total: Figures


@dataclass(frozen=True, slots=True)
class PlanFigures:
    """The figures of each of a plan's shifts, and their sum."""

    shifts: tuple[ShiftFigures, ...]  # by day, then by the crew's name
    total: Figures


def plan_figures(plan: Plan) -> PlanFigures:
    """The trips add up to their shift, and the shifts to the total."""
    shifts = tuple(
        ShiftFigures(shift, tuple(_add_up(trip) for trip in shift.trips), _add_up(shift.steps))
        for shift in listed_shifts(plan)
    )
    return PlanFigures(shifts, _add_up(step for shift in plan.shifts for step in shift.steps))


def _add_up(steps: Iterable[Step]) -> Figures:
    seconds, kg, collecting_metres, deadhead_metres = 0, 0.0, 0.0, 0.0
    for step in steps:
        seconds += step.seconds
        if step.kind == "collect":
            kg += step.kg
            collecting_metres += step.metres
        else:
            deadhead_metres += step.metres
    return Figures(seconds, kg, collecting_metres, deadhead_metres)
