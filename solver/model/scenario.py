"""The scenario: every input of a plan, each declared once. The field names are the keys of a scenario file."""

import re
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from solver.model import file_settings
from solver.model.breaks import BreakSteps
from solver.model.descriptions import DAYS_IN_100, DURATION, TIME_OF_DAY, declare, inputs_of
from solver.model.pricing.truck_costs import Money, TruckCosts
from solver.model.street_edits.edits import BY_HAND, Classes, Edits, class_changes, renamed_classes
from solver.model.streets import Side
from solver.model.text.clock import DAY_MIN, format_minutes, parse_minutes
from solver.model.text.collection_days import collection_days
from solver.model.text.weekdays import read_weekdays
from solver.model.units import METRIC, US
from solver.model.validation import Settings, suggest

#: Hours and minutes, kept as "7:30" however they were typed.
Time = Annotated[str, BeforeValidator(lambda value: format_minutes(parse_minutes(value)))]
Minutes = Annotated[float, Field(ge=0, le=DAY_MIN)]
Seconds = Annotated[int, Field(ge=0, le=3600)]
Percent = Annotated[float, Field(ge=0, le=100)]
Swing = Annotated[float, Field(ge=0, le=50)]  # in per cent
Name = Annotated[str, Field(min_length=1, max_length=200)]
#: Streets picked by id, way number, name or kind of road.
Selection = tuple[Annotated[str, BeforeValidator(str)], ...]

#: The currency of a scenario that names none.
CURRENCY = "EUR"
#: The speed assumed between the map's edge and a site beyond it.
HAUL_KMH = 50
#: How far from its street a container may stand, unless the scenario says otherwise.
REACH_M = 150
#: Largest payload (kg), then the gross weight, width and height usual for such a truck.
_USUAL_SIZES = (
    (1_000, 3.5, 1.8, 2.2),
    (3_000, 7.5, 2.0, 2.8),
    (7_000, 18.0, 2.3, 3.4),
    (13_000, 26.0, 2.55, 3.6),
)
_SWING = "About two days in three are within this of the plan's figure (one standard deviation)."
_HAUL_TIME = f"Left at 0, it is the distance at {METRIC.speed.show(HAUL_KMH)} ({US.speed.show(HAUL_KMH)})."
_OF_STREETS: dict[str, Any] = {"picks": "streets", "section": "streets", "local": True}
_OF_THE_TOWN: dict[str, Any] = {"section": "town", "local": True}


class Point(Settings):
    """A position on the map, in degrees."""

    lat: float = declare(..., "Latitude", ge=-90, le=90, section="position")
    lon: float = declare(..., "Longitude", ge=-180, le=180, section="position")


class Site(Point):
    """A place that trucks enter. One beyond the map's edge has its pin where trucks leave the map."""

    extra_km: float = declare(
        0,
        "Further distance, one way",
        "km",
        "For a site beyond the map's edge.",
        ge=0,
        le=1000,
        section="position",
    )
    extra_min: Minutes = declare(0, "Further time, one way", "min", _HAUL_TIME, section="position")

    @property
    def haul_s(self) -> int:
        """Seconds between the map and the site, one way; estimated from the distance if not given."""
        return round(60 * self.extra_min or 3600 * self.extra_km / HAUL_KMH)


class Depot(Site):
    """Where every shift starts and ends."""


class Landfill(Site):
    """Where trucks unload: a landfill, a transfer station or a plant."""

    name: Name = declare("Landfill", "Landfill")
    unload_min: Minutes = declare(20, "Unloading", "min", "Queueing included.")
    closes: Time | None = declare(
        None, "Closes", TIME_OF_DAY, "Unloading must be over by then.", empty="always open"
    )
    fee_per_t: Money | None = declare(None, "Fee per tonne", "{money}", role="price", section="fees")
    fee_per_visit: Money | None = declare(None, "Fee per visit", "{money}", role="price", section="fees")
    accepts: Classes = declare(None, "Accepts", picks="truck types", empty="every truck type")

    def takes(self, vehicle_class: str) -> bool:
        return self.accepts is None or vehicle_class in self.accepts


