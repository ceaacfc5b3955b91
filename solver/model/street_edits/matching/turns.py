"""The turn of today's map that a turn edit was made on."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.model.geometry import bearing, metres_between, point_along, rounded_points, turn_degrees
from solver.model.street_edits.edits import TurnEdit
from solver.model.streets import Arc, LatLon, Streets

_ARM_M = 15
#: How far a junction may have been redrawn, with and without its number; and how far an arm may have swung.
_KNOWN_M, _STRANGER_M, _SWING_DEGREES = 30, 5, 25


class Turn(NamedTuple):
    """From a street into itself is a U-turn."""

    junction: int
    from_street: str
    to_street: str


def arm_point(streets: Streets, leaving: Arc) -> LatLon:
    """A point a little way along an arc, which tells its direction from the junction."""
    points = streets.by_id[leaving.street].points
    return point_along(points if leaving.forward else points[::-1], _ARM_M)


def arms(streets: Streets, junction: int, street: str) -> list[Arc]:
    """The street's arcs that leave the junction: two for a loop."""
    return [arc for arc in streets.leaving.get(junction, ()) if arc.street == street]


def arc_pairs(streets: Streets, turn: Turn) -> list[tuple[Arc, Arc]]:
    entering = [arc.opposite for arc in arms(streets, turn.junction, turn.from_street)]
    if turn.from_street == turn.to_street:
        return [(arc, arc.opposite) for arc in entering]
    return [(one, other) for one in entering for other in arms(streets, turn.junction, turn.to_street)]


def turn_edit(streets: Streets, turn: Turn, allowed: bool) -> TurnEdit:
    before, after = arc_pairs(streets, turn)[0]
    line = (arm_point(streets, before.opposite), streets.junctions[turn.junction], arm_point(streets, after))
    return TurnEdit(
        **turn._asdict(),
        allowed=allowed,
        from_name=streets.by_id[turn.from_street].name,
        to_name=streets.by_id[turn.to_street].name,
        line=rounded_points(line),
    )


class TurnFinder:
    def __init__(self, streets: Streets) -> None:
        self._streets = streets

    def find(self, edit: TurnEdit) -> Turn | None:
        if not edit.line:
            turn = Turn(edit.junction, edit.from_street, edit.to_street)
            return turn if arc_pairs(self._streets, turn) else None
        way_in, centre, way_out = edit.line
        junction = self._junction(edit.junction, centre)
        if junction is None:
            return None
        before = self._arm(junction, edit.from_street, bearing(centre, way_in))
        after = self._arm(junction, edit.to_street, bearing(centre, way_out))
        if before and after and (before == after) == (edit.from_street == edit.to_street):
            return Turn(junction, before, after)
        return None

    def _junction(self, node: int, point: LatLon) -> int | None:
        places = self._streets.junctions
        if node in places and metres_between(point, places[node]) <= _KNOWN_M:
            return node
        nodes, points = self._places
        level = nodes[np.abs(points - point[0]) < 1e-4].tolist()
        near = [node for node in level if metres_between(point, places[node]) <= _STRANGER_M]
        return min(near, key=lambda node: metres_between(point, places[node]), default=None)

    def _arm(self, junction: int, street: str, heading: float) -> str | None:
        """The street that leaves in the old direction; None if two could be meant."""
        streets, centre = self._streets, self._streets.junctions[junction]
        swings = sorted(
            (abs(turn_degrees(heading, bearing(centre, arm_point(streets, arc)))), arc.street)
            for arc in streets.leaving[junction]
        )
        close = [(swing, key) for swing, key in swings if swing <= _SWING_DEGREES]
        if any(key == street and swing < close[0][0] + 10 for swing, key in close):
            return street
        return close[0][1] if close and (len(close) == 1 or close[1][0] > close[0][0] + 10) else None

    @cached_property
    def _places(self) -> tuple[np.ndarray, np.ndarray]:
        """The junctions and their latitudes."""
        places = self._streets.junctions
        return np.array([*places], np.int64), np.array([lat for lat, _ in places.values()])
