"""Name a turn by its junction and streets, and find an edited turn again on the current map."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.model.geometry import bearing, metres_between, point_along, rounded_points, turn_degrees
from solver.model.street_edits.edits import TurnEdit
from solver.model.streets import Arc, LatLon, Streets

_ARM_M = 15
_KNOWN_M = 30  # how far a junction may have been redrawn if it keeps its number
_UNKNOWN_M = 5  # and if it does not
_SWING_DEGREES = 25  # how far the direction of one of its streets may have changed


class Turn(NamedTuple):
    """A turn at a junction, between two streets' ids. From a street into itself is a U-turn."""

    junction: int
    from_street: str
    to_street: str


def arm_point(streets: Streets, leaving: Arc) -> LatLon:
    """A point a little way along an arc, which tells its direction from the junction."""
    points = streets.by_id[leaving.street].points
    return point_along(points if leaving.forward else points[::-1], _ARM_M)


def _arms(streets: Streets, junction: int, street: str) -> list[Arc]:
    """The street's arcs that leave the junction: two for a loop."""
    return [arc for arc in streets.leaving.get(junction, ()) if arc.street == street]


def arc_pairs(streets: Streets, turn: Turn) -> list[tuple[Arc, Arc]]:
    """The arcs into and out of the junction that make the turn. Empty if its streets do not meet there."""
    entering = [arc.opposite for arc in _arms(streets, turn.junction, turn.from_street)]
    if turn.from_street == turn.to_street:
        return [(arc, arc.opposite) for arc in entering]
    return [(one, other) for one in entering for other in _arms(streets, turn.junction, turn.to_street)]


def turn_edit(streets: Streets, turn: Turn, allowed: bool) -> TurnEdit:
    """A new edit of the turn, with the names and points by which it can be found again."""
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
    """Looks up edited turns on one map, by the junction's position and the directions of its streets."""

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
        junctions = self._streets.junctions
        if node in junctions and metres_between(point, junctions[node]) <= _KNOWN_M:
            return node
        nodes, latitudes = self._latitudes
        level = nodes[np.abs(latitudes - point[0]) < 1e-4].tolist()
        near = [node for node in level if metres_between(point, junctions[node]) <= _UNKNOWN_M]
        return min(near, key=lambda node: metres_between(point, junctions[node]), default=None)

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
    def _latitudes(self) -> tuple[np.ndarray, np.ndarray]:
        """The junctions and their latitudes."""
        junctions = self._streets.junctions
        return np.array([*junctions], np.int64), np.array([lat for lat, _ in junctions.values()])
