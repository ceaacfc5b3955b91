"""Anneal one fleet's routes into tidy territories and even days, for the least money or the fewest hours."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.model.work import Budget, Progress, Watch
from solver.search.costs.expected_cost import CostTables
from solver.search.effort import EffortMeter
from solver.search.feasibility_repair import FeasibilityRepair
from solver.search.kernels.constants import NO_LIMIT
from solver.search.problem import Problem
from solver.search.shaping.evenness import SHORTFALL_COST, EvennessRule
from solver.search.shaping.preferences import ShapePreferences
from solver.search.shaping.territory_costs import OTHER_DAY_FACTOR, TerritoryCosts
from solver.search.shaping.town_graph import BorderShares, TownGraph
from solver.search.soft_costs import SoftCosts
from solver.search.solution import Solution, fleet_of, is_feasible, remeasure, remeasure_all, within_payload
from solver.search.splitting import Splitter

SHAPING = "Tidying territories and evening out days"
#: What a second too many costs, at first and at most.
_FORCE, _MOST_FORCE = 1.5, 6
#: What days that are as even as is wanted are worth, beside the seconds by which they gain: a share of all hours.
_MET = 0.03
#: The heat of the last stage, which presses the shifts into their limits, against the usual.
_FITTING_HEAT = 0.3
_FOCUS = 16
#: With fewer tasks than this it is hotter, since each of their moves is a large one.
_FEW = 150
#: A limit that has not held by this share of the last stage is given up for the next.
_PATIENCE = 0.75
#: Shares of the mean shift: what looser territories may gain, and the slack below which a limit is tight.
_MOST_GAINED, _TIGHT = 0.018, 0.01
#: Territories are tangled beyond these borders at the usual tidiness, unless they were drawn with nearly as many.
_TANGLED, TANGLE_RATIO = BorderShares(0.148, 0.039), 1.3
#: With fewer streets a shift than this, there are no territories to speak of.
_LEAST_STREETS = 25
#: Beyond this share of the borders that are allowed, bonds get firmer, up to so many times the usual.
_FIRMER_FROM, _MOST_BOND_STRENGTH = 0.9, 8
#: To gain hours they are so many times the usual.
_LOOSE = 0.3


class _Stage(NamedTuple):
    """Annealing in which limits on time are not yet firm."""

    share: float  # of the effort
    heat: float  # against the usual
    late: tuple[float, float]  # what a second too late costs, at first and at last
    below: float = 0  # if given, a shift counts as late from this share below the mean
    focus: int = 0  # as `Shape.focus_draws`


#: Rough routes are shortened. For a tight limit, hours are then gained with looser bonds, and the shifts levelled.
_SHORTENING = _Stage(0.3, 0.8, (0.15, 0.15))
_GAINING = _Stage(0.35, 1.2, (0.5, 1.5), 0.02)
_LEVELLING = _Stage(0.2, 0.8, (2, 12), 0.003, 12)


class ShapedRoutes(NamedTuple):
    solution: Solution
    limit: int  # the first of the problems that it fits
    tangled: bool


class ShapingResult(NamedTuple):
    found: list[ShapedRoutes]  # the best for each limit
    closest: Solution  # the state with the shortest shifts, which may break limits
    used: float  # the share of its budget
    pressed: bool  # whether `closest` was made as short as tidiness allows


def allowed_borders(
    wishes: ShapePreferences, graph: TownGraph, shifts: int, drawn: BorderShares | None
) -> BorderShares:
    """Beyond which territories are tangled. `drawn` are those of a fresh drawing with as many shifts, if any."""
    if not wishes.tidiness or graph.streets < _LEAST_STREETS * shifts:
        return BorderShares(1, 1)
    looser = 1 / min(wishes.tidiness, 1) ** 0.5
    pairs = zip(_TANGLED, drawn or (0, 0), strict=True)
    return BorderShares(*(looser * max(usual, TANGLE_RATIO * own) for usual, own in pairs))


def mean_bad_day_time(solution: Solution) -> float:
    """The mean of the shifts' times with their reserves, in the vehicle class where it is longest."""
    classes, needed = np.array([(one.vehicle, one.time + max(one.reserve, 0)) for one in solution]).T
    return max(float(needed[classes == vehicle].mean()) for vehicle in np.unique(classes))


