"""Write and read a project's index: the small JSON text that holds its own values and names its parts.

Reading leaves out whatever is damaged, and says what that was.
"""

import json
from dataclasses import dataclass, fields
from typing import Any

from pydantic import TypeAdapter, ValidationError

from solver.model.errors import InputError
from solver.model.scenario import Scenario
from solver.projects.parts import PartCache, UnknownSetting
from solver.projects.record import ProjectRecord, ScenarioPart
from solver.readers.limits import check_json_nesting

FORMAT = 1
_HEADER_KEYS = {"kerbline", "format", "needs", "name"}
_KNOWN_KEYS = _HEADER_KEYS | {field.name for field in fields(ProjectRecord) if field.name != "unknown"}
_MOST_REPAIR_PASSES = 30
_MOST_LOSSES_LISTED = 8
_PROJECT, _SCENARIO = TypeAdapter(ProjectRecord), TypeAdapter[Scenario](ScenarioPart)
#: What a key of the index holds, in a manager's words. The innermost one names a loss.
_KEY_IN_WORDS = {
    "area": "The area that was downloaded",
    "example": "The example that the set-up began as",
    "refusals": "An entry that was waiting to be corrected",
    "result": "The plan",
    "opened": "The what-if that was open",
    "studies": "A sweep",
    "points": "A plan of a sweep",
    "break_evens": "A break-even of a sweep",
    "tests": "A stress test",
    "fit": "The fixes for a plan",
    "candidates": "A site to try",
    "saved": "A saved scenario",
    "locks": "What was locked in a plan",
    "rounds": "The list of today's rounds behind a plan",
    "earlier": "The plan that another was re-planned from",
    "today": "The table or map of today's routes",
    "attempts": "A method's plan",
    "sensitivities": "A test of how sure a recommendation is",
    "choices": "A choice on a screen",
    "given_title": "The title for the council",
}


class ProjectTooNew(InputError):
    """The project needs a later Kerbline, and is left as it is."""

    def __init__(self, name: str, why: str) -> None:
        super().__init__(
            f"{name} was saved by a later Kerbline: {why}. Update Kerbline to open it. "
            "The project has not been changed."
        )


class DamagedProject(InputError):
    """The project has lost its streets or its set-up."""

    def __init__(self, message: str, *, has_sound_set_up: bool = False) -> None:
        super().__init__(message)
        self.has_sound_set_up = has_sound_set_up


@dataclass(frozen=True)
class OpenedProject:
    """A project as it was read, without its damaged pieces."""

    record: ProjectRecord
    losses: tuple[str, ...] = ()  # a sentence for each damaged piece that was left out


def write_index(record: ProjectRecord, parts: PartCache) -> dict[str, Any]:
    """The index as plain JSON values. The parts that it names are left in `parts.packed`."""
    parts.reset_usage()
    content = _PROJECT.dump_python(record, mode="json", by_alias=True, context=parts)
    return {"kerbline": "project", "format": FORMAT, **content}


def index_text(index: dict[str, Any]) -> bytes:
    known = {key: value for key, value in index.items() if key != "unknown"}
    return json.dumps(known | index["unknown"], separators=(",", ":")).encode()


def parse_index(text: bytes, name: str) -> dict[str, Any]:
    """Parse the JSON, check its format, and set unknown keys aside. Raises DamagedProject or ProjectTooNew."""
    unreadable = DamagedProject(f"{name} is damaged, or is not a Kerbline project.")
    try:
        check_json_nesting(text.decode(), name)
        index = json.loads(text)
    except ValueError:
        raise unreadable from None
    if not (isinstance(index, dict) and index.get("kerbline") == "project"):
        raise unreadable
    if type(index.get("format")) is not int or index["format"] < 1:
        raise unreadable
    if index["format"] > FORMAT:
        raise ProjectTooNew(name, f"it is in format {index['format']}, and this one reads up to {FORMAT}")
    if not isinstance(needs := index.get("needs", []), list):
        raise unreadable
    if lacking := [kind for kind in map(str, needs) if kind not in _KNOWN_KEYS]:
        raise ProjectTooNew(name, f'it depends on "{lacking[0]:.40}", which this one does not know')
    unknown = {key: index.pop(key) for key in list(index) if key not in _KNOWN_KEYS}
    return {**index, "unknown": unknown}


