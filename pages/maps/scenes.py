"""Build scenes: the plain data that tells the browser what a map shows. Routes are added in route_map.py."""

import base64
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, Literal, TypedDict

import numpy as np

from pages.maps import served_files
from pages.session.cache import cached_for
from pages.session.project import Project
from solver.files.unserved import is_near_the_town, position_of
from solver.model.geometry import metres_between
from solver.model.plan import Junctions, Unserved
from solver.model.rounds import Place
from solver.model.scenario import Scenario
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.edits import Edits
from solver.model.streets import LatLon, Ring, Street, Streets
from solver.routing.town.stands import AT_A_JUNCTION_M

#: A colour of `palette.SCREEN_MAP` by its name, or one of `palette.ROUTES` by its number.
Look = Literal["selected", "second", "locked", "changed", "imported", "alert"] | int
#: For each look, its label in the legend and the streets and junctions that have it.
Highlights = dict[Look, tuple[str, Collection[Place]]]


class Scene(TypedDict, total=False):
    """Everything that script/town_map.js can draw. Only `view` is required."""

    view: dict[str, Any]  # {id, bounds}; the user's pan and zoom last for as long as the id is the same
    town: str  # the address of the streets' data file
    routes: str  # the address of the routes' data file
    flags: str  # the address of a file of the streets to draw hollow, each with the reason
    groups: list[dict[str, Any]]  # the routes to show: {name, sign, number, colour, at, trips}
    sites: list[dict[str, Any]]  # pins: {kind, sign, name, at, address}; one with an address can be dragged
    highlights: list[dict[str, Any]]  # made by `highlight`
    points: list[dict[str, Any]]  # made by `point`
    areas: list[dict[str, Any]]  # tinted outlines with a name in the middle: {rings, name, look}
    outline: Sequence[Ring]  # the edge of the area that is collected
    reverses: list[Any]  # a line for each, from where the truck stops to where it can turn
    legend: list[tuple[Any, str]]  # for each row, the classes of its sample in map.css, and its label
    credit: bool  # False for streets that are not OpenStreetMap's
    fill: bool  # whether the map takes all the height that the page gives its frame


def town(project: Project) -> Scene:
    """The streets, the sites, and what the latest survey could not reach."""
    streets, findings = project.town.streets, project.last_survey
    survey = findings.survey if findings and findings.inputs[0] is streets else None
    scene = street_map(streets, project.town.name, project.scenario.edits)
    scene["sites"] = site_pins(project.scenario, streets, survey.junctions if survey else None)
    scene["outline"] = project.scenario.edits.area or streets.boundary
    scene["legend"] = [("homes", "Streets with waste"), ("open", "Other roads")]
    if findings and survey and survey.unreachable:
        scene["flags"] = served_files.json_url(findings, "flags", lambda: flags(streets, survey.unreachable))
        scene = with_left_out(scene, streets, survey.unreachable, "out of reach")
    return scene


def street_map(streets: Streets, name: str, edits: Edits | None = None) -> Scene:
    """The streets alone, as they are after `edits`."""
    now = edited(streets, edits).streets if edits else streets
    address = served_files.json_url(now, "town", lambda: {"streets": [_packed(one) for one in now.streets]})
    view = cached_for(streets, "view", lambda: _view(streets, name))
    return {"town": address, "view": view, "credit": streets.from_osm}


def with_left_out(scene: Scene, streets: Streets, items: Sequence[Unserved], label: str) -> Scene:
    """Give each container among `items` a warning pin with the reason, and explain the marks in the legend."""
    reasons = {(item.name, position_of(item, streets)): item.reason for item in items if not item.street}
    pins_by_name = defaultdict(list)
    for pin in scene["sites"]:
        pins_by_name[pin["name"] if pin["kind"] == "waste" else None].append(pin)
    warnings = []
    for (name, at), reason in reasons.items():
        replaced = [pin for pin in pins_by_name[name] if metres_between(pin["at"], at) <= AT_A_JUNCTION_M]
        pins_by_name[name] = [pin for pin in pins_by_name[name] if pin not in replaced]
        pin = replaced[0] if replaced else {"name": name, "at": at, "address": None}
        warnings.append(pin | {"kind": "left-out", "sign": "!", "why": reason})
    legend = [*scene.get("legend", ())]
    if any(item.street for item in items):
        legend.append(("flagged", label.capitalize()))
    if reasons:
        legend.append(("left-out", f"Container {label}"))
    nearby = [item.stand.container for item in items if item.stand and is_near_the_town(item)]
    view = scene["view"] | {"bounds": _bounds([*scene["view"]["bounds"], *nearby])}
    return scene | {"sites": [*chain(*pins_by_name.values()), *warnings], "legend": legend, "view": view}


