"""A town's tasks as the problem that methods solve."""

from functools import cached_property

import numpy as np

from solver.model.pricing.rates import shift_cost
from solver.model.scenario import Preference, Scenario
from solver.model.streets import Streets
from solver.model.text.clock import parse_minutes
from solver.routing.overnight_loads import loaded_network, site_ends
from solver.routing.search_prices import SearchPricing
from solver.routing.tasks import Tasks
from solver.routing.town.roads import whole_seconds
from solver.routing.town.town import Town
from solver.routing.town.waste import grams
from solver.search.kernels.constants import NEVER, NO_LIMIT
from solver.search.problem import FleetPreference, MethodSettings, Problem, Vehicle
from solver.search.travel.network import TravelNetwork
from solver.search.travel.times import Travel


class ProblemBuilder:
    """Holds all that the problems for different shift lengths share, the travel times above all."""

    def __init__(self, scenario: Scenario, streets: Streets, tasks: Tasks | None = None) -> None:
        """`tasks` may come from a survey of the same town."""
        self.tasks = tasks or Tasks(Town(scenario, streets))
        self.town = town = self.tasks.town
        self.unload_s = np.array([round(60 * landfill.unload_min) for landfill in town.landfills])
        self.haul_s = np.array([landfill.haul_s for landfill in town.landfills])
        #: [task's mode]
        self.task_of, passage, allowed, self._reverse = self._list_modes()
        self.arc_of = town.turn_graph.arc[passage]
        along = np.array([task.street is not None for task in self.tasks.possible], bool)[self.task_of]
        self.along_street = along

        visit_s, closes = self.unload_s + 2 * self.haul_s, self._closes(scenario, scenario.reserve_s)
        own = [loaded_network(town, reach, visit_s, closes) for reach in town.fleet]
        networks: list[TravelNetwork] = []
        for network in own:
            if network not in networks:
                networks.append(network)
        ends, (entering, leaving) = town.turn_graph.end(passage), site_ends(town)
        entries = np.concatenate((np.where(along, passage, ends), entering))
        exits = np.concatenate((ends, leaving))
        self._travel = Travel(networks or [town.anything.network], entries, exits, len(entering))
        self._networks = [networks.index(network) for network in own]

        stops = np.array([task.stops for task in self.tasks.possible])[self.task_of]
        set_s = whole_seconds(self.tasks.set_seconds())[self.task_of]
        walk_s = whole_seconds(self.tasks.walk_seconds())[self.task_of]
        self._service = np.zeros((len(town.fleet), len(entries)), np.int32)
        self._passing = np.zeros_like(self._service)
        for number, reach in enumerate(town.fleet):
            vehicle = reach.access.vehicle
            moving = town.roads.seconds_at(min(vehicle.max_kmh, vehicle.collect_kmh))[self.arc_of // 2]
            seconds = np.where(set_s, set_s, whole_seconds(moving * along + stops * vehicle.stop_s) + walk_s)
            seconds = np.clip(seconds, reach.access.drive_s[self.arc_of] * along, NO_LIMIT)
            seconds[~allowed[:, number]] = NEVER
            self._service[number, : len(seconds) + len(visit_s)] = np.concatenate((seconds, visit_s))
            self._passing[number, : len(along)] = reach.access.drive_s[self.arc_of] * along

        quickest = np.full((len(town.fleet), len(self.tasks.possible)), NEVER)
        np.minimum.at(quickest.T, self.task_of, self._service[:, : len(along)].T)
        self._real_days = SearchPricing(self, np.where(quickest < NEVER, quickest, 0))

    def problem(self, scenario: Scenario, *, priced: bool = False) -> Problem:
        """`scenario` is the job's own, or differs from it in the length of the shift alone.

        If `priced`, the search is to aim at the least cost.
        """
        town, tasks, breaks = self.town, self.tasks.possible, scenario.break_steps
        overhead = scenario.depot_start_s + 2 * town.depot.haul_s + scenario.depot_end_s
        aboard = np.full(int(scenario.has_overnight_loads), NO_LIMIT)
        closes, days_vary = np.append(self._closes(scenario, scenario.reserve_s), aboard), None
        if priced or scenario.on_time_pct:
            real_limit = breaks.longest_work(scenario.limit_s) - overhead
            days_vary = self._real_days.varying(
                scenario, real_limit, np.append(self._closes(scenario, 0), aboard)
            )
        vehicles = [reach.access.vehicle for reach in town.fleet]
        return Problem(
            loads=np.array([task.grams for task in tasks], np.int64),
            first_mode=np.searchsorted(self.task_of, np.arange(len(tasks) + 1)),
            reverse=np.concatenate((self._reverse, len(self._reverse) + np.arange(len(closes) + 1))),
            service=self._service,
            passing=self._passing,
            vehicles=tuple(
                Vehicle(
                    grams(scenario.planned_payload_kg(row)),
                    network,
                    shift_cost(scenario, row),
                    scenario.days * (row.count or len(tasks)),
                )
                for row, network in zip(vehicles, self._networks, strict=True)
            ),
            travel=self._travel,
            limit=breaks.longest_work(scenario.planned_limit_s) - overhead,
            closes=closes,
            overhead=overhead,
            days=scenario.days,
            method_settings=self._terms(scenario, overhead),
            breaks=breaks,
            varying_days=days_vary,
            prices=self._real_days.prices(scenario) if priced else None,
        )

    def _closes(self, scenario: Scenario, reserve_s: int) -> np.ndarray:
        """[landfill]: the travel and service after which a visit must be over.

        The break puts an unloading back unless that starts before half of the shift. Shifts' lengths are not yet
        known, so each is taken to have the longest break that it may.
        """
        town, breaks = self.town, scenario.break_steps
        typed = [scenario.closes_after_s(landfill) for landfill in town.landfills]
        closing = np.array([np.inf if after is None else after - reserve_s for after in typed])
        longest = breaks.rests.index(int(breaks.after(breaks.longest_work(scenario.limit_s))))
        unbroken = breaks.most_work[0] // 2 - 1 + self.unload_s if not breaks.rests[0] else 0
        options = [np.maximum(closing - rest, np.minimum(closing, unbroken)) for rest in breaks.rests]
        if np.isfinite(closing).all() and not scenario.has_overnight_loads:
            # Where every landfill closes early, shifts can be kept short enough for a shorter break.
            home = self._ways_home + self.haul_s + town.depot.haul_s + scenario.depot_end_s
            shorter = (np.minimum(options[step], breaks.most_work[step] - home) for step in range(longest))
            options[longest] = max(options[longest], *shorter, key=np.sum) if longest else options[0]
        setting_out = scenario.depot_start_s + town.depot.haul_s
        return np.minimum(options[longest] - setting_out + self.haul_s, NO_LIMIT).astype(np.int64)

    @cached_property
    def _ways_home(self) -> np.ndarray:
        """[landfill]: the time from it to the depot, for the slowest class that has a way."""
        passages = self.town.turn_graph
        times = [r.network.times_to(passages.entering[-1])[passages.leaving[:-1]] for r in self.town.fleet]
        return np.max([np.zeros(len(self.haul_s)), *(np.where(one < NEVER, one, 0) for one in times)], axis=0)

    def _terms(self, scenario: Scenario, overhead: int) -> MethodSettings:
        names, even = [reach.access.vehicle.name for reach in self.town.fleet], scenario.even_days
        usual = even.target if even.rule == "target" else None
        rows = scenario.methods.preferences or [Preference(vehicle_class=name) for name in names]
        entries = (
            FleetPreference(
                names.index(row.vehicle_class),
                scenario.days * (len(self.tasks.possible) if row.count is None else row.count),
                scenario.break_steps.longest_work(60 * parse_minutes(target)) - overhead
                if (target := row.target or usual)
                else None,
            )
            for row in rows
            if row.vehicle_class in names
        )
        return MethodSettings(
            round(60 * scenario.grace_min),
            tuple(entries),
            min(
                round(60 * even.tolerance_min), (scenario.planned_limit_s - scenario.break_s - overhead) // 10
            ),
            min(site.fee_per_visit or 0 for site in self.town.landfills),
            even.min_load_pct / 100 * (even.rule == "load"),
        )

    def _list_modes(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """For each mode: its task, its passage, which classes may use it, and its reverse."""
        town = self.town
        usable = [reach.turn_graph.tolist() for reach in town.fleet]
        copies: dict[int, list[int]] = {}
        for passage in range(len(town.roads.arcs), town.turn_graph.count):
            copies.setdefault(int(town.turn_graph.arc[passage]), []).append(passage)
        modes = []
        allowed: list[list[bool]] = []
        for number, task in enumerate(self.tasks.possible):
            own, first_on = [], dict[int, int]()
            for arc in sorted({arc for arcs in task.arcs for arc in arcs}):
                for passage in (arc, *copies.get(arc, ())):
                    classes = [
                        arc in arcs and can[passage] for arcs, can in zip(task.arcs, usable, strict=True)
                    ]
                    if any(classes):
                        first_on.setdefault(arc, len(allowed))
                        own.append((passage, arc, len(allowed)))
                        allowed.append(classes)
            modes += [(number, passage, first_on.get(arc ^ 1, mode)) for passage, arc, mode in own]
        task_of, passages, reverse = np.array(modes, int).reshape(-1, 3).T
        return task_of, passages, np.array(allowed, bool).reshape(len(modes), len(usable)), reverse
