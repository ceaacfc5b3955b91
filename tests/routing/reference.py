"""docs/model.md in the slowest and most obvious form, apart from both the planner and the checker."""

import cmath
import math
from functools import cache, cached_property
from typing import NamedTuple

import networkx as nx

from solver.model.pricing.rates import shift_cost
from solver.model.scenario import Landfill
from solver.model.streets import MAIN_ROADS, MOTORWAYS, NO_LIMITS, Arc


def up(seconds):
    return math.ceil(round(seconds, 6))


def back(arc):
    return Arc(arc.street, not arc.forward)


class Task(NamedTuple):
    kg: float
    stops: float
    street: str | None = None
    kerb: str | None = None
    junction: int | None = None


class Rules:
    """What one vehicle class may do. A trail is the last few arcs driven; at a site it is empty."""

    def __init__(self, scenario, streets, vehicle, junctions):
        self.scenario, self.streets, self.vehicle, self.junctions = scenario, streets, vehicle, junctions
        self.side = scenario.driving_side or streets.driving_side or "right"
        self.bans = {ban.arcs for ban in streets.turn_bans if ban.over_t < vehicle.gross_t <= ban.up_to_t}
        self.bans |= {(*b[: n + 1], back(b[n]), b[n]) for b in self.bans for n in range(1, len(b) - 1)}
        self.openings = {ban[:length] for ban in self.bans for length in range(len(ban))}
        every = [Arc(street.id, forward) for street in streets.streets for forward in (True, False)]
        self.arcs = [arc for arc in every if self.may_drive(arc)]
        self.shift_cost = shift_cost(scenario, vehicle)
        self.moves = cache(self._moves)

    def nodes(self, arc):
        return self.streets.by_id[arc.street].nodes[:: 1 if arc.forward else -1]

    def fits(self, limits):
        size = (self.vehicle.gross_t, self.vehicle.width_m, self.vehicle.height_m)
        return all(own <= most for own, most in zip(size, limits, strict=True))

    def picks(self, words, arc):
        street = self.streets.by_id[arc.street]
        labels = [street.id, str(street.way), street.name, street.kind]
        return bool({word.lower() for word in words} & {label.lower() for label in labels})

    def may_drive(self, arc):
        street = self.streets.by_id[arc.street]
        allowed = street.forward if arc.forward else street.backward
        barred = street.closed or self.picks(self.vehicle.no_drive, arc)
        return allowed and not barred and self.fits(street.limits)

    def may_collect(self, arc):
        wanted = not self.vehicle.collect_only or self.picks(self.vehicle.collect_only, arc)
        return self.may_drive(arc) and wanted and not self.picks(self.vehicle.no_collect, arc)

    def leaving(self, junction):
        return [arc for arc in self.arcs if self.nodes(arc)[0] == junction]

    def street_ends(self, junction):
        return sum(street.nodes[end] == junction for street in self.streets.streets for end in (0, -1))

    def onward(self, arc):
        junction = self.nodes(arc)[-1]
        if not self.fits(self.streets.barriers.get(junction, NO_LIMITS)):
            return []
        return [to for to in self.leaving(junction) if to != back(arc) and (arc, to) not in self.bans]

    def could_turn_round(self, arc):
        on_motorway = self.streets.by_id[arc.street].kind in MOTORWAYS
        return back(arc) in self.arcs and (arc, back(arc)) not in self.bans and not on_motorway

    @cached_property
    def dead_ends_only(self):
        return nx.DiGraph(
            {arc: self.onward(arc) or [back(arc)] * self.could_turn_round(arc) for arc in self.arcs}
        )

    def may_turn_round(self, arc):
        if not self.could_turn_round(arc):
            return False
        graph = self.dead_ends_only
        other_way = nx.has_path(graph, arc, back(arc)) and nx.has_path(graph, back(arc), arc)
        at_fork = self.scenario.turns.u_turns == "junctions" and self.street_ends(self.nodes(arc)[-1]) >= 3
        return not self.onward(arc) or not other_way or at_fork

    def _moves(self, junction, trail):
        """Each (arc, seconds for the turn, junction and trail afterwards) that may come next."""
        if not trail:
            return [(arc, 0, self.nodes(arc)[-1], (arc,)) for arc in self.leaving(junction)]
        moves = []
        for arc in self.onward(trail[-1]) + [back(trail[-1])] * self.may_turn_round(trail[-1]):
            tails = [(*trail[start:], arc) for start in range(len(trail))]
            if not self.bans.intersection(tails):
                kept = next((tail for tail in tails if tail in self.openings), (arc,))
                moves.append((arc, self.turn_s(trail[-1], arc), self.nodes(arc)[-1], kept))
        return moves

    def turn_s(self, last, arc):
        turns = self.scenario.turns
        if arc == back(last):
            return turns.u_turn_s
        if self.street_ends(self.nodes(arc)[0]) < 3:
            return 0
        anticlockwise = math.degrees(cmath.phase(self._setting_off(arc) / -self._setting_off(back(last))))
        if abs(anticlockwise) <= 40:
            return 0
        return turns.kerbside_s if (anticlockwise > 0) == (self.side == "left") else turns.across_s

    def _setting_off(self, arc):
        (lat, lon), (lat2, lon2) = self.streets.by_id[arc.street].points[:: 1 if arc.forward else -1][:2]
        return complex((lon2 - lon) * math.cos(math.radians(lat)), lat2 - lat)

    def street_s(self, arc, stops=None):
        street, vehicle = self.streets.by_id[arc.street], self.vehicle
        kmh = min(street.speed_kmh, vehicle.max_kmh, math.inf if stops is None else vehicle.collect_kmh)
        return max(1, up(street.metres / (kmh / 3.6) + (stops or 0) * vehicle.stop_s))

    @cached_property
    def landfills(self):
        depot = dict(self.scenario.depot or {"lat": 0, "lon": 0})
        return list(
            zip(self.scenario.landfills or [Landfill(**depot)], self.junctions.landfills, strict=True)
        )

    @cached_property
    def usable(self):
        """The arcs on some walk from the depot by way of a landfill back to the depot."""
        depot, graph = self.junctions.depot, nx.DiGraph()
        start = (depot, (), "out")
        graph.add_nodes_from([start, "home"])
        waiting = [start]
        while waiting:
            junction, trail, leg = state = waiting.pop()
            after = [(end, kept, leg) for _, _, end, kept in self.moves(junction, trail)]
            if leg == "out" and junction in self.junctions.landfills:
                after.append((junction, (), "back"))
            waiting += [other for other in after if other not in graph]
            graph.add_edges_from((state, other) for other in after)
            if leg == "back" and junction == depot:
                graph.add_edge(state, "home")
        return {trail[-1] for _, trail, leg in nx.ancestors(graph, "home") if trail and leg == "out"}

    def modes(self, task):
        """The arcs on which, or at whose end, this class can do the task."""
        if task.street is None:
            return {arc for arc in self.usable if self.nodes(arc)[-1] == task.junction}
        proper = Arc(task.street, task.kerb == self.side)
        both = {arc for arc in (proper, back(proper)) if arc in self.usable and self.may_collect(arc)}
        return {proper} if task.kerb != "both" and proper in both else both


