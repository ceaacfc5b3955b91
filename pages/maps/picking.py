"""From clicks and drawn shapes to streets and junctions, and from those back to marks in a scene."""

import base64
from collections.abc import Collection, Iterable, Sequence
from typing import Any, Literal

import numpy as np

from pages.maps.map_view import DrawnShape, MapClick
from pages.session.cache import cached_for
from solver.model.rounds import Place
from solver.model.streets import LatLon, Ring, Streets
from solver.streets.lookup.by_position import street_finder

#: A number stands for that place in `colours.ROUTES`. The words are also looks of a row in the map's key.
Look = Literal["selected", "second", "locked", "changed", "imported", "alert"] | int


def picked_places(
    streets: Streets, event: MapClick | DrawnShape, junctions: Collection[int] | None = ()
) -> list[Place]:
    """What was clicked or enclosed. Only `junctions` can be picked; None lets all be."""
    find = street_finder(streets)
    if isinstance(event, DrawnShape):
        return [*find.streets_within([event.ring]), *find.junctions_within([event.ring], junctions)]
    at = event.lat, event.lon
    junction = find.junction_at(at, event.reach_m, junctions)
    place = find.street_at(at, event.reach_m) if junction is None else junction
    return [] if place is None else [place]


def updated_selection(
    selected: frozenset[Place], event: MapClick | DrawnShape, picked: Iterable[Place]
) -> frozenset[Place]:
    """A click selects or deselects. A shape adds, or with Alt or Ctrl held takes away."""
    if isinstance(event, MapClick):
        return selected.symmetric_difference(picked)
    return selected.difference(picked) if event.subtract else selected.union(picked)


def highlight(streets: Streets, chosen: Iterable[Place], look: Look = "selected") -> dict[str, Any]:
    """For a scene's "highlights". A street takes one bit, so a whole city's selection is a few kilobytes."""
    index = cached_for(streets, "index", lambda: {street.id: at for at, street in enumerate(streets.streets)})
    bits, junctions = np.zeros(len(index), dtype=bool), []
    for place in chosen:
        if place in index:
            bits[index[place]] = True
        elif isinstance(place, int) and place in streets.junctions:
            junctions.append(streets.junctions[place])
    packed = base64.b64encode(np.packbits(bits).tobytes()).decode("ascii")
    return {"look": look, "streets": packed, "junctions": sorted(junctions)}


def point(at: LatLon, name: str, look: Look = "changed") -> dict[str, Any]:
    """For a scene's "points": a dot that shows its name under the pointer."""
    return {"at": at, "name": name, "look": look}


def area(rings: Sequence[Ring], name: str = "", look: Look = "selected") -> dict[str, Any]:
    """For a scene's "areas": a tinted outline with its name in the middle."""
    return {"rings": rings, "name": name, "look": look}
