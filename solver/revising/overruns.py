"""Record by how much each of the town's existing routes exceeds the shift limit, leaving the limit unchanged."""

import math
from dataclasses import replace

from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.text.words import duration

_NOTE = "The shift limit is passed by "


def with_overruns(scenario: Scenario, plan: Plan) -> Plan:
    """The plan with each shift marked by how far it passes the planned limit, and a note that sums that up."""
    shifts = tuple(
        replace(shift, overrun_s=max(shift.seconds - scenario.planned_limit_s, 0)) for shift in plan.shifts
    )
    notes = [note for note in plan.notes if not note.startswith(_NOTE)]
    if late := [shift.seconds for shift in shifts if shift.overrun_s]:
        longest = duration(math.ceil(max(late) / 60))
        share = f"{len(late):,} of today's {len(shifts):,} rounds"
        notes.insert(0, f"{_NOTE}{share}. The longest takes {longest}.")
    return replace(plan, shifts=shifts, notes=tuple(notes))
