"""Attach the depot, the landfills and waste at points to junctions."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from solver.model.errors import InputError
from solver.model.geometry import offsets
from solver.model.scenario import Landfill, Point, Site
from solver.model.street_edits.edits import Classes
from solver.routing.town.access import Access
from solver.routing.town.roads import RoadArrays

_FARTHEST_M = 2000
_WORTH_A_NOTE_M = 150
_FOR_ALL_CLASSES_M = 200  # how much farther a junction may lie and be preferred if every class can use it
_FOR_NO_BANS_M = 50  # and if it has no turn ban


class Sites:
    """Chooses the junction that trucks use for a site, and keeps notes on those that lie far from theirs."""

    def __init__(self, roads: RoadArrays, smallest: Access, fleet: Sequence[Access]) -> None:
        self._roads, self.notes = roads, list[str]()
        ordinary = ~roads.motorway.repeat(2)
        self._main_arcs = smallest.main_network()
        if not self._main_arcs.any():
            raise InputError("No street on this map can be driven there and back. Choose a larger area.")
        self._open = self._touching(roads.open & ordinary)
        # A truck that stopped at a barrier could leave on its far side, and no site lies on a motorway.
        main = self._touching(self._main_arcs)
        barriers = [*roads.edited.streets.barriers]
        fitting = self._touching(self._main_arcs & ordinary) & ~np.isin(roads.nodes, barriers)
        #: By class: the junctions that it cannot use.
        self._left_out = {a.vehicle.name: ~self._touching(a.main_network()) for a in fleet or [smallest]}
        with_bans = [roads.head[arc] for access in fleet for ban in access.bans for arc in ban[:-1]]
        banned = np.isin(np.arange(len(main)), with_bans)
        self._for_any_class = np.where(fitting if fitting.any() else main, _FOR_NO_BANS_M * banned, np.inf)

    def middle(self) -> int:
        """A junction among the homes."""
        roads = self._roads
        weight = roads.homes.sum(axis=1).repeat(2) + 1e-9
        positions = offsets(roads.points[0], roads.points)
        centre = np.average(positions[roads.tail], axis=0, weights=weight)
        # Nobody chose this spot, so it had better be one that every class can use.
        return int((np.hypot(*(positions - centre).T) + 100 * self._penalty_m(None)).argmin())

    def attach_site(self, site: Site, label: str) -> int:
        """The junction for a depot or landfill. Raises InputError if it is too far from the town's streets."""
        metres = _metres_from(site, self._roads.points)
        classes = site.accepts if isinstance(site, Landfill) else None
        junction = int((metres + self._penalty_m(classes)).argmin())
        allowed = _FARTHEST_M + 1000 * site.extra_km
        if metres[junction] > allowed:  # it may still lie beside the middle of a long street
            streets = compress(self._roads.streets, self._main_arcs[::2] | self._main_arcs[1::2])
            gap = _metres_from(site, np.concatenate([street.points for street in streets])).min()
            if gap > allowed:
                raise InputError(
                    f"{label} at {site.lat:.5f}, {site.lon:.5f} is {gap / 1000:,.1f} km from the nearest "
                    f"street that is joined to the town. {self._advice(site)}"
                )
        nearest = int(np.where(self._open, metres, np.inf).argmin())
        if not self._touching(self._main_arcs)[nearest] and not site.extra_km:
            self.notes.append(
                f"{label} lies by a street that is cut off from the rest of the town. "
                f"Trucks use the junction {metres[junction]:,.0f} m away instead."
            )
        elif metres[junction] > _WORTH_A_NOTE_M and not site.haul_s:
            self.notes.append(
                f"{label} is {metres[junction]:,.0f} m from the junction that trucks use for it. "
                "That stretch is not counted."
            )
        return junction

    def nearest_junction(self, point: Point) -> tuple[int, float]:
        """The nearest junction on an open street, and how many metres away it is."""
        metres = np.where(self._open, _metres_from(point, self._roads.points), np.inf)
        return int(metres.argmin()), float(metres.min())

    def _penalty_m(self, classes: Classes) -> np.ndarray:
        """[junction]: metres that count against it, as the site for these classes."""
        left_out = [own for name, own in self._left_out.items() if classes is None or name in classes]
        return self._for_any_class + _FOR_ALL_CLASSES_M * (np.mean(left_out, axis=0) if left_out else 0)

    def _advice(self, site: Site) -> str:
        if np.hypot(*offsets(np.array([site.lon, site.lat]), self._roads.points).T).min() < 10 * _FARTHEST_M:
            return "Its latitude and longitude seem to be swapped."
        return "Move it, use a map that reaches it, or give its distance beyond the map's edge."

    def _touching(self, arcs: np.ndarray) -> np.ndarray:
        """[junction]: whether one of the arcs starts or ends there."""
        return np.bincount(self._roads.tail, arcs | arcs[self._roads.arcs ^ 1]) > 0


def _metres_from(point: Point, positions: np.ndarray) -> np.ndarray:
    return np.hypot(*offsets(np.array([point.lat, point.lon]), positions).T)
