"""Locate the containers and other waste at points that a plan leaves unserved."""

from solver.model.plan import Unserved
from solver.model.streets import LatLon, Streets

_FARTHEST_SHOWN_M = 5000


def position_of(item: Unserved, streets: Streets) -> LatLon:
    """Where an unserved container stands, or else the position of the item's junction."""
    return item.stand.container if item.stand else streets.junctions[item.junction or 0]


def is_near_the_town(item: Unserved) -> bool:
    """Whether a map should take it in. A mistyped position would shrink the town to a dot."""
    return item.stand is None or item.stand.away_m < _FARTHEST_SHOWN_M


def nearest_street(item: Unserved, streets: Streets) -> str:
    """The name of the item's own street, or else of those that meet that street or its junction."""
    own = streets.by_id[item.stand.street] if item.stand else None
    if own and own.name:
        return own.name
    ends = (own.nodes[0], own.nodes[-1]) if own else (item.junction or 0,)
    names = (streets.by_id[arc.street].name for end in ends for arc in streets.leaving[end])
    meeting = " / ".join([*dict.fromkeys(filter(None, names))][:2])
    return f"Off {meeting}" if own and meeting else meeting or "Unnamed street"


def in_degrees(position: LatLon) -> str:
    """A position as other maps take it in their search box."""
    return f"{position[0]:.5f}, {position[1]:.5f}"
