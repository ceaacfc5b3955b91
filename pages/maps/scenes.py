"""What each map shows, in the form that script/map.js draws."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

from pages.maps import served_files
from pages.maps.map_view import Scene
from pages.session.cache import cached_for
from pages.session.project import Project
from solver.files.unserved import is_near_the_town, position_of
from solver.model.geometry import metres_between
from solver.model.plan import Junctions, Unserved
from solver.model.scenario import Scenario
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.edits import Edits
from solver.model.streets import LatLon, Ring, Street, Streets
from solver.routing.town.stands import AT_A_JUNCTION_M

_STREET_KEY = [("homes", "Streets with waste"), ("open", "Other roads")]


def town(project: Project) -> Scene:
    """The streets, the sites, and what the latest survey could not reach."""
    streets, findings = project.town.streets, project.findings
    survey = findings.survey if findings and findings.inputs[0] is streets else None
    scene = street_map(streets, project.town.name, project.scenario.edits) | {
        "sites": site_pins(project.scenario, streets, survey.junctions if survey else None),
        "outline": project.scenario.edits.area or streets.boundary,
        "key": _STREET_KEY,
    }
    if findings and survey and survey.unreachable:
        scene["flags"] = served_files.json_url(findings, "flags", lambda: flags(streets, survey.unreachable))
        scene = with_left_out(scene, streets, survey.unreachable, "out of reach")
    return scene


def with_left_out(scene: Scene, streets: Streets, items: Sequence[Unserved], words: str) -> Scene:
    """Each container among `items` gets a pin of another shape that gives the reason, and the key says so."""
    containers = {(item.name, position_of(item, streets)): item.reason for item in items if not item.street}
    ordinary = defaultdict(list)
    for pin in scene["sites"]:
        ordinary[pin["name"] if pin["kind"] == "waste" else None].append(pin)
    marked = []
    for (name, at), reason in containers.items():
        own = [pin for pin in ordinary[name] if metres_between(pin["at"], at) <= AT_A_JUNCTION_M]
        ordinary[name] = [pin for pin in ordinary[name] if pin not in own]
        pin = own[0] if own else {"name": name, "at": at, "address": None}
        marked.append(pin | {"kind": "left-out", "sign": "!", "why": reason})
    key = [*scene.get("key", ())]
    if any(item.street for item in items):
        key.append(("flagged", words.capitalize()))
    if containers:
        key.append(("left-out", f"Container {words}"))
    beside = [item.stand.container for item in items if item.stand and is_near_the_town(item)]
    view = scene["view"] | {"bounds": _bounds([*scene["view"]["bounds"], *beside])}
    return scene | {"sites": [*chain(*ordinary.values()), *marked], "key": key, "view": view}


def preview(rings: Sequence[Ring]) -> Scene:
    """An area that has not been downloaded yet."""
    return {"outline": rings, "view": view_around(point for ring in rings for point in ring)}


def view_around(points: Iterable[LatLon]) -> dict[str, Any]:
    bounds = _bounds(points)
    return {"id": str(bounds), "bounds": bounds}


def street_map(streets: Streets, name: str, edits: Edits | None = None) -> Scene:
    now = edited(streets, edits).streets if edits else streets
    return {
        "town": served_files.json_url(now, "town", lambda: {"streets": [_packed(s) for s in now.streets]}),
        "view": cached_for(streets, "view", lambda: _view(streets, name)),
        "credit": streets.from_osm,
    }


def site_pins(scenario: Scenario, streets: Streets, junctions: Junctions | None) -> list[dict[str, Any]]:
    """Each site with its address in the scenario, by which a dragged pin is known."""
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
    """Why waste stays behind, by the street's place in the town file."""
    return by_street_index(streets, {item.street: item.reason for item in items if item.street})


def by_street_index(streets: Streets, words: Mapping[str, str]) -> dict[int, str]:
    return {index: words[street.id] for index, street in enumerate(streets.streets) if street.id in words}


def _packed(street: Street) -> list[Any]:
    """Steps in millionths of a degree take a third of the room of coordinates."""
    steps, last_lat, last_lon = [], 0, 0
    for lat, lon in street.points:
        whole_lat, whole_lon = round(lat * 1e6), round(lon * 1e6)
        steps += [whole_lat - last_lat, whole_lon - last_lon]
        last_lat, last_lon = whole_lat, whole_lon
    look = "homes" if street.homes else "closed" if street.closed else "open"
    return [street.name, round(street.homes), look, steps, street.forward - street.backward]


def _view(streets: Streets, name: str) -> dict[str, Any]:
    """Around the homes, not the roads that lead away. The id survives a download of more such roads."""
    lived_in = [street for street in streets.streets if street.homes] or streets.streets
    bounds = _bounds(street.points[end] for street in lived_in for end in (0, -1))
    return {"id": f"{name} {bounds}", "bounds": bounds}


def _bounds(points: Iterable[LatLon]) -> list[LatLon]:
    lats, lons = zip(*points, strict=True)
    return [(min(lats), min(lons)), (max(lats), max(lons))]
