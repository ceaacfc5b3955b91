"""A town's streets as arrays, with every turn that the map's geometry offers.

Street `i` is driven forward as arc `2 * i` and backward as arc `2 * i + 1`, so `arc ^ 1` is the way back.
"""

from collections.abc import Sequence

import numpy as np

from solver.model.geometry import offsets
from solver.model.scenario import Turns
from solver.model.street_edits.edited_map import EditedMap
from solver.model.streets import MOTORWAYS, Arc, Side, Street
from solver.search.travel.network import concatenated_ranges

_STRAIGHT_DEGREES = 40


def whole_seconds(seconds: np.ndarray) -> np.ndarray:
    """Round up, after rounding to a millionth so that 12.000000001 is 12."""
    return np.ceil(np.round(seconds, 6)).astype(np.int64)


class RoadArrays:
    """The edited streets as arrays, indexed by street, arc, junction or turn."""

    def __init__(self, edited: EditedMap) -> None:
        self.edited, streets = edited, edited.streets
        self.streets = _in_z_order(streets.streets)
        self.number = {street.id: number for number, street in enumerate(self.streets)}
        ends = np.array([(street.nodes[0], street.nodes[-1]) for street in self.streets], np.int64)
        #: [junction]: its node id; [arc]: the junction that it leaves
        self.nodes, self.tail = np.unique(ends.ravel(), return_inverse=True)
        self.arcs = np.arange(len(self.tail))
        self.head = self.tail[self.arcs ^ 1]
        self.points = np.array([streets.junctions[node] for node in self.nodes.tolist()])
        self.degree = np.bincount(self.tail)

        self.metres = np.array([street.metres for street in self.streets])
        self.speed_kmh = np.array([street.speed_kmh for street in self.streets])
        self.limits = np.array([street.limits for street in self.streets])
        self.homes = np.array([(street.homes_left, street.homes_right) for street in self.streets])
        self.motorway = np.array([street.kind in MOTORWAYS for street in self.streets])
        #: [arc]
        self.open = np.array([way and not s.closed for s in self.streets for way in (s.forward, s.backward)])

        #: By a street's number: its edit, for what a Street cannot hold.
        self.edits = {self.number[street]: row for street, row in edited.by_street.items()}
        #: [street]: whether it has waste that is carried by hand; the seconds set for collecting it, or 0
        self.by_hand, self.collect_s = np.zeros(len(self.streets), bool), np.zeros(len(self.streets))
        for number, row in self.edits.items():
            self.by_hand[number] = bool(row.by_hand and self.streets[number].homes)
            self.collect_s[number] = 60 * (row.collect_min or 0)

        leaving = np.argsort(self.tail, kind="stable")
        first = np.concatenate(([0], np.cumsum(self.degree)))
        before = self.arcs.repeat(self.degree[self.head])
        after = leaving[concatenated_ranges(first[self.head], self.degree[self.head])]
        usable = self.open[before] & self.open[after]
        #: [turn]: the two arcs, sorted by the first and then the second
        self.before, self.after = before[usable], after[usable]
        self.u_turn = self.after == self.before ^ 1

    def arc(self, arc: Arc) -> int:
        return 2 * self.number[arc.street] + (not arc.forward)

    def junction(self, node: int) -> int:
        return int(np.searchsorted(self.nodes, node))

    def turns_between(self, pairs: Sequence[tuple[int, ...]]) -> np.ndarray:
        """The number of the turn between each pair of arcs; -1 where there is none."""
        before, after = np.array(pairs, int).reshape(-1, 2).T
        keys = np.append(self.before * len(self.arcs) + self.after, len(self.arcs) ** 2)
        wanted = before * len(self.arcs) + after
        found = np.searchsorted(keys, wanted)
        return np.where(keys[found] == wanted, found, -1)

    def seconds_at(self, most_kmh: float) -> np.ndarray:
        """[street]: the unrounded time to drive it at no more than this speed."""
        return 3.6 * self.metres / np.minimum(self.speed_kmh, most_kmh)

    def turn_seconds(self, turns: Turns, side: Side) -> np.ndarray:
        """[turn]: the time that it takes."""
        starts = [points[:2] for street in self.streets for points in (street.points, street.points[::-1])]
        north, east = offsets(*np.array(starts).transpose(1, 0, 2)).T
        leaving = np.degrees(np.arctan2(east, north))
        rightwards = (leaving[self.after] - leaving[self.before ^ 1]) % 360 - 180
        timed = (self.degree[self.head[self.before]] >= 3) & (np.abs(rightwards) > _STRAIGHT_DEGREES)
        seconds = np.where((rightwards > 0) == (side == "right"), turns.kerbside_s, turns.across_s)
        return np.where(self.u_turn, turns.u_turn_s, seconds * timed)


def _in_z_order(streets: tuple[Street, ...]) -> list[Street]:
    """Sort along a Z-order (Morton) curve, which keeps neighbours close in memory and the search in its cache."""
    points = np.array([street.points[0] for street in streets])
    positions = offsets(points[0], points)
    positions -= positions.min(axis=0)
    north, east = (positions / max(positions.max(), 1) * 0xFFFF).astype(np.int64).T
    code = sum(((north >> bit & 1) << 2 * bit + 1) | ((east >> bit & 1) << 2 * bit) for bit in range(16))
    return [streets[number] for number in np.argsort(code, kind="stable")]
