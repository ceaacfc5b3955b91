"""Draw a fleet's territories and day zones before it has routes, by multilevel graph partitioning.

Annealing routes cannot untangle shifts that are full, because every street that one gives up needs another in
return. Here whole groups of streets change shift, large ones first, and shifts' times are only estimated.
"""

from concurrent.futures import Executor
from functools import partial
from itertools import cycle
from typing import NamedTuple

import numpy as np

from solver.model.work import Watch
from solver.search.costs.expected_cost import CostTables
from solver.search.costs.typical_shift import typical_shifts
from solver.search.kernels import partition as kernel
from solver.search.kernels.constants import NONE
from solver.search.kernels.partition import LOAD, TASKS, WORK
from solver.search.problem import Problem
from solver.search.shaping.bisection import order_along_widest_axis, rotated
from solver.search.shaping.day_zones import DayZones
from solver.search.shaping.preferences import Evenness
from solver.search.shaping.task_times import task_sums
from solver.search.shaping.territory_costs import OTHER_DAY_FACTOR, TerritoryCosts
from solver.search.shaping.town_graph import CoarseLevel, TownGraph
from solver.search.solution import Fleet, Solution, served, shift_of_task
from solver.search.splitting import Splitter
from solver.search.travel.neighbours import nearest_tour

#: The coarsest level has at least so many groups for each shift.
_GROUPS_PER_SHIFT = 8
# Temperatures, as shares of a mean group's bonds. Each level cools in `_STEPS` steps.
_HOT_COARSEST = 0.35
_HOT = 0.12
_COLD = 0.02
_STEPS = 10
#: A shift that is one mean group longer than the others costs this share of such a group's bonds, at a level's end.
_UNEVEN_COST = 0.15
#: Breaking a limit by as much costs so many times more.
_BROKEN_FACTOR = 6
#: Shifts are drawn within this share of the allowed spread, either side of their mean.
_LEEWAY = 0.3
#: Trips are drawn up to this share of the payload, since streets do not divide evenly.
_FULLEST = 0.993
#: And shifts up to this share of the limit if their mean allows, since their times are only estimated.
_LONGEST = 0.975
#: A drawing cannot see what its borders cost the routes, so it keeps them short: bonds are so many times as strong.
_BOND_STRENGTH = 1.75
#: The moves are shared among several starts, as long as each gets so many for each task.
_MOVES_PER_TASK = 700
_MOST_STARTS = 8


class _Drawing(NamedTuple):
    owner: np.ndarray  # [task]: its shift, or NONE
    days: np.ndarray  # [shift]
    trips: np.ndarray  # [shift]
    cost: float


