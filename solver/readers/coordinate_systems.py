"""Convert a file's coordinate system to degrees, and suggest systems for a file that names none.

pyproj is called directly: geopandas would pass it any definition, including one that names a file to open.
"""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from pyproj import CRS, Proj, Transformer
from pyproj.aoi import AreaOfInterest
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import ProjError

from solver.model.errors import InputError

_CODE = re.compile(r"(?:(EPSG|ESRI)\s*:*\s*)?(\d{4,6})", re.IGNORECASE)
_WKT = re.compile(r"(PROJCS|GEOGCS|COMPD_CS|PROJCRS|GEOGCRS|GEODCRS|COMPOUNDCRS)\s*\[", re.IGNORECASE)
#: The parts of a definition that can name a grid file.
_NAMES_A_FILE = re.compile(
    r"PARAMETERFILE|GRIDS|PROJ-based|\+init|\+file|\bproj\s*=\s*pipeline", re.IGNORECASE
)
_MOST_SUGGESTIONS = 6


class TownExtent(NamedTuple):
    """The circle in which a file's places are expected to lie."""

    lat: float
    lon: float
    radius_km: float


@lru_cache(maxsize=32)
def to_degrees(system: str) -> Transformer:
    """The transformer from an EPSG code or a WKT definition to longitude and latitude."""
    try:
        if code := _CODE.fullmatch(system.strip()):
            crs = CRS.from_authority((code[1] or "EPSG").upper(), code[2])
        elif (
            _WKT.match(system)
            and len(system) < 10_000
            and not _NAMES_A_FILE.search(system.replace("+nadgrids=@null", ""))
        ):
            crs = CRS.from_wkt(system)
        else:
            crs = None
        if crs is not None and (crs.is_projected or crs.is_geographic):
            return Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    except (ProjError, UnicodeError):
        pass
    raise InputError(f'"{system:.40}" is not a known coordinate system. Give its EPSG code, such as 32721.')


@lru_cache(maxsize=32)
def systems_that_fit(x: float, y: float, town: TownExtent) -> dict[str, str]:
    """The names, by code, of the systems in use at the town in which (x, y) or (y, x) lies there."""
    spot = AreaOfInterest(town.lon, town.lat, town.lon, town.lat)
    fits = []
    for info in query_crs_info("EPSG", PJType.PROJECTED_CRS, spot, contains=True):
        try:
            crs = CRS.from_epsg(info.code)
            east, north = Proj(crs)(town.lon, town.lat)
        except ProjError:
            continue
        apart = min(math.dist((east, north), xy) for xy in ((x, y), (y, x)))
        km = apart * crs.axis_info[0].unit_conversion_factor / 1000
        if km <= town.radius_km:
            # Datums of one grid differ by metres, so the commonest goes first.
            is_rare = not info.name.startswith(("WGS 84", "ETRS89", "NAD83 "))
            is_obsolete = info.name.startswith(("WGS 7", "NAD27"))
            fits.append((km > town.radius_km / 2, is_rare, is_obsolete, int(info.code), info.name))
    return {f"EPSG:{code}": f"{name} (EPSG:{code})" for *_, code, name in sorted(fits)[:_MOST_SUGGESTIONS]}
