"""The turn graph (an edge-based graph) that trucks travel: arcs are its vertices, and turns its links.

A *state* is an arc together with as much of the way before it as a ban via a way depends on. The first states
are the arcs themselves. Each state has a start and an end vertex, and each site one to leave and one to enter
by. Links run from start to start, so a search for paths visits an end only where it sets out or waste waits.
"""

from collections.abc import Sequence

import numpy as np

from solver.routing.town.access import Access
from solver.routing.town.roads import RoadArrays
from solver.search.travel.network import TravelNetwork


class TurnGraph:
    """The vertices and links that all vehicle classes share. Each class's `network` has its legal part of them."""

    def __init__(
        self, roads: RoadArrays, fleet: Sequence[Access], turn_s: np.ndarray, sites: Sequence[int]
    ) -> None:
        """`sites` are junctions."""
        self._roads, self._turn_s, self._sites = roads, turn_s, np.array(sites)
        bans = (ban for access in fleet for ban in access.bans)
        ban_prefixes = sorted({ban[:length] for ban in bans for length in range(2, len(ban))})
        self._number = {way: len(roads.arcs) + index for index, way in enumerate(ban_prefixes)}
        #: [state]
        self.arc = np.concatenate((roads.arcs, np.array([way[-1] for way in ban_prefixes], int)))
        self.count = len(self.arc)
        self.vertices = 2 * self.count + 2 * len(sites)
        #: [site]: the vertex by which it is left, and the one by which it is entered
        self.leaving = 2 * self.count + np.arange(len(sites))
        self.entering = self.leaving + len(sites)

        onto = roads.after.copy()
        pairs = [way for way in ban_prefixes if len(way) == 2]
        for way, turn in zip(pairs, roads.turns_between(pairs), strict=True):
            if turn >= 0:
                onto[turn] = self._number[way]
        #: Each turn out of a state that is more than its arc, with the way that it completes.
        self._remembered = [
            (turn, (*way, int(roads.after[turn])))
            for way in ban_prefixes
            for turn in range(*np.searchsorted(roads.before, (way[-1], way[-1] + 1)))
        ]
        more = [(self._number[way[:-1]], self._state_after(way), turn) for turn, way in self._remembered]
        plain = np.column_stack((roads.before, onto, np.arange(len(onto))))
        self._from, self._onto, self._turn = np.concatenate((plain, np.array(more, int).reshape(-1, 3))).T

    def end(self, states: np.ndarray) -> np.ndarray:
        """The end vertices of these states. A state's start vertex has its own number."""
        return self.count + states

    def network(self, access: Access, stops: np.ndarray, admitted: np.ndarray) -> TravelNetwork:
        """One class's links. `stops` are the junctions with waste; `admitted` tells by site whether it may enter."""
        roads, drive_s = self._roads, access.drive_s[self.arc]
        legal = access.turns[self._turn]
        for index, (_, way) in enumerate(self._remembered, len(roads.before)):
            legal[index] &= not any(way[start:] in access.bans for start in range(len(way) - 2))
        source, onto, turn_s = self._from[legal], self._onto[legal], self._turn_s[self._turn[legal]]
        drivable, head = access.drives[self.arc], roads.head[self.arc]
        stopping = np.flatnonzero(drivable & np.isin(head, stops))
        links = [
            (source, onto, drive_s[source] + turn_s),
            (self.end(source), onto, turn_s),
            (stopping, self.end(stopping), drive_s[stopping]),
        ]
        sites = np.column_stack((self._sites, self.leaving, self.entering))
        for junction, leaving, entering in sites[admitted]:
            arriving = np.flatnonzero(drivable & (head == junction))
            links += [
                (leaving, np.flatnonzero(access.drives & (roads.tail == junction)), 0),
                (arriving, entering, drive_s[arriving]),
                (self.end(arriving), entering, 0),
                (leaving, self.entering[admitted & (self._sites == junction)], 0),
            ]
        tails, heads, times = np.concatenate([np.broadcast_arrays(*link) for link in links], axis=1)
        return TravelNetwork(self.vertices, tails, heads, times)

    def _state_after(self, way: tuple[int, ...]) -> int:
        """The state that a truck is in once it has driven `way`: the longest ending that begins a ban."""
        endings = (way[start:] for start in range(len(way) - 1))
        return next((self._number[ending] for ending in endings if ending in self._number), way[-1])
