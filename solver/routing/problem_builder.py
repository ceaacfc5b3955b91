"""Build the search's `Problem` from a town's tasks: the ways to serve each (modes), times and limits."""

from functools import cached_property

import numpy as np

from solver.model.pricing.rates import shift_cost
from solver.model.scenario import Preference, Scenario
from solver.model.streets import Streets
from solver.model.text.clock import parse_minutes
from solver.routing.overnight_loads import loaded_network, site_vertices
from solver.routing.search_prices import SearchPricing
from solver.routing.tasks import Task, Tasks
from solver.routing.town.roads import whole_seconds
from solver.routing.town.town import Town
from solver.routing.town.waste import grams
from solver.search.kernels.constants import NEVER, NO_LIMIT
from solver.search.problem import FleetPreference, MethodSettings, Problem, Vehicle
from solver.search.travel.times import Travel


class ProblemBuilder:
    """Builds the problems of one town for any shift length, from parts that they share: above all the travel times."""

    def __init__(self, scenario: Scenario, streets: Streets, tasks: Tasks | None = None) -> None:
        """`tasks` may come from a survey of the same town."""
        self.tasks = tasks or Tasks(Town(scenario, streets))
        self.town = town = self.tasks.town
        self.unload_s = np.array([round(60 * landfill.unload_min) for landfill in town.landfills])
        self.haul_s = np.array([landfill.haul_s for landfill in town.landfills])
        #: [landfill]: a whole visit, with the haul there and back
        self.visit_s = self.unload_s + 2 * self.haul_s
        #: `task_of`, `arc_of` and `along_street` are by mode, for the tasks' modes alone.
        self.task_of, state, allowed, self._reverse = self._list_modes()
        self.arc_of = town.turn_graph.arc[state]
        on_a_street = [task.street is not None for task in self.tasks.possible]
        self.along_street = along = np.array(on_a_street, bool)[self.task_of]

        closes = self._closes(scenario, scenario.reserve_s)
        own = [loaded_network(town, reach, self.visit_s, closes) for reach in town.fleet]
        networks = [network for number, network in enumerate(own) if network not in own[:number]]
        ends, (entering, leaving) = town.turn_graph.end(state), site_vertices(town)
        entries = np.concatenate((np.where(along, state, ends), entering))
        exits = np.concatenate((ends, leaving))
        self.travel = Travel(networks or [town.smallest_reach.network], entries, exits, len(entering))
        self._networks = [networks.index(network) for network in own]

        stops = np.array([task.stops for task in self.tasks.possible])[self.task_of]
        fixed_s = whole_seconds(self.tasks.fixed_seconds())[self.task_of]
        walk_s = whole_seconds(self.tasks.walk_seconds())[self.task_of]
        self._service = np.zeros((len(town.fleet), len(entries)), np.int32)
        self._passing = np.zeros_like(self._service)
        for number, reach in enumerate(town.fleet):
            vehicle, drive_s = reach.vehicle, reach.access.drive_s[self.arc_of] * along
            moving = town.roads.seconds_at(min(vehicle.max_kmh, vehicle.collect_kmh))[self.arc_of // 2]
            estimate_s = whole_seconds(moving * along + stops * vehicle.stop_s) + walk_s
            seconds = np.clip(np.where(fixed_s, fixed_s, estimate_s), drive_s, NO_LIMIT)
            seconds[~allowed[:, number]] = NEVER
            self._service[number, : len(along) + len(self.visit_s)] = np.append(seconds, self.visit_s)
            self._passing[number, : len(along)] = drive_s

        quickest = np.full((len(town.fleet), len(self.tasks.possible)), NEVER)
        np.minimum.at(quickest.T, self.task_of, self._service[:, : len(along)].T)
        self._pricing = SearchPricing(self, np.where(quickest < NEVER, quickest, 0))

    def task_at(self, mode: int) -> Task:
        """The task that a mode serves."""
        return self.tasks.possible[self.task_of[mode]]

    def problem(self, scenario: Scenario, *, priced: bool = False) -> Problem:
        """The problem for a scenario that differs from the builder's only in shift, start, days and counts above 0.

        If `priced`, the search is to aim at the least cost.
        """
        town, tasks, breaks = self.town, self.tasks.possible, scenario.break_steps
        overhead = scenario.depot_start_s + 2 * town.depot.haul_s + scenario.depot_end_s
        overnight = np.full(int(scenario.has_overnight_loads), NO_LIMIT)
        closes, varying_days = np.append(self._closes(scenario, scenario.reserve_s), overnight), None
        if priced or scenario.on_time_pct:
            real_limit = breaks.longest_work(scenario.limit_s) - overhead
            real_closes = np.append(self._closes(scenario, 0), overnight)
            varying_days = self._pricing.varying_days(scenario, real_limit, real_closes)
        counts = [row.count for row in scenario.vehicle_classes if row.count != 0]
        vehicles = []
        for row, network, count in zip(town.vehicles, self._networks, counts, strict=True):
            payload, most = grams(scenario.planned_payload_kg(row)), scenario.days * (count or len(tasks))
            vehicles.append(Vehicle(payload, network, shift_cost(scenario, row), most))
        return Problem(
            loads=np.array([task.grams for task in tasks], np.int64),
            first_mode=np.searchsorted(self.task_of, np.arange(len(tasks) + 1)),
            reverse=np.concatenate((self._reverse, len(self._reverse) + np.arange(len(closes) + 1))),
            service=self._service,
            passing=self._passing,
            vehicles=tuple(vehicles),
            travel=self.travel,
            limit=breaks.longest_work(scenario.planned_limit_s) - overhead,
            closes=closes,
            overhead=overhead,
            days=scenario.days,
            method_settings=self._method_settings(scenario, overhead),
            breaks=breaks,
            varying_days=varying_days,
            prices=self._pricing.prices(scenario) if priced else None,
        )

    def _closes(self, scenario: Scenario, reserve_s: int) -> np.ndarray:
        """[landfill]: the travel and service after which a visit must be over.

        The break delays an unloading unless that starts before half of the shift. Shifts' lengths are not yet
        known, so each is taken to have the longest break that it may.
        """
        town, breaks = self.town, scenario.break_steps
        closes_after = [scenario.closes_after_s(landfill) for landfill in town.landfills]
        closing = np.array([np.inf if after is None else after - reserve_s for after in closes_after])
        longest = breaks.rests.index(int(breaks.after(breaks.longest_work(scenario.limit_s))))
        unbroken = breaks.most_work[0] // 2 - 1 + self.unload_s if not breaks.rests[0] else 0
        options = [np.maximum(closing - rest, np.minimum(closing, unbroken)) for rest in breaks.rests]
        if np.isfinite(closing).all() and not scenario.has_overnight_loads:
            # Where every landfill closes early, shifts can be kept short enough for a shorter break.
            home = self._homeward_s + self.haul_s + town.depot.haul_s + scenario.depot_end_s
            shorter = (np.minimum(options[step], breaks.most_work[step] - home) for step in range(longest))
            options[longest] = max(options[longest], *shorter, key=np.sum) if longest else options[0]
        setting_out = scenario.depot_start_s + town.depot.haul_s
        return np.minimum(options[longest] - setting_out + self.haul_s, NO_LIMIT).astype(np.int64)

    @cached_property
    def _homeward_s(self) -> np.ndarray:
        """[landfill]: the time from it to the depot, for the slowest class that has a way."""
        graph = self.town.turn_graph
        times = [r.network.times_to(graph.entering[-1])[graph.leaving[:-1]] for r in self.town.fleet]
        return np.max([np.zeros(len(self.haul_s)), *(np.where(one < NEVER, one, 0) for one in times)], axis=0)

    def _method_settings(self, scenario: Scenario, overhead: int) -> MethodSettings:
        names, even = self.town.class_names, scenario.even_days
        usual_target = even.target if even.rule == "target" else None
        preferences = []
        for row in scenario.methods.preferences or [Preference(vehicle_class=name) for name in names]:
            if row.vehicle_class in names:
                most = scenario.days * (len(self.tasks.possible) if row.count is None else row.count)
                target, target_s = row.target or usual_target, None
                if target:
                    target_s = scenario.break_steps.longest_work(60 * parse_minutes(target)) - overhead
                preferences.append(FleetPreference(names.index(row.vehicle_class), most, target_s))
        working_s = scenario.planned_limit_s - scenario.break_s - overhead
        return MethodSettings(
            round(60 * scenario.grace_min),
            tuple(preferences),
            min(round(60 * even.tolerance_min), working_s // 10),
            min(site.fee_per_visit or 0 for site in self.town.landfills),
            even.min_load_pct / 100 if even.rule == "load" else 0.0,
        )

    def _list_modes(self) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """For each mode: its task, its state in the turn graph, which classes may use it, and its reverse."""
        town = self.town
        usable = [reach.states.tolist() for reach in town.fleet]
        copies: dict[int, list[int]] = {}
        for state in range(len(town.roads.arcs), town.turn_graph.count):
            copies.setdefault(int(town.turn_graph.arc[state]), []).append(state)
        modes = []
        allowed: list[list[bool]] = []
        for number, task in enumerate(self.tasks.possible):
            own, first_on = [], dict[int, int]()
            for arc in sorted({arc for arcs in task.arcs for arc in arcs}):
                for state in (arc, *copies.get(arc, ())):
                    classes = [arc in arcs and usable[row][state] for row, arcs in enumerate(task.arcs)]
                    if any(classes):
                        first_on.setdefault(arc, len(allowed))
                        own.append((state, arc, len(allowed)))
                        allowed.append(classes)
            modes += [(number, state, first_on.get(arc ^ 1, mode)) for state, arc, mode in own]
        task_of, states, reverse = np.array(modes, int).reshape(-1, 3).T
        return task_of, states, np.array(allowed, bool).reshape(len(modes), len(usable)), reverse
