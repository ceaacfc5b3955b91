"""Count which exit of a roundabout a route takes, as a driver counts them."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from solver.files.directions.junctions import JunctionGeometry
from solver.model.streets import Arc, Side, Streets


class RoundaboutPassage(NamedTuple):
    """One way through a roundabout."""

    exit: int = 0  # counted from the way in; 0 if there is no way out, or the truck is on the ring already
    way_out: Arc | None = None  # None if the route ends on the ring, or leaves it across the island
    all_round: bool = False  # it passes every other exit, and goes back or on from where it came in
    mini: bool = False


class Roundabouts:
    """A map's roundabouts. `arc in roundabouts` tells whether an arc is part of a ring.

    A ring is a closed loop of one-way streets that are marked as a roundabout. Marked streets that
    close no loop, such as a ring that the map's edge cuts, get ordinary turns.

    Every road that leads out counts as an exit, even if it is closed to trucks. A road that only
    leads in does not, nor does one across the island.
    """

    def __init__(self, streets: Streets, junctions: JunctionGeometry, driving_side: Side) -> None:
        self._junctions, self._driving_side = junctions, driving_side
        self._minis = frozenset(streets.mini_roundabouts)
        self._following: dict[Arc, Arc] = {}
        #: The side of a ring's arc on which its exits lie.
        self._outside: dict[Arc, Side] = {}
        for ring in self._find_rings(streets):
            self._following.update(zip(ring, [*ring[1:], ring[0]], strict=True))
            self._outside.update(dict.fromkeys(ring, "left" if junctions.is_clockwise(ring) else "right"))
        self._arriving = {junctions.end(arc): arc for arc in self._following}

    def __contains__(self, arc: Arc | None) -> bool:
        return arc in self._following

    def stays_on(self, before: Arc | None, after: Arc) -> bool:
        return before is not None and self._following.get(before) == after

    def passage(self, way_in: Arc | None, route: Iterable[Arc]) -> RoundaboutPassage | None:
        """The way through the roundabout that is entered between `way_in` and `route`, or None if none is."""
        ahead = iter(route)
        first = next(ahead)
        if first not in self:
            return None if way_in is None or way_in in self else self._at_one_junction(way_in, first)
        ring = [first]
        for arc in ahead:
            if not self.stays_on(ring[-1], arc):
                return self._round_ring(way_in, ring, arc)
            ring.append(arc)
        return RoundaboutPassage()

    def _round_ring(self, way_in: Arc | None, ring: list[Arc], way_out: Arc) -> RoundaboutPassage:
        junctions, outside = self._junctions, self._outside[ring[0]]
        if not self._leads_out(ring[-1], way_out):
            return RoundaboutPassage()
        route = [*([way_in] if way_in else []), *ring, way_out]
        passed = sum(junctions.exits_between(*pair, outside) for pair in pairwise(route))
        passed += sum(junctions.car_parks_along(arc, outside) for arc in ring)
        lapped = any(junctions.end(arc) == junctions.end(ring[0].opposite) for arc in ring)
        return RoundaboutPassage(passed + 1, way_out, all_round=lapped and way_in is not None)

    def _at_one_junction(self, way_in: Arc, way_out: Arc) -> RoundaboutPassage | None:
        """The passage at a mini-roundabout, or where the ways in and out meet a ring at the same point."""
        junctions = self._junctions
        junction = junctions.end(way_in)
        if arriving := self._arriving.get(junction):
            if not (self._leads_out(arriving, way_in.opposite) and self._leads_out(arriving, way_out)):
                return None
            outside, onward = self._outside[arriving], self._following[arriving]
            if junctions.comes_first(way_in, way_out, onward, outside):
                return RoundaboutPassage(junctions.exits_between(way_in, way_out, outside) + 1, way_out)
            lap = [onward]
            while lap[-1] != arriving:
                lap.append(self._following[lap[-1]])
            return self._round_ring(way_in, lap, way_out)
        if junction in self._minis and len(junctions.onward(way_in)) > 1:
            passed = junctions.exits_between(way_in, way_out, self._driving_side)
            return RoundaboutPassage(passed + 1, way_out, mini=True)
        return None

    def _leads_out(self, arriving: Arc, road: Arc) -> bool:
        """Whether a road at the end of a ring's arc lies outside the ring."""
        onward, outside = self._following[arriving], self._outside[arriving]
        return road != arriving.opposite and self._junctions.comes_first(arriving, road, onward, outside)

    def _find_rings(self, streets: Streets) -> list[list[Arc]]:
        """Each ring's arcs in driving order. Where they branch, a ring keeps to its way, or goes straightest."""
        junctions = self._junctions
        one_ways = (street for street in streets.streets if street.forward != street.backward)
        marked = {Arc(street.id, street.forward) for street in one_ways if street.roundabout}
        # An exit that was marked by mistake leads to no other part of the ring.
        while dead_ends := {arc for arc in marked if marked.isdisjoint(junctions.onward(arc))}:
            marked -= dead_ends

        def following(arc: Arc) -> Arc:
            way = junctions.streets[arc.street].way
            onward = [other for other in junctions.onward(arc) if other in marked]
            same_way = [other for other in onward if junctions.streets[other.street].way == way]
            return min(same_way or onward, key=lambda other: abs(junctions.bend(arc, other)))

        rings, seen = [], set()
        for arc in sorted(marked):
            walked = []
            while arc not in seen:
                seen.add(arc)
                walked.append(arc)
                arc = following(arc)
            if arc in walked:
                rings.append(walked[walked.index(arc) :])
        return rings