class JunctionWaste(Point):
    """A container or a market, collected in one stop where it stands: beside a street, or at a junction."""

    name: str = declare("", "Name")
    kg: float = declare(..., "Waste each cycle", "kg", gt=0, le=1e6)
    stops: float = declare(1, "Bins to lift", help="Each takes as long as one home.", ge=0, le=10_000)
    imported_from: str = Field(BY_HAND, exclude_if=lambda name: not name)  # a file's name


class Waste(Settings):
    """How much waste one cycle collects. A total, which includes the containers, overrides the figure per home."""

    kg_per_home: float = declare(10, "Waste per home each cycle", "kg", gt=0, le=10_000, section="amount")
    total_kg: float | None = declare(
        None,
        "Weighed total",
        "kg",
        empty="not known",
        gt=0,
        le=1e9,
        large=True,
        in_tons=True,
        section="amount",
    )


class Turns(Settings):
    """Where trucks may make a U-turn, and the time that each kind of turn takes."""

    u_turns: Literal["dead_ends", "junctions"] = declare(
        "dead_ends",
        "Trucks may turn round",
        choices={"dead_ends": "only at dead ends", "junctions": "at dead ends and junctions"},
    )
    u_turn_s: Seconds = declare(45, "Turning round", "s")
    across_s: Seconds = declare(10, "Turning across traffic", "s")
    kerbside_s: Seconds = declare(4, "Any other turn", "s")


class Break(Settings):
    """A crew whose shift is longer than `over`, break included, rests for `minutes`."""

    over: Time = declare(..., "In shifts over", DURATION)
    minutes: Minutes = declare(..., "Break", "min")


class Reserve(Settings):
    """What the planner leaves unused, so that a heavy or slow day still fits."""

    payload_pct: float = declare(
        0, "Payload kept in reserve", "%", "Trips are planned this much short of full.", ge=0, le=50
    )
    time_min: Minutes = declare(
        0, "Time kept in reserve", "min", "Before the end of the shift, and before the landfill closes."
    )


class EvenDays(Settings):
    """How alike the shifts of one vehicle class should be. A value counts only under the rule that is its section."""

    rule: Literal["spread", "target", "load", "off"] = declare(
        "spread",
        "Even days",
        help="Each truck type is evened out by itself.",
        choices={
            "spread": "shifts of about the same length",
            "target": "shifts near a target length",
            "load": "no shift with a light load",
            "off": "any length will do",
        },
    )
    within_min: float = declare(30, "Longest less shortest shift", "min", ge=1, le=DAY_MIN, section="spread")
    #: None is the shift limit less the tolerance.
    target: Time | None = declare(
        None, "Target length of a shift", DURATION, empty="just under the limit", section="target"
    )
    tolerance_min: float = declare(
        15, "Tolerance around the target", "min", ge=1, le=DAY_MIN, section="target"
    )
    min_load_pct: Percent = declare(80, "Least load of a shift", "% of the mean", section="load")

    @model_validator(mode="before")
    @classmethod
    def _rule_by_keys(cls, data: Any) -> Any:
        """A file that gives no rule means the one whose values it gives."""
        if not isinstance(data, Mapping) or "rule" in data:
            return data
        named = {one.section for one in inputs_of(cls) if one.key in data and one.section}
        if len(named) > 1:
            raise ValueError("give only one of within_min, target and min_load_pct, or choose with rule.")
        return {**data, "rule": named.pop()} if named else data


class Variation(Settings):
    """How days differ in the stress test. None takes the default in solver.model.pricing.defaults."""

    town_waste_pct: Swing | None = declare(None, "Swing in the whole town's waste", "%", _SWING)
    street_waste_pct: Percent | None = declare(None, "Further swing in one street's waste", "%", _SWING)
    town_travel_pct: Swing | None = declare(None, "Swing in the whole town's travel times", "%", _SWING)
    shift_travel_pct: Swing | None = declare(None, "Further swing in one crew's travel times", "%", _SWING)
    loading_pct: Percent | None = declare(
        None,
        "Time at stops that follows the weight",
        "%",
        "At 50%, a tenth more waste takes 5% longer to load.",
    )
    cover_min: Minutes | None = declare(
        None,
        "Extra time when a truck is out",
        "min",
        "How long past the shift other crews may stay to cover.",
    )


