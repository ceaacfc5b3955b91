"""Decide whether a plan whose search was stopped is better than the current plan, and may replace it."""

from solver.model.plan import Plan
from solver.model.pricing.costs import yearly_cost
from solver.model.pricing.objective import aims_at_cost
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.routing.tidiness import tidiness

#: Differences this small tell nothing about which of two plans is the better.
_SAME_KG = 0.5
_SAME_TIDINESS = 0.01


def improves_on(scenario: Scenario, streets: Streets, new: Plan, old: Plan) -> bool:
    """Whether `new` leaves less waste, or costs less and is as tidy. Both plans hold under the scenario.

    Cost alone would not tell, since routes are at their shortest before they are tidied.
    """
    if abs(new.unserved_kg - old.unserved_kg) > _SAME_KG:
        return new.unserved_kg < old.unserved_kg
    if scenario.tidiness and (tidiness(new, streets) or 0) < (tidiness(old, streets) or 0) - _SAME_TIDINESS:
        return False
    return _expense(scenario, new) < _expense(scenario, old)


def _expense(scenario: Scenario, plan: Plan) -> tuple[float, ...]:
    if aims_at_cost(scenario):
        return (yearly_cost(scenario, plan).total,)
    return plan.trucks, len(plan.shifts), plan.seconds