class TerritoryPartitioner:
    """Draws territories for so many shifts of each class, which between them must be able to serve every task."""

    def __init__(
        self, problem: Problem, graph: TownGraph, reference: Solution, counts: Fleet, evenness: Evenness
    ) -> None:
        """`reference` is any solution, from which the tasks' times and classes are learnt."""
        self._problem, self._graph, self._reference, self._evenness = problem, graph, reference, evenness
        self._sums = task_sums(problem, graph, reference)
        self._classes = np.repeat(np.arange(len(counts)), counts)
        self._tasks = np.flatnonzero(problem.servable)
        self._costs = TerritoryCosts(problem, graph, sum(counts), _BOND_STRENGTH * graph.neighbours.scale)

    def routes(self, moves: float, seed: int, pool: Executor, watch: Watch) -> Solution | None:
        """The best of several drawings, with a rough route through each territory. They may break limits.

        None if the tasks cannot be shared out so.
        """
        problem = self._problem
        # A small truck starts once with a share of the work by its payload, and once by its time.
        by_time = self._first_classes(np.ones(len(problem.vehicles)))
        by_load = self._first_classes(problem.payloads)
        if by_time is None or by_load is None:
            return None
        starts = int(np.clip(moves / _MOVES_PER_TASK / len(self._tasks), 1, _MOST_STARTS))
        if starts > 1:  # as many by time as by load
            starts -= starts % 2
        rngs = np.random.default_rng(seed).spawn(starts)
        levels = [self._restricted(level) for level in self._graph.levels]
        draw = partial(self._draw, levels, moves / starts, watch)
        drawn = min(pool.map(draw, rngs, cycle((by_time, by_load))), key=lambda one: one.cost)
        shifts = []
        for number, vehicle in enumerate(self._classes.tolist()):
            tour = nearest_tour(problem, vehicle, np.flatnonzero(drawn.owner == number))
            # Where landfills or one-way streets split the town, some tasks cannot share a shift.
            if (shift := Splitter(problem, vehicle, tour).as_one_shift(int(drawn.trips[number]))) is None:
                return None
            shifts.append(shift._replace(day=int(drawn.days[number])))
        return tuple(shifts) if len(served(problem, shifts)) == len(self._tasks) else None

    def _first_classes(self, sizes: np.ndarray) -> np.ndarray | None:
        """[task to be served]: its class, as in the reference where that leaves enough for every class's shifts.

        `sizes` say how much a shift of each class should have, against the others.
        """
        problem, tasks, payloads = self._problem, self._tasks, self._problem.payloads
        counts = np.bincount(self._classes, minlength=len(problem.vehicles))
        able = problem.can_serve[:, tasks] & (counts > 0)[:, None]
        if not able.any(axis=0).all():
            return None
        shift_classes = np.array([*(shift.vehicle for shift in self._reference), 0])
        classes = shift_classes[shift_of_task(problem, self._reference)[tasks]]
        roomiest = (able.T * counts * payloads).argmax(axis=1)
        classes = np.where(able[classes, np.arange(len(tasks))], classes, roomiest)
        places = self._graph.places[tasks]
        for vehicle in np.flatnonzero(counts):
            fair = int(0.7 * len(tasks) * counts[vehicle] * sizes[vehicle] / (counts @ sizes))
            fair = max(fair, counts[vehicle])
            while (own := classes == vehicle).sum() < fair:
                # A class with too little takes what is nearest to its own, or to the work that suits its size best.
                spare = np.bincount(classes, minlength=len(counts)) - counts
                if not len(free := np.flatnonzero(able[vehicle] & ~own & (spare[classes] > 0))):
                    break
                weight = problem.loads[tasks[free]] / (1 + self._sums[vehicle, tasks[free], WORK])
                is_large = payloads[vehicle] > payloads[classes[free]].mean()
                suited = weight.argmax() if is_large else weight.argmin()
                middle = np.median(places[own], axis=0) if own.any() else places[free[suited]]
                nearest = free[np.argsort(np.hypot(*(places[free] - middle).T), kind="stable")]
                classes[nearest[: min(fair - own.sum(), spare[classes[free]].min())]] = vehicle
        return classes if (np.bincount(classes, minlength=len(counts)) >= counts).all() else None

    def _restricted(self, level: CoarseLevel) -> CoarseLevel:
        """The level with only the tasks that are to be served."""
        kept, group = np.unique(level.group[self._tasks], return_inverse=True)
        bonds = level.bonds if len(kept) == level.bonds.shape[0] else level.bonds[kept][:, kept]
        return CoarseLevel(group, bonds)

    def _draw(
        self,
        levels: list[CoarseLevel],
        moves: float,
        watch: Watch,
        rng: np.random.Generator,
        classes: np.ndarray,
    ) -> _Drawing:
        """One start: bisect, and then anneal on each level from the coarsest to single tasks."""
        problem, shifts = self._problem, len(self._classes)
        levels = [levels[0], *(one for one in levels[1:] if one.bonds.shape[0] >= _GROUPS_PER_SHIFT * shifts)]
        owner = self._bisected(classes, rng.uniform(0, np.pi))
        days = np.zeros(shifts, np.int64)
        if problem.days > 1:
            zones = DayZones(problem.days, self._classes, self._graph.places[self._tasks], owner)
            days = zones.best(directions=4)
        hot = _HOT_COARSEST
        for level in reversed(levels):
            groups = self._groups(level)
            first = owner[np.unique(level.group, return_index=True)[1]]
            able = np.isfinite(groups.sums[self._classes[first], np.arange(len(first)), WORK]).all()
            if able and len(np.unique(first)) == shifts:  # else the groups are too coarse for this start
                territories = self._territories(groups, first, days, int(rng.integers(1 << 62)))
                self._anneal(groups, territories, hot, moves / len(levels), watch)
                owner, hot = territories.owner[level.group], _HOT
        heads = np.repeat(owner, np.diff(groups.first))
        tails = owner[groups.others]
        factors = np.where(days[heads] == days[tails], 1, OTHER_DAY_FACTOR)
        cut = groups.bonds @ np.where(heads == tails, 0, factors) / 2
        whole, results = np.full(problem.tasks, NONE), territories.results[:shifts]
        whole[self._tasks] = owner
        return _Drawing(whole, days, results[:, kernel.TRIPS], float(cut + results[:, kernel.COST].sum()))

    def _bisected(self, classes: np.ndarray, angle: float) -> np.ndarray:
        """[task to be served]: each class's work cut in two again and again, first into days and then into shifts."""
        places, owner = rotated(self._graph.places[self._tasks], angle), np.zeros(len(classes), np.int64)
        work = self._sums[classes, self._tasks, WORK]

        def halve(tasks: np.ndarray, days: list[np.ndarray]) -> None:
            days = days if len(days) > 1 else np.array_split(days[0], min(len(days[0]), 2))
            if len(days) == 1:
                owner[tasks] = days[0][0]
                return
            early, late = days[: len(days) // 2], days[len(days) // 2 :]
            ones, others = (sum(map(len, half)) for half in (early, late))
            tasks = tasks[order_along_widest_axis(places[tasks])]
            done = np.cumsum(work[tasks])
            cut = np.clip(np.searchsorted(done, done[-1] * ones / (ones + others)), ones, len(tasks) - others)
            halve(tasks[:cut], early)
            halve(tasks[cut:], late)

        for vehicle in np.unique(self._classes):
            own = np.flatnonzero(self._classes == vehicle)
            halve(np.flatnonzero(classes == vehicle), np.array_split(own, min(self._problem.days, len(own))))
        return owner

    def _groups(self, level: CoarseLevel) -> kernel.TaskGroups:
        sums = [[np.bincount(level.group, column) for column in own[self._tasks].T] for own in self._sums]
        bonds = level.bonds
        return kernel.TaskGroups(
            bonds.indptr.astype(np.int32),
            bonds.indices.astype(np.int32),
            self._costs.bond * bonds.data.astype(float),
            np.ascontiguousarray(np.transpose(sums, (0, 2, 1))),
        )

    def _territories(
        self, groups: kernel.TaskGroups, owner: np.ndarray, days: np.ndarray, seed: int
    ) -> kernel.Territories:
        problem, classes, typical = self._problem, self._classes, typical_shifts(self._problem)
        sums = np.zeros((len(classes) + 2, kernel.SUM_COLUMNS))
        np.add.at(sums, owner, groups.sums[classes[owner], np.arange(len(owner))])
        own = sums[:-2]
        times = own[:, WORK] + (own[:, kernel.SETTING_OUT] + own[:, kernel.PER_TRIP]) / own[:, TASKS]
        costs = CostTables(problem, classes, times).with_bands()
        vehicles, settings = np.zeros(len(typical), kernel.VEHICLE_CLASS), np.zeros(1, kernel.SETTINGS)
        vehicles["payload"] = _FULLEST * problem.payloads
        vehicles["extra_trip"] = costs.extra_trip
        vehicles["reserve"] = [shift.reserve for shift in typical]
        vehicles["columns_per_gram"] = [0.5**shift.space_bits for shift in typical]
        settings["random"], settings["other_day_factor"] = seed, OTHER_DAY_FACTOR
        settings["columns_per_second"] = 0.5**costs.time_bits
        wanted = self._evenness
        width = wanted.spread or (wanted.target[1] - wanted.target[0] if wanted.target else np.inf)
        vehicles["leeway"] = _LEEWAY * width
        settings["spread_weight"] = self._costs.per_metre / self._costs.radius / 2
        return kernel.Territories(
            owner.astype(np.int64), classes, days, sums, np.zeros((len(sums), 4)), vehicles, costs.lengths,
            np.array([shift.extra_trips for shift in typical]), np.array([shift.delay for shift in typical]), settings,
        )  # fmt: skip

    def _anneal(
        self, groups: kernel.TaskGroups, state: kernel.Territories, hot: float, moves: float, watch: Watch
    ) -> None:
        settings, vehicles, classes, wanted = state.settings[0], state.vehicles, self._classes, self._evenness
        sums, results = state.sums[:-2], state.results[:-2]  # views, without the kernel's scratch rows
        shifts = np.maximum(np.bincount(classes, minlength=len(vehicles)), 1)
        size = sums[:, WORK].sum() / len(state.owner)
        bonds = max(groups.bonds.sum() / len(state.owner), 0.05 * size)
        vehicles["limit"] = limit = self._problem.longest_shift
        kernel.anneal_territories(groups, state, 0)  # with no moves, this only prices the shifts
        for share in np.linspace(0, 1, _STEPS):
            settings["temperature"] = bonds * hot * (_COLD / hot) ** share
            strength = _UNEVEN_COST * bonds / max(size, 1) ** 2 * 0.4 ** (1 - share)
            settings["uneven_weight"] = strength if wanted.spread or wanted.target else 0
            settings["broken_weight"] = _BROKEN_FACTOR * strength
            vehicles["target_time"] = np.bincount(classes, results[:, kernel.TIME], len(shifts)) / shifts
            vehicles["limit"] = np.clip(results[:, kernel.BAD_DAY].mean(), _LONGEST * limit, limit)
            loads = np.bincount(classes, sums[:, LOAD], len(shifts)) / shifts
            vehicles["least_load"] = (wanted.least_load or 0) * loads
            kernel.anneal_territories(groups, state, 0 if watch.cancelled else int(moves / _STEPS) + 1)
