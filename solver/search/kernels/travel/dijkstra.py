"""Dijkstra's shortest paths with Dial's bucket queue, stopping once enough vertices are settled."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.constants import NEVER, NONE
from solver.search.kernels.jit import entry, inline, inner, record

BUCKETS = 4096
LINK = record(head="u4", time="i4")
#: A vertex's label and its neighbours in a bucket; `prev` is NONE outside the queue. Buckets' heads follow.
LABEL = record(time="i4", parent="i4", prev="i4", next="i4")


class Graph(NamedTuple):
    """A network as adjacency arrays. The links from vertex `v` are `links[first[v]:first[v + 1]]`."""

    first: np.ndarray
    links: np.ndarray
    coarseness: int  # a bucket spans 2 ** this, so that the longest link stays within the ring of buckets


class Frontier(NamedTuple):
    """The labels and the queue of one thread's search."""

    labels: np.ndarray
    reached: np.ndarray  # the vertices labelled so far; the last element counts them
    weight: np.ndarray  # what settling each vertex counts towards the goal


@inline
def _label(graph: Graph, frontier: Frontier, vertex: int, time: int, parent: int) -> int:
    """Give a vertex a shorter time, and return by how many the queue grew."""
    labels, label = frontier.labels, frontier.labels[vertex]
    grown = label.prev == NONE
    if not grown:
        labels[label.prev].next = label.next
        labels[label.next].prev = label.prev
    elif label.time == NEVER:
        frontier.reached[frontier.reached[-1]] = vertex
        frontier.reached[-1] += 1
    bucket = len(graph.first) - 1 + ((time >> graph.coarseness) & (BUCKETS - 1))
    label.time, label.parent, label.prev, label.next = time, parent, bucket, labels[bucket].next
    labels[label.next].prev = labels[bucket].next = vertex
    return 1 if grown else 0


@inner
def explore(graph: Graph, frontier: Frontier, source: int, goal: int) -> int:
    """Label outwards from `source` until vertices weighing `goal` are settled. Times below the result are exact."""
    labels, vertices = frontier.labels, len(graph.first) - 1
    for place in range(frontier.reached[-1]):
        label = labels[frontier.reached[place]]
        if label.prev != NONE:
            labels[label.prev].next, labels[label.next].prev = label.next, label.prev
        label.time, label.prev = NEVER, NONE
    frontier.reached[-1] = 0
    queued, level = _label(graph, frontier, source, 0, NONE), 0
    while queued and goal > 0:
        bucket = vertices + (level & (BUCKETS - 1))
        while labels[bucket].next != bucket:
            vertex = labels[bucket].next
            label = labels[vertex]
            labels[bucket].next, labels[label.next].prev, label.prev = label.next, bucket, NONE
            queued -= 1
            goal -= frontier.weight[vertex]
            for place in range(graph.first[vertex], graph.first[vertex + 1]):
                link = graph.links[place]
                if label.time + link.time < labels[link.head].time:
                    if labels[link.head].prev == NONE and labels[link.head].time != NEVER:
                        goal += frontier.weight[link.head]  # a coarse bucket settled it too soon
                    queued += _label(graph, frontier, link.head, label.time + link.time, vertex)
        level += 1
    return level << graph.coarseness if queued else NEVER


@entry
def find_witnesses(
    graph: Graph, frontier: Frontier, sources: np.ndarray, targets: np.ndarray, most: int, found: np.ndarray
) -> None:
    """For pairs sorted by source, write the target's label after a search that settles at most `most` vertices."""
    start = 0
    for end in range(1, len(sources) + 1):
        if end == len(sources) or sources[end] != sources[start]:
            explore(graph, frontier, sources[start], min(6 * (end - start), most))
            for pair in range(start, end):
                found[pair] = frontier.labels[targets[pair]]
            start = end


@entry
def find_path(graph: Graph, frontier: Frontier, source: int, target: int, path: np.ndarray) -> int:
    """Write the vertices from `target` back to `source`, and return how many they are: 0 if there is no path."""
    frontier.weight[target] = 1
    explore(graph, frontier, source, 1)
    frontier.weight[target] = 0
    count = 0
    while target != NONE and frontier.labels[target].time < NEVER:
        path[count], target = target, frontier.labels[target].parent
        count += 1
    return count


@entry
def time_pairs(
    graph: Graph, frontier: Frontier, sources: np.ndarray, targets: np.ndarray, times: np.ndarray
) -> None:
    """Write the time from each source to its own target."""
    for pair in range(len(sources)):
        frontier.weight[targets[pair]] = 1
        explore(graph, frontier, sources[pair], 1)
        frontier.weight[targets[pair]] = 0
        times[pair] = frontier.labels[targets[pair]].time
