"""`Decision`: the plans to choose among, their baseline and the recommendation, shared by all screens and briefs.

They come from a sweep, from the saved scenarios, or from one plan and its baseline.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

from pages.session import prices
from pages.session.jobs.sensitivity import SensitivityRequest
from pages.session.project import Project
from pages.session.saved_sweep import SavedSweep
from pages.widgets.text import shift_length
from pages.widgets.what_if import sweep_values
from solver.model.errors import InputError
from solver.model.text import words
from solver.model.units import Units
from solver.studies.advice.option_names import some_names
from solver.studies.advice.recommendation import is_better
from solver.studies.advice.verdict import answers_in_brief, common_currency
from solver.studies.answer import Answer, Recommendation, answer, recommend
from solver.studies.kinds import Value
from solver.studies.options.option import Option

# The keys of what the council can be shown besides a sweep, which goes by its own `key`.
SAVED = "saved"
PLAN = "plan"
_REPRICED = "the same plan at today's prices"


class ListedOption(NamedTuple):
    """An option as one row of a decision."""

    option: Option
    label: str  # short enough for a table or a slider
    values: tuple[Value, ...] = ()  # its place on a sweep's axes; empty for a plan from outside the sweep


@dataclass(frozen=True, eq=False)
class Decision:
    """Options to choose among, with their baseline and the recommendation that follows from them."""

    title: str
    units: Units
    rows: list[ListedOption]  # every option once, the baseline included
    baseline: Option | None = None
    saved_sweep: SavedSweep | None = None
    own_row: ListedOption | None = None  # the point of the sweep that is the user's set-up
    better_plan: tuple[Option, Option] | None = None  # the user's plan, and the sweep's better one
    notes: tuple[str, ...] = ()  # what a reader should know about how the options were made
    is_current: bool = True  # if not, options keep the prices they were planned with, and nothing is advised

    @property
    def options(self) -> list[Option]:
        return [row.option for row in self.rows]

    @property
    def swept_rows(self) -> list[ListedOption]:
        """The rows that are points of the sweep."""
        return [row for row in self.rows if row.values]

    @property
    def swept_options(self) -> list[Option]:
        return [row.option for row in self.swept_rows]

    @cached_property
    def cost_problem(self) -> str:
        """Why the options have no cost; empty if they have one."""
        try:
            common_currency(self.options)
        except InputError as error:
            return str(error)
        return ""

    @property
    def is_unfinished(self) -> bool:
        """Whether its sweep is still running, or was stopped."""
        return self.saved_sweep is not None and not self.saved_sweep.sweep.finished

    @property
    def priced(self) -> bool:
        """Whether costs are shown. Once a search is over, an untested plan must not look cheaper than a tested one."""
        return self.is_current and not self.cost_problem and (self.is_tested or self.is_unfinished)

    @property
    def is_tested(self) -> bool:
        return all(option.stress for option in self.options)

    @cached_property
    def recommendation(self) -> Recommendation | None:
        """None until every option has its stress test, which adds to the costs and may change the choice."""
        if not (self.priced and self.is_tested):
            return None
        return recommend(self.options, self.baseline, self.units.weight)

    @cached_property
    def sensitivity_request(self) -> SensitivityRequest | None:
        """The request to test how sure the recommendation is, if that makes a choice."""
        advice = self.recommendation
        if not (advice and advice.choice and advice.is_a_choice):
            return None
        return SensitivityRequest(advice, self.baseline, advice.choice.streets)

    def against_baseline(self, option: Option) -> Answer | None:
        if self.baseline is None or option is self.baseline or not self.recommendation:
            return None
        return answer(self.baseline, option, self.units.weight, self.recommendation.names)

    def answers(self) -> list[str]:
        """A sentence on each option against the baseline. Options with the same routes share one."""
        if self.baseline is None or not self.recommendation:
            return []
        return answers_in_brief(self.baseline, self.recommendation.names, self.units.weight)


class CouncilTopic(NamedTuple):
    """Something that can be put to the council."""

    title: str
    weigh: Callable[[], Decision]


def council_topics(project: Project, units: Units) -> dict[str, CouncilTopic]:
    """Every topic that is up to date, by the key that `Project.presented` holds. The latest sweep comes first."""
    topics: dict[str, CouncilTopic] = {}
    for saved_sweep in reversed(project.current_studies()):
        taken = [one.title for one in topics.values()]
        title = words.free_name(sweep_values.saved_title(saved_sweep, units), taken)
        topics[saved_sweep.key] = CouncilTopic(title, partial(weigh_sweep, project, saved_sweep, units))
    plan = project.priced(project.shown) if project.shown else None
    if len(project.saved) > (1 if plan else 0):  # a lone saved plan is a topic only if there is no plan
        topics[SAVED] = CouncilTopic("Saved scenarios", partial(weigh_saved, project, units))
    if plan:
        alone = _baseline_for(project, plan) is None
        title = "The plan in Routes" if alone else "The plan in Routes against its baseline"
        topics[PLAN] = CouncilTopic(title, partial(weigh_plan, project, plan, units))
    return topics


def weigh_saved(project: Project, units: Units) -> Decision:
    """Weigh the saved scenarios, each at the prices that it was saved with."""
    options = sorted(map(project.as_saved, project.saved), key=lambda one: one.shift_min)
    baseline = next((one for one in options if project.baseline and one.name == project.baseline.name), None)
    notes = _old_price_notes(project, project.saved)
    return Decision("Saved scenarios", units, _named_rows(options), baseline, notes=notes)


def weigh_plan(project: Project, plan: Option, units: Units) -> Decision:
    """Weigh an up-to-date plan at today's prices, against its baseline if it has one."""
    baseline, saved = _baseline_for(project, plan), project.saved_as(plan)
    name = "the new plan" if baseline else "the plan"
    if plan.origin.change and plan.scenario != project.scenario:
        name = sweep_values.what_if(plan.origin.change, units)
    elif baseline and _differ_in_prices_alone(baseline, plan):
        name = _REPRICED
    plan = plan.version(name=saved.name if saved else name)
    if baseline is None:
        return Decision("The plan", units, _named_rows([plan]))
    notes = _old_price_notes(project, [project.baseline])
    rows = _named_rows([baseline, plan])
    return Decision("The plan against its baseline", units, rows, baseline, notes=notes)


