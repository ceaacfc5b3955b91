"""Judge whether a plan's shifts are as even as the scenario asks, and write the notes that say if not."""

import math
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace

from solver.model.plan import Plan, Shift
from solver.model.pricing.rates import terms
from solver.model.scenario import Scenario
from solver.model.text.clock import format_minutes


def evenness_notes(scenario: Scenario, shifts: Sequence[Shift]) -> list[str]:
    """A sentence for each vehicle class whose shifts miss the scenario's rule for even days."""
    sentences: list[str] = []
    for name in scenario.class_names:
        if own := [shift for shift in shifts if shift.vehicle_class == name]:
            of_class = f' of "{name}"' if len(scenario.vehicle_classes) > 1 else ""
            sentences += _misses(scenario, own, of_class)
    return sentences


def with_evenness_notes(scenario: Scenario, plan: Plan, stale: Container[str] = ()) -> Plan:
    """The plan with its `evenness_notes`, in place of the `stale` ones that it has from before a change."""
    kept = (note for note in plan.notes if note not in stale)
    return replace(plan, notes=(*kept, *evenness_notes(scenario, plan.shifts)))


def shared_break_limit(scenario: Scenario) -> int:
    """The longest that a shift may become by taking the break that its class's longer shifts are due.

    That keeps days alike where they lie either side of a break's threshold. It is done only in time that is paid for.
    """
    agreed = terms(scenario)
    alike = scenario.even_days.rule in ("spread", "target")
    return agreed.contracted_s if alike and agreed.crews_paid != "by_the_hour" else 0


def spread_s(shifts: Sequence[Shift]) -> int:
    """The seconds from the shortest shift to the longest, in the vehicle class where they differ most."""
    by_class: dict[str, list[int]] = {}
    for shift in shifts:
        by_class.setdefault(shift.vehicle_class, []).append(shift.seconds)
    return max((max(seconds) - min(seconds) for seconds in by_class.values()), default=0)


def _misses(scenario: Scenario, shifts: Sequence[Shift], of_class: str) -> Iterator[str]:
    even, seconds = scenario.even_days, [shift.seconds for shift in shifts]
    span = f"{_time(min(seconds))} to {_time(max(seconds) + 59)}"
    if even.rule == "spread" and max(seconds) - min(seconds) > round(60 * even.within_min):
        yield (
            f"Even days are not met: the shifts{of_class} last from {span}, "
            f"more than {even.within_min:g} minutes apart."
        )
    elif even.rule == "target":
        shortest, longest = scenario.target_day_s
        if outside := sum(not shortest <= one <= longest for one in seconds):
            mean = sum(seconds) / len(seconds)
            advice = " There is too little work to fill such days." if mean < shortest else ""
            if mean > longest:
                advice = " A target adds no trucks; a shorter shift limit does."
            yield (
                f"The target day of {_time(max(shortest, 0))} to {_time(longest)} is not met by {outside:,} of "
                f"the {len(shifts):,} shifts{of_class}, which last from {span}.{advice}"
            )
    elif even.rule == "load":
        loads = [shift.kg for shift in shifts]
        if (percent := 100 * min(loads) * len(loads) / (sum(loads) or 1)) < even.min_load_pct - 1e-6:
            yield (
                f"Even loads are not met: the lightest shift{of_class} collects {math.floor(percent)}% of the mean, "
                f"and {even.min_load_pct:g}% is asked for."
            )


def _time(seconds: int) -> str:
    return format_minutes(seconds // 60)
