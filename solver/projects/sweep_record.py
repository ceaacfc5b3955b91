"""A sweep as it is stored, both in a project and in a .kerbline file."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Generic, Self, TypeVar

from pydantic import AwareDatetime, Field

from solver.model.scenario import Scenario
from solver.studies.kinds import Axis, Value
from solver.studies.options.option import Option
from solver.studies.sweep import BreakEven, Sweep

#: A project stores the scenario as a part, and a file stores it in full.
StoredScenario = TypeVar("StoredScenario", bound=Scenario)
#: A project stores a point's whole option. A file stores nothing here, but the plan on a line of its own.
StoredOption = TypeVar("StoredOption")


@dataclass(frozen=True)
class PointRecord(Generic[StoredOption]):
    """One point of a stored sweep, with a value for each axis."""

    values: tuple[Value, ...]
    result: StoredOption


@dataclass(frozen=True)
class BreakEvenRecord(PointRecord[StoredOption]):
    """A stored `BreakEven`, with the point that shows it."""

    proven: bool
    gaps: tuple[tuple[int, int], ...]


@dataclass(frozen=True, kw_only=True)
class SweepRecord(Generic[StoredScenario, StoredOption]):
    """A stored `Sweep`."""

    scenario: StoredScenario
    axes: tuple[Axis, ...]
    finished: bool = False
    points: tuple[PointRecord[StoredOption], ...]
    break_evens: tuple[BreakEvenRecord[StoredOption], ...] = ()
    #: Only a project stores these two. See `SavedSweep`.
    name: Annotated[str, Field(max_length=200)] = ""
    made: AwareDatetime | None = None

    @classmethod
    def of(cls, sweep: Sweep, store: Callable[[Option], StoredOption]) -> Self:
        return cls(
            scenario=sweep.scenario,  # type: ignore[arg-type]
            axes=sweep.axes,
            finished=sweep.finished,
            points=tuple(PointRecord(point.values, store(point)) for point in sweep.points),
            break_evens=tuple(
                BreakEvenRecord(found.point.values, store(found.point), found.proven, found.gaps)
                for found in sweep.break_evens
            ),
        )

    @property
    def outline(self) -> Sweep:
        """The sweep without its points."""
        return Sweep(self.scenario, self.axes, finished=self.finished)

    def to_sweep(self, load: Callable[[PointRecord[StoredOption]], Option]) -> Sweep:
        """`load` is called for the points and then for the break-evens, each in order."""
        points = tuple(map(load, self.points))
        break_evens = tuple(BreakEven(load(found), found.proven, found.gaps) for found in self.break_evens)
        return Sweep(self.scenario, self.axes, points, break_evens, self.finished)