class Costs(Settings):
    """The prices and terms that hold for the whole fleet. None takes the default in solver.model.pricing.defaults.

    An input whose section is an energy counts only if some truck runs on that.
    """

    currency: str | None = declare(None, "Currency", help="EUR, GBP and USD come with default prices.")
    cycles_per_week: float | None = declare(
        None,
        "Collections a week",
        help="How often the whole plan is driven: 0.5 for every other week.",
        ge=0.1,
        le=7,
        role="terms",
        local=True,
    )
    contracted: Time | None = declare(
        None, "Contracted day", DURATION, "A shift's time beyond this is overtime.", role="terms"
    )
    crews_paid: Literal["every_day", "per_shift", "by_the_hour"] | None = declare(
        None,
        "Crews are paid for",
        choices={
            "every_day": "A full day on every collection day",
            "per_shift": "A full day for each shift driven",
            "by_the_hour": "The hours worked",
        },
        role="terms",
    )
    overtime_rate: float | None = declare(None, "Overtime rate", "times the wage", ge=1, le=5)
    spare_crew_pct: Percent | None = declare(
        None, "Spare staff", "%", "Cover for leave and sickness.", role="terms"
    )
    spare_trucks_pct: Percent | None = declare(
        None, "Spare trucks", "%", "Cover for repairs, as a share of the trucks in use.", role="terms"
    )
    interest_pct: float | None = declare(
        None, "Interest", "% a year", "On the money tied up in trucks.", ge=0, le=50
    )
    diesel_per_l: Money | None = declare(None, "Diesel price", "{money} a litre", section="diesel")
    electricity_per_kwh: Money | None = declare(
        None, "Electricity price", "{money} a kWh", section="electric"
    )
    co2_kg_per_l: float | None = declare(None, "CO2 from diesel", "kg a litre", ge=0, le=10, section="diesel")
    co2_kg_per_kwh: float | None = declare(
        None, "CO2 from electricity", "kg a kWh", ge=0, le=2, section="electric"
    )
    households: int | None = declare(
        None,
        "Households",
        help="Only used for the cost per household.",
        ge=1,
        le=10**8,
        local=True,
        large=True,
    )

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
    """One type of truck: what it carries, its size and pace, and the streets that it may use."""

    name: Name = declare("Rear loader", "Truck type", section="main")
    payload_kg: float = declare(
        10_000,
        "Payload",
        "kg",
        "The waste that one full truck holds.",
        ge=1,
        le=100_000,
        large=True,
        section="main",
    )
    count: int | None = declare(
        None, "Trucks available", empty="as many as needed", ge=0, le=10_000, section="main"
    )
    gross_t: float = declare(26, "Weight when full", "t", "Checked against weight limits.", gt=0, le=250)
    width_m: float = declare(2.55, "Width", "m", gt=0, le=5)
    height_m: float = declare(3.6, "Height", "m", gt=0, le=6)
    loader: Literal["rear", "side"] = declare(
        "rear",
        "Loading position",
        choices={"rear": "at the back, from both sides", "side": "at the side, one kerb a pass"},
    )
    stop_s: float = declare(15, "Time at each home", "s", ge=0, le=3600)
    collect_kmh: float = declare(12, "Speed between homes", "km/h", ge=1, le=130)
    max_kmh: float = declare(80, "Top speed", "km/h", ge=1, le=130)
    shift_cost: float | None = declare(
        None,
        "Cost of one shift",
        "{money}",
        "Only used to choose between truck types. Give it for all of them or for none.",
        empty="worked out from Costs",
        gt=0,
        le=1e9,
        large=True,
    )
    costs: TruckCosts = declare(TruckCosts(), "Costs", role="price")
    no_drive: Selection = declare((), "Must not drive on", **_OF_STREETS)
    no_collect: Selection = declare(
        (), "Must not collect on", help="It may still drive there.", **_OF_STREETS
    )
    collect_only: Selection = declare((), "Collects only on", empty="any street", **_OF_STREETS)
    start_load_kg: float = declare(
        0, "Load at the start", "kg", "Each shift dumps it first.", ge=0, le=100_000
    )
    overnight: bool = declare(False, "Last load stays on board", help="It is dumped first on the next shift.")

    @property
    def dumps_first(self) -> bool:
        """Whether its shifts start with a load on board, and so with a drive to the landfill."""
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
            payload_kg = float(data["payload_kg"])
        except (KeyError, TypeError, ValueError):
            return data
        if not 0 < payload_kg <= 100_000:
            return data
        largest = (payload_kg, 13 + payload_kg / 1000, *_USUAL_SIZES[-1][2:])
        _, gross_t, width_m, height_m = next((s for s in _USUAL_SIZES if payload_kg <= s[0]), largest)
        return {"gross_t": gross_t, "width_m": width_m, "height_m": height_m, **data}


