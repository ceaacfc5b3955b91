"""Write the notes that say a plan's territories are intermixed, or why a smaller fleet was not chosen."""

from solver.model.pricing.objective import SMALLER_FLEET, TANGLED
from solver.model.text import words
from solver.search.fleet.steps import FleetPlan, StaircaseSteps


def fleet_notes(steps: StaircaseSteps, limit: int, best: FleetPlan) -> list[str]:
    notes = []
    if best.tangled:
        notes.append(
            f"{TANGLED}: no tidy plan was found for these trucks. Another truck or a longer shift may allow one."
        )
    if (fewer := steps.with_fewer_trucks(limit)) and fewer.cost:
        trucks = words.count(sum(fewer.trucks), "truck")
        how = "too, but the plan costs no less."
        if fewer.tangled and fewer.cost < best.cost:
            how = "only with tangled territories. Set tidiness to 0 to see that plan."
        notes.append(f"{SMALLER_FLEET} {trucks} can do the work within this limit {how}")
    return notes
