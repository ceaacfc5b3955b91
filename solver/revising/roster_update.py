"""Choose days and trucks for a solution's shifts, keeping those that they have already as far as possible."""

import math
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

    Shifts whose crews are not `fixed` change day where that saves a truck. A shift with no day takes the day of
    the nearest shift whose day has a truck to spare.
    """
    middles = np.array([np.median(positions[served(problem, [shift])], axis=0) for shift in solution])
    entries = [RosterEntry(0, 0) if shift.crew == NONE else known[shift.crew] for shift in solution]
    days, classes = np.array([one.day for one in entries]), np.array([shift.vehicle for shift in solution])
    for vehicle in np.unique(classes):
        own = np.flatnonzero(classes == vehicle)
        fewest = math.ceil(len(own) / problem.days)
        for number in own[::-1]:
            if solution[number].crew not in fixed and (days[own] == days[number]).sum() > fewest:
                days[number] = 0
        for number in own[days[own] == 0]:
            counts = np.bincount(days[own], minlength=problem.days + 1)[1:]
            spare = 1 + np.flatnonzero(counts < max(counts.max(), fewest, counts.min() + 1))
            metres = np.hypot(*(middles - middles[number]).T)
            days[number] = min(spare, key=lambda day: metres[days == day].min(initial=np.inf))

    placed: dict[int, Shift] = {}
    stays = [entry.truck > 0 and entry.day == day for entry, day in zip(entries, days, strict=True)]
    for number in np.argsort(np.logical_not(stays), kind="stable").tolist():
        day, name = int(days[number]), str(classes[number])
        truck = entries[number].truck if stays[number] else free_truck([*placed.values()], day, name)
        placed[number] = Shift(day, truck, name, ())
    trucks = renumbering([*placed.values()])
    moved = [
        entry._replace(day=placed[number].day, truck=trucks[slot(placed[number])])
        for number, entry in enumerate(entries)
    ]
    # A round that changes day needs another crew if its own is at work on that day already.
    busy = {(entry.day, entry.crew) for entry, stay in zip(moved, stays, strict=True) if stay}
    for number, entry in enumerate(moved):
        if not stays[number] and entry.crew and (entry.day, entry.crew) in busy:
            moved[number] = entry._replace(crew="", name="")
        busy.add((entry.day, entry.crew))
    return moved
