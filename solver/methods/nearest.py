"""The nearest procedure of Ismail and Ramli, for Johor Bahru: a nearest-neighbour heuristic."""

import math
from collections.abc import Sequence

from solver.methods.greedy import build_greedily
from solver.model.inputs import is_priced
from solver.model.plan import Plan
from solver.model.pricing.rates import energy_used, rates, terms
from solver.model.scenario import Scenario
from solver.model.work import Budget, Progress, Watch
from solver.search.problem import Problem
from solver.search.solution import Solution


def nearest(problem: Problem, budget: Budget, watch: Watch, starts: Sequence[Solution] = ()) -> Solution:
    """Always serve the nearest task. Once that would overfill the truck or miss closing time, unload."""
    watch.report(Progress("Going to the nearest street"))
    return build_greedily(problem, lambda modes, _: int(modes[0]), watch, looks_further=False)


def round_cost(scenario: Scenario, plan: Plan) -> tuple[float, float] | None:
    """The paper's two costs of one cycle: fuel, and so much for each household. None while a price is missing."""
    if not is_priced(scenario):
        return None
    fuel = 0.0
    for vehicle in scenario.vehicle_classes:
        own = [step for shift in plan.shifts if shift.vehicle_class == vehicle.name for step in shift.steps]
        if own:
            fuel += energy_used(scenario, vehicle, own) * rates(scenario, vehicle).energy_price
    homes = math.fsum(step.stops for shift in plan.shifts for step in shift.steps)
    return fuel, homes * scenario.methods.household_cost


def cost_notes(scenario: Scenario, plan: Plan) -> list[str]:
    """The plan's note on `round_cost`, if all prices are known."""
    if not (costs := round_cost(scenario, plan)):
        return []
    money = terms(scenario).currency
    return [
        f"By Johor Bahru's measure, at the prices of the time of planning, a round costs {money} {sum(costs):,.0f}: "
        f"{costs[0]:,.0f} for fuel and {costs[1]:,.0f} for the households."
    ]
