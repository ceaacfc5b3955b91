"""List the cheaper fleets that might still do the work, judged from the times in a solution."""

from collections.abc import Iterator
from itertools import permutations

import numpy as np

from solver.search.construct import load_per_shift
from solver.search.problem import Problem
from solver.search.solution import Fleet, Solution, fleet_cost, fleet_of, served, unserved


def cheaper_fleets(
    problem: Problem, best: Solution, solution: Solution, shrinkage: float
) -> list[tuple[Fleet, float]]:
    """Fleets worth a trial, the most promising first, each with its utilisation: the work over the time that it has.

    `shrinkage` is the factor by which the solution's deadhead may yet shrink. While some work is unserved, the only
    fleet worth a trial is the largest allowed.
    """
    counts, left = fleet_of(problem, best), unserved(problem, solution)
    if not solution:
        return []
    service = problem.least_by_task(problem.allowed_service).min(axis=0)
    worked = sum(shift.time for shift in solution)
    serving = max(int(service[served(problem, solution)].sum()), 1)
    # Times are counted as they would be for the class that collects most in a shift.
    rates = np.array([load_per_shift(problem, vehicle) for vehicle in range(len(counts))])
    rates /= rates.max()
    work = sum(rates[shift.vehicle] * shift.time for shift in solution) * (1 + service[left].sum() / serving)
    # With few shifts the estimate is coarse: each one dropped takes its share of the deadhead with it.
    least = work * (serving + (worked - serving) / (shrinkage + 4 / len(solution) ** 2)) / worked

    if len(left):
        pairs = zip(problem.vehicles, counts, strict=True)
        options = {tuple(min(vehicle.most, count + len(left)) for vehicle, count in pairs)}
    else:
        cost = fleet_cost(problem, counts)
        options = {one for one in _with_fewer_shifts(problem, counts) if fleet_cost(problem, one) < cost}
    found = []
    for option in sorted(options):
        room = problem.limit * float(rates @ option)
        can_carry = not problem.one_trip or problem.payloads @ option >= problem.loads.sum()
        if least <= room and can_carry and problem.can_serve_all(option):
            found.append((option, work / room))
    # Of those that look safe the cheapest comes first; then the rest, the likeliest first.
    return sorted(found, key=lambda pair: (max(pair[1], 0.995), fleet_cost(problem, pair[0])))


def _with_fewer_shifts(problem: Problem, counts: list[int]) -> Iterator[Fleet]:
    """Fewer shifts of one class, alone or with more of another."""
    steps = range(1, 2 * problem.days + 3)
    for fewer, count in enumerate(counts):
        for dropped in range(1, count + 1):
            yield (*counts[:fewer], count - dropped, *counts[fewer + 1 :])
    for fewer, more in permutations(range(len(counts)), 2):
        for dropped in steps[: counts[fewer]]:
            for added in steps[: problem.vehicles[more].most - counts[more]]:
                changed = list(counts)
                changed[fewer] -= dropped
                changed[more] += added
                yield tuple(changed)
