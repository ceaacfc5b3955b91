"""The network that the search travels: arcs as vertices, turns as links.

A *passage* is an arc together with as much of the way before it as a ban via a way needs remembered. The
first passages are the arcs themselves. Each has a start and an end vertex, and each site one to leave and one
to enter by. Links run from start to start, so a search for paths visits an end only where it sets out or
waste waits.
"""

from collections.abc import Sequence

import numpy as np

from solver.routing.town.access import Access
from solver.routing.town.roads import RoadArrays
from solver.search.travel.network import TravelNetwork

Way = tuple[int, ...]


class TurnGraph:
    def __init__(
        self, roads: RoadArrays, fleet: Sequence[Access], turn_s: np.ndarray, sites: Sequence[int]
    ) -> None:
        """`sites` are junctions."""
        self._roads, self._turn_s, self._sites = roads, turn_s, np.array(sites)
        begun = sorted({ban[:n] for access in fleet for ban in access.bans for n in range(2, len(ban))})
        self._number = {way: len(roads.arcs) + place for place, way in enumerate(begun)}
        #: [passage]
        self.arc = np.concatenate((roads.arcs, np.array([way[-1] for way in begun], int)))
        self.count = len(self.arc)
        self.vertices = 2 * self.count + 2 * len(sites)

        onto = roads.after.copy()
        pairs = [way for way in begun if len(way) == 2]
        for way, turn in zip(pairs, roads.turn(*np.array(pairs, int).reshape(-1, 2).T), strict=True):
            if turn >= 0:
                onto[turn] = self._number[way]
        #: Each turn out of a passage that remembers, with the way that it completes.
        self._remembered = [
            (turn, (*way, int(roads.after[turn])))
            for way in begun
            for turn in range(*np.searchsorted(roads.before, (way[-1], way[-1] + 1)))
        ]
        more = [(self._number[way[:-1]], self._after(way), turn) for turn, way in self._remembered]
        plain = np.column_stack((roads.before, onto, np.arange(len(onto))))
        self._from, self._onto, self._turn = np.concatenate((plain, np.array(more, int).reshape(-1, 3))).T

    def end(self, passages: np.ndarray) -> np.ndarray:
        return self.count + passages

    @property
    def leaving(self) -> np.ndarray:
        """[site]: a vertex"""
        return 2 * self.count + np.arange(len(self._sites))

    @property
    def entering(self) -> np.ndarray:
        return self.leaving + len(self._sites)

    def network(self, access: Access, stops: np.ndarray, admitted: np.ndarray) -> TravelNetwork:
        """`stops` are the junctions where waste waits. `admitted` tells by site whether the class may enter."""
        roads, drive_s = self._roads, access.drive_s[self.arc]
        legal = access.turns[self._turn]
        for place, (_, way) in enumerate(self._remembered, len(roads.before)):
            legal[place] &= not any(way[start:] in access.bans for start in range(len(way) - 2))
        source, onto, turn_s = self._from[legal], self._onto[legal], self._turn_s[self._turn[legal]]
        drivable, head = access.drives[self.arc], roads.head[self.arc]
        stopping = np.flatnonzero(drivable & np.isin(head, stops))
        links = [
            (source, onto, drive_s[source] + turn_s),
            (self.end(source), onto, turn_s),
            (stopping, self.end(stopping), drive_s[stopping]),
        ]
        for junction, leaving, entering in np.column_stack((self._sites, self.leaving, self.entering))[
            admitted
        ]:
            arriving = np.flatnonzero(drivable & (head == junction))
            links += [
                (leaving, np.flatnonzero(access.drives & (roads.tail == junction)), 0),
                (arriving, entering, drive_s[arriving]),
                (self.end(arriving), entering, 0),
                (leaving, self.entering[admitted & (self._sites == junction)], 0),
            ]
        tails, heads, times = np.concatenate([np.broadcast_arrays(*link) for link in links], axis=1)
        return TravelNetwork(self.vertices, tails, heads, times)

    def _after(self, way: Way) -> int:
        """The passage that a truck is in once it has driven `way`: the longest ending that begins a ban."""
        endings = (way[start:] for start in range(len(way) - 1))
        return next((self._number[ending] for ending in endings if ending in self._number), way[-1])
