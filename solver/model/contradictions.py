"""Find values that a scenario allows one by one, but that are unlikely to be meant together."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from solver.model.descriptions import Address
from solver.model.scenario import Scenario, VehicleClass
from solver.model.text.clock import DAY_MIN, format_minutes, parse_minutes
from solver.model.units import METRIC

#: Turns kilograms into words, in the reader's units.
Weigh = Callable[[float], str]

#: No refuse truck carries more than this share of its weight when full.
_MOST_PAYLOAD_SHARE = 0.65
#: A truck this many times as heavy as is usual for its payload is kept off streets that it could drive.
_TOO_HEAVY = 1.8
_HALF_DAY_MIN = DAY_MIN // 2
_SHORTEST_MORNING_MIN = 60


@dataclass(frozen=True)
class Contradiction:
    """A doubt about one value, with the value that was more likely meant if there is one."""

    address: Address
    words: str
    likely: Any = None
    likely_words: str = ""  # names the likely value, on a button
    as_it_is_words: str = "It is right"


def contradictions(scenario: Scenario, weigh: Weigh = METRIC.load.show) -> tuple[Contradiction, ...]:
    """Every doubt about the scenario. None of them stops it from being planned."""
    found: list[Contradiction] = []
    for index, truck in enumerate(scenario.vehicle_classes):
        found += _of_truck(truck, ("vehicle_classes", index), weigh)
    return (*found, *_of_closing_times(scenario), *_of_working_day(scenario))


def _of_truck(truck: VehicleClass, at: Address, weigh: Weigh) -> Iterator[Contradiction]:
    usual_t = VehicleClass(payload_kg=truck.payload_kg).gross_t
    carries = f"{truck.name} carries {weigh(truck.payload_kg)} but weighs"
    gross, usual = weigh(1000 * truck.gross_t), weigh(1000 * usual_t)
    words = ""
    if truck.payload_kg > _MOST_PAYLOAD_SHARE * 1000 * truck.gross_t and truck.gross_t < usual_t:
        words = f"{carries} only {gross} when full, so it could be sent over weight limits."
    elif truck.gross_t > _TOO_HEAVY * usual_t:
        words = f"{carries} {gross} when full, so weight limits could keep it off streets needlessly."
    if words:
        yield Contradiction((*at, "gross_t"), words, usual_t, f"Make it {usual} when full")
    if truck.collect_kmh > truck.max_kmh:
        yield Contradiction((*at, "collect_kmh"), f"{truck.name} is faster between homes than its top speed.")
    if not 1 <= truck.width_m <= 3:
        yield Contradiction((*at, "width_m"), f"{truck.name} has a width that no road vehicle has.")


def _of_closing_times(scenario: Scenario) -> Iterator[Contradiction]:
    start = parse_minutes(scenario.start)
    for index, landfill in enumerate(scenario.landfills):
        if landfill.closes is None:
            continue
        at, closes = ("landfills", index, "closes"), parse_minutes(landfill.closes)
        open_min = (closes - start) % DAY_MIN or DAY_MIN
        facts = f"{landfill.name} closes at {landfill.closes}, and shifts start at {scenario.start}."
        # A time before the start that would also make sense twelve hours later.
        if 0 < closes <= start < closes + _HALF_DAY_MIN < DAY_MIN and open_min > _HALF_DAY_MIN:
            afternoon = f"{landfill.closes.removesuffix(':00')} pm"
            words = f"{facts} Is that {afternoon}, or the next night?"
            yield Contradiction(
                at, words, format_minutes(closes + _HALF_DAY_MIN), afternoon, "The next night"
            )
        elif open_min <= _SHORTEST_MORNING_MIN:
            yield Contradiction(at, f"{facts} That leaves only {open_min} minutes to collect and unload.")


def _of_working_day(scenario: Scenario) -> Iterator[Contradiction]:
    for index, rule in enumerate(scenario.breaks):
        if rule.minutes >= parse_minutes(rule.over) > 0:
            words = f"A break of {rule.minutes:g} minutes would fill a shift of {rule.over}."
            yield Contradiction(("breaks", index, "minutes"), words)
    if scenario.grace_min >= scenario.shift_min:
        yield Contradiction(("grace_min",), "The overrun that is allowed is as long as the shift itself.")
    even = scenario.even_days
    if even.rule == "target" and even.target and 60 * parse_minutes(even.target) > scenario.limit_s:
        words = f"Shifts cannot reach the target of {even.target} within a limit of {scenario.shift}."
        yield Contradiction(("even_days", "target"), words)
