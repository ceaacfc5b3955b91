"""Model trucks that leave the depot loaded and dump first, or that keep their last load overnight.

Both are built into a class's network, so that every method has them. The way out of the depot leads only to a
landfill, and takes the unloading's time too. A load that stays on board goes to one more "landfill", which lies
at the depot, takes no time, and from which the only way is home.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.model.plan import Shift
from solver.model.scenario import Scenario
from solver.routing.town.town import Reach, Town
from solver.search.kernels.constants import NEVER
from solver.search.travel.network import TravelNetwork


def site_vertices(town: Town) -> tuple[np.ndarray, np.ndarray]:
    """[site]: the vertices by which it is entered, and left. The depot is last."""
    graph = town.turn_graph
    if not town.scenario.has_overnight_loads:
        return graph.entering, graph.leaving
    return np.insert(graph.entering, -1, graph.vertices), np.insert(graph.leaving, -1, graph.vertices + 1)


def loaded_network(town: Town, reach: Reach, visit_s: np.ndarray, closes: np.ndarray) -> TravelNetwork:
    """A class's network with its first dump and overnight load built in. `visit_s` and `closes` are by landfill."""
    vehicle, network, graph = reach.vehicle, reach.network, town.turn_graph
    if not (vehicle.dumps_first or town.scenario.has_overnight_loads):
        return network
    links = np.column_stack((network.tails, network.heads, network.times)).astype(np.int64)
    out, home, aboard = graph.leaving[-1], graph.entering[-1], graph.vertices
    if vehicle.dumps_first:
        empty = network.times_from(out)[graph.entering[:-1]] + visit_s
        first = np.column_stack(np.broadcast_arrays(out, graph.leaving[:-1], empty))
        links = np.concatenate((links[links[:, 0] != out], first[(empty <= closes) & (empty < NEVER)]))
    if vehicle.overnight:
        links = np.concatenate((links, [(home, aboard, 0), (aboard + 1, home, 0)]))
    return TravelNetwork(graph.vertices + 2 * town.scenario.has_overnight_loads, *links.T)


def with_morning_loads(scenario: Scenario, shifts: Sequence[Shift]) -> tuple[Shift, ...]:
    """Fill in each first dump with what the truck kept from its shift before, which may be in the last cycle."""
    overnight = {row.name for row in scenario.vehicle_classes if row.overnight}
    by_truck, done = defaultdict(list), list(shifts)
    for number in sorted(range(len(shifts)), key=lambda number: shifts[number].day):
        if shifts[number].vehicle_class in overnight:
            by_truck[shifts[number].truck].append(number)
    for own in by_truck.values():
        for before, number in zip([own[-1], *own], own, strict=False):
            steps = list(shifts[number].steps)
            first = next(at for at, step in enumerate(steps) if step.kind == "unload")
            steps[first] = replace(steps[first], kg=shifts[before].kept_kg)
            done[number] = replace(shifts[number], steps=tuple(steps))
    return tuple(done)
