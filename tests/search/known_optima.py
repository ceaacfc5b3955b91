"""Seeded routing instances whose optimum is known: by construction, or from an exact algorithm.

Nothing here uses the search. Each function's docstring proves its optimum.
"""

import math
import random
from itertools import combinations, pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np

from solver.bench.instance import Instance, InstanceTask, Link, cheapest
from solver.search.tours.problem import TourProblem

DEPOT = 0


class Optimum(NamedTuple):
    vehicles: int
    cost: int


def _instance(tasks, capacity, other_links=(), **fields):
    """`tasks` are links with their demands. Serving a link costs as much as driving it."""
    required = tuple(InstanceTask(link, demand, link.cost, 0) for link, demand in tasks)
    deadhead = cheapest([*(link for link, _ in tasks), *other_links])
    return Instance(required, deadhead, DEPOT, capacity, **fields)


def _parts(rng, total, count):
    """So many positive whole numbers that add up to `total`."""
    cuts = sorted(rng.sample(range(1, total), count - 1))
    return [end - start for start, end in pairwise([0, *cuts, total])]


class _Planter:
    """Lays trails through the same few junctions, so that they cross often and never share a street."""

    def __init__(self, rng, junctions, one_way_share):
        self._rng, self._junctions, self._one_way_share = rng, junctions, one_way_share
        self._joined, self.tasks = set(), []

    def plant(self, start, end, streets, cost, load):
        while True:
            trail = [start, *self._rng.sample(self._junctions, streets - 1), end]
            pairs = {frozenset(pair) for pair in pairwise(trail)}
            if not pairs & self._joined:
                break
        self._joined |= pairs
        costs, demands = _parts(self._rng, cost, streets), _parts(self._rng, load, streets)
        for ends, own_cost, demand in zip(pairwise(trail), costs, demands, strict=True):
            two_way = self._rng.random() >= self._one_way_share
            tail, head = sorted(ends) if two_way else ends  # so that the planted direction is no hint
            self.tasks.append((Link(tail, head, two_way, own_cost), demand))
        self._rng.shuffle(self.tasks)


def planted_trips(seed, trips, streets_per_trip, one_way_share, spare_load):
    """Closed trails from the depot that share no street, each with a truckload on it, less `spare_load`.

    Every street must be driven, so no solution costs less than all streets together. One vehicle fewer could not
    carry the load. The planted trails meet both bounds.
    """
    rng, load, cost = random.Random(seed), 2 * streets_per_trip, 10 * streets_per_trip
    assert (trips - 1) * (load + spare_load) < trips * load
    planter = _Planter(rng, range(1, 1 + 2 * trips + streets_per_trip), one_way_share)
    for _ in range(trips):
        planter.plant(DEPOT, DEPOT, streets_per_trip, cost, load)
    return _instance(planter.tasks, load + spare_load), Optimum(trips, trips * cost)


