"""Sum a plan up in a few lines of text: its totals, what is unserved, and how near it is to the lower bounds."""

import math
from collections import defaultdict
from collections.abc import Iterator

from solver.files.unserved import in_degrees
from solver.files.writers.text import note_lines
from solver.model.plan import Cause, Plan
from solver.model.plan_details.evenness import spread_s
from solver.model.plan_details.fleet_remarks import smaller_fleet
from solver.model.streets import Streets
from solver.model.text.words import counted
from solver.routing.tidiness import tidiness

#: A smaller share of the hours would be printed as 0.0%.
NOTICEABLE_SHARE = 0.0005
_MOST_NAMED = 20
_CAUSES: dict[Cause, str] = {
    "cut_off": "has no legal way there and back",
    "no_class": "is where no vehicle class fits or may collect",
    "too_far": "is too far to collect and unload within a shift",
    "fleet": "is more than the trucks have time for",
}


def plan_summary(plan: Plan, *, by_cost: bool = False) -> list[str]:
    """`by_cost` says that the plan aims at the least cost, so that fewer shifts would be no better."""
    figures = (
        f"{counted(plan.trucks, 'truck')}, {counted(len(plan.shifts), 'shift')}, {counted(plan.trips, 'trip')}, "
        f"{plan.seconds / 3600:,.1f} hours, {plan.metres / 1000:,.1f} km, {kg_text(plan.kg)} collected."
    )
    return [figures, *_unserved_lines(plan), *_bound_lines(plan, by_cost), *note_lines(plan.notes)]


def shape_summary(plan: Plan, streets: Streets) -> list[str]:
    """A line on how tidy and even the shifts are; none for a single shift."""
    if len(plan.shifts) < 2 or (tidy := tidiness(plan, streets)) is None:
        return []
    minutes = math.ceil(spread_s(plan.shifts) / 60)
    line = f"Tidiness {math.floor(100 * tidy)}%; shifts of a class within {minutes} minutes."
    if plan.shortest_seconds and plan.seconds >= (1 + NOTICEABLE_SHARE) * plan.shortest_seconds:
        line += f" That takes {plan.seconds / plan.shortest_seconds - 1:.1%} more hours than the shortest routes found."
    return [line]


def _unserved_lines(plan: Plan) -> Iterator[str]:
    by_cause: dict[Cause, float] = defaultdict(float)
    for item in plan.unserved:
        by_cause[item.cause] += item.kg
    if by_cause:
        yield f"{kg_text(plan.unserved_kg)} of {kg_text(plan.kg + plan.unserved_kg)} is unserved:"
    for cause, words in _CAUSES.items():
        if cause in by_cause:
            yield f"  {kg_text(by_cause[cause])} {words}."
    containers = dict.fromkeys(
        f"  Left out: {item.name or 'Container'}, at {in_degrees(item.stand.container)}. {item.reason}"
        for item in plan.unserved
        if item.stand and item.cause != "fleet"
    )
    yield from [*containers][:_MOST_NAMED]
    if len(containers) > _MOST_NAMED:
        yield f"  Left out: {len(containers) - _MOST_NAMED:,} more containers, listed in plan.json."


def _bound_lines(plan: Plan, by_cost: bool) -> Iterator[str]:
    if not plan.shifts:
        return
    bound = plan.lower_bound
    yield "Among all plans that collect the same waste:"
    counts = [("truck", plan.trucks, bound.trucks)]
    if not by_cost or len(plan.shifts) == bound.shifts:
        counts.append(("shift", len(plan.shifts), bound.shifts))
    for noun, used, least in counts:
        if used == least:
            yield f"  {counted(used, noun)} is the fewest possible."
        elif smaller_fleet(plan):  # a note tells of the plan that was found with fewer
            if least > 1:
                yield f"  No plan with {counted(least - 1, noun)} exists."
        elif least > 1:
            yield f"  No plan with {counted(least - 1, noun)} exists; one with {least} is not ruled out."
        else:
            yield f"  A plan with fewer {noun}s is not ruled out."
    if plan.seconds == bound.seconds:
        yield "  These are the fewest possible hours."
    elif bound.seconds:
        percent = -(100 * (bound.seconds - plan.seconds) // bound.seconds)  # rounded up: it says "at most"
        yield f"  This one is at most {percent}% above the fewest possible hours."


def kg_text(kg: float) -> str:
    return "under 1 kg" if 0 < kg < 1 else f"{kg:,.0f} kg"
