"""An arc-routing benchmark instance as plain data, whatever format it came in. Nodes keep the file's numbers."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

Arc = tuple[int, int]
Turn = tuple[int, int, int]  # from, via, to


class Link(NamedTuple):
    """An edge, or a one-way arc, between two nodes."""

    tail: int
    head: int
    two_way: bool
    cost: int  # of driving it without collecting

    @property
    def arcs(self) -> list[Arc]:
        both = self.two_way and self.tail != self.head
        return [(self.tail, self.head), (self.head, self.tail)] if both else [(self.tail, self.head)]


class InstanceTask(NamedTuple):
    """A link or a node that must be served."""

    link: Link  # for a node, a loop of no cost that is not part of the network
    demand: int
    service: int  # all that serving it adds to the cost, the driving included
    line: int  # of the file
    is_node: bool = False

    @classmethod
    def at_node(cls, node: int, demand: int, line: int) -> "InstanceTask":
        return cls(Link(node, node, False, 0), demand, 0, line, is_node=True)

    @property
    def label(self) -> str:
        return f"node {self.link.tail}" if self.is_node else f"link ({self.link.tail}, {self.link.head})"


@dataclass(frozen=True)
class Instance:
    """An arc-routing instance. Costs and demands are whole numbers, in the file's own units."""

    tasks: tuple[InstanceTask, ...]  # in file order
    deadhead: Mapping[Arc, int]
    depot: int
    capacity: int
    dumping_cost: int = 0
    dumping_sites: tuple[int, ...] = ()  # none: a vehicle makes one trip and unloads at the depot
    shift_limit: int | None = None
    most_vehicles: int | None = None
    turns: Mapping[Turn, int] | None = None  # None: all turns are free. Otherwise an unlisted turn is banned.

    @property
    def landfills(self) -> tuple[int, ...]:
        return self.dumping_sites or (self.depot,)


def last_listed(links: Iterable[Link]) -> dict[Arc, int]:
    """Deadhead costs where, of parallel links, the last in the file counts.

    The published costs of Beijing and DI-NEARP rest on this rule. The cheapest link would flatter ours.
    """
    return {arc: link.cost for link in links for arc in link.arcs}


def cheapest(links: Iterable[Link]) -> dict[Arc, int]:
    """Deadhead costs where, of parallel links, the cheapest counts."""
    return last_listed(sorted(links, key=lambda link: -link.cost))
