"""Every input of a plan. The field names are the keys of a scenario file."""

import re
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from solver.model import sources
from solver.model.breaks import BreakSteps
from solver.model.pricing.truck_costs import Money, TruckCosts
from solver.model.street_edits.edits import BY_HAND, Classes, Edits, class_changes, renamed_classes
from solver.model.streets import Side
from solver.model.text.clock import DAY_MIN, format_minutes, parse_minutes
from solver.model.text.weekdays import collection_days, read_weekdays
from solver.model.validation import Settings, suggest

#: Hours and minutes, kept as "7:30" however they were typed.
Time = Annotated[str, BeforeValidator(lambda value: format_minutes(parse_minutes(value)))]
Minutes = Annotated[float, Field(ge=0, le=DAY_MIN)]
Seconds = Annotated[int, Field(ge=0, le=3600)]
Percent = Annotated[float, Field(ge=0, le=100)]
Name = Annotated[str, Field(min_length=1, max_length=200)]
#: Streets picked by id, way number, name or kind of road.
Selection = tuple[Annotated[str, BeforeValidator(str)], ...]

HAUL_KMH = 50
REACH_M = 150
#: Largest payload (kg), then the gross weight, width and height usual for such a truck.
_USUAL_SIZES = (
    (1_000, 3.5, 1.8, 2.2),
    (3_000, 7.5, 2.0, 2.8),
    (7_000, 18.0, 2.3, 3.4),
    (13_000, 26.0, 2.55, 3.6),
)


class Point(Settings):
    lat: float = Field(ge=-90, le=90)
    lon: float = Field(ge=-180, le=180)


class Site(Point):
    """A place that trucks enter. The extras are one way, for a site beyond the map's edge."""

    extra_km: float = Field(0, ge=0, le=1000)
    extra_min: Minutes = 0

    @property
    def haul_s(self) -> int:
        """Seconds between the map and the site, one way; estimated from the distance if not given."""
        return round(60 * self.extra_min or 3600 * self.extra_km / HAUL_KMH)


class Depot(Site):
    """Where every shift starts and ends."""


class Landfill(Site):
    name: Name = "Landfill"
    unload_min: Minutes = 20
    closes: Time | None = None  # unloading must be over by then
    fee_per_t: Money | None = None
    fee_per_visit: Money | None = None
    accepts: Classes = None

    def takes(self, vehicle_class: str) -> bool:
        return self.accepts is None or vehicle_class in self.accepts


class JunctionWaste(Point):
    """Waste collected in one stop where it stands: beside a street, or at a junction."""

    name: str = ""
    kg: float = Field(gt=0, le=1e6)
    stops: float = Field(1, ge=0, le=10_000)
    imported_from: str = Field(BY_HAND, exclude_if=lambda name: not name)  # a file's name


class Waste(Settings):
    kg_per_home: float = Field(10, gt=0, le=10_000)
    total_kg: float | None = Field(None, gt=0, le=1e9)  # all told; overrides kg_per_home


class Turns(Settings):
    u_turns: Literal["dead_ends", "junctions"] = "dead_ends"
    u_turn_s: Seconds = 45
    across_s: Seconds = 10  # across oncoming traffic
    kerbside_s: Seconds = 4


class Break(Settings):
    """A crew whose shift is longer than `over`, break included, rests for `minutes`."""

    over: Time
    minutes: Minutes


class Reserve(Settings):
    """What the planner leaves unused, so that a heavy or slow day still fits."""

    payload_pct: float = Field(0, ge=0, le=50)
    time_min: Minutes = 0  # before the end of the shift, and before closing time


class EvenDays(Settings):
    """How alike the shifts of one vehicle class should be. Only the values that `rule` names count."""

    rule: Literal["spread", "target", "load", "off"] = "spread"
    within_min: float = Field(30, ge=1, le=DAY_MIN)  # spread: from the shortest shift to the longest
    target: Time | None = None  # target: None is the shift limit less the tolerance
    tolerance_min: float = Field(15, ge=1, le=DAY_MIN)  # target: either way
    min_load_pct: Percent = 80  # load: of the class's mean load

    @model_validator(mode="before")
    @classmethod
    def _rule_by_keys(cls, data: Any) -> Any:
        if not isinstance(data, Mapping) or "rule" in data:
            return data
        rules = {
            "within_min": "spread",
            "target": "target",
            "tolerance_min": "target",
            "min_load_pct": "load",
        }
        named = {rule for key, rule in rules.items() if key in data}
        if len(named) > 1:
            raise ValueError("give only one of within_min, target and min_load_pct, or choose with rule.")
        return {**data, "rule": named.pop()} if named else data