def weigh_sweep(project: Project, saved_sweep: SavedSweep, units: Units) -> Decision:
    """Weigh a sweep's points against the pinned plan, or else against the user's own.

    The user's plan stands for their set-up, so that it has the same figures in every sweep. The sweep's own plan
    for that set-up is listed too if the two are not alike.
    """
    title = sweep_values.saved_title(saved_sweep, units)
    priced = [project.priced(option) for option in saved_sweep.options]
    if not all(priced):
        rows = [_swept_row(saved_sweep, option.version(), units) for option in saved_sweep.options]
        return Decision(title, units, rows, saved_sweep=saved_sweep, is_current=False)

    suffix = _name_suffix(project, saved_sweep)
    rows = [_swept_row(saved_sweep, option, units, suffix) for option in filter(None, priced)]
    own = next((at for at, row in enumerate(rows) if row.option.scenario == project.scenario), None)
    pinned = project.as_saved(project.baseline) if project.baseline else None
    if today := project.todays_option():
        today = _named_today(project, saved_sweep, today)
        if pinned and pinned.is_the_same_as(today):
            today = pinned

    better_plan = None
    if today and own is not None:
        swept = rows[own].option
        if _is_alike(today, swept):
            rows[own] = rows[own]._replace(option=today)
        else:
            replanned = f"{_own_value(project, saved_sweep)} replanned"
            name = "the sweep's plan" if pinned and today is not pinned else replanned
            rows[own] = rows[own]._replace(option=swept.version(name=name))
            better_plan = (today, rows[own].option) if _improves_on(swept, today) else None
    if pinned:
        rows = [_against_pinned(row, pinned) for row in rows]
    own_row = None if own is None else rows[own]
    listed = [row.option for row in rows]
    unlisted = [option for option in dict.fromkeys((pinned, today)) if option and option not in listed]
    notes = (*saved_sweep.sweep.notes, *_old_price_notes(project, [project.baseline]))
    rows = [*_named_rows(unlisted), *rows]
    return Decision(title, units, rows, pinned or today, saved_sweep, own_row, better_plan, notes)