def fleet_rules(scenario, streets, junctions):
    classes = [vehicle for vehicle in scenario.vehicle_classes if vehicle.count != 0]
    return [Rules(scenario, streets, vehicle, junctions) for vehicle in classes]


def whole_tasks(fleet):
    """Every task, before the heavy ones are split."""
    scenario, streets = fleet[0].scenario, fleet[0].streets
    at_junctions = zip(scenario.junctions, fleet[0].junctions.waste, strict=True)
    tasks = [Task(waste.kg, waste.stops, junction=junction) for waste, junction in at_junctions]
    per_home = scenario.waste.kg_per_home
    if scenario.waste.total_kg:
        homes = sum(street.homes for street in streets.streets)
        per_home = (scenario.waste.total_kg - sum(task.kg for task in tasks)) / homes
    for street in streets.streets:
        zigzag = scenario.sides == "zigzag" or (scenario.sides == "by_road" and street.kind not in MAIN_ROADS)
        side_loaders = [rules for rules in fleet if rules.vehicle.loader == "side"]
        if any(rules.may_collect(Arc(street.id, way)) for rules in side_loaders for way in (True, False)):
            zigzag = False
        kerbs = {"both": street.homes} if zigzag else {"left": street.homes_left, "right": street.homes_right}
        tasks += [Task(homes * per_home, homes, street.id, kerb) for kerb, homes in kerbs.items() if homes]
    return tasks


def visits(task, fleet):
    payload = max((rules.vehicle.payload_kg for rules in fleet if rules.modes(task)), default=task.kg)
    count = math.ceil(round(task.kg / payload, 9))
    return [task._replace(kg=task.kg / count, stops=task.stops / count)] * count