def with_highlights(scene: Scene, streets: Streets, highlights: Highlights) -> Scene:
    """Make these places stand out. Each look that has any gets a row in the legend."""
    rows = [(look, label) for look, (label, places) in highlights.items() if places]
    drawn = [highlight(streets, places, look) for look, (_, places) in highlights.items()]
    return scene | {"highlights": drawn, "legend": [*scene["legend"], *rows]}


def highlight(streets: Streets, places: Iterable[Place], look: Look = "selected") -> dict[str, Any]:
    """Streets and junctions that stand out. A street takes one bit, so a whole city takes a few kilobytes."""
    index = street_indexes(streets)
    bits, junctions = np.zeros(len(index), dtype=bool), []
    for place in places:
        if place in index:
            bits[index[place]] = True
        elif isinstance(place, int) and place in streets.junctions:
            junctions.append(streets.junctions[place])
    packed = base64.b64encode(np.packbits(bits).tobytes()).decode("ascii")
    return {"look": look, "streets": packed, "junctions": sorted(junctions)}


def point(at: LatLon, name: str, look: Look = "changed") -> dict[str, Any]:
    """A dot that shows its name under the pointer."""
    return {"at": at, "name": name, "look": look}


def view_around(points: Iterable[LatLon]) -> dict[str, Any]:
    bounds = _bounds(points)
    return {"id": str(bounds), "bounds": bounds}


def site_pins(scenario: Scenario, streets: Streets, junctions: Junctions | None) -> list[dict[str, Any]]:
    """A pin for each site. Its address in the scenario tells which site a dragged pin stands for."""
    sites: list[tuple[Any, ...]] = []
    if scenario.depot:
        sites.append(("depot", "D", "Depot", (scenario.depot.lat, scenario.depot.lon), ("depot",)))
    elif junctions:
        sites.append(("depot", "D", "Depot (assumed)", streets.junctions[junctions.depot], ("depot",)))
    for index, landfill in enumerate(scenario.landfills):
        sites.append(("landfill", "L", landfill.name, (landfill.lat, landfill.lon), ("landfills", index)))
    for index, waste in enumerate(scenario.junctions):
        sites.append(("waste", "", waste.name, (waste.lat, waste.lon), ("junctions", index)))
    return [dict(zip(("kind", "sign", "name", "at", "address"), site, strict=True)) for site in sites]


def flags(streets: Streets, items: Iterable[Unserved]) -> dict[int, str]:
    """The reason why waste stays behind on each of these streets, by the street's index."""
    return by_street_index(streets, {item.street: item.reason for item in items if item.street})


def by_street_index(streets: Streets, texts: Mapping[str, str]) -> dict[int, str]:
    return {index: texts[street.id] for index, street in enumerate(streets.streets) if street.id in texts}


def street_indexes(streets: Streets) -> dict[Place, int]:
    """Each street's place in the town's data file, by which the browser knows it."""
    return cached_for(streets, "index", lambda: {street.id: at for at, street in enumerate(streets.streets)})


def _packed(street: Street) -> list[Any]:
    """A street as geometry.js unpacks it. Steps in millionths of a degree take a third of the room of coordinates."""
    steps, last_lat, last_lon = [], 0, 0
    for lat, lon in street.points:
        whole_lat, whole_lon = round(lat * 1e6), round(lon * 1e6)
        steps += [whole_lat - last_lat, whole_lon - last_lon]
        last_lat, last_lon = whole_lat, whole_lon
    look = "homes" if street.homes else "closed" if street.closed else "open"
    return [street.name, round(street.homes), look, steps, street.forward - street.backward]


def _view(streets: Streets, name: str) -> dict[str, Any]:
    """The view around the homes, not the roads that lead away. Its id survives a download of more such roads."""
    lived_in = [street for street in streets.streets if street.homes] or streets.streets
    bounds = _bounds(street.points[end] for street in lived_in for end in (0, -1))
    return {"id": f"{name} {bounds}", "bounds": bounds}


def _bounds(points: Iterable[LatLon]) -> list[LatLon]:
    lats, lons = zip(*points, strict=True)
    return [(min(lats), min(lons)), (max(lats), max(lons))]
