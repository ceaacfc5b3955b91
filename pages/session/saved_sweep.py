"""`SavedSweep`: a sweep within a project, with a name and a date."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from solver.model.streets import Streets
from solver.studies.kinds import Kind
from solver.studies.options.option import Option
from solver.studies.options.origin import Origin, Subject, SweptValues
from solver.studies.sweep import Sweep

SHIFT_LENGTH: Subject = (("shift", ""),)


@dataclass(frozen=True, eq=False)
class SavedSweep:
    """One of a project's sweeps. Its points are options that know their map and their origin."""

    sweep: Sweep  # as far as it has come
    made: datetime | None = None  # when it was started; an older project does not say
    name: str = ""  # given by the user

    @classmethod
    def of(cls, sweep: Sweep, streets: Streets, made: datetime, name: str = "") -> "SavedSweep":
        """Wrap a sweep that has been run, or read from a file. A break-even at a point becomes that point."""
        varied, options = subject(sweep.kinds), dict[object, Option]()

        def with_map_and_origin(point: Option) -> Option:
            origin = Origin(SweptValues(sweep.scenario, varied, point.values))
            return options.setdefault(point.values, replace(point, streets=streets, origin=origin))

        return cls(sweep.map_points(with_map_and_origin), made, name)

    @cached_property
    def kinds(self) -> list[Kind]:
        return self.sweep.kinds

    @property
    def subject(self) -> Subject:
        return subject(self.kinds)

    @cached_property
    def options(self) -> list[Option]:
        """Its points and those of its break-evens, at the prices that they were planned with."""
        return self.sweep.all_points

    @property
    def key(self) -> str:
        """An id among the project's sweeps. It stays the same while the sweep grows, and is stored."""
        return f"{self.made.timestamp() if self.made else ''} {self.subject}"

    def asks_the_same_as(self, sweep: Sweep) -> bool:
        """Whether the two have the same axes and, but for the notes for crews, the same set-up."""
        own, other = (
            one.scenario.replace(edits=one.scenario.edits.for_planning) for one in (self.sweep, sweep)
        )
        return (self.sweep.axes, own) == (sweep.axes, other)


def subject(kinds: Sequence[Kind]) -> Subject:
    return tuple((kind.key, kind.of) for kind in kinds)
