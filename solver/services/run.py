"""What every service takes and gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from solver.model.scenario import Scenario
from solver.model.services import Key, Services
from solver.model.streets import Streets
from solver.model.text.vocabulary import Vocabulary
from solver.model.work import Budget, Watch
from solver.studies.options.option import Option


@dataclass(frozen=True, eq=False, kw_only=True)
class Run(Option):
    """A service's plan, with all that it was made from. For barges, the streets are the legs that are sailed.

    It is not priced or stress-tested: those members of `Option` hold only for household rounds.
    """

    key: Key
    services: Services
    #: To compare the plan with. Barges: whole_tugs and whole_s, with no splitting. Sweepers: least_deadhead_s.
    reference: dict[str, int] = field(default_factory=dict)


class ServiceRequest(NamedTuple):
    budget: Budget
    watch: Watch
    method: str
    #: Routes for a shorter limit, in the service's own form. A longer limit takes them unless it finds better.
    earlier: dict[Any, Any]


class PlanContext(NamedTuple):
    """A run as the maps, sheets and exports of any plan take it."""

    scenario: Scenario
    streets: Streets
    words: Vocabulary
    starts: Mapping[tuple[int, int], int] | None = (
        None  # by day and truck, if they differ: seconds since midnight
    )
    is_sketch: bool = False
