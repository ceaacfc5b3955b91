"""List a town's collection tasks, the arcs that each class may do them from, and why some cannot be done."""

import math
from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from solver.model.errors import InputError
from solver.model.plan import Cause, Kerb, Stand, Unserved
from solver.model.streets import MAIN_ROADS
from solver.routing.town.stands import distance_note
from solver.routing.town.town import Town
from solver.routing.town.waste import grams

MOST_TASKS = 300_000
_NO_TRUCKS: tuple[Cause, str] = ("fleet", "There are no trucks: every vehicle class has a count of 0.")


class Task(NamedTuple):
    """One thing to collect: a side of a street, both sides, a container, or waste that is carried to a junction."""

    street: int | None  # None for the waste at a point
    kerb: Kerb | None
    waste: int | None  # its index in the town's `stops`
    grams: int
    stops: float
    arcs: tuple[tuple[int, ...], ...]  # [vehicle class]: those that it may do the task from
    carried: int | None = None  # the street whose waste is carried by hand to the junction
    stand: Stand | None = None  # of a container beside a street

    @property
    def origin(self) -> int | None:
        """The street that the waste comes from."""
        return self.carried if self.street is None else self.street


class Tasks:
    """A town's tasks: the `possible` ones, split where they exceed every payload, and the `impossible` ones."""

    def __init__(self, town: Town) -> None:
        self.town = town
        self.possible: list[Task] = []
        self.impossible: list[Unserved] = []
        self.notes: list[str] = []
        payloads = [grams(town.scenario.planned_payload_kg(vehicle)) for vehicle in town.vehicles]
        heavy = []
        for task in (*self._along_streets(), *self._at_points(), *self._carried()):
            largest = max(compress(payloads, task.arcs), default=0)
            if not largest:
                self.impossible.append(self.unserved(task, *self._obstacle(task)))
            elif task.grams <= largest:
                self.possible.append(task)
            else:
                heavy.append(task)
                self._split(task, math.ceil(task.grams / largest))
        if heavy:
            heaviest = max(heavy, key=lambda task: task.grams)
            others = f", and so do {len(heavy) - 1:,} more" if len(heavy) > 1 else ""
            self.notes.append(
                f"{self.name(heaviest) or 'An unnamed street'} holds more waste than the payload of "
                f"any truck that can reach it{others}. Such waste is split into several visits."
            )
        self.notes += distance_note((self.name(task), task.stand) for task in self.possible if task.stand)

    def name(self, task: Task) -> str:
        if task.origin is not None:
            return self.town.roads.streets[task.origin].name
        return self.town.scenario.junctions[task.waste or 0].name

    def unserved(self, task: Task, cause: Cause, reason: str) -> Unserved:
        town, item = self.town, (task.grams / 1000, cause, reason, self.name(task))
        if task.origin is None:
            return Unserved(*item, junction=int(town.roads.nodes[town.stops[task.waste]]), stand=task.stand)
        street = town.roads.streets[task.origin]
        return Unserved(*item, street.id, street.way, task.kerb or "both")

    def fixed_seconds(self) -> np.ndarray:
        """[task]: its share of the collecting time that an edit sets for its street; 0 if none does."""
        roads = self.town.roads
        homes = roads.homes.sum(axis=1)
        per_stop = (roads.collect_s / np.where(homes > 0, homes, 1)).tolist()
        return np.array([0 if t.origin is None else t.stops * per_stop[t.origin] for t in self.possible])

    def walk_seconds(self) -> np.ndarray:
        """[task]: its share of the walking, if it is carried by hand."""
        town, seconds = self.town, np.zeros(len(self.possible))
        for number, task in enumerate(self.possible):
            if task.carried is not None and task.waste is not None:
                homes = town.roads.streets[task.carried].homes
                seconds[number] = town.carried[task.waste].seconds * task.stops / homes
        return seconds

    def _along_streets(self) -> list[Task]:
        town, roads, sides = self.town, self.town.roads, self.town.scenario.sides
        zigzag = np.array(
            [sides == "zigzag" or (sides == "by_road" and s.kind not in MAIN_ROADS) for s in roads.streets]
        )
        for street, row in roads.edits.items():
            if row.sides:
                zigzag[street] = row.sides == "zigzag"
        for reach in town.fleet:
            if reach.vehicle.loader == "side":
                zigzag &= ~reach.access.collects
        usable = [(reach.working_arcs & reach.access.collects.repeat(2)).tolist() for reach in town.fleet]
        tasks = []
        for street in np.flatnonzero(roads.homes.any(axis=1) & ~roads.by_hand).tolist():
            weights, homes = town.grams[street].tolist(), roads.homes[street].tolist()
            kerbs: tuple[Kerb, ...] = ("left", "right")
            if zigzag[street]:
                kerbs, weights, homes = ("both",), [sum(weights)], [sum(homes)]
            for kerb, weight, stops in zip(kerbs, weights, homes, strict=True):
                if stops:
                    arcs = tuple(self._arcs_beside(street, kerb, can) for can in usable)
                    tasks.append(Task(street, kerb, None, weight, stops, arcs))
        return tasks

    def _arcs_beside(self, street: int, kerb: Kerb, usable: Sequence[bool]) -> tuple[int, ...]:
        """The arc that has the kerb on its near side, or failing that the other. `usable` is by arc."""
        if kerb == "both":
            return tuple(arc for arc in (2 * street, 2 * street + 1) if usable[arc])
        own = self.town.kerbside_arc(street, kerb)
        return next(((arc,) for arc in (own, own ^ 1) if usable[arc]), ())

    def _at_points(self) -> list[Task]:
        town, tasks = self.town, []
        usable = [reach.working_arcs.tolist() for reach in town.fleet if town.stands]
        for number, waste in town.scenario.junctions_to_collect().items():
            if (stand := town.stands.get(number)) is None:
                arcs = self._arcs_into(number)
            elif stand.away_m > town.scenario.container_reach_m:
                arcs = ((),) * len(town.fleet)
            else:
                street = town.roads.number[stand.street]
                arcs = tuple(self._arcs_beside(street, stand.kerb, can) for can in usable)
            kerb = stand.kerb if stand else None
            tasks.append(Task(None, kerb, number, grams(waste.kg), waste.stops, arcs, stand=stand))
        return tasks

    def _carried(self) -> list[Task]:
        town, tasks = self.town, []
        stop_of = {carry.street: stop for stop, carry in town.carried.items()}
        for street in np.flatnonzero(town.roads.by_hand).tolist():
            stop, homes = stop_of.get(street), town.roads.streets[street].homes
            arcs = ((),) * len(town.fleet) if stop is None else self._arcs_into(stop)
            tasks.append(Task(None, None, stop, int(town.grams[street].sum()), homes, arcs, street))
        return tasks

    def _arcs_into(self, stop: int) -> tuple[tuple[int, ...], ...]:
        town = self.town
        entering = np.flatnonzero(town.roads.head == town.stops[stop])
        return tuple(tuple(entering[reach.working_arcs[entering]].tolist()) for reach in town.fleet)

    def _split(self, task: Task, visits: int) -> None:
        if len(self.possible) + visits > MOST_TASKS:
            raise InputError(
                f"The trucks are so small for this much waste that it takes more than {MOST_TASKS:,} visits. "
                "Check that payloads and waste are in kilograms."
            )
        share, extra = divmod(task.grams, visits)
        self.possible += [
            task._replace(grams=share + (n < extra), stops=task.stops / visits) for n in range(visits)
        ]

    def _obstacle(self, task: Task) -> tuple[Cause, str]:
        """Why no truck can do the task."""
        if task.stand is None:
            return self._obstacle_on(task.street, task)
        roads, away_m = self.town.roads, task.stand.away_m
        street = roads.number[task.stand.street]
        name = roads.streets[street].name
        if away_m > (reach_m := self.town.scenario.container_reach_m):
            away = f"{away_m:,.0f} m" if away_m < 1000 else f"{away_m / 1000:,.1f} km"
            return "cut_off", (
                f"It stands {away} from the nearest street{f' ({name})' if name else ''}, and a container may "
                f"stand {reach_m:g} m away at most. Check its position, or use a map that reaches it."
            )
        cause, reason = self._obstacle_on(street, task)
        own = name or "an unnamed street"
        if reason.startswith("It is "):
            return cause, f"It stands on {own}, which is {reason.removeprefix('It is ')}"
        return cause, f"It stands on {own}. {reason}"

    def _obstacle_on(self, street: int | None, task: Task) -> tuple[Cause, str]:
        town = self.town
        if task.carried is not None:
            reason = "It is carried by hand, but no street leads from it to one that a truck can use."
            return ("cut_off", reason) if town.fleet else _NO_TRUCKS
        if street is None:
            arcs = np.flatnonzero(town.roads.head == town.stops[task.waste])
        else:
            arcs = np.array([2 * street, 2 * street + 1])
        if street is not None and (closed := town.roads.streets[street].closed):
            return "cut_off", f"It is closed to trucks: {closed}."
        arriving = [reach for reach in town.fleet if reach.arcs[arcs].any()]
        if not arriving and not town.smallest_reach.arcs[arcs].any():
            return "cut_off", (
                "It is cut off: no legal way leads there from the depot and back. "
                "One-ways, barriers, private roads or the edge of the map are in the way."
            )
        if not town.fleet:
            return _NO_TRUCKS
        if street is not None and not any(reach.access.fits[street] for reach in town.fleet):
            limits = zip(town.roads.limits[street], ("t", "m wide", "m high"), strict=True)
            listed = ", ".join(f"{limit:g} {unit}" for limit, unit in limits if limit < np.inf)
            return "no_class", f"Every truck is too large for its limit of {listed}."
        if task.street is not None and not any(r.access.collects[street] for r in arriving or town.fleet):
            return "no_class", "No vehicle class that can get there is allowed to collect it."
        if not arriving:
            reason = "Every way there is too tight for the trucks, or is one that they may not drive."
            return "no_class", reason
        return "no_class", "No truck that can collect it has a legal way to a landfill that accepts it."
