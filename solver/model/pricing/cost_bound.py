"""A lower bound on the yearly cost of any plan for the same waste. docs/costs.md says why it holds."""

import math
from collections.abc import Iterator, Sequence
from itertools import count, islice, repeat

from solver.model.plan import LowerBound, Plan
from solver.model.pricing.rates import Rates, Terms, rates, terms
from solver.model.scenario import Scenario, VehicleClass

_Fleet = Sequence[tuple[VehicleClass, Rates]]


def lower_bound_cost(scenario: Scenario, plan: Plan) -> float:
    """The bound, from `plan.lower_bound` and the scenario's prices, none of which may be missing."""
    if not plan.shifts:
        return 0.0
    fleet = [(row, rates(scenario, row)) for row in scenario.vehicle_classes if row.count != 0]
    spares = min(rate.spare_trucks * (rate.purchase_per_year + rate.upkeep_per_year) for _, rate in fleet)
    fixed = spares + _trucks_and_crews(scenario, plan.lower_bound, fleet)
    running = _collecting(plan, fleet) + _unloading(scenario, plan, fleet)
    return fixed + running * terms(scenario).cycles_per_year


def _trucks_and_crews(scenario: Scenario, bound: LowerBound, fleet: _Fleet) -> float:
    """The yearly cost of the best number of trucks and crews. One more can pay only by taking over overtime."""
    agreed, prices = terms(scenario), _cheapest_trucks(scenario, fleet)
    fewest = max(bound.trucks, 1)
    trucks_cost, least = sum(islice(prices, fewest)), math.inf
    for trucks in count(fewest):
        most_shifts = trucks * scenario.days
        pay = _further_pay(agreed, fleet, bound.seconds, max(bound.shifts, trucks), most_shifts)
        least = min(least, trucks_cost + pay * agreed.cycles_per_year)
        has_overtime = 0 < most_shifts * agreed.contracted_s < bound.seconds
        trucks_cost += next(prices, math.inf)
        if not has_overtime or trucks_cost >= least:
            break
    return least


def _cheapest_trucks(scenario: Scenario, fleet: _Fleet) -> Iterator[float]:
    """Each available truck's cost for a year, the cheapest first; with its crew if that is paid every day."""
    agreed = terms(scenario)
    paid_days = scenario.days * agreed.cycles_per_year if agreed.crews_paid == "every_day" else 0

    def yearly(rate: Rates) -> float:
        truck = (rate.purchase_per_year + rate.upkeep_per_year) * (1 + rate.spare_share)
        return truck + paid_days * agreed.contracted_s / 3600 * rate.crew_per_h

    for row, rate in sorted(fleet, key=lambda pair: yearly(pair[1])):
        yield from repeat(yearly(rate)) if row.count is None else repeat(yearly(rate), row.count)


def _further_pay(agreed: Terms, fleet: _Fleet, seconds: int, fewest_shifts: int, most_shifts: int) -> float:
    """For one cycle, the least pay that does not come with the trucks."""
    wage = min(rate.crew_per_h for _, rate in fleet)
    overtime = min(rate.overtime_per_h for _, rate in fleet)
    hours, day_h = seconds / 3600, agreed.contracted_s / 3600

    def overtime_h(shifts: int) -> float:
        return max(hours - shifts * day_h, 0)

    if agreed.crews_paid == "every_day":
        return overtime_h(most_shifts) * overtime
    if agreed.crews_paid == "by_the_hour":
        return overtime_h(most_shifts) * overtime + (hours - overtime_h(most_shifts)) * min(wage, overtime)
    # Pay is linear in the shifts on either side of the number at which overtime ends.
    break_even = hours / day_h if day_h else 0
    near_break_even = (0, int(break_even), int(break_even) + 1)
    tried = (min(max(shifts, fewest_shifts), most_shifts) for shifts in near_break_even)
    return min(shifts * day_h * wage + overtime_h(shifts) * overtime for shifts in tried)


def _collecting(plan: Plan, fleet: _Fleet) -> float:
    """For one cycle, the energy for one pass along each street that is collected, and for every stop."""
    steps = [step for shift in plan.shifts for step in shift.collections]
    km = sum({step.street: step.metres for step in steps if step.street}.values()) / 1000
    stops = sum(step.stops for step in steps if not step.set_time)
    moving = min(rate.energy(km, 0, 0) * rate.energy_price for _, rate in fleet)
    standing = min(rate.energy(0, 0, stops * row.stop_s / 3600) * rate.energy_price for row, rate in fleet)
    return moving + standing


def _unloading(scenario: Scenario, plan: Plan, fleet: _Fleet) -> float:
    """For one cycle, the lowest fees, and the energy for unloading and for hauls beyond the map."""

    def energy_cost(driving_km: float, standing_s: float) -> float:
        return min(rate.energy(0, driving_km, standing_s / 3600) * rate.energy_price for _, rate in fleet)

    shifts, sites = plan.lower_bound.shifts, scenario.landfills
    from_depot = shifts * energy_cost(2 * scenario.depot.extra_km, 0) if scenario.depot else 0
    if not sites:
        return from_depot
    loads = math.ceil(plan.kg / max(row.payload_kg for row, _ in fleet) - 1e-6)
    visit = min(
        (site.fee_per_visit or 0) + energy_cost(2 * site.extra_km, round(60 * site.unload_min))
        for site in sites
    )
    by_weight = plan.kg / 1000 * min(site.fee_per_t or 0 for site in sites)
    return from_depot + max(loads, shifts) * visit + by_weight