def planted_shifts(seed, shifts, streets_per_trip, slack):
    """Shifts of two all but full trips, each ending at one of two landfills, with `slack` under the shift limit.

    Every solution drives all streets, unloads once for each truckload, and ends each shift with a way home, which
    costs at least 1. The planted shifts do no more than that. With one shift fewer, the limits add up to less than
    the streets and the unloading alone.
    """
    rng, load, cost = random.Random(seed), 2 * streets_per_trip, 10 * streets_per_trip
    landfills, unloading = (1, 2), 15
    planter = _Planter(rng, range(3, 3 + 3 * shifts + streets_per_trip), one_way_share=0.3)
    for _ in range(shifts):
        first, second = rng.choices(landfills, k=2)
        longer = rng.randrange(cost // 2)
        planter.plant(DEPOT, first, streets_per_trip, cost + longer, load)
        planter.plant(first, second, streets_per_trip, cost - longer, load)
    work = 2 * (cost + unloading)
    limit, capacity = work + 1 + slack, load + 1
    assert (shifts - 1) * limit < shifts * work
    assert (2 * shifts - 1) * capacity < 2 * shifts * load
    ways_home = [Link(landfill, DEPOT, False, 1) for landfill in landfills]
    instance = _instance(
        planter.tasks, capacity, ways_home, dumping_cost=unloading, dumping_sites=landfills, shift_limit=limit
    )
    return instance, Optimum(shifts, shifts * (work + 1))


def _town(rng, side):
    """A square grid with random costs, less a fifth of its streets. It stays connected."""
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    for edge in rng.sample(sorted(graph.edges), len(graph.edges) // 5):
        graph.remove_edge(*edge)
        if not nx.is_connected(graph):
            graph.add_edge(*edge)
    nx.set_edge_attributes(graph, {edge: rng.randint(5, 30) for edge in graph.edges}, "weight")
    return graph


def _postman(graph, deadhead):
    links = [
        Link(tail, head, not graph.is_directed(), cost) for tail, head, cost in graph.edges(data="weight")
    ]
    instance = _instance([(link, 1) for link in links], len(links), most_vehicles=1)
    return instance, Optimum(1, sum(link.cost for link in links) + deadhead)


def chinese_postman(seed, side):
    """One truck drives every two-way street. Its least deadhead is a minimum-weight matching of the odd junctions."""
    graph = _town(random.Random(seed), side)
    distance = dict(nx.all_pairs_dijkstra_path_length(graph))
    odd = [junction for junction, degree in graph.degree if degree % 2]
    pairs = nx.Graph((one, other, {"weight": distance[one][other]}) for one, other in combinations(odd, 2))
    return _postman(graph, sum(distance[one][other] for one, other in nx.min_weight_matching(pairs)))


def directed_postman(seed, side):
    """One truck drives every arc. Its least deadhead is a minimum-cost flow that balances every junction."""
    rng = random.Random(seed)
    graph = _town(rng, side).to_directed()
    for tail, head, data in rng.sample(list(graph.edges(data=True)), len(graph.edges) // 2):
        graph.remove_edge(tail, head)
        if not nx.has_path(graph, tail, head):
            graph.add_edge(tail, head, **data)
    for junction in graph:
        graph.nodes[junction]["demand"] = graph.out_degree(junction) - graph.in_degree(junction)
    return _postman(graph, nx.min_cost_flow_cost(graph))


def scattered_streets(seed, streets):
    """A few streets of a grid, for about three trucks, solved by dynamic programming over the sets of streets.

    Held and Karp's recursion gives the cheapest trip for each set. A second one divides the whole into such sets.
    """
    rng = random.Random(seed)
    graph = _town(rng, 6)
    links = [Link(tail, head, True, cost) for tail, head, cost in graph.edges(data="weight")]
    tasks = [(link, rng.randint(1, 9)) for link in rng.sample(links, streets)]
    capacity = max(math.ceil(sum(demand for _, demand in tasks) / 2.8), 9)
    distance = nx.floyd_warshall_numpy(graph, sorted(graph))
    tails, heads = np.array([arc for link, _ in tasks for arc in link.arcs]).T

    # [set, arc]: the least deadhead from the depot through the set, ending with that arc
    ending, trip = np.full((2**streets, 2 * streets), np.inf), {}
    for chosen in range(1, 2**streets):
        members = [street for street in range(streets) if chosen >> street & 1]
        if sum(tasks[street][1] for street in members) > capacity:
            continue
        for arc in (2 * street + side for street in members for side in (0, 1)):
            before = chosen ^ 1 << arc // 2
            ways = ending[before] + distance[heads, tails[arc]] if before else distance[DEPOT, tails[arc]]
            ending[chosen, arc] = ways.min()
        trip[chosen] = int((ending[chosen] + distance[heads, DEPOT]).min())

    best = [(0, 0)]  # [set]: the least deadhead, and its trips
    for chosen in range(1, 2**streets):
        lowest = chosen & -chosen
        firsts = (first for first in trip if first & lowest and first & chosen == first)
        best.append(
            min((best[chosen ^ first][0] + trip[first], best[chosen ^ first][1] + 1) for first in firsts)
        )
    deadhead, trips = best[-1]
    return _instance(tasks, capacity, links), Optimum(trips, deadhead + sum(link.cost for link, _ in tasks))


def _tour_problem(rng, cheap_legs, way_out, loads, capacity, days=1, **fields):
    """Legs between sites cost 1 if they are cheap, and otherwise 2. Landfill and depot are `way_out` from all."""
    sites = len(loads)
    times = np.full((sites + 2, sites + 2), float(way_out))
    times[:sites, :sites], times[sites:, sites:] = 2, 0
    decoys = [rng.sample(range(sites), 2) for _ in range(sites)]
    for one, other in (*cheap_legs, *decoys):
        times[one, other] = times[other, one] = 1
    np.fill_diagonal(times, 0)
    every_day = np.ones(days)
    return TourProblem(
        times=times,
        service=np.zeros(sites + 2),
        loads=np.array(loads, float),
        capacity=capacity * every_day,
        limit=1e6 * every_day,
        closes=np.array([math.inf]),
        one_trip=True,
        **{"patterns": ((1,),) * sites} | fields,
    )


def planted_week(seed, vehicles, sites_per_tour):
    """Four days of exactly full tours along cheap legs. Each site is due every other day, on either pair of days.

    The loads need every vehicle on every day. Each tour goes out and back, and each of its other legs costs at least
    1. The planted tours do no more.
    """
    rng, way_out, tours = random.Random(seed), 10, 2 * vehicles
    order = rng.sample(range(tours * sites_per_tour), tours * sites_per_tour)
    legs = [leg for tour in range(tours) for leg in pairwise(order[tour::tours])]
    patterns = ((0b0101, 0b1010),) * len(order)
    loads = [1] * len(order)
    problem = _tour_problem(
        rng, legs, way_out, loads, sites_per_tour, 4, patterns=patterns, vehicles=vehicles
    )
    return problem, Optimum(vehicles, 4 * vehicles * (2 * way_out + sites_per_tour - 1))


def planted_splits(seed, triples):
    """Sites of two loads in threes, and tugs of three loads. Two full tugs share the middle site of each three.

    No solution has fewer tugs. With just so many all are full, so each calls at two sites or more: out, back, and a
    leg of at least 1. One more tug would cost more than all those legs together.
    """
    rng, tugs = random.Random(seed), 2 * triples
    order = rng.sample(range(3 * triples), 3 * triples)
    legs = [leg for triple in range(triples) for leg in pairwise(order[triple::triples])]
    problem = _tour_problem(rng, legs, tugs, [2] * len(order), 3, vehicles=len(order), split=True)
    return problem, Optimum(tugs, tugs * (2 * tugs + 1))
