"""The checker's graph tools: streets as numbered arcs, reachability, and strongly connected components."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

from solver.model.streets import Street, Streets

Node = TypeVar("Node", bound=Hashable)


class ArcIndex:
    """Street number n has arc 2n forward and arc 2n + 1 backward, whether or not they may be driven."""

    def __init__(self, streets: Streets) -> None:
        self._streets = streets.streets
        self._numbers = {street.id: number for number, street in enumerate(streets.streets)}
        self.start = [street.nodes[end] for street in streets.streets for end in (0, -1)]
        self.end = [street.nodes[end] for street in streets.streets for end in (-1, 0)]
        #: One arc for each street end at a junction.
        self.leaving: dict[int, list[int]] = defaultdict(list)
        for arc, junction in enumerate(self.start):
            self.leaving[junction].append(arc)

    def find(self, street: str | None, forward: bool) -> int | None:
        if street is None or street not in self._numbers:
            return None
        return 2 * self._numbers[street] + (not forward)

    def street(self, arc: int) -> Street:
        return self._streets[arc // 2]

    def ends_at_a_fork(self, arc: int) -> bool:
        """Whether three or more street ends meet where the arc ends."""
        return len(self.leaving[self.end[arc]]) >= 3


def is_forward(arc: int) -> bool:
    return arc % 2 == 0


def opposite(arc: int) -> int:
    return arc ^ 1


def reached_from(starts: Iterable[Node], links: Mapping[Node, Sequence[Node]]) -> set[Node]:
    reached = set(starts)
    waiting = list(reached)
    while waiting:
        for node in links.get(waiting.pop(), ()):
            if node not in reached:
                reached.add(node)
                waiting.append(node)
    return reached


def reversed_links(links: Mapping[Node, Sequence[Node]]) -> dict[Node, list[Node]]:
    """The same graph with every link pointing the other way."""
    back: dict[Node, list[Node]] = {node: [] for node in links}
    for node, followers in links.items():
        for follower in followers:
            back[follower].append(node)
    return back


def strong_components(links: Mapping[Node, Sequence[Node]]) -> dict[Node, Node]:
    """A label for each node, shared by the nodes that can each be reached from the other (Kosaraju)."""
    finished: list[Node] = []
    seen: set[Node] = set()
    path = [iter(links)]
    opened: list[Node] = []
    while path:
        for node in path[-1]:
            if node not in seen:
                seen.add(node)
                opened.append(node)
                path.append(iter(links[node]))
                break
        else:
            path.pop()
            if opened:
                finished.append(opened.pop())

    back = reversed_links(links)
    labels: dict[Node, Node] = {}
    for root in reversed(finished):
        waiting = [root]
        while waiting:
            node = waiting.pop()
            if node not in labels:
                labels[node] = root
                waiting += back[node]
    return labels
