"""Load the streets that a scenario names, from a file or by a download."""

from solver.model.errors import InputError
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Watch
from solver.streets.area import Area, circle
from solver.streets.download import download_streets, find_places
from solver.streets.read import read_streets


def load_streets(scenario: Scenario, watch: Watch | None = None) -> Streets:
    """Read the scenario's file, or download its place or circle as far as its depot and landfills."""
    if scenario.streets:
        return read_streets(scenario.streets, watch, street_file=scenario.street_file)
    if scenario.place:
        area = _area_of_place(scenario.place, scenario.radius_km, watch)
    elif scenario.centre and scenario.radius_km:
        area = circle((scenario.centre.lat, scenario.centre.lon), scenario.radius_km)
    else:
        raise InputError(
            'The scenario names no streets. Give streets = "town.osm.pbf", or place = "Town, Country", '
            "or a centre and a radius_km."
        )
    sites = [(site.lat, site.lon) for site in (scenario.depot, *scenario.landfills) if site]
    return download_streets(area, sites, watch)


def _area_of_place(query: str, radius_km: float | None, watch: Watch | None) -> Area:
    matches = find_places(query, watch)
    if not matches:
        raise InputError(f'No place called "{query}" was found. Check the spelling, and add the country.')
    best = matches[0]
    if radius_km:
        return circle(best.centre, radius_km, f"{radius_km:g} km around {best.name}", best.country_code)
    # A town is often listed twice, as a point and as an outline. A namesake elsewhere will not do.
    for area in matches:
        if not area.warning and (area is best or area.contains(best.centre)):
            return area
    raise InputError(f"{best.warning} In a scenario file the radius is radius_km.")
