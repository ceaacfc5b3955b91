"""How far two runs of the search on the same scenario can be apart. A smaller difference is a tie."""

from typing import NamedTuple

from solver.model.plan import Plan
from solver.model.rates import DRIVING_KMH, rates, terms
from solver.model.scenario import Scenario
from solver.studies.costs import YearlyCost

#: Three times the widest gap measured between runs (docs/costs.md), to allow for shorter searches.
HOURS_SHARE = 0.01
#: The search does not count landfill visits, only the time that they take.
TRIPS_SHARE = 0.1


class Noise(NamedTuple):
    cost: float  # a year
    co2_t: float  # a year
    overtime_h_per_week: float


def noise(scenario: Scenario, plan: Plan, cost: YearlyCost) -> Noise:
    """The worth of 1% of the hours, of a tenth of the landfill visits and, unless ruled out, of one shift."""
    agreed, vehicles = terms(scenario), {vehicle.name: vehicle for vehicle in scenario.vehicle_classes}
    contracted_h, beyond_h = (
        agreed.contracted_s / 3600,
        (scenario.planned_limit_s - agreed.contracted_s) / 3600,
    )
    money = co2_kg = overtime_h = shift_money = shift_overtime_h = 0.0
    for part in cost.classes:
        rate = rates(scenario, vehicles[part.name])
        lengths = [shift.seconds for shift in plan.shifts if shift.vehicle_class == part.name]
        hours, room_h = HOURS_SHARE * sum(lengths) / 3600, len(lengths) * max(beyond_h, 0)
        energy, late_h = rate.energy(0, hours * DRIVING_KMH, 0), min(hours, room_h)
        money += energy * rate.energy_price + late_h * rate.overtime_per_h
        money += (hours - late_h) * rate.crew_per_h if agreed.crews_paid == "by_the_hour" else 0
        co2_kg += energy * rate.co2_kg
        overtime_h += late_h
        if len(plan.shifts) > plan.lower_bound.shifts:
            # With a shift fewer, its work becomes the others' overtime, as far as the limit lets it.
            moved_h = min(contracted_h, room_h)
            unpaid_h = {"every_day": 0, "per_shift": contracted_h, "by_the_hour": moved_h}[agreed.crews_paid]
            shift_money = max(shift_money, abs(moved_h * rate.overtime_per_h - unpaid_h * rate.crew_per_h))
            shift_overtime_h = max(shift_overtime_h, moved_h)
    return Noise(
        (money + shift_money) * agreed.cycles_per_year + TRIPS_SHARE * cost.components["visit_fees"],
        co2_kg / 1000 * agreed.cycles_per_year,
        (overtime_h + shift_overtime_h) * agreed.cycles_per_week,
    )


def between(one: Noise, other: Noise) -> Noise:
    return Noise(*map(max, one, other))