class Preference(Settings):
    """One entry of the list from which Philadelphia's method takes its trucks."""

    vehicle_class: Name = declare(..., "Truck type", picks="truck types")
    count: int | None = declare(None, "Trucks", empty="any", ge=0, le=10_000)
    target: Time | None = declare(None, "Target", DURATION, empty="usual")


class Methods(Settings):
    """The inputs that only the published methods use."""

    #: With none, the vehicle classes are taken in their order.
    preferences: tuple[Preference, ...] = declare(
        (), "The order of preference of truck types", max_length=100
    )
    household_cost: Money = declare(
        0, "Cost of a household in Johor Bahru's method", "{money} a cycle", role="price"
    )


class Names(Settings):
    """What the town calls its collection days and its crews. They change no route and no figure."""

    #: Of day 1, day 2 and so on.
    weekdays: tuple[Name, ...] = declare((), "Weekdays on which you collect", max_length=31)
    #: Of truck 1, truck 2 and so on. A crew whose name is empty goes by its truck's number.
    crews: tuple[Annotated[str, Field(max_length=200)], ...] = declare((), "Crews' names", max_length=10_000)

    @field_validator("weekdays", "crews", mode="before")
    @classmethod
    def _as_a_list(cls, typed: Any) -> Any:
        return typed.split(",") if isinstance(typed, str) and typed.strip() else typed

    @field_validator("weekdays")
    @classmethod
    def _in_full(cls, typed: tuple[str, ...]) -> tuple[str, ...]:
        """Short forms are written in full. A list with any other word in it is kept as it was typed."""
        known = read_weekdays(typed)
        return tuple(known[text][1] for text in typed) if known.keys() == set(typed) else typed

    @field_validator("crews")
    @classmethod
    def _refuse_repeats(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        uses = Counter(name.casefold() for name in names if name)
        if repeated := next((name for name in names if uses[name.casefold()] > 1), None):
            raise ValueError(f'two crews are named "{repeated}". Give each its own name.')
        return names


class Scenario(Settings):
    """All that a plan is made from, besides the streets. It is frozen: `replace` gives a changed copy."""

    name: str = declare("", "The set-up's name", **_OF_THE_TOWN)
    streets: Path | None = declare(None, "Map file", **_OF_THE_TOWN)
    street_file: file_settings.StreetFile = declare(
        file_settings.StreetFile(), "How the map file is read", local=True
    )
    place: Name | None = declare(None, "Town", **_OF_THE_TOWN)
    centre: Point | None = declare(None, "Centre of the area", **_OF_THE_TOWN)
    #: Around `centre`, or around `place`.
    radius_km: float | None = declare(None, "Radius of the area", "km", gt=0, le=50, **_OF_THE_TOWN)
    driving_side: Side | None = declare(
        None,
        "Traffic drives",
        empty="as on the map",
        choices={"right": "on the right", "left": "on the left"},
        local=True,
        section="traffic",
    )

    days: int = declare(
        1,
        "Collection days",
        help="The days taken to get round every street once: 5 for a weekly cycle, Monday to Friday.",
        ge=1,
        le=31,
        section="day",
    )
    shift: Time = declare(
        "7:30", "Shift limit", DURATION, "The whole day, with breaks and depot time.", section="day"
    )
    grace_min: Minutes = declare(
        0, "Overrun allowed", "min", "How far a shift may pass its limit.", section="depot"
    )
    start: Time = declare(
        "6:30", "Shift start", TIME_OF_DAY, "Matters when a landfill has a closing time.", section="day"
    )
    depot_start_min: Minutes = declare(10, "At the depot before leaving", "min", section="depot")
    depot_end_min: Minutes = declare(10, "At the depot after returning", "min", section="depot")
    breaks: tuple[Break, ...] = declare(
        (Break(over="6:00", minutes=30), Break(over="9:00", minutes=45)), "Breaks"
    )

    depot: Depot | None = declare(None, "Depot", empty="in the middle of the town", local=True)
    #: With none, trucks unload at the depot.
    landfills: tuple[Landfill, ...] = declare((), "Landfill", max_length=20, local=True)
    vehicle_classes: tuple[VehicleClass, ...] = declare(
        (VehicleClass(),), "Truck type", min_length=1, max_length=12
    )
    waste: Waste = declare(Waste(), "Waste", local=True)
    junctions: tuple[JunctionWaste, ...] = declare((), "Container", local=True)
    container_reach_m: float = declare(
        REACH_M,
        "Farthest that a container may stand from its street",
        "m",
        "One that stands farther is named and left out. The time to fetch a container is not counted.",
        ge=1,
        le=2_000,
        omit_default=True,
        local=True,
        section="containers",
    )
    sides: Literal["by_road", "one_side", "zigzag"] = declare(
        "by_road",
        "Crews collect",
        choices={
            "by_road": "both sides at once, except on main roads",
            "one_side": "one side at a time, everywhere",
            "zigzag": "both sides at once, everywhere",
        },
        section="driving",
    )
    turns: Turns = Turns()
    tidiness: int = declare(
        5,
        "Tidiness (0: shortest routes, 10: tidiest)",
        help="Tidier territories take more hours, and can take another truck. Plan again to see the price.",
        ge=0,
        le=10,
        section="tidiness",
    )
    even_days: EvenDays = EvenDays()
    #: solver.model.pricing.objective says what each aim means.
    aim: Literal["least_cost", "fewest_shifts"] = declare(
        "least_cost",
        "Planning aims at",
        help="The least cost weighs trucks, wages, overtime, fuel and fees at the prices in Costs.",
        choices={"least_cost": "the least cost", "fewest_shifts": "the fewest trucks and shifts"},
    )
    on_time_pct: float | None = declare(
        None,
        "Finish on time",
        DAYS_IN_100,
        "Waste and traffic vary from day to day. Kerbline leaves enough slack for each shift to end within its "
        "limit, and before the landfill closes, this often. More often may take another truck.",
        empty="on an average day",
        ge=50,
        le=99,
        section="on time",
    )
    reserve: Reserve = declare(Reserve(), "Reserve")
    costs: Costs = declare(Costs(), "Whole fleet", role="price")
    variation: Variation = declare(Variation(), "Stress test", role="price")
    edits: Edits = declare(Edits(), "Edits", local=True)
    methods: Methods = declare(Methods(), "Methods", local=True)
    names: Names = declare(Names(), "Names", omit_default=True, local=True)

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
        at_depot_s = self.depot_start_s + self.depot_end_s
        breaks = self.break_steps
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
        """The new edits, landfills and methods, by key, that follow if the vehicle classes take these names."""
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
        """The containers within the area to collect, by their index in `junctions`."""
        inside = self.edits.in_area([(waste.lat, waste.lon) for waste in self.junctions])
        return {number: waste for number, waste in enumerate(self.junctions) if inside[number]}

    @property
    def currency(self) -> str:
        return self.costs.currency or CURRENCY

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
