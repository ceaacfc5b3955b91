"""How a plan says that its search was stopped."""

from dataclasses import replace

from solver.model.plan import Plan

STOPPED = "The search was stopped early, so these routes may be longer and more tangled than they need be."


def as_stopped(plan: Plan) -> Plan:
    """Marked, and with a first note that says so."""
    return plan if plan.stopped else replace(plan, stopped=True, notes=(STOPPED, *plan.notes))
