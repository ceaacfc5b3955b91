"""The checker: follow a plan over the street graph, and list every rule of docs/model.md that it breaks.

It is plain Python and shares nothing with the planner but the data model, the edited map included, so that
a mistake would have to be made twice to reach a user. Its time grows in line with the streets and the steps.
"""

from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.routing.checker.roster import check_bounds, check_overnight, check_roster
from solver.routing.checker.shifts import check_shift
from solver.routing.checker.sites import check_sites
from solver.routing.checker.town import CheckedTown
from solver.routing.checker.waste_balance import WasteBalance

__all__ = ["check_plan"]


def check_plan(
    scenario: Scenario, streets: Streets, plan: Plan, *, any_pass: bool = False, days_overlap: bool = False
) -> list[str]:
    """One sentence for each fault; none if the plan is legal.

    For sweepers: with `any_pass`, work need not be on the first pass, and with `days_overlap` the plan's days are
    periods, which may need trucks at the same time.
    """
    if faults := list(check_sites(scenario, streets, plan)):
        return faults  # no shift can be walked without its depot and landfills
    town = CheckedTown(scenario, streets, plan.junctions)
    if plan.driving_side != town.driving_side:
        faults.append(f"The plan drives on the {plan.driving_side}, the town on the {town.driving_side}.")
    faults += check_roster(scenario, plan, days_overlap=days_overlap)
    faults += check_overnight(scenario, plan)
    balance = WasteBalance(town, has_stands=plan.has_stands)
    for number, shift in enumerate(plan.shifts, 1):
        if shift.vehicle_class in town.trucks:
            faults += (f"Shift {number}, {fault}" for fault in check_shift(town, balance, shift, any_pass))
    faults += balance.close(plan.unserved)
    faults += check_bounds(plan)
    return faults
