"""Group an option's streets into coloured layers, for the maps of the brief's PDF and HTML file."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count
from typing import Literal, NamedTuple

from solver.files.brief.content import Brief, BriefOption
from solver.model.palette import NEUTRAL, PRINTED_ROUTES, UNSERVED
from solver.model.text.naming import crew_name, day_name
from solver.studies.advice.option_names import some_names

Grouping = Literal["day", "truck"]


class Layer(NamedTuple):
    """The streets that have one colour on a map."""

    label: str
    colour: str
    streets: tuple[str, ...]  # ids


def usual_grouping(brief: Brief) -> Grouping:
    return "day" if any(entry.option.scenario.days > 1 for entry in brief.entries) else "truck"


def route_layers(entry: BriefOption, grouping: Grouping) -> list[Layer]:
    """A layer for each day or truck, and one for what is not collected.

    A day, or a single day's truck, has the colour of the baseline's that it mostly stands for.
    """
    groups: dict[int, dict[str, None]] = defaultdict(dict)
    names: dict[int, dict[str, None]] = defaultdict(dict)  # crews may take turns on a truck
    for shift in entry.option.plan.shifts:
        number, name = (shift.day, day_name(shift)) if grouping == "day" else (shift.truck, crew_name(shift))
        names[number][name] = None
        groups[number] |= {str(step.place): None for step in shift.collections if step.street or step.stand}
    places: dict[int, int] = {}  # in PRINTED_ROUTES, from 1
    if entry.moves and grouping == "day":
        places = dict(entry.moves.days)
    elif entry.moves and entry.option.scenario.days == 1:
        places = {truck: old for (_, truck), (_, old) in entry.moves.shifts.items()}
    if max(places.values(), default=0) > len(PRINTED_ROUTES):
        places = {}
    free = (place for place in count(1) if place not in places.values())
    layers = []
    for number in sorted(groups):
        colour = PRINTED_ROUTES[((places.get(number) or next(free)) - 1) % len(PRINTED_ROUTES)]
        layers.append(Layer(some_names(list(names[number])), colour, tuple(groups[number])))
    left = (item.street for item in entry.option.plan.unserved if item.street)
    return [*layers, *_unless_empty([("Not collected", UNSERVED, left)])]


def change_layers(entry: BriefOption) -> list[Layer]:
    """A layer for each kind of change from the baseline; none for the baseline itself."""
    if not (moves := entry.moves):
        return []
    changes = [
        ("As before", NEUTRAL, moves.same),
        ("Another crew", "#7b5fd6", moves.other_crew),
        ("Another day", "#f0508c", moves.other_day),
        ("Newly collected", PRINTED_ROUTES[2], moves.added),
        ("No longer collected", UNSERVED, moves.dropped),
    ]
    return _unless_empty(changes)


def _unless_empty(layers: Iterable[tuple[str, str, Iterable[str]]]) -> list[Layer]:
    found = (Layer(label, colour, tuple(sorted(set(streets)))) for label, colour, streets in layers)
    return [layer for layer in found if layer.streets]