def _named_rows(options: Sequence[Option]) -> list[ListedOption]:
    return [ListedOption(option, words.capitalised(option.name)) for option in options]


def _swept_row(saved_sweep: SavedSweep, option: Option, units: Units, suffix: str = "") -> ListedOption:
    name = sweep_values.phrase(saved_sweep.kinds, option.values, units) + suffix
    label = sweep_values.label(saved_sweep.kinds, option.values, units)
    return ListedOption(option.version(name=name), label, option.values)


def _name_suffix(project: Project, saved_sweep: SavedSweep) -> str:
    """Words to add to each point's name, so that no sentence credits the swept input with what another change did."""
    if not project.baseline:
        return ""
    swept = ["shift"] if saved_sweep.kinds[0].key == "shift" else []
    baseline = project.baseline.scenario
    if asked := project.baseline.origin.asked:
        # That today's rounds need more trucks than were entered is a finding, and no change of the set-up.
        baseline = asked.model_copy(update={"days": baseline.days})
    same = prices.rules_of(baseline, swept) == prices.rules_of(project.scenario, swept)
    return "" if same else " in the new set-up"


def _own_value(project: Project, saved_sweep: SavedSweep) -> str:
    """Name the user's own point of the sweep."""
    varies_shift = saved_sweep.kinds[0].key == "shift"
    return shift_length(project.scenario.shift_min) if varies_shift else "today's set-up"


def _named_today(project: Project, saved_sweep: SavedSweep, plan: Option) -> Option:
    """Name the user's plan. With a pinned baseline it is not today's service, and goes by what sets it apart."""
    value, pinned = _own_value(project, saved_sweep), project.baseline
    if pinned is None:
        return plan.version(name=f"today's {value}" if saved_sweep.kinds[0].key == "shift" else value)
    if _differ_in_prices_alone(pinned, plan):
        return plan.version(name=_REPRICED)
    if saved_sweep.kinds[0].key != "shift":
        return plan.version(name="the new plan")
    again = " replanned" if pinned.shift_min == plan.shift_min else ""
    return plan.version(name=value + (_name_suffix(project, saved_sweep) or again))


def _differ_in_prices_alone(one: Option, other: Option) -> bool:
    same_routes = one.plan.shifts == other.plan.shifts
    return same_routes and prices.rules_of(one.scenario) == prices.rules_of(other.scenario)


def _against_pinned(row: ListedOption, pinned: Option) -> ListedOption:
    """Put the pinned plan in the place of its twin, and rename any other plan that has its name."""
    if row.option.is_the_same_as(pinned):
        return row._replace(option=pinned)
    if row.option.name != pinned.name:
        return row
    name = f"{pinned.name} in this sweep"
    return ListedOption(row.option.version(name=name), words.capitalised(name), row.values)


def _is_alike(plan: Option, swept: Option) -> bool:
    """Whether the user's plan can stand in for the sweep's. Today's own rounds may pass the limit, and cannot."""
    if plan.plan.shifts == swept.plan.shifts:
        return True
    return not (plan.plan.is_todays or _improves_on(swept, plan) or _improves_on(plan, swept))


def _improves_on(option: Option, other: Option) -> bool:
    try:
        return is_better(option, other)
    except InputError:  # a price is missing
        ranks = [(round(one.plan.unserved_kg), one.plan.trucks) for one in (option, other)]
        return ranks[0] < ranks[1]


def _baseline_for(project: Project, plan: Option) -> Option | None:
    """The pinned plan or, for a what-if, the user's own. None if that is this very plan."""
    if project.baseline:
        baseline = project.as_saved(project.baseline)
    elif today := project.todays_option():
        baseline = today.version(name="today's plan")
    else:
        return None
    return None if baseline.is_the_same_as(plan) else baseline


def _old_price_notes(project: Project, saved: Sequence[Option | None]) -> tuple[str, ...]:
    """A note that names the saved options whose prices are not today's, if there are any."""
    if not (old := [option.name for option in saved if option and project.repriced(option)]):
        return ()
    kept = "keeps the prices that it was" if len(old) == 1 else "keep the prices that they were"
    return (f"{words.capitalised(some_names(old))} {kept} saved with, which are not today's.",)
