"""The area in which waste is collected: a place that the geocoder matched, or a circle."""

from dataclasses import dataclass
from functools import cached_property

from solver.model.errors import InputError
from solver.model.geometry import Plane
from solver.model.streets import LatLon, Ring
from solver.readers.limits import MOST_KM2, MOST_RADIUS_KM

#: Below this a match is more likely a building or a square than a town.
LEAST_KM2 = 0.2


@dataclass(frozen=True)
class Area:
    """A named place with its outline, for which streets can be downloaded."""

    name: str  # as the geocoder displays it
    centre: LatLon
    rings: tuple[Ring, ...] = ()  # outlines and holes; none if the place is only a point
    country_code: str = ""  # ISO 3166-1 alpha-2, in lower case
    kind: str = ""  # the geocoder's word for the match: "city", "suburb", "building"

    @cached_property
    def area_km2(self) -> float:
        return Plane(self.centre).shape(self.rings).area / 1e6

    @property
    def has_outline(self) -> bool:
        return bool(self.rings)

    @property
    def too_small(self) -> bool:
        """Whether it is suspiciously small. It may still be downloaded."""
        return self.has_outline and self.area_km2 < LEAST_KM2

    @property
    def too_large(self) -> bool:
        """Whether it is too large to download."""
        return self.area_km2 > MOST_KM2

    def contains(self, point: LatLon) -> bool:
        plane = Plane(self.centre)
        return bool(plane.shape(self.rings).intersects(plane.point(point)))

    @property
    def warning(self) -> str:
        """What to tell the user before a download; empty if the area looks like a town."""
        name = self.name or "The area"
        if not self.has_outline:
            return f"{name} is only a point on the map, with no outline. Give a radius around it."
        if self.too_small:
            return (
                f"{name} covers only {self.area_km2 * 1e6:,.0f} m², so it may be a building rather than "
                "a town. Choose another match, or give a radius around it."
            )
        if self.too_large:
            return (
                f"{name} covers {self.area_km2:,.0f} km², more than the {MOST_KM2:,} km² that can be "
                "downloaded. Choose a town or district in it, or give a radius."
            )
        return ""


def circle(centre: LatLon, radius_km: float, name: str = "", country_code: str = "") -> Area:
    """The area within `radius_km` of a point."""
    lat, lon = centre
    if not (-85 <= lat <= 85 and -180 <= lon <= 180):
        raise InputError(
            f"The centre {lat}, {lon} is not on the map. Give the latitude (-85 to 85), "
            "then the longitude (-180 to 180)."
        )
    if not 0 < radius_km <= MOST_RADIUS_KM:
        raise InputError(f"The radius must be above 0 and at most {MOST_RADIUS_KM} km, not {radius_km:g}.")
    plane = Plane((lat, lon))
    rings = plane.outlines(plane.point(centre).buffer(1000 * radius_km, quad_segs=24))
    name = name or f"{radius_km:g} km around {lat:.4f}, {lon:.4f}"
    return Area(name, (lat, lon), rings, country_code.lower(), "circle")
