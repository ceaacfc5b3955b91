"""Mark a plan whose search was stopped early."""

from dataclasses import replace

from solver.model.plan import Plan

STOPPED = "The search was stopped early, so these routes may be longer and more tangled than they need be."


def as_stopped(plan: Plan) -> Plan:
    """The plan marked as stopped, with a first note that says so."""
    return plan if plan.stopped else replace(plan, stopped=True, notes=(STOPPED, *plan.notes))
