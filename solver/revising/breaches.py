"""By how much a shift breaks its limits, in words."""

import math
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import Literal, NamedTuple

from solver.model.errors import InputError
from solver.model.plan import Shift
from solver.model.scenario import Scenario
from solver.model.text.naming import shift_phrase

#: Kilograms in words, with their unit.
WeightFormat = Callable[[float], str]
Limit = Literal["payload", "shift", "closing", "class", "lock", "fleet"]


class Breach(NamedTuple):
    limit: Limit
    amount: float  # kg for the payload, seconds for times, trucks for the fleet; else streets and junctions
    sentence: str


class EditRefused(InputError):
    """An edit would break limits. The plan is as it was."""

    def __init__(self, *breaches: Breach) -> None:
        super().__init__("\n".join(breach.sentence for breach in breaches))
        self.breaches = breaches


def kg_in_words(kg: float) -> str:
    return "under 1 kg" if kg < 1 else f"{kg:,.0f} kg"


def time_in_words(seconds: float) -> str:
    """To the second below ten minutes, and from there rounded up, so that an excess is never understated."""
    if seconds < 600:
        minutes, rest = divmod(math.ceil(seconds), 60)
        return " ".join([f"{minutes} min"] * bool(minutes) + [f"{rest} s"] * (bool(rest) or not minutes))
    hours, minutes = divmod(math.ceil(seconds / 60), 60)
    return f"{hours} h {minutes:02d} min" if hours else f"{minutes} min"


def breaches(scenario: Scenario, shift: Shift, weight: WeightFormat = kg_in_words) -> Iterator[Breach]:
    name = shift_phrase(shift, scenario.days)
    vehicle = next(row for row in scenario.vehicle_classes if row.name == shift.vehicle_class)
    payload = scenario.planned_payload_kg(vehicle)
    less_load, less_time = (
        ", the reserve taken off" * bool(kept) for kept in (scenario.reserve.payload_pct, scenario.reserve_s)
    )
    clock = accumulate(step.seconds for step in shift.steps)
    unloads = [(step, at) for step, at in zip(shift.steps, clock, strict=True) if step.kind == "unload"]
    landfills = {site.name: site for site in scenario.landfills}
    for number, steps in enumerate(shift.trips, 1):
        if (excess := round(sum(step.kg for step in steps if step.kind == "collect") - payload, 3)) > 0:
            over = f"{weight(excess)} over its payload of {weight(payload)}{less_load}"
            yield Breach("payload", excess, f"Trip {number} of {name} would be {over}.")
    for number, (step, over_at) in enumerate(unloads, 1 - vehicle.dumps_first):
        trip = f"Trip {number} of {name}"
        site = landfills.get(step.name)
        closing = scenario.closes_after_s(site) if site else None
        if site and closing is not None and (late := over_at - closing + scenario.reserve_s) > 0:
            closes = f"which closes at {site.closes}{less_time}"
            yield Breach(
                "closing", late, f"{trip} would be {time_in_words(late)} too late for {site.name}, {closes}."
            )
    if (late := shift.seconds - scenario.planned_limit_s) > shift.overrun_s:
        limit = f"its limit of {time_in_words(scenario.planned_limit_s)}{less_time}"
        sentence = f"The shift of {name} would be {time_in_words(late)} over {limit}."
        if shift.overrun_s:
            sentence += f" It is {time_in_words(shift.overrun_s)} over already, and may get no longer."
        yield Breach("shift", late, sentence)
