"""Sweeps of the depot's or a landfill's site."""

import re
from abc import abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any

from solver.model.errors import InputError
from solver.model.plan import Plan
from solver.model.scenario import Point, Scenario, Site
from solver.model.street_edits.edited_map import edited
from solver.model.streets import Streets
from solver.studies.kinds.kind import NUMBER, Kind, Place, Value


class _SiteKind(Kind):
    """Varies where a site lies."""

    example = "current; North yard=51.60,-2.99; 51.55,-2.95+12km"
    numeric = False
    separator = ";"

    @property
    @abstractmethod
    def _site(self) -> Site | None: ...

    @property
    def current(self) -> Place | None:
        if self._site is None:
            return None
        return Place(name="Current site", **_position(self._site))

    def parse(self, text: str) -> Place:
        if text.lower() == "current":
            if self.current is None:
                raise InputError(f"The scenario sets no {self.key}, so it has no current site.")
            return self.current
        found = re.fullmatch(
            rf"(?:(.*)=)?\s*(-?{NUMBER})\s*,\s*(-?{NUMBER})(?:\s*\+\s*({NUMBER})\s*km)?",
            re.sub(r"(\.\d{9})\d+", r"\1", text),
        )
        if not found:
            raise InputError(f'"{text}" is not a site. Write latitude,longitude, as in: {self.example}')
        name, lat, lon, km = found.groups("")
        return Place.from_dict(
            {"name": name, "lat": float(lat), "lon": float(lon), "extra_km": float(km or 0)}
        )

    def typed(self, value: Place) -> str:
        if value == self.current:
            return "current"
        name = f"{value.name}=" if value.name else ""
        beyond = f"+{value.extra_km:g}km" if value.extra_km else ""
        return f"{name}{value.lat:.6f},{value.lon:.6f}{beyond}"

    def show(self, value: Place) -> str:
        beyond = f" + {value.extra_km:g} km" if value.extra_km else ""
        return value.name or f"{value.lat:.5f}, {value.lon:.5f}{beyond}"

    def _candidates(self, streets: Streets, plan: Plan | None) -> Iterable[Value]:
        """Junctions in the middle of the homes, and of the outer quarter of them on each side."""
        streets = edited(streets, self.scenario.edits).streets
        lived_in = [street for street in streets.streets if street.homes and not street.closed]
        points = [street.points[0] for street in lived_in or streets.streets]
        quarter = max(len(points) // 4, 1)
        northwards, eastwards = sorted(points), sorted(points, key=lambda point: point[1])
        parts = {
            "Middle": points,
            "North": northwards[-quarter:],
            "East": eastwards[-quarter:],
            "South": northwards[:quarter],
            "West": eastwards[:quarter],
        }
        places = [Place(name=name, **dict(_central(part))) for name, part in parts.items()]
        return [self.current, *places] if self.current else places

    def _sort_key(self, value: Place) -> int:
        return 0


class DepotSite(_SiteKind):
    """Moves the depot."""

    key = "depot"
    title = "Depot site"
    note = "The cost of the site itself is not counted."

    @property
    def _site(self) -> Site | None:
        return self.scenario.depot

    def apply(self, scenario: Scenario, value: Place) -> Scenario:
        return scenario.replace(depot=(dict(scenario.depot) if scenario.depot else {}) | _position(value))


class LandfillSite(_SiteKind):
    """Moves the landfill `of`; in a scenario without one, adds one."""

    key = "landfill"
    title = "Landfill site"
    note = "Unloading time, closing time and fees stay as they are."

    @property
    def label(self) -> str:
        return f"{self.title}: {self.of}" if len(self.scenario.landfills) > 1 else self.title

    @property
    def _site(self) -> Site | None:
        return next((row for row in self.scenario.landfills if row.name == self.of), None)

    def apply(self, scenario: Scenario, value: Place) -> Scenario:
        rows = [row.replace(**_position(value)) if row.name == self.of else row for row in scenario.landfills]
        return scenario.replace(landfills=rows or [_position(value)])


def _position(site: Site) -> dict[str, Any]:
    return {key: getattr(site, key) for key in Site.model_fields}


def _central(points: Sequence[tuple[float, float]]) -> Point:
    lat, lon = (sum(values) / len(points) for values in zip(*points, strict=True))
    lat, lon = min(points, key=lambda point: (point[0] - lat) ** 2 + (point[1] - lon) ** 2)
    return Point(lat=round(lat, 6), lon=round(lon, 6))
