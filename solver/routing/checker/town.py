"""The checker's own view of a scenario on its streets: the trucks, the sites, and what each kerb holds."""

from typing import NamedTuple

from solver.model.plan import Junctions, Kerb
from solver.model.scenario import Scenario, Site
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.edits import StreetEdit
from solver.model.streets import MAIN_ROADS, Side, Street, Streets
from solver.routing.checker.graph import ArcIndex, opposite
from solver.routing.checker.truck import TruckRules

_UNLOADING_AT_THE_DEPOT_S = 20 * 60
_UNEDITED = StreetEdit(street="none")


class Haul(NamedTuple):
    """The drive, one way, between the map's edge and a site beyond it."""

    seconds: int = 0
    metres: float = 0.0


class Unloading(NamedTuple):
    """Where and how a truck unloads at one landfill."""

    junction: int
    seconds: int
    haul: Haul
    closes_after_s: int | None = None
    accepts: tuple[str, ...] | None = None


class CheckedTown:
    """The facts that a plan's steps are held against."""

    def __init__(self, scenario: Scenario, streets: Streets, sites: Junctions) -> None:
        self.scenario = scenario
        self._edited = edited(streets, scenario.edits)
        self.streets = streets = self._edited.streets
        self.sites = sites
        self.arcs = ArcIndex(streets)
        self.driving_side: Side = scenario.driving_side or streets.driving_side or "right"
        self.trucks = {
            vehicle.name: TruckRules(vehicle, scenario, self._edited, self.arcs, sites)
            for vehicle in scenario.vehicle_classes
            if vehicle.count != 0
        }
        self._side_loaders = [truck for truck in self.trucks.values() if truck.vehicle.loader == "side"]
        self.depot_haul = _haul(scenario.depot)
        self._landfills: dict[str, Unloading] = {}
        for site, junction in zip(scenario.landfills, sites.landfills, strict=False):
            seconds, closes = round(60 * site.unload_min), scenario.closes_after_s(site)
            self._landfills[site.name] = Unloading(junction, seconds, _haul(site), closes, site.accepts)

        self._kg_per_home = scenario.waste.kg_per_home
        sides = [side for street in streets.streets for side in self._sides(street)]
        homes = sum(homes for _, homes in sides)
        if scenario.waste.total_kg is not None and homes:
            at_junctions = sum(waste.kg for waste in scenario.junctions_to_collect().values())
            rest = scenario.waste.total_kg - at_junctions - sum(kg for kg, _ in sides)
            self._kg_per_home = max(rest, 0) / homes

    def edit(self, street: Street) -> StreetEdit:
        return self._edited.by_street.get(street.id, _UNEDITED)

    def kg_on(self, street: Street, kerb: Kerb) -> float:
        left, right = (kg + homes * self._kg_per_home for kg, homes in self._sides(street))
        return {"left": left, "right": right, "both": left + right}[kerb]

    def _sides(self, street: Street) -> list[tuple[float, float]]:
        """Left and right: the weight that is set by hand, and the homes whose waste is estimated."""
        if weighed := self._edited.weighed.get(street.id):
            return [*zip(weighed.kg, weighed.estimated_homes, strict=True)]
        return [(0, street.homes_left), (0, street.homes_right)]

    def landfill(self, name: str) -> Unloading | None:
        if not self._landfills:
            return Unloading(self.sites.depot, _UNLOADING_AT_THE_DEPOT_S, self.depot_haul)
        return self._landfills.get(name)

    def is_zigzag(self, arc: int) -> bool:
        sides = self.edit(self.arcs.street(arc)).sides or self.scenario.sides
        if sides == "one_side" or (sides == "by_road" and self.arcs.street(arc).kind in MAIN_ROADS):
            return False
        return not any(
            truck.may_collect(arc) or truck.may_collect(opposite(arc)) for truck in self._side_loaders
        )


def homes_on(street: Street, kerb: Kerb) -> float:
    return {"left": street.homes_left, "right": street.homes_right, "both": street.homes}[kerb]


def street_label(street: Street) -> str:
    return f"{street.name} ({street.id})" if street.name else f"street {street.id}"


def _haul(site: Site | None) -> Haul:
    return Haul(site.haul_s, 1000 * site.extra_km) if site else Haul()
