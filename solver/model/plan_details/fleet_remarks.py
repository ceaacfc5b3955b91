"""Recognise a plan's notes on intermixed territories and on a smaller fleet, so that other texts can quote them."""

from solver.model.plan import Plan
from solver.model.pricing.objective import SMALLER_FLEET, TANGLED


def is_about_the_fleet(note: str) -> bool:
    return note.startswith((SMALLER_FLEET, TANGLED))


def smaller_fleet(plan: Plan) -> str:
    """A clause such as "four trucks can do the work only with tangled territories"; empty if no such plan was met."""
    note = next((note for note in plan.notes if note.startswith(SMALLER_FLEET)), "")
    finding = note.removeprefix(SMALLER_FLEET).strip().split(". ")[0]
    return finding.removesuffix(".").replace(" within this limit", "")
