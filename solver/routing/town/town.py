"""Apply a scenario to its streets: attach the sites, and find where each class can go and come back from."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.model.errors import InputError
from solver.model.plan import Junctions, Kerb, Stand
from solver.model.scenario import Depot, Landfill, Scenario, VehicleClass
from solver.model.street_edits.edited_map import edited
from solver.model.streets import Side, Streets
from solver.model.text.words import counted
from solver.routing.town.access import SMALLEST, Access
from solver.routing.town.carrying import Carry, carries
from solver.routing.town.roads import RoadArrays
from solver.routing.town.sites import Sites
from solver.routing.town.stands import AT_A_JUNCTION_M, find_stands
from solver.routing.town.turn_graph import TurnGraph
from solver.routing.town.waste import street_grams
from solver.search.kernels.constants import NEVER
from solver.search.travel.network import TravelNetwork


class Reach(NamedTuple):
    """Where one vehicle class can go from the depot and come back from."""

    access: Access
    network: TravelNetwork
    states: np.ndarray  # [state of the turn graph]: whether there is a way from the depot through it and back
    arcs: np.ndarray  # [arc]: the same, for any of its states
    landfills: np.ndarray  # [landfill]: whether it can unload there
    working_arcs: np.ndarray  # `arcs`, or none of them if it has nowhere to unload

    @property
    def vehicle(self) -> VehicleClass:
        return self.access.vehicle


class Town:
    """A scenario's roads, sites, waste and fleet. None of it depends on the shift's length, so one serves a sweep."""

    def __init__(self, scenario: Scenario, streets: Streets) -> None:
        if not streets.streets:
            raise InputError("The map has no streets.")
        self.scenario, self.notes = scenario, list[str]()
        self.roads = roads = RoadArrays(edited(streets, scenario.edits))
        self.side: Side = scenario.driving_side or streets.driving_side or "right"
        if not (scenario.driving_side or streets.driving_side):
            self.notes.append("The map does not tell which side traffic keeps to, so the right is assumed.")
        self.turn_s = roads.turn_seconds(scenario.turns, self.side)
        self.grams = street_grams(roads, scenario)

        self._smallest = Access(roads, SMALLEST, scenario.turns)
        #: The classes that have trucks. `fleet` and every [vehicle class] array are in this order.
        self.vehicles = [row for row in scenario.vehicle_classes if row.count != 0]
        self.class_names = [vehicle.name for vehicle in self.vehicles]
        fleet = [Access(roads, vehicle, scenario.turns) for vehicle in self.vehicles]
        sites = Sites(roads, self._smallest, fleet)
        self._attach_depot_and_landfills(sites)
        self._nearest = [sites.nearest_junction(waste) for waste in scenario.junctions]
        #: A junction for each point where waste waits.
        self.stops = np.array([junction for junction, _ in self._nearest], int)
        #: By their index in the scenario's `junctions`: the containers that stand beside a street.
        self.stands: dict[int, Stand] = {}
        self.turn_graph = TurnGraph(roads, [self._smallest, *fleet], self.turn_s, self.sites)
        self.fleet = [self._reach(access) for access in fleet]
        #: The streets that are carried by hand, by their index in `stops`, after the scenario's junctions.
        self.carried: dict[int, Carry] = {}
        reached = np.zeros(len(roads.arcs), bool)
        for reach in self.fleet:
            reached |= reach.working_arcs
        self._place_containers(reached)
        if roads.by_hand.any() and fleet:
            self.carried = dict(enumerate(carries(roads, scenario.edits, reached), len(self.stops)))
            self.stops = np.array([*self.stops, *(carry.junction for carry in self.carried.values())], int)
        if self.carried or self.stands:
            self.fleet = [self._reach(access) for access in fleet]  # again, with a way to stop at each
        self.notes += self._unreachable_landfill_notes()
        self.notes += self._edit_notes()

    @cached_property
    def smallest_reach(self) -> Reach:
        """Where a truck of no size could go."""
        return self._reach(self._smallest)

    @property
    def junctions(self) -> Junctions:
        *landfills, depot = self.roads.nodes[self.sites].tolist()
        waste = self.roads.nodes[self.stops[: len(self.scenario.junctions)]].tolist()
        return Junctions(depot, tuple(landfills), tuple(waste))

    def nearest_junction(self, waste: int) -> int:
        """The node id by which tables of rounds, and plans of earlier releases, know the waste at a point."""
        return int(self.roads.nodes[self._nearest[waste][0]])

    def kerbside_arc(self, street: int, kerb: Kerb) -> int:
        """The arc that has this side of the street at the kerb."""
        return 2 * street + (kerb != self.side)

    def _place_containers(self, reached: np.ndarray) -> None:
        """`reached` tells by arc whether some truck can use it."""
        roads, wastes = self.roads, self.scenario.junctions
        numbers = [number for number, (_, metres) in enumerate(self._nearest) if metres > AT_A_JUNCTION_M]
        positions = [(wastes[number].lat, wastes[number].lon) for number in numbers]
        stands = find_stands(roads, reached, self.scenario.container_reach_m, positions) if numbers else ()
        for number, stand in zip(numbers, stands, strict=True):
            arc = self.kerbside_arc(roads.number[stand.street], stand.kerb)
            self.stands[number], self.stops[number] = stand, roads.head[arc if reached[arc] else arc ^ 1]

    def _attach_depot_and_landfills(self, sites: Sites) -> None:
        scenario = self.scenario
        depot = sites.attach_site(scenario.depot, "The depot") if scenario.depot else sites.middle()
        lat, lon = self.roads.points[depot]
        self.depot = scenario.depot or Depot(lat=lat, lon=lon)
        if not scenario.depot:
            self.notes.append("No depot is set, so it is assumed to be in the middle of the town.")
        self.landfills = scenario.landfills or (Landfill(name="Depot", **dict(self.depot)),)
        if not scenario.landfills:
            self.notes.append("No landfill is set, so trucks unload at the depot, in 20 minutes.")
        landfills = [sites.attach_site(site, f'The landfill "{site.name}"') for site in scenario.landfills]
        #: The landfills' junctions, and then the depot's.
        self.sites = [*(landfills or [depot]), depot]
        self.notes += sites.notes

    def _reach(self, access: Access) -> Reach:
        graph = self.turn_graph
        admitted = [access is self._smallest or site.takes(access.vehicle.name) for site in self.landfills]
        own = np.array([self.roads.number[stand.street] for stand in self.stands.values()], int)
        stops = np.concatenate((self.stops, self.roads.head[2 * own], self.roads.tail[2 * own]))
        network = graph.network(access, stops, np.array([*admitted, True]))
        there = network.times_from(graph.leaving[-1]) < NEVER
        back = network.times_to(graph.entering[-1]) < NEVER
        usable, landfills = there & back, (there[graph.entering] & back[graph.leaving])[:-1]
        if landfills.any():
            entrances = graph.entering[:-1][landfills]
            usable &= np.any([network.times_to(vertex) < NEVER for vertex in entrances], axis=0)
        usable = usable[: graph.count]
        arcs = np.bincount(graph.arc, usable) > 0
        return Reach(access, network, usable, arcs, landfills, arcs & landfills.any())

    def _unreachable_landfill_notes(self) -> Iterator[str]:
        for name, reach in zip(self.class_names, self.fleet, strict=True):
            if not reach.arcs.any():
                yield f'"{name}" cannot leave the depot and come back: it may use no street there.'
                continue
            if not any(landfill.takes(name) for landfill in self.landfills):
                yield f'No landfill accepts "{name}", so it is not used.'
            for landfill, reachable in zip(self.landfills, reach.landfills, strict=True):
                if landfill.takes(name) and not reachable:
                    yield f'"{name}" has no legal way to the landfill "{landfill.name}" and back.'

    def _edit_notes(self) -> Iterator[str]:
        """Notes on edits that are not applied, waste that is left out, and waste that is carried by hand."""
        scenario, roads = self.scenario, self.roads
        if unmatched := roads.edited.unmatched:
            names = [*dict.fromkeys(item.where for item in unmatched)]
            listed = "; ".join(names if len(names) <= 3 else [*names[:3], f"and {len(names) - 3:,} more"])
            yield f"Edits that do not match this map are not applied: {listed}."
        if outside := len(scenario.junctions) - len(scenario.junctions_to_collect()):
            where = "1 junction lies" if outside == 1 else f"{outside:,} junctions lie"
            yield f"{where} outside the area to collect. The waste there is not counted."
        if scenario.waste.total_kg is not None and roads.edited.homes_left_out:
            yield (
                f"About {roads.edited.homes_left_out:,.0f} homes on the map are set not to be collected. "
                "The whole of the weighed total is shared among the others."
            )
        if self.carried:
            farthest = max(self.carried.values(), key=lambda carry: carry.metres)
            streets = counted(len(self.carried), "street")
            yield (
                f"The waste of {streets} is carried by hand while the truck waits. The longest walk is "
                f"{farthest.metres:,.0f} m, from {roads.streets[farthest.street].name or 'an unnamed street'}."
            )
