"""A scenario laid over its streets: sites attached, and where each class can go and come back from."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.model.edited import edited
from solver.model.errors import InputError
from solver.model.plan import Junctions
from solver.model.scenario import Depot, Landfill, Scenario
from solver.model.streets import Side, Streets
from solver.routing.access import SMALLEST, Access
from solver.routing.carrying import Carry, carries
from solver.routing.edit_notes import edit_notes
from solver.routing.passages import Passages
from solver.routing.roads import Roads
from solver.routing.sites import Sites
from solver.routing.waste import street_grams
from solver.search.kernels.layout import NEVER
from solver.search.network import Network


class Reach(NamedTuple):
    access: Access
    network: Network
    passages: np.ndarray  # [passage]: whether there is a way from the depot through it and back
    arcs: np.ndarray  # [arc]: the same, for any of its passages
    landfills: np.ndarray  # [landfill]


class Town:
    """Nothing here depends on the length of the shift, so one serves a whole sweep."""

    def __init__(self, scenario: Scenario, streets: Streets) -> None:
        if not streets.streets:
            raise InputError("The map has no streets.")
        self.scenario, self.notes = scenario, list[str]()
        self.roads = roads = Roads(edited(streets, scenario.edits))
        self.side: Side = scenario.driving_side or streets.driving_side or "right"
        if not (scenario.driving_side or streets.driving_side):
            self.notes.append("The map does not tell which side traffic keeps to, so the right is assumed.")
        self.turn_s = roads.turn_seconds(scenario.turns, self.side)
        self.grams = street_grams(roads, scenario)

        self._smallest = Access(roads, SMALLEST, scenario.turns)
        fleet = [Access(roads, row, scenario.turns) for row in scenario.vehicle_classes if row.count != 0]
        self.stops: np.ndarray
        self._attach(Sites(roads, self._smallest, fleet))
        self.passages = Passages(roads, [self._smallest, *fleet], self.turn_s, self.sites)
        self.fleet = [self._reach(access) for access in fleet]
        #: The streets that are carried by hand, by their place in `stops`, after the scenario's junctions.
        self.carried: dict[int, Carry] = {}
        if roads.by_hand.any() and fleet:
            reached = np.any([reach.arcs & reach.landfills.any() for reach in self.fleet], axis=0)
            self.carried = dict(enumerate(carries(roads, scenario.edits, reached), len(self.stops)))
            self.stops = np.array([*self.stops, *(carry.junction for carry in self.carried.values())], int)
            self.fleet = [self._reach(access) for access in fleet]  # again, with a way to stop at each
        self._note_unreachable_landfills()
        self.notes += edit_notes(scenario, roads, self.carried.values())

    @cached_property
    def anything(self) -> Reach:
        """Where a truck of no size could go."""
        return self._reach(self._smallest)

    @property
    def junctions(self) -> Junctions:
        *landfills, depot = self.roads.nodes[self.sites].tolist()
        waste = self.roads.nodes[self.stops[: len(self.scenario.junctions)]].tolist()
        return Junctions(depot, tuple(landfills), tuple(waste))

    def _attach(self, sites: Sites) -> None:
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
        #: Junctions: the landfills' and then the depot's, and those where waste waits.
        self.sites = [*(landfills or [depot]), depot]
        self.stops = np.array(
            [
                sites.attach_waste(
                    waste, f'The waste "{waste.name}"' if waste.name else f"Junction number {number}"
                )
                for number, waste in enumerate(scenario.junctions, 1)
            ],
            int,
        )
        self.notes += sites.notes

    def _reach(self, access: Access) -> Reach:
        passages = self.passages
        admitted = [access is self._smallest or site.takes(access.vehicle.name) for site in self.landfills]
        network = passages.network(access, self.stops, np.array([*admitted, True]))
        there = network.times_from(passages.leaving[-1]) < NEVER
        back = network.times_to(passages.entering[-1]) < NEVER
        usable, landfills = there & back, (there[passages.entering] & back[passages.leaving])[:-1]
        if landfills.any():
            usable &= np.any(
                [network.times_to(vertex) < NEVER for vertex in passages.entering[:-1][landfills]], axis=0
            )
        usable = usable[: passages.count]
        return Reach(access, network, usable, np.bincount(passages.arc, usable) > 0, landfills)

    def _note_unreachable_landfills(self) -> None:
        for reach in self.fleet:
            name = reach.access.vehicle.name
            if not reach.arcs.any():
                self.notes.append(
                    f'"{name}" cannot leave the depot and come back: it may use no street there.'
                )
                continue
            if not any(landfill.takes(name) for landfill in self.landfills):
                self.notes.append(f'No landfill accepts "{name}", so it is not used.')
            for landfill, reachable in zip(self.landfills, reach.landfills, strict=True):
                if landfill.takes(name) and not reachable:
                    self.notes.append(
                        f'"{name}" has no legal way to the landfill "{landfill.name}" and back.'
                    )