class Variation(Settings):
    """How days differ in the stress test. None takes the default in solver.model.pricing.defaults."""

    town_waste_pct: float | None = Field(None, ge=0, le=50)
    street_waste_pct: Percent | None = None
    town_travel_pct: float | None = Field(None, ge=0, le=50)
    shift_travel_pct: float | None = Field(None, ge=0, le=50)
    loading_pct: Percent | None = None
    cover_min: Minutes | None = None


class Costs(Settings):
    """The prices and terms that hold for the whole fleet. None takes the default in solver.model.pricing.defaults."""

    currency: str | None = None
    cycles_per_week: float | None = Field(None, ge=0.1, le=7)
    contracted: Time | None = None
    crews_paid: Literal["every_day", "per_shift", "by_the_hour"] | None = None
    overtime_rate: float | None = Field(None, ge=1, le=5)
    spare_crew_pct: Percent | None = None
    spare_trucks_pct: Percent | None = None
    interest_pct: float | None = Field(None, ge=0, le=50)
    diesel_per_l: Money | None = None
    electricity_per_kwh: Money | None = None
    co2_kg_per_l: float | None = Field(None, ge=0, le=10)
    co2_kg_per_kwh: float | None = Field(None, ge=0, le=2)
    households: int | None = Field(None, ge=1, le=100_000_000)

    @field_validator("currency")
    @classmethod
    def _as_a_code(cls, typed: str | None) -> str | None:
        if typed is None:
            return None
        code = {"€": "EUR", "£": "GBP"}.get(typed, typed.upper())
        if not re.fullmatch("[A-Z]{3}", code):
            raise ValueError(f'should be three letters, such as "EUR" or "USD", not "{typed:.20}".')
        return code


class VehicleClass(Settings):
    name: Name = "Rear loader"
    payload_kg: float = Field(10_000, ge=1, le=100_000)
    count: int | None = Field(None, ge=0, le=10_000)  # None: as many as needed
    gross_t: float = Field(26, gt=0, le=250)
    width_m: float = Field(2.55, gt=0, le=5)
    height_m: float = Field(3.6, gt=0, le=6)
    loader: Literal["rear", "side"] = "rear"  # a side loader takes one kerb a pass
    stop_s: float = Field(15, ge=0, le=3600)
    collect_kmh: float = Field(12, ge=1, le=130)  # between stops
    max_kmh: float = Field(80, ge=1, le=130)
    shift_cost: float | None = Field(None, gt=0, le=1e9)  # weighs the classes, in place of `costs`
    costs: TruckCosts = TruckCosts()
    no_drive: Selection = ()
    no_collect: Selection = ()
    collect_only: Selection = ()
    start_load_kg: float = Field(0, ge=0, le=100_000)  # on board as each shift starts, and dumped first
    overnight: bool = False  # the last load stays on board, and is dumped first on the truck's next shift

    @property
    def dumps_first(self) -> bool:
        return self.overnight or self.start_load_kg > 0

    @model_validator(mode="after")
    def _check_the_load(self) -> Self:
        if self.start_load_kg > self.payload_kg:
            raise ValueError("the load at the start is more than the payload.")
        if self.start_load_kg and self.overnight:
            raise ValueError("a truck that keeps its load overnight starts with that load, and no other.")
        return self

    @model_validator(mode="before")
    @classmethod
    def _size_by_payload(cls, data: Any) -> Any:
        """A size that is left out follows the payload, so that a mini truck is not taken for 26 t."""
        try:
            payload_kg = float(data["payload_kg"]) if isinstance(data, Mapping) else None
        except (KeyError, TypeError, ValueError):
            return data
        if payload_kg is None or not 0 < payload_kg <= 100_000:
            return data
        largest = (payload_kg, 13 + payload_kg / 1000, *_USUAL_SIZES[-1][2:])
        _, gross_t, width_m, height_m = next((s for s in _USUAL_SIZES if payload_kg <= s[0]), largest)
        return {"gross_t": gross_t, "width_m": width_m, "height_m": height_m, **data}


class Preference(Settings):
    vehicle_class: Name
    count: int | None = Field(None, ge=0, le=10_000)  # None: all that the class has
    target: Time | None = None


class Methods(Settings):
    """For the published methods alone."""

    preferences: tuple[Preference, ...] = Field(
        (), max_length=100
    )  # none: the vehicle classes in their order
    household_cost: Money = 0


