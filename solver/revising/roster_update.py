"""Choose days and trucks for a solution's shifts, keeping those that they have already as far as possible."""

from collections.abc import Container, Sequence

import numpy as np

from solver.model.plan import Shift
from solver.model.plan_details.truck_numbers import free_truck, renumbering, slot
from solver.routing.roster import RosterEntry
from solver.search.kernels.constants import NONE
from solver.search.problem import Problem
from solver.search.solution import Solution, served


def update_roster(
    problem: Problem,
    positions: np.ndarray,
    solution: Solution,
    known: Sequence[RosterEntry],
    fixed: Container[int],
) -> list[RosterEntry]:
    """An entry for each shift. It keeps the day and truck of its `crew` in `known`, where those are not 0.

    Shifts whose crews are not `fixed` change day where that saves a truck. A shift with no day goes beside
    the nearest one whose day has a truck to spare.
    """
    middles = np.array([np.median(positions[served(problem, [shift])], axis=0) for shift in solution])
    entries = [RosterEntry(0, 0) if shift.crew == NONE else known[shift.crew] for shift in solution]
    days, classes = np.array([crew.day for crew in entries]), np.array([shift.vehicle for shift in solution])
    for vehicle in np.unique(classes):
        own = np.flatnonzero(classes == vehicle)
        fewest = -(-len(own) // problem.days)
        for number in own[::-1]:
            if solution[number].crew not in fixed and (days[own] == days[number]).sum() > fewest:
                days[number] = 0
        for number in own[days[own] == 0]:
            counts = np.bincount(days[own], minlength=problem.days + 1)[1:]
            spare = 1 + np.flatnonzero(counts < max(counts.max(), fewest, counts.min() + 1))
            metres = np.hypot(*(middles - middles[number]).T)
            days[number] = min(spare, key=lambda day: metres[days == day].min(initial=np.inf))

    placed: dict[int, Shift] = {}
    stays = [crew.truck > 0 and crew.day == day for crew, day in zip(entries, days, strict=True)]
    for number in np.argsort(np.logical_not(stays), kind="stable").tolist():
        day, name = int(days[number]), str(classes[number])
        truck = entries[number].truck if stays[number] else free_truck([*placed.values()], day, name)
        placed[number] = Shift(day, truck, name, ())
    trucks = renumbering([*placed.values()])
    moved = [
        crew._replace(day=placed[number].day, truck=trucks[slot(placed[number])])
        for number, crew in enumerate(entries)
    ]
    # A round that changes day needs another crew if its own is at work on that day already.
    busy = {(crew.day, crew.crew) for crew, stay in zip(moved, stays, strict=True) if stay}
    for number, crew in enumerate(moved):
        if not stays[number] and crew.crew and (crew.day, crew.crew) in busy:
            moved[number] = crew._replace(crew="", name="")
        busy.add((crew.day, crew.crew))
    return moved
