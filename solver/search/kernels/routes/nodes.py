"""Small operations on the nodes of trips' linked lists, which the moves share."""

from solver.search.kernels.constants import NONE
from solver.search.kernels.jit import inline
from solver.search.kernels.rng import below
from solver.search.kernels.routes.state import RouteState


@inline
def anchor(state: RouteState, trip: int) -> int:
    """The node that stands for the trip's start and for its landfill."""
    return len(state.tasks) + trip


@inline
def travel_time(state: RouteState, network: int, before: int, after: int) -> int:
    return state.travel[network, state.nodes[before].exit, state.nodes[after].entry]


@inline
def join(state: RouteState, network: int, before: int, after: int) -> None:
    """Make one node follow another."""
    state.nodes[before].next, state.nodes[after].prev = after, before
    state.nodes[before].link = travel_time(state, network, before, after)


@inline
def set_mode(state: RouteState, vehicle: int, node: int, mode: int) -> None:
    here = state.nodes[node]
    here.mode, here.entry, here.exit = mode, state.modes[mode].entry, state.modes[mode].exit
    here.service = state.service[vehicle, mode]


@inline
def task_near_focus(state: RouteState) -> int:
    """Draw a task. Staying in one place for a while keeps its travel times in the processor's cache."""
    params = state.params[0]
    task = state.near[params.focus, below(params, state.near.shape[1])]
    return params.focus if task == NONE else task
