"""The objective of planning. The search, the sweeps and the recommendation all take it from here.

Plans are ranked first by the waste that they leave unserved. Then, by the scenario's aim:

- `least_cost`: the least expected yearly cost, among plans whose territories and days could be adopted;
- `fewest_shifts`: the fewest trucks, then shifts, each weighed by its class's cost, and then the fewest hours.
"""

from collections.abc import Sequence
from typing import Protocol

from solver.model.inputs import is_priced
from solver.model.plan import Plan, Shift
from solver.model.pricing.costs import uses_own_shift_costs, yearly_cost
from solver.model.pricing.rates import rates, terms
from solver.model.scenario import Scenario, VehicleClass

#: How a note in `plan.notes` starts if the plan's fleet does the work only with tangled territories.
TANGLED = "Territories are tangled"
#: How a note starts that tells of a plan with fewer trucks, which was not chosen.
SMALLER_FLEET = "A smaller fleet:"


class MeanDay(Protocol):
    """One shift's means over days of varying waste and traffic."""

    @property
    def mean_s(self) -> float: ...

    @property
    def overtime_s(self) -> float: ...

    @property
    def extra_trips(self) -> float: ...


def aims_at_cost(scenario: Scenario) -> bool:
    """Whether the least cost is the aim: it is asked for, no price is missing, and no `shift_cost` overrides it."""
    return scenario.aim == "least_cost" and is_priced(scenario) and not uses_own_shift_costs(scenario)


def expected_cost(scenario: Scenario, plan: Plan, days: Sequence[MeanDay]) -> float:
    """A year of average days, plus what varying days add. `days` are in the order of the plan's shifts."""
    return yearly_cost(scenario, plan).total + sum(cost_of_variation(scenario, plan, days).values())


def cost_of_variation(scenario: Scenario, plan: Plan, days: Sequence[MeanDay]) -> dict[str, float]:
    """What varying days add to a year's cost, in `overtime` and in `extra_trips`."""
    agreed, overtime, extra_trips = terms(scenario), 0.0, 0.0
    used = {shift.vehicle_class for shift in plan.shifts}
    fleet = {row.name: (row, rates(scenario, row)) for row in scenario.vehicle_classes if row.name in used}
    for shift, day in zip(plan.shifts, days, strict=True):
        vehicle, rate = fleet[shift.vehicle_class]
        more_overtime_s = day.overtime_s - max(shift.seconds - agreed.contracted_s, 0)
        overtime += more_overtime_s / 3600 * rate.overtime_per_h
        if agreed.crews_paid == "by_the_hour":
            overtime += (day.mean_s - shift.seconds - more_overtime_s) / 3600 * rate.crew_per_h
        if day.extra_trips:
            extra_trips += day.extra_trips * _extra_trip_cost(scenario, vehicle, shift)
    return {
        "overtime": overtime * agreed.cycles_per_year,
        "extra_trips": extra_trips * agreed.cycles_per_year,
    }


def _extra_trip_cost(scenario: Scenario, vehicle: VehicleClass, shift: Shift) -> float:
    """An extra trip's energy and fee: the heaviest trip fills up near its end, and drives its last leg twice more."""
    trip = max(shift.trips, key=lambda steps: sum(step.kg for step in steps if step.kind == "collect"))
    last = max(index for index, step in enumerate(trip) if step.kind == "collect")
    unload = next((index for index in range(last, len(trip)) if trip[index].kind == "unload"), len(trip) - 1)
    rate, leg_km = rates(scenario, vehicle), sum(step.metres for step in trip[last + 1 : unload]) / 1000
    landfill = next((site for site in scenario.landfills if site.name == trip[unload].name), None)
    energy = rate.energy(0, 2 * leg_km, trip[unload].seconds / 3600)
    return energy * rate.energy_price + ((landfill.fee_per_visit or 0) if landfill else 0)
