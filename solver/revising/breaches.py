"""Find the limits that an edited shift breaks, and say by how much."""

import math
from collections.abc import Callable, Iterator
from itertools import accumulate

from solver.model.errors import InputError
from solver.model.plan import Shift
from solver.model.scenario import Scenario
from solver.model.text.naming import shift_phrase

#: Writes kilograms in the user's unit.
WeightFormat = Callable[[float], str]


class EditRefused(InputError):
    """An edit would break limits or locks. The message has a line for each, and the plan is as it was."""


def kg_in_words(kg: float) -> str:
    return "under 1 kg" if kg < 1 else f"{kg:,.0f} kg"


def time_in_words(seconds: float) -> str:
    """A time to the second below ten minutes, and from there rounded up, so that an excess is never understated."""
    if seconds < 600:
        minutes, rest = divmod(math.ceil(seconds), 60)
        if not minutes:
            return f"{rest} s"
        return f"{minutes} min {rest} s" if rest else f"{minutes} min"
    hours, minutes = divmod(math.ceil(seconds / 60), 60)
    return f"{hours} h {minutes:02d} min" if hours else f"{minutes} min"


def breaches(scenario: Scenario, shift: Shift, weight: WeightFormat = kg_in_words) -> Iterator[str]:
    """A sentence for each way in which the shift exceeds its payload, a landfill's closing time or its own limit."""
    name = shift_phrase(shift, scenario.days)
    vehicle = next(row for row in scenario.vehicle_classes if row.name == shift.vehicle_class)
    payload = scenario.planned_payload_kg(vehicle)
    less_load = ", the reserve taken off" if scenario.reserve.payload_pct else ""
    less_time = ", the reserve taken off" if scenario.reserve_s else ""
    clock = accumulate(step.seconds for step in shift.steps)
    unloads = [(step, at) for step, at in zip(shift.steps, clock, strict=True) if step.kind == "unload"]
    landfills = {site.name: site for site in scenario.landfills}
    for number, steps in enumerate(shift.trips, 1):
        if (excess := round(sum(step.kg for step in steps if step.kind == "collect") - payload, 3)) > 0:
            over = f"{weight(excess)} over its payload of {weight(payload)}{less_load}"
            yield f"Trip {number} of {name} would be {over}."
    for number, (step, over_at) in enumerate(unloads, 0 if vehicle.dumps_first else 1):
        site = landfills.get(step.name)
        closing = scenario.closes_after_s(site) if site else None
        if site and closing is not None and (late := over_at - closing + scenario.reserve_s) > 0:
            too_late = f"{time_in_words(late)} too late for {site.name}, which closes at {site.closes}"
            yield f"Trip {number} of {name} would be {too_late}{less_time}."
    if (late := shift.seconds - scenario.planned_limit_s) > shift.overrun_s:
        limit = f"its limit of {time_in_words(scenario.planned_limit_s)}{less_time}"
        sentence = f"The shift of {name} would be {time_in_words(late)} over {limit}."
        if shift.overrun_s:
            sentence += f" It is {time_in_words(shift.overrun_s)} over already, and may get no longer."
        yield sentence
