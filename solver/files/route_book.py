"""`RouteBook`: a plan with its directions, figures and map pins, worked out once for driver sheets and exports."""

from collections.abc import Mapping
from copy import copy
from dataclasses import replace
from functools import cached_property

from solver.files.directions.reverse_register import ReverseRegister, reversing_register
from solver.files.directions.rows import DirectionsWriter, ShiftDirections
from solver.files.directions.turn_backs import TurnBackFinder
from solver.files.maps import Pin, pins
from solver.files.names import safe_text, shift_title
from solver.files.pdf.fonts import unprintable
from solver.files.unserved import position_of
from solver.model.plan import Plan, Shift, Unserved
from solver.model.plan_details.figures import plan_figures
from solver.model.scenario import Scenario
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.hazards import hazards
from solver.model.streets import LatLon, Streets
from solver.model.text.clock import parse_minutes
from solver.model.text.vocabulary import HOUSEHOLDS, Vocabulary
from solver.model.text.words import count
from solver.model.units import Unit, units_named

_MOST_NAMED = 3


class RouteBook:
    """A plan with its directions, figures, map pins and reverses: the one input of every export.

    `streets` is the map as it was read, and `units` is "metric" or "us". `starts` gives each day's and truck's
    time of leaving, where they differ. The exports read the scenario only through this class.
    """

    def __init__(
        self,
        scenario: Scenario,
        streets: Streets,
        plan: Plan,
        *,
        units: str = "metric",
        town: str = "",
        words: Vocabulary = HOUSEHOLDS,
        starts: Mapping[tuple[int, int], int] | None = None,
    ) -> None:
        self.words, self.starts = words, starts or {}
        self.plan, self.streets = plan, edited(streets, scenario.edits.for_planning).streets
        self.units = units_named(units)
        if words.load is not None:
            self.units = replace(self.units, load=Unit(f"{words.load}s" if words.load else ""))
        self.town = safe_text(town or scenario.name or streets.name)
        self.days, self.limit_s = scenario.days, scenario.limit_s
        self.start_s = 60 * parse_minutes(scenario.start)
        self.pins: list[Pin] = [
            pin._replace(label=safe_text(words.base if pin.letter == "D" else pin.label))
            for pin in pins(scenario, streets, plan)
        ]
        #: Its shifts are by day, then by the crew's name. A shift's index is its place among them.
        self.figures = plan_figures(plan)
        self.titles = [shift_title(each.shift, self.days, words) for each in self.figures.shifts]
        self.unserved, self.is_whole = plan.unserved, True
        #: Only trucks have a register of reverses. A sweeper turns in the road.
        self.lists_reverses = words.vehicle == HOUSEHOLDS.vehicle
        self._inputs, self._hazards = (scenario, streets), hazards(streets, scenario.edits).by_street
        self._writer = DirectionsWriter(
            self.streets,
            plan.junctions.depot,
            plan.driving_side,
            self.units,
            words,
            self._hazards,
            TurnBackFinder(scenario, streets) if self.lists_reverses else None,
        )
        self._directions: dict[int, ShiftDirections] = {}

    def start_of(self, shift: Shift) -> int:
        """When a shift leaves the depot, in seconds since midnight."""
        return self.starts.get((shift.day, shift.truck), self.start_s)

    def directions(self, index: int) -> ShiftDirections:
        if index not in self._directions:
            each = self.figures.shifts[index]
            trips = self._writer.trips(each, self.start_of(each.shift))
            self._directions[index] = ShiftDirections(each.shift, self.titles[index], trips)
        return self._directions[index]

    @cached_property
    def shifts(self) -> list[ShiftDirections]:
        return [self.directions(index) for index in range(len(self.titles))]

    @cached_property
    def register(self) -> ReverseRegister:
        """The reverses of the whole plan, also in a part that `only` has made."""
        listed = self.plan if self.lists_reverses else replace(self.plan, shifts=())
        return reversing_register(*self._inputs, listed)

    @property
    def left_out(self) -> list[tuple[Unserved, tuple[LatLon, ...]]]:
        """Each unserved item with its street's line, or with the position of its container alone."""
        by_id = self.streets.by_id
        return [
            (item, by_id[item.street].points if item.street else (position_of(item, self.streets),))
            for item in self.unserved
        ]

    def only(self, index: int, trip: int | None = None) -> "RouteBook":
        """The part of the book that one crew needs, for the PDF, the maps and the GPX: a shift, or one of its trips."""
        part, whole = copy(self), self.directions(index)
        part.shifts = [whole if trip is None else whole._replace(trips=(whole.trips[trip - 1],))]
        part.unserved, part.is_whole = (), False
        return part

    @cached_property
    def font_warning(self) -> str:
        """A warning if the PDF would print a box for a letter of some name; otherwise empty."""
        names = {self.town, *self.words.days, *(pin.label for pin in self.pins)}
        for shift in self.plan.shifts:
            names |= {shift.name, shift.crew, shift.weekday, shift.vehicle_class}
            names.update(step.name for step in shift.steps)
        passed = {step.nodes[-1] for shift in self.plan.shifts for step in shift.steps if step.nodes}
        names |= {self.streets.by_id[arc.street].name for end in passed for arc in self.streets.leaving[end]}
        names.update(self._hazards.values())
        if not (with_boxes := unprintable(map(safe_text, names))):
            return ""
        noun = "name" if {*map(safe_text, self._hazards.values())}.isdisjoint(with_boxes) else "text"
        examples = ", ".join(f'"{name:.40}"' for name in with_boxes[:_MOST_NAMED])
        return (
            f"The PDF prints boxes for some letters in {count(len(with_boxes), noun)}, such as {examples}, "
            "because no font on this computer has them. Install a font for that script, or name its file in "
            "KERBLINE_FONT, and start Kerbline again. The screen and the other files keep the names whole."
        )
