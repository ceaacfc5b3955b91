"""Find a place by name and download its streets."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import shapely

from solver.model.errors import DownloadError, InputError
from solver.model.geometry import Plane
from solver.model.streets import LatLon, Streets
from solver.model.work import Progress, Watch
from solver.streets.area import Area
from solver.streets.downloading.process import fetch_in_child
from solver.streets.downloading.queries import SITE_MARGIN_M, homes_region, map_queries, roads_region
from solver.streets.downloading.servers import FRESH_DAYS, KEPT_DAYS, Servers, age_days, cache_path
from solver.streets.read import read_streets

MOST_QUERY_LETTERS = 200


def find_places(query: str, watch: Watch | None = None) -> list[Area]:
    """The places that match a name, best first; none if nothing does."""
    query, watch = " ".join(query.split()), watch or Watch()
    if not 0 < len(query) <= MOST_QUERY_LETTERS:
        raise InputError(
            f'Give a place name of 1 to {MOST_QUERY_LETTERS} letters, such as "Coimbra, Portugal".'
        )
    servers = Servers.from_environment()
    saved = cache_path([servers.nominatim_url, query.casefold()], ".json")
    if age_days(saved) < FRESH_DAYS:
        with suppress(DownloadError):  # a damaged copy is fetched again
            return _read_matches(saved)
    watch.report(Progress("Looking up the place"))
    _fetch_or_keep_old({"query": query}, saved, servers, watch)
    return _read_matches(saved)


def download_streets(
    area: Area, sites: Sequence[LatLon] = (), watch: Watch | None = None, *, afresh: bool = False
) -> Streets:
    """The streets in and around an area, and on the way to `sites`. Only those inside it have homes."""
    watch = watch or Watch()
    if not area.has_outline or area.too_large or not area.area_km2:
        raise InputError(area.warning)
    servers = Servers.from_environment()
    roads, homes = roads_region(area, sites), homes_region(area)
    saved = cache_path([servers.overpass_url, map_queries(roads, homes, 0)], ".osm.pbf")
    if age_days(saved) < FRESH_DAYS and not afresh:
        with suppress(InputError):  # a damaged copy is fetched again
            return replace(_read_download(saved, area, watch), fetched=roads)
    watch.report(Progress("Measuring the area"))
    notes = _fetch_or_keep_old({"name": area.name, "roads": roads, "homes": homes}, saved, servers, watch)
    streets = _read_download(saved, area, watch)
    return replace(streets, fetched=roads, notes=(*notes, *streets.notes))


def map_covers(streets: Streets, point: LatLon) -> bool:
    """Whether the map reaches a point, so that a depot or landfill there needs no new download."""
    plane = Plane(point)
    if streets.fetched:
        return bool(plane.shape(streets.fetched).covers(plane.point(point).buffer(SITE_MARGIN_M / 2)))
    extent = shapely.multipoints(plane.to_xy(list(streets.junctions.values()))).convex_hull
    return bool(extent.distance(plane.point(point)) <= SITE_MARGIN_M)


def _fetch_or_keep_old(job: dict[str, Any], saved: Path, servers: Servers, watch: Watch) -> tuple[str, ...]:
    """Fetch into `saved`. If that fails and an older copy is there, return a note that says so."""
    try:
        fetch_in_child(job, saved, servers, watch)
    except DownloadError:
        if not FRESH_DAYS <= (days := age_days(saved)) <= KEPT_DAYS:
            raise
        return (f"The map server did not deliver, so this is the map as downloaded {days:.0f} days ago.",)
    return ()


def _read_download(saved: Path, area: Area, watch: Watch) -> Streets:
    try:
        return read_streets(saved, watch, area=area)
    except InputError:
        saved.unlink(missing_ok=True)
        raise


def _read_matches(saved: Path) -> list[Area]:
    try:
        areas = [_area_of_match(match) for match in json.loads(saved.read_text(encoding="utf-8"))]
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        saved.unlink(missing_ok=True)
        raise DownloadError(
            "The place search sent an unreadable answer. Try again, or give a point and a radius."
        ) from error
    if not areas:  # the place may be mapped tomorrow
        saved.unlink(missing_ok=True)
    return areas


def _area_of_match(match: dict[str, Any]) -> Area:
    shape = match.get("geojson") or {}
    polygons = (shape.get("coordinates") or []) if shape.get("type") == "MultiPolygon" else []
    if shape.get("type") == "Polygon":
        polygons = [shape.get("coordinates")]
    rings = [ring for polygon in polygons for ring in polygon if len(ring) > 3]
    return Area(
        name=str(match.get("display_name") or match.get("name") or "Unnamed place"),
        centre=(float(match["lat"]), float(match["lon"])),
        rings=tuple(tuple((float(lat), float(lon)) for lon, lat, *_ in ring) for ring in rings),
        country_code=str(match.get("address", {}).get("country_code", "")).lower(),
        kind=str(match.get("addresstype") or match.get("type") or ""),
    )
