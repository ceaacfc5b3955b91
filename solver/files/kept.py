"""Sweeps kept on disk with their plans, exactly, so that they outlive the run. See docs/studies.md."""

import gzip
import hashlib
import json
import weakref
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from pydantic import TypeAdapter

from solver.disk import write_output
from solver.model.errors import InputError
from solver.model.folders import data_folder
from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.projects.map_paths import find_map, name_map
from solver.projects.parts import pack
from solver.routing.checker import check_plan
from solver.studies.kinds import Axis, Value
from solver.studies.options.option import Option
from solver.studies.sweep import BreakEven, Sweep

FORMAT = 1
SUFFIX = ".kerbline"
_MOST_LINE_BYTES = 500_000_000


@dataclass(frozen=True)
class _BreakEvenHeader:
    values: tuple[Value, ...]
    proven: bool
    gaps: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class _Header:
    """The first line. Each further line is a plan: those of the points, then those of the break-evens."""

    format: int
    streets: str
    scenario: Scenario
    axes: tuple[Axis, ...]
    finished: bool
    points: tuple[tuple[Value, ...], ...]
    break_evens: tuple[_BreakEvenHeader, ...]
    #: If given, the scenario holds only the map file's name, and this is what `name_map` made of its path.
    map_file: str = ""


@dataclass(frozen=True)
class KeptSweep:
    """What a file holds, told without reading its plans."""

    path: Path
    saved: datetime
    outline: Sweep  # with no points
    points: int


_HEAD, _PLAN = TypeAdapter(_Header), TypeAdapter(Plan)
#: By a plan's id while it lives, because a running sweep is written again at every new point.
_packed: dict[int, bytes] = {}
_fingerprints = weakref.WeakKeyDictionary[Streets, str]()


def write_sweep(path: Path, sweep: Sweep, streets: Streets) -> None:
    """The file holds no path of this computer: its map is named as seen from the file's own folder."""
    scenario, map_file = sweep.scenario, ""
    if scenario.streets and scenario.streets.is_absolute():
        map_file = name_map(scenario.streets, path.parent, map_fingerprint(streets))
        scenario = scenario.model_copy(update={"streets": Path(scenario.streets.name)})
    head = _Header(
        FORMAT,
        map_fingerprint(streets),
        scenario,
        sweep.axes,
        sweep.finished,
        tuple(point.values for point in sweep.points),
        tuple(_BreakEvenHeader(found.point.values, found.proven, found.gaps) for found in sweep.break_evens),
        map_file,
    )
    points = (*sweep.points, *(found.point for found in sweep.break_evens))
    write_output(path, b"".join([pack(_HEAD.dump_json(head)), *(_pack(point.plan) for point in points)]))


def read_sweep(path: Path, streets: Streets) -> Sweep:
    """Every plan is checked again on these streets. An InputError says why the file cannot be used."""
    with _opened(path) as file:
        head = _read_head(file, path)
        outline = Sweep(head.scenario, head.axes)

        def next_point(values: tuple[Value, ...]) -> Option:
            scenario, plan = outline.scenario_at(values), _PLAN.validate_json(file.readline(_MOST_LINE_BYTES))
            if faults := check_plan(scenario, streets, plan):
                raise _Unusable(
                    f"{path}: the plan for {outline.label(values)} does not hold on this map, which may have "
                    f"changed. Run the sweep again.\n{faults[0]}"
                )
            return Option(scenario, plan, values=values)

        points = tuple(map(next_point, head.points))
        found = tuple(BreakEven(next_point(one.values), one.proven, one.gaps) for one in head.break_evens)
        if file.read(1):  # this also verifies the last checksum
            raise ValueError("more plans than points")
        return Sweep(head.scenario, head.axes, points, found, head.finished)


def describe(path: Path) -> KeptSweep:
    with _opened(path) as file:
        head = _read_head(file, path)
        saved = datetime.fromtimestamp(path.stat().st_mtime).astimezone()
        return KeptSweep(
            path, saved, Sweep(head.scenario, head.axes, finished=head.finished), len(head.points)
        )


def keep_sweep(sweep: Sweep, streets: Streets, home: Path | None = None) -> Path:
    """In `home`, or the user's data folder. It replaces a run of the same sweep that came no farther."""
    inputs = _HEAD.dump_json(
        _Header(FORMAT, "", sweep.scenario, sweep.axes, False, (), ()), exclude={"map_file"}
    )
    path = _folder(home) / f"{map_fingerprint(streets)}-{hashlib.sha256(inputs).hexdigest()[:16]}{SUFFIX}"
    with suppress(InputError):
        earlier = describe(path)
        if (earlier.outline.finished, earlier.points) > (sweep.finished, len(sweep.points)):
            return path
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_sweep(path, sweep, streets)
    except (OSError, InputError):
        raise InputError(
            f"The sweep cannot be kept in {path.parent}. Free some space, or set KERBLINE_HOME elsewhere."
        ) from None
    return path


def kept_sweeps(streets: Streets, home: Path | None = None) -> list[KeptSweep]:
    """Those that `keep_sweep` has kept there and that were made on these streets, newest first."""
    kept = []
    for path in _folder(home).glob(f"{map_fingerprint(streets)}-*{SUFFIX}"):
        with suppress(InputError):
            kept.append(describe(path))
    return sorted(kept, key=lambda one: one.saved, reverse=True)


class _Unusable(InputError):
    """The file is sound, but of no use here."""


@contextmanager
def _opened(path: Path) -> Iterator[gzip.GzipFile]:
    try:
        with gzip.open(path) as file:
            yield file
    except _Unusable:
        raise
    except FileNotFoundError:
        raise InputError(f"There is no kept sweep {path}. Check the name, or run the sweep first.") from None
    except (gzip.BadGzipFile, zlib.error, EOFError, ValueError, TypeError, AttributeError, RecursionError):
        raise InputError(f"{path} is damaged, or is not a kept sweep. Run the sweep again.") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None


def _read_head(file: gzip.GzipFile, path: Path) -> _Header:
    line = file.readline(_MOST_LINE_BYTES)
    if json.loads(line).get("format", FORMAT) > FORMAT:
        raise _Unusable(f"{path} was written by a later Kerbline. Update Kerbline, or run the sweep again.")
    head = _HEAD.validate_json(line)
    if not head.map_file:
        return head
    found = find_map(head.map_file, path.parent, head.streets)
    return replace(head, scenario=head.scenario.model_copy(update={"streets": found}))


def _pack(plan: Plan) -> bytes:
    if id(plan) not in _packed:
        _packed[id(plan)] = pack(_PLAN.dump_json(plan))
        weakref.finalize(plan, _packed.pop, id(plan), None)
    return _packed[id(plan)]


def map_fingerprint(streets: Streets) -> str:
    """A short digest that tells one map from another."""
    if streets not in _fingerprints:
        summary = "".join(f"{one.id} {one.metres:.0f} {one.homes:.1f}\n" for one in streets.streets)
        _fingerprints[streets] = hashlib.sha256(summary.encode()).hexdigest()[:16]
    return _fingerprints[streets]


def _folder(home: Path | None) -> Path:
    return (home or data_folder()) / "sweeps"