def read_index(index: dict[str, Any], parts: PartCache, name: str) -> OpenedProject:
    """Build the record, checking every plan again. Damaged pieces are removed from `index`, and reported."""
    try:
        return _read_what_is_sound(index, parts, name)
    except UnknownSetting as key:
        raise ProjectTooNew(name, f"it has the setting {key}, which this one does not know") from None


def _read_what_is_sound(index: dict[str, Any], parts: PartCache, name: str) -> OpenedProject:
    losses: list[str] = []
    set_up, removed = index.get("scenario"), set[tuple[str | int, ...]]()
    for _ in range(_MOST_REPAIR_PASSES):
        try:
            record = _PROJECT.validate_python(index, context=parts)
        except ValidationError as error:
            # From the back, so that removing one row does not move those still to be removed.
            for detail in reversed(error.errors(include_url=False, include_input=False)):
                if detail["loc"] in (("town",), ("scenario",)) and detail["type"] == "missing":
                    raise _beyond_repair(set_up, parts, name) from None
                place = _remove_faulty(index, detail["loc"], detail["type"])
                if place and _is_unreported(detail, removed):
                    losses.append(f"{_in_words(place)} was left out: {_why(detail)}.")
                removed.add(tuple(place))
        else:
            distinct = list(dict.fromkeys(losses))
            if len(distinct) > _MOST_LOSSES_LISTED:
                distinct[_MOST_LOSSES_LISTED:] = ["More was left out besides."]
            return OpenedProject(record, tuple(distinct))
    raise _beyond_repair(set_up, parts, name)


def _remove_faulty(index: dict[str, Any], where: tuple[str | int, ...], fault: str) -> list[str | int]:
    """Remove the innermost key or row that holds the fault. Returns its place; none if it is gone already."""
    holder: Any = index
    steps: list[tuple[Any, Any]] = []
    # A search for fixes goes whole: what was left of it would say that nothing else helps.
    if "fit" in where:
        where, fault = where[: where.index("fit") + 1], ""
    key: Any
    for key in where[:-1] if fault == "missing" and isinstance(where[-1], str) else where:
        if isinstance(holder, dict) and key not in holder:
            if key == holder.get("made_by"):  # no key, but the branch of a union
                continue
            return []
        if not (isinstance(holder, dict) or (isinstance(holder, list) and key in range(len(holder)))):
            break
        steps.append((holder, key))
        holder = holder[key]
    # A row may go from a list of records, but a list of plain values means something only as a whole.
    while steps and isinstance(steps[-1][0], list) and not isinstance(steps[-1][0][steps[-1][1]], dict):
        steps.pop()
    if steps:
        del steps[-1][0][steps[-1][1]]
    return [key for _, key in steps]


def _is_unreported(detail: Any, removed: set[tuple[str | int, ...]]) -> bool:
    """Whether to report this fault. A key that is missing because it was removed has been reported already."""
    return detail["type"] != "missing" or not any(place[-1:] == detail["loc"][-1:] for place in removed)


def _in_words(place: list[str | int]) -> str:
    named = [
        key for number, key in enumerate(place) if key in _KEY_IN_WORDS and (key != "result" or not number)
    ]
    return _KEY_IN_WORDS[str(named[-1])] if named else f'"{str(place[0]).replace("_", " ").capitalize()}"'


def _beyond_repair(set_up: Any, parts: PartCache, name: str) -> DamagedProject:
    try:
        _SCENARIO.validate_python(set_up, context=parts)
    except ValidationError as error:
        return DamagedProject(f"{name} cannot be opened because of its set-up: {_why(error.errors()[0])}.")
    message = f"{name} is damaged: its streets cannot be read. Its set-up is sound."
    return DamagedProject(message, has_sound_set_up=True)


def _why(detail: Any) -> str:
    return str(detail["ctx"]["error"]) if detail["type"] == "value_error" else "it is damaged"