class Shaper:
    """`problems` differ in their limits alone, which rise. The search aims at the first that is within reach."""

    def __init__(
        self,
        problems: Sequence[Problem],
        wishes: ShapePreferences,
        graph: TownGraph,
        start: Solution,
        allowed: BorderShares,
    ) -> None:
        self._problems, self._graph, self._start, self._allowed = problems, graph, start, allowed
        problem, scale = problems[-1], graph.neighbours.scale * wishes.tidiness
        self._land = TerritoryCosts(problem, graph, len(start), scale) if scale else None
        self._evener = EvennessRule(problem, wishes.evenness, start)
        classes, times = np.array([(shift.vehicle, shift.time) for shift in start]).T
        self._costs = CostTables(problem, classes, np.minimum(times, problem.limit))
        self._met = _MET * times.sum()
        self._shifts = fleet_of(problem, start)
        self._force, self._firmness = _FORCE, 1.0
        self._best: dict[int, tuple[tuple[bool, float], ShapedRoutes]] = {}

    def run(self, budget: Budget, pool: Executor, watch: Watch, *, rough: bool) -> ShapingResult:
        """`rough` says that the start's routes were never annealed. It ends early if no limit is within reach."""
        effort, state = EffortMeter.of(budget), self._start
        rng = np.random.default_rng(budget.seed)

        def press(limit: int) -> FeasibilityRepair:
            seeded = replace(budget, seed=int(rng.integers(1 << 62)))
            return FeasibilityRepair(
                self._problems[limit], self._graph.neighbours, effort, seeded, pool, watch, brief=True
            )

        def report(now: Solution) -> None:
            hours = self._problems[0].length(np.array([shift.time for shift in now])).sum() / 3600
            watch.report(Progress(SHAPING, effort.share, len(now), float(hours)))

        def softly(start: Solution, limit: int, stage: _Stage) -> Solution:
            annealing, now = press(limit), remeasure_all(self._problems[limit], start)
            below = self._problems[limit].longest_shift - mean_bad_day_time(now) * (1 - stage.below)
            annealing.steer(self._shape(now, stage))
            amount, margin = stage.share * effort.total, int(below) if stage.below else 0
            for after in annealing.softly(now, self._shifts, amount, stage.heat, stage.late, margin):
                annealing.steer(self._shape(now := after, stage))
                report(now)
            return now

        if rough:
            state = softly(state, 0, _SHORTENING)
        aim, safe, gained = (
            self._within_reach(state, _MOST_GAINED),
            self._within_reach(state, -_TIGHT),
            Solution(),
        )
        if aim is not None and aim != safe and not self._has(aim):
            usual, self._firmness = self._firmness, min(self._firmness, _LOOSE)
            gained = softly(state, aim, _GAINING)
            if (aim := self._within_reach(gained, 0)) == safe:
                self._firmness = usual
            elif aim is not None:
                state = gained = gained if self._has(aim) else softly(gained, aim, _LEVELLING)
        if self._problems[0].tasks < _FEW:
            state = self._within_payloads(state)
        while aim is not None and aim < len(self._problems) and effort.left and not watch.cancelled:
            fitting, state = press(aim), remeasure_all(self._problems[aim], state)
            fitting.steer(self._shape(state))
            patience = 1 if aim == len(self._problems) - 1 or self._has(aim) else _PATIENCE
            heat = _FITTING_HEAT * max(1, _FEW / self._problems[0].tasks)
            for after, feasible, rise in fitting.rounds(state, self._shifts, effort.left, heat, patience):
                if feasible and self._evener.excess(after):
                    self._force = min(self._force * rise, _MOST_FORCE)
                fitting.steer(self._shape(state := after))
                report(state)
            aim = None if self._has(aim) or effort.share > 0.99 else aim + 1
        if not self._best:
            self._note(self._within_payloads(state))
        best = [one for _, one in self._best.values()]
        found = [
            one._replace(solution=remeasure_all(self._problems[one.limit], one.solution)) for one in best
        ]
        return ShapingResult(found, gained or state, effort.share, bool(gained))

    def _within_payloads(self, state: Solution) -> Solution:
        """With another landfill visit wherever a trip is too heavy. Annealing rarely adds one for a few grams."""
        problem, shifts = self._problems[-1], []
        for shift in state:
            if not within_payload(problem, shift):
                cut = Splitter(
                    problem, shift.vehicle, shift.modes[shift.modes < problem.first_landfill]
                ).within_limits()
                shift = (
                    cut[0]._replace(day=shift.day)
                    if len(cut) == 1 and len(cut[0].modes) >= len(shift.modes)
                    else shift
                )
            shifts.append(shift)
        return tuple(shifts)

    def _has(self, limit: int) -> bool:
        return any(one.limit <= limit and not one.tangled for _, one in self._best.values())

    def _within_reach(self, state: Solution, gain: float) -> int | None:
        """The first limit that the mean shift fits once it is shorter by that share. A few tasks make it uncertain."""
        level = mean_bad_day_time(state) * (1 - gain - 1 / sum(len(shift.modes) for shift in state))
        return next((n for n, problem in enumerate(self._problems) if level <= problem.longest_shift), None)

    def _shape(self, state: Solution, stage: _Stage | None = None) -> SoftCosts:
        """For the next round. The state is noted, and bonds get firmer if its territories are nearly tangled."""
        if max(np.divide(self._note(state), self._allowed)) > _FIRMER_FROM:
            self._firmness = min(self._firmness * 1.4, _MOST_BOND_STRENGTH)
        firmness = self._firmness
        costs = self._costs.with_bands(self._evener.bands(state), self._force, self._evener.per_gram)
        if firmness < 1:
            costs = costs._replace(extra_trip=firmness * costs.extra_trip)
        shape = SoftCosts(
            shift_costs=costs,
            nearly_all_late=bool(stage and stage.below),
            focus_draws=stage.focus if stage else _FOCUS,
        )
        if self._land is None:
            return shape
        pull = partial(self._land.pull, strength=min(firmness, 1))
        return shape._replace(
            assignment_costs=pull,
            neighbour_bonds=self._land.mates(firmness),
            other_day_factor=OTHER_DAY_FACTOR,
        )

    def _note(self, state: Solution) -> BorderShares:
        """Keep the state if it is the best so far for the shortest limit that it fits."""
        borders = self._graph.borders(self._problems[0], state)
        needed = max(shift.time + max(shift.reserve, 0) for shift in state)
        first = next((n for n, problem in enumerate(self._problems) if needed <= problem.limit), None)
        if first is None:
            return borders
        tangled, excess = bool(np.greater(borders, self._allowed).any()), self._evener.excess(state)
        fault = sum(shift.time for shift in state) + self._costs.seconds(state)
        fault += (
            (self._land.mess(state) if self._land else 0) + SHORTFALL_COST * excess + self._met * (excess > 0)
        )
        if any(limit <= first and known <= (tangled, fault) for limit, (known, _) in self._best.items()):
            return borders
        problem = self._problems[first]
        if problem.closes.min() < NO_LIMIT:
            fits = is_feasible(remeasure_all(problem, state))
        else:  # the reserves are the same under every limit
            fits = is_feasible(remeasure(problem, shift, shift.reserve) for shift in state)
        if fits:
            self._best = {n: one for n, one in self._best.items() if n < first or one[0] < (tangled, fault)}
            self._best[first] = (tangled, fault), ShapedRoutes(state, first, tangled)
        return borders
