"""Find the streets and junctions that a click or a drawn shape on the map picks."""

from collections.abc import Collection, Iterable

from pages.maps.map_view import DrawnShape, MapClick
from solver.model.rounds import Place
from solver.model.streets import Streets
from solver.streets.lookup.by_position import street_finder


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
