"""Print and store how sure a recommendation is, with a digest of the inputs that this was worked out for."""

import hashlib
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from solver.files.kept import map_fingerprint
from solver.model.scenario import Names
from solver.model.street_edits.edits import Edits
from solver.model.streets import Streets
from solver.projects.parts import settings_text
from solver.studies.advice.ranges import Sensitivity
from solver.studies.advice.recommendation import Recommendation
from solver.studies.options.option import Option

_EDITS = TypeAdapter(Edits)


@dataclass(frozen=True)
class SensitivityFile:
    """The content of sensitivity.json."""

    inputs: str  # from `inputs_digest`
    seed: int
    effort: float
    outcome: Sensitivity


_FILE = TypeAdapter(SensitivityFile)


def inputs_digest(recommendation: Recommendation, baseline: Option | None, streets: Streets) -> str:
    """A hash of the map, the baseline, the choice, and each option's name, set-up, prices, routes and cost."""
    digest, edits = hashlib.sha256(map_fingerprint(streets).encode()), None
    for option, name in recommendation.names.items():
        shifts = [
            (one.day, one.truck, one.vehicle_class, one.name, len(one.steps), one.seconds, round(one.metres))
            for one in option.plan.shifts
        ]
        standing = option is baseline, recommendation.standing(option), round(recommendation.costs[option])
        unnamed = option.scenario.model_copy(update={"names": Names()})
        digest.update(ascii((name, standing, shifts)).encode() + settings_text(unnamed))
        if option.scenario.edits.for_planning != edits:  # they may be many, and are mostly the same in all
            digest.update(_EDITS.dump_json(edits := option.scenario.edits.for_planning))
    # Half of it, so that a project never takes it for the name of one of its parts.
    return digest.hexdigest()[:32]


def sensitivity_json(content: SensitivityFile) -> bytes:
    return _FILE.dump_json(content, indent=1) + b"\n"


def read_sensitivity(path: Path) -> SensitivityFile | None:
    """Returns None if the file is missing or damaged, since it can be worked out again."""
    try:
        return _FILE.validate_json(path.read_bytes())
    except (OSError, ValueError):
        return None


def sensitivity_data(sensitivity: Sensitivity) -> dict[str, Any]:
    """The sensitivity as it stands in answer.json."""
    ranges = [asdict(one) | {"sentence": one.line} for one in sensitivity.ranges]
    return {"sentence": sensitivity.sentence, "ranges": ranges}


def sensitivity_summary(sensitivity: Sensitivity) -> list[str]:
    ranges = [f"  {one.label}: {one.line}" for one in sensitivity.ranges]
    return [f"How sure is it? {sensitivity.sentence}", *ranges]
