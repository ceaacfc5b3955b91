"""Work out where one vehicle class may drive, turn and collect."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from solver.model.errors import InputError
from solver.model.scenario import Turns, VehicleClass
from solver.model.streets import ROAD_KINDS
from solver.model.validation import suggest
from solver.routing.town.roads import RoadArrays, whole_seconds

#: Fits wherever anything fits. What it cannot reach is cut off, and not merely too tight.
SMALLEST = VehicleClass(name="The smallest truck", payload_kg=1, gross_t=1e-3, width_m=1e-3, height_m=1e-3)


def adjacency(vertices: int, tails: np.ndarray, heads: np.ndarray) -> csr_array:
    return csr_array((np.ones(len(tails)), (tails, heads)), shape=(vertices, vertices))


class Access:
    """The streets, arcs and turns that one vehicle class may use, whether or not it can get to them."""

    def __init__(self, roads: RoadArrays, vehicle: VehicleClass, turns: Turns) -> None:
        self.vehicle, self._roads = vehicle, roads
        size = np.array([vehicle.gross_t, vehicle.width_m, vehicle.height_m])
        #: [street]
        self.fits = np.asarray((size <= roads.limits).all(axis=1))
        allowed = self.fits & ~self._selected("no_drive") & self._allowed_by_edits("driven_by")
        self.collects = allowed & ~self._selected("no_collect") & self._allowed_by_edits("collected_by")
        if vehicle.collect_only:
            self.collects &= self._selected("collect_only")
        #: [arc]
        self.drives = roads.open & allowed.repeat(2)
        self.drive_s = np.maximum(whole_seconds(roads.seconds_at(vehicle.max_kmh)), 1).repeat(2)
        #: The bans that bind its weight, each as a sequence of arcs.
        self.bans = {
            tuple(roads.arc(arc) for arc in ban.arcs)
            for ban in roads.edited.streets.turn_bans
            if ban.over_t < vehicle.gross_t <= ban.up_to_t
            and all(arc.street in roads.number for arc in ban.arcs)
        }
        # Turning round twice on a street that a ban passes through must not wipe the ban out.
        self.bans |= {
            (*ban[: index + 1], ban[index] ^ 1, ban[index])
            for ban in self.bans
            for index in range(1, len(ban) - 1)
            if roads.open[ban[index] ^ 1]
        }
        #: [turn]: whether it may be made, bans via a way aside
        self.turns = self._legal_turns(size, turns)

    def main_network(self) -> np.ndarray:
        """[arc]: whether it is in the group of mutually reachable arcs that has the most homes."""
        roads, group = self._roads, self._components(self.turns)
        looped = np.zeros(len(group), bool)
        before, after = roads.before[self.turns], roads.after[self.turns]
        looped[before[group[before] == group[after]]] = True
        weight = (roads.homes.sum(axis=1) + 1e-3 * roads.metres + 1e-6).repeat(2)
        return looped & (group == np.bincount(group, weight * looped).argmax())

    def _components(self, turns: np.ndarray) -> np.ndarray:
        """[arc]: its strongly connected component, over these turns."""
        roads = self._roads
        links = adjacency(len(roads.arcs), roads.before[turns], roads.after[turns])
        return connected_components(links, connection="strong")[1]

    def _legal_turns(self, size: np.ndarray, rules: Turns) -> np.ndarray:
        roads = self._roads
        before, junction = roads.before, roads.head[roads.before]
        possible = self.drives[before] & self.drives[roads.after]
        banned = roads.turns_between([ban for ban in self.bans if len(ban) == 2])
        possible[banned[banned >= 0]] = False
        barriers = [node for node, limits in roads.edited.streets.barriers.items() if (size > limits).any()]
        pairs = [(roads.arc(one), roads.arc(other)) for one, other in roads.edited.allowed_turns]
        granted = np.isin(np.arange(len(before)), roads.turns_between(pairs))
        onward = possible & ~roads.u_turn & (granted | ~np.isin(roads.nodes, barriers)[junction])
        back = possible & roads.u_turn & ~roads.motorway[before // 2]

        # The numbered rules for U-turns in docs/model.md, in their order.
        needed = np.bincount(before[onward], minlength=len(roads.arcs))[before] == 0
        group = self._components(onward | (back & needed))
        needed |= group[before] != group[before ^ 1]
        if rules.u_turns == "junctions":
            needed |= roads.degree[junction] >= 3
        return onward | (back & (needed | granted))

    def _allowed_by_edits(self, key: str) -> np.ndarray:
        """[street]: False where an edit lists classes under `key`, and this one is not among them."""
        named = np.ones(len(self._roads.streets), bool)
        for street, row in self._roads.edits.items():
            if (names := getattr(row, key)) is not None:
                named[street] = self.vehicle is SMALLEST or self.vehicle.name in names
        return named

    def _selected(self, key: str) -> np.ndarray:
        """[street]: whether the class's list under `key` names it."""
        streets = self._roads.streets
        wanted = {word.strip().casefold(): word for word in getattr(self.vehicle, key)}
        if not wanted:
            return np.zeros(len(streets), bool)
        labels = [{s.id.casefold(), str(s.way), s.name.strip().casefold(), s.kind} - {""} for s in streets]
        for unknown in sorted(wanted.keys() - ROAD_KINDS - set().union(*labels)):
            names = sorted({street.name.casefold() for street in streets if street.name} | ROAD_KINDS)
            raise InputError(
                f'{self.vehicle.name}, {key}: no street, way or kind of road is called "{wanted[unknown]}". '
                f"{suggest(unknown, names)}".strip()
            )
        return np.array([not own.isdisjoint(wanted) for own in labels])
