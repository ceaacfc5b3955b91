"""A sweep of the shift length alone, as a list of points."""

from solver.studies.kinds import find_kind
from solver.studies.sweep import run_sweep


def sweep(scenario, streets, shifts, budget, watch=None, on_points=None):
    relay = (lambda so_far: on_points(list(so_far.points))) if on_points else None
    return list(
        run_sweep(scenario, streets, [find_kind(scenario, "shift").axis(shifts)], budget, watch, relay).points
    )
