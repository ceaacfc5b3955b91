"""Sensitivity analysis: test a recommendation by planning again with one assumption changed at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.model.pricing.defaults import truck_defaults
from solver.model.pricing.rates import filled_in, terms
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.text import words
from solver.model.work import Budget, Progress, Watch
from solver.search.costs.expected_cost import expected_cycle_cost
from solver.search.costs.scaled_problem import with_speed, with_stop_time, with_waste
from solver.search.default_budget import budget_for
from solver.search.fleet.attempts import UNSHAPED_SPEEDUP, iterations_in
from solver.search.fleet.staircase import Staircase
from solver.search.fleet.steps import CycleCosts, WantedLimits
from solver.search.kernels.constants import NEVER
from solver.search.problem import Problem
from solver.search.solution import Fleet, Solution, fleet_of, is_feasible, remeasure_all
from solver.studies.advice.ranges import Assumption, Range, RangeEnd, Sensitivity
from solver.studies.advice.recommendation import Recommendation
from solver.studies.choice import Candidate, choose
from solver.studies.options.option import Option
from solver.studies.solving.limit_series import solution_of_plan
from solver.studies.solving.planners import Planners, PreparedScenario

__all__ = ["Range", "Sensitivity", "how_sure"]

#: The changes that are tested either way, in per cent.
_CHANGES: dict[Assumption, tuple[int, ...]] = {
    "stop_s": (7, 13, 20, 33),
    "tonnage": (2, 5, 10, 20),
    "speed": (2, 5, 10, 20),
    "wage": (10, 20, 30),
    "truck_price": (10, 25, 50),
}
#: The default budget is that of so many plans.
_PLANS = 4.0
_SHARE_FOR_ONE_VALUE = 0.14
#: Plans that cost more than so many times today's or the choice's cannot become the answer.
_TOO_DEAR = 1.2


def how_sure(
    recommendation: Recommendation,
    baseline: Option | None,
    streets: Streets,
    budget: Budget | None = None,
    watch: Watch | None = None,
) -> Sensitivity | None:
    """Find the range of each assumption over which the recommendation holds. See docs/costs.md.

    None if there is no choice, or it is not a plan that a search of these streets could have made.
    `baseline` is the one that the recommendation was made against. Cancelling the watch raises Cancelled.
    """
    choice, watch = recommendation.choice, watch or Watch()
    if choice is None or not choice.plan.shifts:
        return None
    watch.report(Progress("Testing how sure the answer is", 0))
    quiet = watch.within(lambda _: watch.latest)  # the searches' own progress is not shown
    analysis = _SensitivityAnalysis(recommendation, choice, baseline, streets, budget, quiet)
    if not analysis.routes(choice):
        return None
    ranges = []
    for done, assumption in enumerate(_CHANGES):
        watch.report(replace(watch.latest, share=done / len(_CHANGES)))
        assumed = _stop_s(choice) if assumption == "stop_s" else 100.0
        if assumed:
            overturned = partial(analysis.overturned, assumption, assumed)
            low, high = (_range_end(assumption, assumed, sign, overturned) for sign in (-1, 1))
            ranges.append(Range(assumption, assumed, low, high))
    return Sensitivity(tuple(ranges))


def _range_end(
    assumption: Assumption, assumed: float, sign: int, overturned: Callable[[float], str]
) -> RangeEnd:
    """Test values outwards from the one assumed, until one overturns the answer."""
    decimals = 1 if assumed < 7 else 0  # or the steps of a very short stop would round to nothing
    rounded = (round(assumed * (1 + sign * change / 100), decimals) for change in _CHANGES[assumption])
    values = [value for value in dict.fromkeys(rounded) if value != assumed]
    # Costs follow a price in a straight line, so an answer that holds at the farthest price holds on the way.
    if assumption in ("wage", "truck_price") and not overturned(values[-1]):
        return RangeEnd(values[-1])
    for held, value in pairwise((assumed, *values)):
        if what := overturned(value):
            return RangeEnd(held, value, what)
    return RangeEnd(values[-1] if values else assumed)


def _stop_s(option: Option) -> float:
    """The time at each home, for the vehicle class that drives most shifts."""
    classes = [shift.vehicle_class for shift in option.plan.shifts]
    return max(option.scenario.vehicle_classes, key=lambda row: classes.count(row.name)).stop_s


def _aiming_at_cost(scenario: Scenario) -> Scenario:
    """The scenario aimed at the least cost: options are weighed by that, whatever they were planned for."""
    rows = [row.replace(shift_cost=None) for row in scenario.vehicle_classes]
    return scenario.replace(aim="least_cost", vehicle_classes=rows)


def _with_price(scenario: Scenario, key: str, factor: float) -> Scenario:
    rows = []
    for row in scenario.vehicle_classes:
        if amount := filled_in(row.costs, truck_defaults(scenario, row))[key]:
            row = row.replace(costs=row.costs.replace(**{key: amount * factor}))
        rows.append(row)
    return scenario.replace(vehicle_classes=rows)


class _Contender(NamedTuple):
    """An option as it would be under another assumption."""

    option: Option
    trucks: Fleet
    figures: Candidate


@dataclass
class _LimitGroup:
    """Options that differ in their limit alone."""

    deciding: list[Option]  # those whose limits are planned again, shortest first
    known_routes: list[Solution]
    #: By trucks: an option's own cost for a cycle less the search's, which estimates energy and samples other days.
    offsets: dict[Fleet, float]

    def offset(self, trucks: Fleet) -> float:
        return self.offsets.get(trucks, float(np.mean([*self.offsets.values()] or [0])))


class _SensitivityAnalysis:
    """Plans the deciding options again under a changed assumption, and chooses among them anew."""

    def __init__(
        self,
        recommendation: Recommendation,
        choice: Option,
        baseline: Option | None,
        streets: Streets,
        budget: Budget | None,
        watch: Watch,
    ) -> None:
        self._recommendation, self._choice, self._baseline = recommendation, choice, baseline
        self._planners, self._watch = Planners(_aiming_at_cost(choice.scenario), streets), watch
        self._cycles = terms(choice.scenario).cycles_per_year
        self._solutions: dict[Option, Solution] = {}
        self._budget = budget_for(self._prepared(choice).problem, budget, _PLANS)
        eligible = self._eligible()
        #: Today's own rounds, which are driven as they are whatever the assumptions.
        self._fixed_rounds = baseline if baseline in eligible and self._is_fixed(baseline, eligible) else None
        self._groups = self._limit_groups([one for one in eligible if one is not self._fixed_rounds])

    def overturned(self, assumption: Assumption, assumed: float, value: float) -> str:
        """What happens at that value in place of the recommendation; nothing if it holds."""
        choice, factor, contenders, still_fits = self._choice, value / assumed, list[_Contender](), False
        trucks, limit = words.count(choice.plan.trucks, "truck"), words.duration(choice.scenario.shift_min)
        too_few = f"{trucks} no longer {'fits' if choice.plan.trucks == 1 else 'fit'} a shift of {limit}"
        budget = self._budget.part(_SHARE_FOR_ONE_VALUE)
        for group in self._groups:
            problems = [self._problem(one, assumption, factor) for one in group.deciding]
            staircase = self._staircase(group, problems, budget)
            index = group.deciding.index(choice) if choice in group.deciding else None
            shifts = tuple(fleet_of(problems[0], self.routes(choice)))
            if index is not None and not staircase.may_fit(shifts, index):
                return too_few
            staircase.run(staircase.recheck_batches(), budget, self._watch)
            self._watch.raise_if_cancelled()
            contenders += self._contenders(group, staircase)
            if index is not None:
                solved = (one for one in staircase.steps.solved if one.limit <= index and not one.tangled)
                still_fits = any(one.trucks == self._trucks(choice) for one in solved)
        if self._fixed_rounds:
            contenders.append(self._fixed_contender(self._fixed_rounds, assumption, factor))
        own = next((contender for contender in contenders if contender.option is choice), None)
        if own is None or (sum(own.trucks) > choice.plan.trucks and not still_fits):
            return too_few
        best = contenders[choose([contender.figures for contender in contenders])]
        has_same_trucks = self._baseline not in (best.option, choice) and best.trucks == own.trucks
        same = best.option is choice or (has_same_trucks and self._is_shorter(best.option))
        if same and (choice is self._fixed_rounds or own.trucks == self._trucks(choice)):
            return ""
        name, fleet = self._recommendation.names[best.option], words.count(sum(best.trucks), "truck")
        if best.option is self._baseline:
            return f"{name} is the answer, with {fleet}"
        return f"{name} with {fleet} is the answer"

    def _eligible(self) -> list[Option]:
        """The options that could become the answer, the cheapest first."""
        costs, reasons = self._recommendation.costs, self._recommendation.reasons
        dearest = _TOO_DEAR * max(costs[one] for one in costs if one in (self._choice, self._baseline))
        eligible = [one for one in costs if reasons.get(one) in (None, "small_saving")]
        return sorted((one for one in eligible if costs[one] <= dearest), key=costs.__getitem__)

    def _limit_groups(self, options: list[Option]) -> list[_LimitGroup]:
        """The choice's group, the baseline's, and the cheapest other one."""
        by_other_inputs: dict[Scenario, list[Option]] = {}
        for option in options:
            other_inputs = option.scenario.model_copy(update={"shift": "", "name": ""})
            by_other_inputs.setdefault(other_inputs, []).append(option)
        groups = sorted(by_other_inputs.values(), key=lambda group: self._choice not in group)
        needed = [group for group in groups if self._choice in group or self._baseline in group]
        runner_up = [group for group in groups if group not in needed][:1]
        return [self._group(group) for group in (*needed, *runner_up)]

    def _is_shorter(self, option: Option) -> bool:
        """Whether it differs from the choice in a shorter limit alone."""
        deciding = self._groups[0].deciding
        return option in deciding[: deciding.index(self._choice)]

    def _is_fixed(self, baseline: Option, eligible: Sequence[Option]) -> bool:
        """Whether its routes are not ones to plan again: today's own, ones that do not fit, or replanned already."""
        replanned = any(one is not baseline and one.scenario == baseline.scenario for one in eligible)
        routes = self.routes(baseline)
        fits = bool(routes) and is_feasible(routes)
        return replanned or baseline.plan.is_todays or not fits

    def _group(self, options: list[Option]) -> _LimitGroup:
        """`options` are in the order of their costs."""
        longest = max(options, key=lambda one: one.scenario.shift_min)
        deciding = [one for one in options if one in (self._choice, self._baseline)] or options[:1]
        if self._choice in deciding:
            deciding.append(longest)
        by_limit = {one.scenario.shift_min: one for one in reversed(deciding)}
        known_routes, offsets = dict[Fleet, Solution](), dict[Fleet, float]()
        for option in sorted(options, key=lambda one: (one is not self._choice, one.scenario.shift_min)):
            if (trucks := self._trucks(option)) not in known_routes and (routes := self.routes(option)):
                known_routes[trucks] = routes
                own = self._recommendation.costs[option] / self._cycles
                offsets[trucks] = own - expected_cycle_cost(self._prepared(option).problem, routes)
        deciding = [by_limit[limit] for limit in sorted(by_limit)]
        return _LimitGroup(deciding, list(known_routes.values())[::-1], offsets)

    def _staircase(self, group: _LimitGroup, problems: list[Problem], budget: Budget) -> Staircase:
        def pricing(solution: Solution) -> CycleCosts:
            trucks = problems[-1].trucks_for(fleet_of(problems[-1], solution))
            cost = expected_cycle_cost(problems[-1], solution) + group.offset(trucks)
            return CycleCosts(cost, cost)

        deciding, planner = group.deciding, self._prepared(group.deciding[0]).planner
        baseline = deciding.index(self._choice) if self._choice in deciding else 0
        wanted = WantedLimits(tuple(range(len(problems))), baseline)
        staircase = planner.staircase([one.scenario for one in deciding], problems, wanted, budget, pricing)
        staircase.remember(group.known_routes)
        return staircase

    def _contenders(self, group: _LimitGroup, staircase: Staircase) -> list[_Contender]:
        contenders = []
        for index, option in enumerate(group.deciding):
            best = staircase.steps.at(index)
            if best and staircase.steps.collects_all(index) and (self._choice.is_tangled or not best.tangled):
                paid = best.trucks if terms(option.scenario).crews_paid == "every_day" else best.shifts
                cost = self._cycles * (best.cost + group.offset(best.trucks))
                figures = Candidate(paid, option.scenario.shift_min, cost, 0, option is self._baseline)
                contenders.append(_Contender(option, best.trucks, figures))
        return contenders

    def _fixed_contender(self, option: Option, assumption: Assumption, factor: float) -> _Contender:
        """Today's rounds, whose cost changes as that of their own routes does, or else as that of the choice's."""
        priced_by = option if self.routes(option) else self._choice
        routes, before = self.routes(priced_by), self._prepared(priced_by).problem
        after = self._problem(priced_by, assumption, factor)
        old = expected_cycle_cost(before, routes)
        new = expected_cycle_cost(after, remeasure_all(after, routes))
        cost = new / old * self._recommendation.costs[option]
        figures = Candidate("as it is", option.scenario.shift_min, cost, is_baseline=True)
        return _Contender(option, (option.plan.trucks,), figures)

    def _problem(self, option: Option, assumption: Assumption, factor: float) -> Problem:
        planner, _, problem = self._prepared(option)
        if assumption in ("wage", "truck_price"):
            key = "wage_per_h" if assumption == "wage" else "price"
            problem = planner.problem(_with_price(_aiming_at_cost(option.scenario), key, factor))
        else:
            change = {"stop_s": with_stop_time, "tonnage": with_waste, "speed": with_speed}[assumption]
            problem = change(problem, factor)
        iterations = UNSHAPED_SPEEDUP * iterations_in(self._budget)
        travel = self._planners.tables.ready(problem.travel, iterations, self._budget.workers, self._watch)
        return replace(problem, travel=travel).for_old_routes()

    def _prepared(self, option: Option) -> PreparedScenario:
        return self._planners.prepare(_aiming_at_cost(option.scenario), self._watch)

    def routes(self, option: Option) -> Solution:
        """An option's plan as the search's solution; empty if it was made for other streets."""
        if option not in self._solutions:
            _, transfer, problem = self._prepared(option)
            routes = remeasure_all(problem.for_old_routes(), solution_of_plan(option.plan, transfer, problem))
            self._solutions[option] = routes if all(shift.time < NEVER for shift in routes) else ()
        return self._solutions[option]

    def _trucks(self, option: Option) -> Fleet:
        classes = list({shift.truck: shift.vehicle_class for shift in option.plan.shifts}.values())
        return tuple(classes.count(name) for name in self._prepared(option).transfer.classes)
