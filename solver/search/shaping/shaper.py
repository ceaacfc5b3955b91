"""Shape one fleet's routes by simulated annealing, with soft costs for untidy territories, uneven days and money."""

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
#: What a second above a shift's evenness band costs.
_FIRST_EXCESS_PRICE, _MOST_EXCESS_PRICE = 1.5, 6
_UNEVEN_PRICE = 0.03  # what missing the wanted evenness at all costs, as a share of all hours
_FITTING_HEAT = 0.3  # of the last stage, which brings the shifts within their limits, against the usual
_FITTING_FOCUS_DRAWS = 16
_FEW_TASKS = 150  # with fewer, that stage is hotter, since each of their moves is a large one
_PATIENCE = 0.75  # a limit that has not held by this share of that stage is given up for the next
_MOST_GAIN = 0.018  # the share of the mean shift that looser territories may save
_TIGHT_SLACK = 0.01  # a limit that leaves the mean shift less than this share to spare is tight
_TANGLED = BorderShares(0.148, 0.039)  # territories with more borders are tangled, at the usual tidiness
TANGLE_RATIO = 1.3  # unless a fresh drawing's borders, times this, are more
_LEAST_STREETS = 25  # with fewer streets a shift, there are no territories to speak of
_STRENGTHEN_FROM = 0.9  # beyond this share of the allowed borders, bonds get stronger
#: The strength of bonds against the usual: while hours are being saved, and at most.
_LOOSE_BOND_STRENGTH, _MOST_BOND_STRENGTH = 0.3, 8


class _Stage(NamedTuple):
    """A stage of annealing in which the limits on time are still soft."""

    share: float  # of the effort
    heat: float  # against the usual
    late_penalties: tuple[float, float]  # what a second too late costs, at first and at last
    below_mean: float = 0  # if given, a shift counts as late from this share below the mean
    focus_draws: int = 0  # as in `SoftCosts`


#: Fresh routes are shortened. For a tight limit, hours are then saved with looser bonds, and the shifts levelled.
_SHORTENING = _Stage(0.3, 0.8, (0.15, 0.15))
_SAVING_HOURS = _Stage(0.35, 1.2, (0.5, 1.5), 0.02)
_LEVELLING = _Stage(0.2, 0.8, (2, 12), 0.003, 12)


class ShapedRoutes(NamedTuple):
    """Feasible routes that the shaper found."""

    solution: Solution
    limit: int  # the index of the first problem that they fit
    tangled: bool


class ShapingResult(NamedTuple):
    """What one run of the shaper found."""

    found: list[ShapedRoutes]  # the best for each limit
    closest: Solution  # the state with the shortest shifts, which may break limits
    used: float  # the share of its budget
    tightened: bool  # whether `closest` was made as short as tidiness allows


def allowed_borders(
    preferences: ShapePreferences, graph: TownGraph, shifts: int, drawn: BorderShares | None
) -> BorderShares:
    """The borders beyond which territories are tangled. `drawn` are those of a fresh drawing, if there is one."""
    if not preferences.tidiness or graph.streets < _LEAST_STREETS * shifts:
        return BorderShares(1, 1)
    looser = 1 / min(preferences.tidiness, 1) ** 0.5
    pairs = zip(_TANGLED, drawn or (0, 0), strict=True)
    return BorderShares(*(looser * max(usual, TANGLE_RATIO * own) for usual, own in pairs))


def mean_bad_day_time(solution: Solution) -> float:
    """The mean of the shifts' times with their reserves, in the vehicle class where it is longest."""
    classes, needed = np.array([(one.vehicle, one.bad_day_time) for one in solution]).T
    return max(float(needed[classes == vehicle].mean()) for vehicle in np.unique(classes))


