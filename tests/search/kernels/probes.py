"""Entries to the route kernels that are merged into their callers, and so cannot be called from Python."""

from solver.search.kernels.jit import entry
from solver.search.kernels.routes import costs, journal, recreate, relink


@entry
def begin(state):
    journal.begin(state)


@entry
def total_cost(state):
    return costs.total_cost(state)


@entry
def best_insertion(state, task, ceiling):
    return recreate.best_insertion(state, task, ceiling)


@entry
def try_relink(state):
    relink.relink(state)
