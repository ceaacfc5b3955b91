"""A scenario applied to its streets: the trucks, the sites, and what each kerb holds."""

from typing import NamedTuple

from solver.model.plan import Junctions, Kerb
from solver.model.scenario import Scenario, Site
from solver.model.streets import MAIN_ROADS, Side, Street, Streets
from solver.routing.checker.graph import Arcs, opposite
from solver.routing.checker.truck import Truck

_UNLOADING_AT_THE_DEPOT_S = 20 * 60


class Haul(NamedTuple):
    seconds: int = 0
    metres: float = 0.0


class Unloading(NamedTuple):
    junction: int
    seconds: int
    haul: Haul
    closes_after_s: int | None = None


class Town:
    def __init__(self, scenario: Scenario, streets: Streets, sites: Junctions) -> None:
        self.scenario = scenario
        self.streets = streets
        self.sites = sites
        self.arcs = Arcs(streets)
        self.driving_side: Side = scenario.driving_side or streets.driving_side or "right"
        self.trucks = {
            vehicle.name: Truck(vehicle, scenario, streets, self.arcs, sites)
            for vehicle in scenario.vehicle_classes
            if vehicle.count != 0
        }
        self._side_loaders = [truck for truck in self.trucks.values() if truck.vehicle.loader == "side"]
        self.depot_haul = _haul(scenario.depot)
        self._landfills = {
            site.name: Unloading(
                junction, round(60 * site.unload_min), _haul(site), scenario.closes_after_s(site)
            )
            for site, junction in zip(scenario.landfills, sites.landfills, strict=False)
        }

        self.kg_per_home = scenario.waste.kg_per_home
        homes = sum(street.homes for street in streets.streets)
        if scenario.waste.total_kg is not None and homes:
            at_junctions = sum(waste.kg for waste in scenario.junctions)
            self.kg_per_home = (scenario.waste.total_kg - at_junctions) / homes

    def landfill(self, name: str) -> Unloading | None:
        if not self._landfills:
            return Unloading(self.sites.depot, _UNLOADING_AT_THE_DEPOT_S, self.depot_haul)
        return self._landfills.get(name)

    def is_zigzag(self, arc: int) -> bool:
        sides = self.scenario.sides
        if sides == "one_side" or (sides == "by_road" and self.arcs.street(arc).kind in MAIN_ROADS):
            return False
        return not any(
            truck.may_collect(arc) or truck.may_collect(opposite(arc)) for truck in self._side_loaders
        )


def homes_on(street: Street, kerb: Kerb) -> float:
    return {"left": street.homes_left, "right": street.homes_right, "both": street.homes}[kerb]


def label(street: Street) -> str:
    return f"{street.name} ({street.id})" if street.name else f"street {street.id}"


def _haul(site: Site | None) -> Haul:
    return Haul(site.haul_s, 1000 * site.extra_km) if site else Haul()