class Shaper:
    """Improves `start` for the first of `problems` that is within reach. They differ in their rising limits alone."""

    def __init__(
        self,
        problems: Sequence[Problem],
        preferences: ShapePreferences,
        graph: TownGraph,
        start: Solution,
        allowed: BorderShares,
    ) -> None:
        self._problems, self._graph, self._start, self._allowed = problems, graph, start, allowed
        problem, scale = problems[-1], graph.neighbours.scale * preferences.tidiness
        self._territories = TerritoryCosts(problem, graph, len(start), scale) if scale else None
        self._evenness = EvennessRule(problem, preferences.evenness, start)
        classes, times = np.array([(shift.vehicle, shift.time) for shift in start]).T
        self._money = CostTables(problem, classes, np.minimum(times, problem.limit))
        self._uneven_price = _UNEVEN_PRICE * times.sum()
        self._excess_price, self._bond_strength = _FIRST_EXCESS_PRICE, 1.0
        #: By limit: the best routes that fit it and no shorter one. Their score is whether tangled, then their cost.
        self._best: dict[int, tuple[tuple[bool, float], ShapedRoutes]] = {}

    def run(self, budget: Budget, pool: Executor, watch: Watch, fresh: bool) -> ShapingResult:
        """`fresh` says that the start's routes were never annealed. It ends early if no limit is within reach."""
        problems, neighbours, state = self._problems, self._graph.neighbours, self._start
        effort, rng = EffortMeter.of(budget), np.random.default_rng(budget.seed)
        fleet = fleet_of(problems[-1], state)

        def repair_for(limit: int) -> FeasibilityRepair:
            seeded = replace(budget, seed=int(rng.integers(1 << 62)))
            return FeasibilityRepair(problems[limit], neighbours, effort, seeded, pool, watch, brief=True)

        def report(now: Solution) -> None:
            hours = problems[0].length(np.array([shift.time for shift in now])).sum() / 3600
            watch.report(Progress(SHAPING, effort.share, len(now), float(hours)))

        def run_stage(start: Solution, limit: int, stage: _Stage) -> Solution:
            repair, now = repair_for(limit), remeasure_all(problems[limit], start)
            below = problems[limit].longest_shift - mean_bad_day_time(now) * (1 - stage.below_mean)
            amount, margin = stage.share * effort.total, int(below) if stage.below_mean else 0
            repair.annealer.soft_costs = self._next_costs(now, stage)
            epochs = repair.soft_epochs(now, fleet, amount, stage.heat, stage.late_penalties, margin)
            for now in epochs:
                repair.annealer.soft_costs = self._next_costs(now, stage)
                report(now)
            return now

        if fresh:
            state = run_stage(state, 0, _SHORTENING)
        aim, safe = self._within_reach(state, _MOST_GAIN), self._within_reach(state, -_TIGHT_SLACK)
        tightened: Solution = ()
        if aim is not None and aim != safe and not self._has_tidy_plan(aim):
            usual, self._bond_strength = self._bond_strength, min(self._bond_strength, _LOOSE_BOND_STRENGTH)
            tightened = run_stage(state, aim, _SAVING_HOURS)
            if (aim := self._within_reach(tightened, 0)) == safe:
                self._bond_strength = usual
            elif aim is not None:
                if not self._has_tidy_plan(aim):
                    tightened = run_stage(tightened, aim, _LEVELLING)
                state = tightened
        if problems[0].tasks < _FEW_TASKS:
            state = self._within_payloads(state)

        heat = _FITTING_HEAT * max(1, _FEW_TASKS / problems[0].tasks)
        while aim is not None and aim < len(problems) and effort.left and not watch.cancelled:
            repair, state = repair_for(aim), remeasure_all(problems[aim], state)
            repair.annealer.soft_costs = self._next_costs(state)
            patience = 1 if aim == len(problems) - 1 or self._has_tidy_plan(aim) else _PATIENCE
            epochs = repair.strict_epochs(state, fleet, effort.left, heat, patience)
            for state, feasible, rise in epochs:
                if feasible and self._evenness.excess(state):
                    self._excess_price = min(self._excess_price * rise, _MOST_EXCESS_PRICE)
                repair.annealer.soft_costs = self._next_costs(state)
                report(state)
            aim = None if self._has_tidy_plan(aim) or effort.share > 0.99 else aim + 1
        if not self._best:
            self._keep_if_best(self._within_payloads(state))
        best = [one for _, one in self._best.values()]
        found = [one._replace(solution=remeasure_all(problems[one.limit], one.solution)) for one in best]
        return ShapingResult(found, tightened or state, effort.share, bool(tightened))

    def _within_payloads(self, state: Solution) -> Solution:
        """With another landfill visit wherever a trip is too heavy. Annealing rarely adds one for a few grams."""
        problem, shifts = self._problems[-1], list(state)
        for number, shift in enumerate(state):
            if not within_payload(problem, shift):
                tour = shift.modes[shift.modes < problem.first_landfill]
                cut = Splitter(problem, shift.vehicle, tour).within_limits()
                if len(cut) == 1 and len(cut[0].modes) >= len(shift.modes):
                    shifts[number] = cut[0]._replace(day=shift.day)
        return tuple(shifts)

    def _has_tidy_plan(self, limit: int) -> bool:
        return any(one.limit <= limit and not one.tangled for _, one in self._best.values())

    def _within_reach(self, state: Solution, gain: float) -> int | None:
        """The first limit that the mean shift fits once it is shorter by that share. A few tasks make it uncertain."""
        time = mean_bad_day_time(state) * (1 - gain - 1 / sum(len(shift.modes) for shift in state))
        return next((n for n, problem in enumerate(self._problems) if time <= problem.longest_shift), None)

    def _next_costs(self, state: Solution, stage: _Stage | None = None) -> SoftCosts:
        """Record the state, and return the next epoch's costs. Bonds get stronger if it is nearly tangled."""
        if max(np.divide(self._keep_if_best(state), self._allowed)) > _STRENGTHEN_FROM:
            self._bond_strength = min(self._bond_strength * 1.4, _MOST_BOND_STRENGTH)
        strength, evenness = self._bond_strength, self._evenness
        shift_costs = self._money.with_bands(evenness.bands(state), self._excess_price, evenness.per_gram)
        if strength < 1:
            shift_costs = shift_costs._replace(extra_trip=strength * shift_costs.extra_trip)
        costs = SoftCosts(shift_costs=shift_costs, focus_draws=_FITTING_FOCUS_DRAWS)
        if stage:
            costs = costs._replace(nearly_all_late=stage.below_mean > 0, focus_draws=stage.focus_draws)
        if self._territories is None:
            return costs
        return costs._replace(
            assignment_costs=partial(self._territories.centre_costs, strength=min(strength, 1)),
            neighbour_bonds=self._territories.neighbour_bonds(strength),
            other_day_factor=OTHER_DAY_FACTOR,
        )

    def _keep_if_best(self, state: Solution) -> BorderShares:
        """Keep the state if it is the best so far for the shortest limit that it fits. Returns its borders."""
        borders = self._graph.borders(self._problems[0], state)
        needed = max(shift.bad_day_time for shift in state)
        first = next((n for n, problem in enumerate(self._problems) if needed <= problem.limit), None)
        if first is None:
            return borders
        tangled, excess = borders.exceed(self._allowed), self._evenness.excess(state)
        untidy = self._territories.total(state) if self._territories else 0
        cost = sum(shift.time for shift in state) + self._money.seconds(state)
        cost += untidy + SHORTFALL_COST * excess + (self._uneven_price if excess > 0 else 0)
        if any(limit <= first and score <= (tangled, cost) for limit, (score, _) in self._best.items()):
            return borders
        problem = self._problems[first]
        if problem.closes.min() < NO_LIMIT:
            fits = is_feasible(remeasure_all(problem, state))
        else:  # the reserves are the same under every limit
            fits = is_feasible(remeasure(problem, shift, shift.reserve) for shift in state)
        if fits:
            self._best = {n: one for n, one in self._best.items() if n < first or one[0] < (tangled, cost)}
            self._best[first] = (tangled, cost), ShapedRoutes(state, first, tangled)
        return borders
