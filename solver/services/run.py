"""The types that all three services share: the request for a plan, its outcome, and how to draw it."""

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
    """How a service is to be solved."""

    budget: Budget
    watch: Watch
    method: str
    #: Routes for a shorter limit, in the service's own form. A longer limit takes them unless it finds better.
    earlier: dict[Any, Any]


class PlanContext(NamedTuple):
    """What the maps, sheets and exports of an ordinary plan need in order to show a service's."""

    scenario: Scenario
    streets: Streets
    words: Vocabulary
    #: When each shift starts, in seconds since midnight by day and truck; None if all start together.
    starts: Mapping[tuple[int, int], int] | None = None
    is_sketch: bool = False