class Names(Settings):
    """What the town calls its collection days and its crews. They change no route and no figure."""

    weekdays: tuple[Name, ...] = Field((), max_length=31)  # of day 1, day 2 and so on
    #: Of truck 1, truck 2 and so on. A crew whose name is empty goes by its truck's number.
    crews: tuple[Annotated[str, Field(max_length=200)], ...] = Field((), max_length=10_000)

    @field_validator("weekdays", "crews", mode="before")
    @classmethod
    def _as_a_list(cls, typed: Any) -> Any:
        return typed.split(",") if isinstance(typed, str) and typed.strip() else typed

    @field_validator("weekdays")
    @classmethod
    def _in_full(cls, typed: tuple[str, ...]) -> tuple[str, ...]:
        """Short forms are spelt out. A list with any other word in it is kept as it was typed."""
        known = read_weekdays(typed)
        return tuple(known[text][1] for text in typed) if known.keys() == set(typed) else typed

    @field_validator("crews")
    @classmethod
    def _each_its_own(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        uses = Counter(name.casefold() for name in names if name)
        if repeated := next((name for name in names if uses[name.casefold()] > 1), None):
            raise ValueError(f'two crews are named "{repeated}". Give each its own name.')
        return names


class Scenario(Settings):
    name: str = ""
    streets: Path | None = None
    street_file: sources.StreetFile = sources.StreetFile()
    place: Name | None = None
    centre: Point | None = None
    radius_km: float | None = Field(None, gt=0, le=50)  # around `centre`, or around `place`
    driving_side: Side | None = None

    days: int = Field(1, ge=1, le=31)
    shift: Time = "7:30"
    grace_min: Minutes = 0
    start: Time = "6:30"
    depot_start_min: Minutes = 10
    depot_end_min: Minutes = 10
    breaks: tuple[Break, ...] = (Break(over="6:00", minutes=30), Break(over="9:00", minutes=45))

    depot: Depot | None = None  # None: in the middle of the town
    landfills: tuple[Landfill, ...] = Field((), max_length=20)  # none: trucks unload at the depot
    vehicle_classes: tuple[VehicleClass, ...] = Field((VehicleClass(),), min_length=1, max_length=12)
    waste: Waste = Waste()
    junctions: tuple[JunctionWaste, ...] = ()
    #: How far from its street a container may stand.
    container_reach_m: float = Field(REACH_M, ge=1, le=2_000, exclude_if=lambda metres: metres == REACH_M)
    sides: Literal["by_road", "one_side", "zigzag"] = "by_road"
    turns: Turns = Turns()
    tidiness: int = Field(5, ge=0, le=10)  # 0: the shortest routes, however tangled
    even_days: EvenDays = EvenDays()
    aim: Literal["least_cost", "fewest_shifts"] = (
        "least_cost"  # solver.model.pricing.objective says what each means
    )
    on_time_pct: float | None = Field(None, ge=50, le=99)  # None: shifts fit the limit on the average day
    reserve: Reserve = Reserve()
    costs: Costs = Costs()
    variation: Variation = Variation()
    edits: Edits = Edits()
    methods: Methods = Methods()
    names: Names = Field(Names(), exclude_if=lambda names: names == Names())

    @model_validator(mode="before")
    @classmethod
    def _number_the_unnamed(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        data = dict(data)
        for key, word in (("landfills", "Landfill"), ("vehicle_classes", "Truck")):
            rows = data.get(key)
            if isinstance(rows, list | tuple) and len(rows) > 1:
                data[key] = [
                    {"name": f"{word} {number}", **row} if isinstance(row, Mapping) else row
                    for number, row in enumerate(rows, 1)
                ]
        return data

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if sum(source is not None for source in (self.streets, self.place, self.centre)) > 1:
            raise ValueError("give only one of streets, place and centre.")
        if self.centre and not self.radius_km:
            raise ValueError("centre needs a radius_km.")
        if self.radius_km and not (self.centre or self.place):
            raise ValueError("radius_km needs a centre or a place.")
        for key, rows in (("landfills", self.landfills), ("vehicle_classes", self.vehicle_classes)):
            names = [row.name for row in rows]
            if repeated := next((name for name in names if names.count(name) > 1), None):
                raise ValueError(f'two {key} are named "{repeated}". Give each its own name.')
        at_depot_s, breaks = self.depot_start_s + self.depot_end_s, self.break_steps
        if self.shift_min == 0 or breaks.longest_work(self.limit_s) <= at_depot_s:
            raise ValueError(f"a shift of {self.shift} leaves no time to work after depot time and breaks.")
        if breaks.longest_work(self.planned_limit_s) <= at_depot_s:
            raise ValueError(
                f"reserve.time_min = {self.reserve.time_min:g} leaves no time to work in {self.shift}."
            )
        if (cycles := self.costs.cycles_per_week) and cycles * self.days > 7 + 1e-9:
            raise ValueError(
                f"costs.cycles_per_week = {cycles:g} with {self.days} collection days makes "
                f"{cycles * self.days:g} working days a week. Lower one of them."
            )
        if self.waste.total_kg is not None:
            at_junctions = sum(junction.kg for junction in self.junctions_to_collect().values())
            if at_junctions > self.waste.total_kg:
                raise ValueError(f"the junctions hold {at_junctions:,.0f} kg, more than waste.total_kg.")
        return self

    @model_validator(mode="after")
    def _check_class_names(self) -> Self:
        lists = {f'the landfill "{site.name}" accepts': site.accepts or () for site in self.landfills}
        lists["the preference list names"] = tuple(row.vehicle_class for row in self.methods.preferences)
        for where, names in {**lists, "a street edit names": self.edits.classes}.items():
            for unknown in sorted({*names} - {*self.class_names}):
                advice = suggest(unknown, self.class_names)
                raise ValueError(f'{where} "{unknown}", which is not among the vehicle_classes. {advice}')
        return self

    def replace(self, **changes: Any) -> Self:
        """A validated copy. Edits and landfills follow a vehicle class that is renamed or removed."""
        if "vehicle_classes" in changes:
            fleet = Scenario.from_dict({"vehicle_classes": changes["vehicle_classes"]})
            changes = {**self.following(fleet.class_names), **changes}
        return super().replace(**changes)

    def following(self, class_names: list[str]) -> dict[str, Any]:
        """The values that must change with the names of the vehicle classes."""
        if not (names := class_changes(self.class_names, class_names)):
            return {}
        landfills = [site.replace(accepts=renamed_classes(site.accepts, names)) for site in self.landfills]
        preferred = [
            row.replace(vehicle_class=name)
            for row in self.methods.preferences
            if (name := names.get(row.vehicle_class, row.vehicle_class))
        ]
        methods = self.methods.replace(preferences=preferred)
        return {"edits": self.edits.with_classes(names), "landfills": landfills, "methods": methods}

    def junctions_to_collect(self) -> dict[int, JunctionWaste]:
        """The waste at points that lies within the area to collect, by its place in `junctions`."""
        inside = self.edits.in_area([(waste.lat, waste.lon) for waste in self.junctions])
        return {number: waste for number, waste in enumerate(self.junctions) if inside[number]}

    @property
    def class_names(self) -> list[str]:
        return [vehicle.name for vehicle in self.vehicle_classes]

    @property
    def weekdays(self) -> tuple[str, ...]:
        """The name of each collection day; none if the days go by their numbers."""
        return collection_days(self.names.weekdays, self.days)

    @property
    def has_overnight_loads(self) -> bool:
        return any(vehicle.overnight and vehicle.count != 0 for vehicle in self.vehicle_classes)

    @property
    def shift_min(self) -> int:
        return parse_minutes(self.shift)

    @property
    def limit_s(self) -> int:
        """The longest a shift may last, grace included."""
        return 60 * self.shift_min + round(60 * self.grace_min)

    @property
    def reserve_s(self) -> int:
        return round(60 * self.reserve.time_min)

    @property
    def planned_limit_s(self) -> int:
        """The longest a shift may be planned to last: the limit less the reserve."""
        return self.limit_s - self.reserve_s

    @property
    def target_day_s(self) -> tuple[int, int]:
        """The shortest and the longest shift that the rule "target" of even days wants."""
        target, tolerance = self.even_days.target, round(60 * self.even_days.tolerance_min)
        middle = self.planned_limit_s - tolerance if target is None else 60 * parse_minutes(target)
        return middle - tolerance, middle + tolerance

    def planned_payload_kg(self, vehicle: VehicleClass) -> float:
        """The most that a trip may be planned to carry: the payload less the reserve, in whole grams."""
        return round(vehicle.payload_kg * (1 - self.reserve.payload_pct / 100), 3)

    @property
    def depot_start_s(self) -> int:
        return round(60 * self.depot_start_min)

    @property
    def depot_end_s(self) -> int:
        return round(60 * self.depot_end_min)

    @property
    def break_steps(self) -> BreakSteps:
        return BreakSteps.of(
            (60 * parse_minutes(rule.over), round(60 * rule.minutes)) for rule in self.breaks
        )

    @property
    def break_s(self) -> int:
        """The break in a shift that lasts as long as the limit. Shorter shifts may be due less."""
        due = [rule.minutes for rule in self.breaks if self.shift_min > parse_minutes(rule.over)]
        return round(60 * max(due, default=0))

    def closes_after_s(self, landfill: Landfill) -> int | None:
        """Seconds from the start of the shift to closing time, which for a night shift is next day's."""
        if landfill.closes is None:
            return None
        return 60 * ((parse_minutes(landfill.closes) - parse_minutes(self.start)) % DAY_MIN)
