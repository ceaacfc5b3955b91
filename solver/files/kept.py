"""Write a sweep with its plans to a .kerbline file, and read it back exactly. See docs/studies.md.

The file is lines of JSON in gzip. The first is the `SweepRecord` that a project stores too, without its
plans. Each further line is a plan: those of the points, then those of the break-evens.
"""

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
from typing import Any

from pydantic import TypeAdapter
from pydantic_core import to_json

from solver.disk import write_output
from solver.files.map_paths import find_map, name_map
from solver.model.errors import InputError
from solver.model.folders import data_folder
from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.projects.checks import plan_fault
from solver.projects.parts import decode_part, encode_part, pack
from solver.projects.sweep_record import PointRecord, SweepRecord
from solver.studies.options.option import Option
from solver.studies.sweep import Sweep

FORMAT = 1
SUFFIX = ".kerbline"
_MOST_LINE_BYTES = 500_000_000
_DAMAGE = (
    gzip.BadGzipFile,
    zlib.error,
    EOFError,
    ValueError,
    TypeError,
    KeyError,
    AttributeError,
    RecursionError,
)
_FileRecord = SweepRecord[Scenario, None]
_RECORD = TypeAdapter(_FileRecord)
_ONLY_IN_A_PROJECT: Any = {"name": True, "made": True, "break_evens": {"__all__": {"result"}}}
#: By a plan's id while it lives, because a running sweep is written again at every new point.
_packed_plans: dict[int, bytes] = {}
_fingerprints = weakref.WeakKeyDictionary[Streets, str]()


@dataclass(frozen=True)
class KeptSweep:
    """A summary of a .kerbline file, made without reading its plans."""

    path: Path
    saved: datetime
    outline: Sweep  # with no points
    points: int


def write_sweep(path: Path, sweep: Sweep, streets: Streets) -> None:
    """The file holds no path of this computer: its map is named as seen from the file's own folder."""
    scenario, map_file = sweep.scenario, ""
    if scenario.streets and scenario.streets.is_absolute():
        map_file = name_map(scenario.streets, path.parent, map_fingerprint(streets))
        scenario = scenario.model_copy(update={"streets": Path(scenario.streets.name)})
    record = _FileRecord.of(replace(sweep, scenario=scenario), lambda _: None)
    header = _header(record, map_fingerprint(streets)) | {"map_file": map_file}
    points = (*sweep.points, *(found.point for found in sweep.break_evens))
    write_output(path, b"".join([pack(to_json(header)), *(_pack(point.plan) for point in points)]))


def read_sweep(path: Path, streets: Streets) -> Sweep:
    """Every plan is checked again on these streets. An InputError says why the file cannot be used."""
    with _opened(path) as (record, file):

        def load(point: PointRecord[None]) -> Option:
            scenario = record.outline.scenario_at(point.values)
            plan = decode_part(Plan, file.readline(_MOST_LINE_BYTES))
            if fault := plan_fault(scenario, streets, plan):
                raise _UnusableSweep(
                    f"{path}: the plan for {record.outline.label(point.values)} does not hold on this map, "
                    f"which may have changed. Run the sweep again.\n{fault}"
                )
            return Option(scenario, plan, values=point.values)

        sweep = record.to_sweep(load)
        if file.read(1):  # this also verifies the last checksum
            raise ValueError("more plans than points")
        return sweep


def describe(path: Path) -> KeptSweep:
    """Read only the file's first line. An InputError says why it cannot be used."""
    with _opened(path) as (record, _):
        saved = datetime.fromtimestamp(path.stat().st_mtime).astimezone()
        return KeptSweep(path, saved, record.outline, len(record.points))


def keep_sweep(sweep: Sweep, streets: Streets, home: Path | None = None) -> Path:
    """Write it in `home`, or the user's data folder, over any run of the same sweep that came no farther."""
    inputs = to_json(_header(SweepRecord(scenario=sweep.scenario, axes=sweep.axes, points=()), ""))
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
    """List the sweeps that `keep_sweep` has written there for these streets, newest first."""
    kept = []
    for path in _folder(home).glob(f"{map_fingerprint(streets)}-*{SUFFIX}"):
        with suppress(InputError):
            kept.append(describe(path))
    return sorted(kept, key=lambda one: one.saved, reverse=True)


def map_fingerprint(streets: Streets) -> str:
    """A short digest that tells one map from another. It is stored, so it must never change."""
    if streets not in _fingerprints:
        summary = "".join(f"{one.id} {one.metres:.0f} {one.homes:.1f}\n" for one in streets.streets)
        _fingerprints[streets] = hashlib.sha256(summary.encode()).hexdigest()[:16]
    return _fingerprints[streets]


class _UnusableSweep(InputError):
    """The file is sound, but of no use here."""


def _header(record: _FileRecord, fingerprint: str) -> dict[str, Any]:
    """The first line, which gives each point by its values alone."""
    stored = _RECORD.dump_python(record, mode="json", by_alias=True, exclude=_ONLY_IN_A_PROJECT)
    stored["points"] = [point["values"] for point in stored["points"]]
    return {"format": FORMAT, "streets": fingerprint, **stored}


def _record(header: dict[str, Any], path: Path) -> _FileRecord:
    if header["format"] > FORMAT:
        raise _UnusableSweep(
            f"{path} was written by a later Kerbline. Update Kerbline, or run the sweep again."
        )
    fingerprint, map_file = header["streets"], header.get("map_file", "")
    if not (isinstance(fingerprint, str) and isinstance(map_file, str) and "finished" in header):
        raise ValueError("the first line is damaged")
    points = [{"values": values, "result": None} for values in header["points"]]
    break_evens = [found | {"result": None} for found in header["break_evens"]]
    record = _RECORD.validate_python(header | {"points": points, "break_evens": break_evens})
    # The scenario then holds only the map file's name, and this is what `name_map` made of its path.
    if map_file:
        found = find_map(map_file, path.parent, fingerprint)
        return replace(record, scenario=record.scenario.model_copy(update={"streets": found}))
    return record


@contextmanager
def _opened(path: Path) -> Iterator[tuple[_FileRecord, gzip.GzipFile]]:
    """The record, and the file at its first plan. Any fault in reading on becomes an InputError."""
    try:
        with gzip.open(path) as file:
            yield _record(json.loads(file.readline(_MOST_LINE_BYTES)), path), file
    except _UnusableSweep:
        raise
    except FileNotFoundError:
        raise InputError(f"There is no kept sweep {path}. Check the name, or run the sweep first.") from None
    except _DAMAGE:
        raise InputError(f"{path} is damaged, or is not a kept sweep. Run the sweep again.") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None


def _pack(plan: Plan) -> bytes:
    if id(plan) not in _packed_plans:
        _packed_plans[id(plan)] = pack(encode_part(Plan, plan))
        weakref.finalize(plan, _packed_plans.pop, id(plan), None)
    return _packed_plans[id(plan)]


def _folder(home: Path | None) -> Path:
    return (home or data_folder()) / "sweeps"
