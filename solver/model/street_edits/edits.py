"""A manager's corrections to streets and turns. They are part of a scenario, and the map stays as it was read."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Annotated, Any, Literal, Self, cast

import numpy as np
import shapely
from pydantic import BeforeValidator, Field, TypeAdapter, field_serializer, field_validator, model_validator

from solver.model.descriptions import declare
from solver.model.streets import LatLon
from solver.model.validation import Settings

Direction = Literal["both", "forward", "backward"]
Id = Annotated[str, BeforeValidator(str), Field(min_length=1, max_length=200)]
Line = tuple[tuple[Annotated[float, Field(ge=-90, le=90)], Annotated[float, Field(ge=-180, le=180)]], ...]
Kg = Annotated[float, Field(ge=0, le=1e6)]
Homes = Annotated[float, Field(ge=0, le=100_000)]
Minutes = Annotated[float, Field(gt=0, le=1440)]
Share = Annotated[float, Field(ge=0, le=1)]
#: Names of vehicle classes. None is every class, and an empty list is no class.
Classes = tuple[str, ...] | None

#: A limit that lifts the map's.
NO_LIMIT = "none"
LIMIT_KEYS = ("weight_t", "width_m", "height_m")
KG_KEYS = ("kg", "kg_left", "kg_right")
HOMES_KEYS = ("homes", "homes_left", "homes_right")
#: Keys that say one thing in several ways, and so are set and cleared together.
RELATED_KEYS = ((*KG_KEYS, "kg_covers"), HOMES_KEYS, ("drive_min", "speed_kmh"))
#: The keys that say which street an edit is for, and where it came from. All the others change something.
ANCHOR_KEYS = frozenset({"street", "name", "way", "ends", "line", "imported_from"})
#: The `imported_from` of what no file has set.
BY_HAND = ""
MOST_NOTE_LETTERS = 1000
_SIDES = "Left and right are as seen going forward."


class StreetAnchor(Settings):
    """A street as it was when it was edited, by which it is found again on a newer map."""

    street: Id
    name: str = ""
    way: int | None = None
    ends: tuple[int, int] | None = None
    line: Line = ()

    @model_validator(mode="after")
    def _check_line(self) -> Self:
        if len(self.line) == 1:
            raise ValueError("line needs at least two points.")
        return self


class StreetEdit(StreetAnchor):
    """The changes to one street. None leaves a value as on the map. Sides and directions follow its nodes."""

    kg: Kg | None = declare(None, "Waste", "kg", "Each cycle, both sides together.", empty="estimated")
    kg_left: Kg | None = declare(None, "Waste on the left", "kg", _SIDES)
    kg_right: Kg | None = declare(None, "Waste on the right", "kg", _SIDES)
    kg_covers: tuple[Share, Share] | None = None  # of each side, where streets have been merged
    homes: Homes | None = declare(None, "Homes", help="Both sides together.", empty="as on the map")
    homes_left: Homes | None = declare(None, "Homes on the left", help=_SIDES)
    homes_right: Homes | None = declare(None, "Homes on the right", help=_SIDES)
    collect: bool | None = declare(None, "Collect", empty="if it has waste")
    by_hand: bool | None = declare(
        None, "Carried by hand", help="To the nearest street that a truck can reach.", empty="no"
    )
    sides: Literal["one_side", "zigzag"] | None = declare(
        None, "Sides", empty="as usual", choices={"zigzag": "both at once", "one_side": "one at a time"}
    )
    collect_min: Minutes | None = declare(
        None, "Time to collect", "min", "For the whole street, stops included.", empty="estimated"
    )
    drive_min: Minutes | None = declare(None, "Time to drive", "min")
    speed_kmh: float | None = declare(None, "Driving speed", "km/h", ge=1, le=130)
    direction: Direction | None = declare(None, "Direction", help="Forward or backward makes it one-way.")
    closed: bool | None = declare(None, "Closed")
    weight_t: float | Literal["none"] | None = declare(None, "Weight limit", "t")
    width_m: float | Literal["none"] | None = declare(None, "Width limit", "m")
    height_m: float | Literal["none"] | None = declare(None, "Height limit", "m")
    driven_by: Classes = declare(None, "May drive here", picks="truck types", empty="every type that fits")
    collected_by: Classes = declare(
        None, "May collect here", picks="truck types", empty="every type that fits"
    )
    imported_from: str = BY_HAND  # a file's name

    @field_validator(*LIMIT_KEYS, mode="before")
    @classmethod
    def _as_a_limit(cls, typed: Any) -> Any:
        if typed is None or str(typed).strip().lower() == NO_LIMIT:
            return typed and NO_LIMIT
        try:
            if 0 < float(str(typed)) <= 1000:
                return float(typed)
        except ValueError:
            pass
        raise ValueError(f'should be a number above 0 and up to 1000, or "none", not {typed!r:.40}.')

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        for whole, left, right in (KG_KEYS, HOMES_KEYS):
            values = self.__dict__
            if values[whole] is not None and (values[left] is not None or values[right] is not None):
                raise ValueError(f"give {whole} for the whole street, or {left} and {right}, but not both.")
        if self.drive_min and self.speed_kmh:
            raise ValueError("give only one of drive_min and speed_kmh.")
        return self

    @property
    def changes(self) -> dict[str, Any]:
        """The values that this edit sets, by key."""
        return {k: value for k, value in self.__dict__.items() if value is not None and k not in ANCHOR_KEYS}


class TurnEdit(Settings):
    """A turn that is banned, or allowed whatever the map says. From a street into itself is a U-turn."""

    junction: int
    from_street: Id
    to_street: Id
    allowed: bool
    imported_from: str = BY_HAND  # a file's name
    # The turn as it was when it was edited.
    from_name: str = ""
    to_name: str = ""
    line: Line = ()  # a point on the way in, the junction, and a point on the way out

    @field_validator("line")
    @classmethod
    def _three_points(cls, line: Line) -> Line:
        if len(line) not in (0, 3):
            raise ValueError("needs three points: on the way in, at the junction and on the way out.")
        return line


class HazardNote(StreetAnchor):
    """What a crew must know about a street. It is printed wherever a route uses the street."""

    note: str = declare(..., "Hazard note", help="Printed on the driver sheets.")

    @field_validator("note")
    @classmethod
    def _as_one_paragraph(cls, note: str) -> str:
        note = " ".join(note.split())
        if not 0 < len(note) <= MOST_NOTE_LETTERS:
            raise ValueError(f"should have 1 to {MOST_NOTE_LETTERS:,} characters, not {len(note):,}.")
        return note


class TurningMark(Settings):
    """A place where a truck has room to turn round, or has none whatever the map says."""

    lat: float = Field(ge=-90, le=90)
    lon: float = Field(ge=-180, le=180)
    can_turn: bool = declare(True, "Truck can turn")
    name: str = ""  # of its street when it was marked


_ROWS: dict[str, TypeAdapter] = {
    "streets": TypeAdapter(tuple[StreetEdit, ...]),
    "turns": TypeAdapter(tuple[TurnEdit, ...]),
    "hazards": TypeAdapter(tuple[HazardNote, ...]),
}


class Edits(Settings):
    """All of a scenario's edits. Hashed and compared by their cached JSON, since a table may edit a whole city."""

    streets: tuple[StreetEdit, ...] = Field((), max_length=300_000)
    turns: tuple[TurnEdit, ...] = Field((), max_length=100_000)
    area: tuple[Line, ...] = Field((), max_length=1000)  # outlines; none is the whole map
    walk_kmh: float = declare(4, "Walking speed", "km/h", ge=0.5, le=20)
    homes_per_walk: float = declare(4, "Homes' waste carried at one go", ge=1, le=1000)
    # These two are printed for the crews and change no route. Left out when empty, as in older projects.
    hazards: tuple[HazardNote, ...] = Field((), max_length=300_000, exclude_if=lambda rows: not rows)
    turning_places: tuple[TurningMark, ...] = Field((), max_length=100_000, exclude_if=lambda rows: not rows)

    @field_validator("area")
    @classmethod
    def _enclose_something(cls, area: tuple[Line, ...]) -> tuple[Line, ...]:
        for outline in area:
            if len(outline) < 3 or not shapely.make_valid(shapely.Polygon(outline)).area:
                raise ValueError("an outline needs at least three corners that are not in one line.")
        return area

    @field_serializer("streets", "turns", "hazards")
    def _without_blanks(self, rows: tuple[Any, ...], info: Any) -> Any:
        return _ROWS[info.field_name].dump_python(rows, mode=info.mode, exclude_defaults=True)

    def __bool__(self) -> bool:
        return bool(self.streets or self.turns or self.area or self.hazards or self.turning_places)

    def __hash__(self) -> int:
        return hash(self._as_json)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Edits) and self._as_json == other._as_json)

    def __iter__(self) -> Iterator[tuple[str, Any]]:  # type: ignore[override]
        """The fields alone, without what is cached beside them."""
        return ((key, getattr(self, key)) for key in Edits.model_fields)

    def __copy__(self) -> Self:
        """Copy the fields alone. `model_copy` would otherwise carry cached values over to changed fields."""
        return cast(Self, Edits.model_construct(self.model_fields_set.copy(), **dict(self)))

    @cached_property
    def _as_json(self) -> str:
        return self.model_dump_json()

    @property
    def for_planning(self) -> "Edits":
        """The edits without the hazard notes and turning places, which leave a plan as it is."""
        return self._without_crew_notes if self.hazards or self.turning_places else self

    @cached_property
    def _without_crew_notes(self) -> "Edits":
        return self.with_crew_notes_of(Edits())

    def with_crew_notes_of(self, other: "Edits") -> "Edits":
        """These edits with the hazard notes and turning places of `other` in place of their own."""
        if (self.hazards, self.turning_places) == (other.hazards, other.turning_places):
            return self
        return self.model_copy(update={"hazards": other.hazards, "turning_places": other.turning_places})

    @cached_property
    def classes(self) -> frozenset[str]:
        """The names of the vehicle classes that some edit mentions."""
        lists = {names for row in self.streets for names in (row.driven_by, row.collected_by) if names}
        return frozenset(name for names in lists for name in names)

    def in_area(self, points: Sequence[LatLon]) -> list[bool]:
        """Whether each point lies within the area to collect."""
        inside = np.full(len(points), not self.area)
        for outline in self.area if points else ():
            inside |= shapely.intersects_xy(shapely.make_valid(shapely.Polygon(outline)), np.array(points))
        return inside.tolist()

    def with_classes(self, names: Mapping[str, str | None]) -> "Edits":
        """These edits with vehicle classes renamed. A class whose new name is None is removed from their lists."""
        if self.classes.isdisjoint(names):
            return self
        keys = ("driven_by", "collected_by")
        rows = [
            row.model_copy(update={key: renamed_classes(getattr(row, key), names) for key in keys})
            for row in self.streets
        ]
        return self.replace(streets=rows)


def with_related_keys(keys: Iterable[str]) -> set[str]:
    """These keys of a street's edit, and those that say the same thing another way."""
    given = set(keys)
    return given.union(*(group for group in RELATED_KEYS if not given.isdisjoint(group)))


def renamed_classes(classes: Classes, names: Mapping[str, str | None]) -> Classes:
    """The list with its classes' new names. One whose new name is None is left out."""
    return None if classes is None else tuple(new for old in classes if (new := names.get(old, old)))


def class_changes(before: Sequence[str], after: Sequence[str]) -> dict[str, str | None]:
    """What became of each name that is gone: the new name in its place, or None if its class was removed."""
    in_place = dict(zip(before, after, strict=True)) if len(before) == len(after) else {}
    return {
        old: None if in_place.get(old) in before else in_place.get(old) for old in before if old not in after
    }


@lru_cache(16)
def with_scaled_weights(edits: Edits, factor: float) -> Edits:
    """The edits with every weight that was set by hand or imported multiplied by the factor."""
    rows = []
    for row in edits.streets:
        weights = {key: round(kg * factor, 3) for key in KG_KEYS if (kg := getattr(row, key))}
        rows.append(row.replace(**weights) if weights else row)
    return edits.replace(streets=rows)
