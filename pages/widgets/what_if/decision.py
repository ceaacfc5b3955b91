"""Options weighed together, as every screen and both briefs show them.

They come from a sweep, from the saved scenarios, or from one plan and its baseline.
"""

from collections.abc import Callable, Iterator, Sequence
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
from solver.studies.advice.missed_waste import missed_kg
from solver.studies.advice.option_names import some_names
from solver.studies.advice.recommendation import is_better
from solver.studies.advice.verdict import answers_in_brief, common_currency
from solver.studies.answer import Answer, Recommendation, answer, recommend
from solver.studies.kinds import Value
from solver.studies.options.option import Option

#: What the council can be shown besides a sweep, which goes by its `key`.
SAVED, PLAN = "saved", "plan"
_REPRICED = "the same plan at today's prices"


class ListedOption(NamedTuple):
    option: Option
    label: str  # short enough for a table or a slider
    values: tuple[Value, ...] = ()  # its place on a sweep's axes; none for a plan that stands beside them


@dataclass(frozen=True, eq=False)
class Decision:
    title: str
    units: Units
    rows: list[ListedOption]  # every option once, the baseline included
    baseline: Option | None = None
    study: SavedSweep | None = None
    own: ListedOption | None = None  # the place on the axes that is the user's set-up
    current: bool = (
        True  # if not, the options keep the prices that they were planned with, and nothing is advised
    )
    replanned: tuple[Option, Option] | None = (
        None  # the user's plan, and the sweep's better one for its set-up
    )
    notes: tuple[str, ...] = ()  # what a reader should know about how the options were made

    @property
    def options(self) -> list[Option]:
        return [row.option for row in self.rows]

    @cached_property
    def on_axes(self) -> list[ListedOption]:
        return [row for row in self.rows if row.values]

    @cached_property
    def missed_kg(self) -> list[float]:
        """For each of `on_axes`, the waste that it leaves and need not."""
        return missed_kg([row.option for row in self.on_axes])

    @cached_property
    def problem(self) -> str:
        """Why the options have no cost."""
        try:
            common_currency(self.options)
        except InputError as error:
            return str(error)
        return ""

    @property
    def priced(self) -> bool:
        """Whether costs are shown. Once a search is over, an untested plan must not look cheaper than a tested one."""
        is_searching = self.study is not None and not self.study.sweep.finished
        return self.current and not self.problem and (self.is_tested or is_searching)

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
    def question(self) -> SensitivityRequest | None:
        """How sure the recommendation is, if there is one."""
        advice = self.recommendation
        if not (advice and advice.choice and advice.is_a_choice):
            return None
        return SensitivityRequest(advice, self.baseline, advice.choice.streets)

    def against_baseline(self, option: Option) -> Answer | None:
        if self.baseline is None or option is self.baseline or not self.recommendation:
            return None
        return answer(self.baseline, option, self.units.weight, self.recommendation.names)

    def answers(self) -> list[str]:
        """Each option against the baseline. Those with the same routes share a sentence."""
        if self.baseline is None or not self.recommendation:
            return []
        return answers_in_brief(self.baseline, self.recommendation.names, self.units.weight)


class CouncilTopic(NamedTuple):
    """Something that can be put to the council."""

    title: str
    weigh: Callable[[], Decision]


def council_topics(project: Project, units: Units) -> dict[str, CouncilTopic]:
    """All that is up to date, by the key that `Project.presented` holds. The latest sweep comes first."""
    found: dict[str, CouncilTopic] = {}
    for study in reversed(project.current_studies()):
        title = words.free_name(sweep_values.saved_title(study, units), [one.title for one in found.values()])
        found[study.key] = CouncilTopic(title, partial(weigh_sweep, project, study, units))
    plan = project.priced(project.shown) if project.shown else None
    if len(project.saved) > bool(plan):
        found[SAVED] = CouncilTopic("Saved scenarios", partial(weigh_saved, project, units))
    if plan:
        alone = _baseline_for(project, plan) is None
        title = "The plan in Routes" if alone else "The plan in Routes against its baseline"
        found[PLAN] = CouncilTopic(title, partial(weigh_plan, project, plan, units))
    return found


def weigh_saved(project: Project, units: Units) -> Decision:
    options = sorted(map(project.as_saved, project.saved), key=lambda one: one.shift_min)
    baseline = next((one for one in options if project.baseline and one.name == project.baseline.name), None)
    notes = tuple(_other_prices(project, project.saved))
    return Decision("Saved scenarios", units, _named_rows(options), baseline, notes=notes)


def weigh_plan(project: Project, plan: Option, units: Units) -> Decision:
    """An up-to-date plan at today's prices, against its baseline if it has one."""
    baseline, saved = _baseline_for(project, plan), project.saved_as(plan)
    name = "the new plan" if baseline else "the plan"
    if plan.origin.change and plan.scenario != project.scenario:
        name = sweep_values.what_if(plan.origin.change, units)
    elif baseline and _differ_in_prices_alone(baseline, plan):
        name = _REPRICED
    plan = plan.version(name=saved.name if saved else name)
    if baseline is None:
        return Decision("The plan", units, _named_rows([plan]))
    notes = tuple(_other_prices(project, [project.baseline] if project.baseline else []))
    return Decision(
        "The plan against its baseline", units, _named_rows([baseline, plan]), baseline, notes=notes
    )


def weigh_sweep(project: Project, study: SavedSweep, units: Units) -> Decision:
    """The baseline is the pinned plan, or else the user's own.

    The user's plan stands for their set-up, so that it has the same figures in every sweep. The sweep's own plan
    for that set-up is listed too if the two are not alike.
    """
    title, priced = (
        sweep_values.saved_title(study, units),
        [project.priced(option) for option in study.options],
    )
    if not all(priced):
        rows = [_swept_row(study, option.version(), units) for option in study.options]
        return Decision(title, units, rows, study=study, current=False)

    rows = [_swept_row(study, option, units, _suffix(project, study)) for option in filter(None, priced)]
    place = next((at for at, row in enumerate(rows) if row.option.scenario == project.scenario), None)
    pinned = project.as_saved(project.baseline) if project.baseline else None
    mine = project.todays_option()
    today = mine and _named_today(project, study, mine)
    if pinned and today and pinned.is_the_same_as(today):
        today = pinned

    replanned = None
    if today and place is not None:
        swept = rows[place].option
        if _is_alike(today, swept):
            rows[place] = rows[place]._replace(option=today)
        else:
            name = (
                "the sweep's plan"
                if pinned and today is not pinned
                else f"{_own_value(project, study)} replanned"
            )
            rows[place] = rows[place]._replace(option=swept.version(name=name))
            replanned = (today, rows[place].option) if _improves_on(swept, today) else None
    if pinned:
        rows = [_against_pinned(row, pinned) for row in rows]
    own = None if place is None else rows[place]
    listed = [row.option for row in rows]
    beside = [one for one in dict.fromkeys((pinned, today)) if one and one not in listed]
    notes = (*study.sweep.notes, *_other_prices(project, [project.baseline] if project.baseline else []))
    rows = [*_named_rows(beside), *rows]
    return Decision(title, units, rows, pinned or today, study, own, replanned=replanned, notes=notes)


def _named_rows(options: Sequence[Option]) -> list[ListedOption]:
    return [ListedOption(option, words.capitalised(option.name)) for option in options]


def _swept_row(study: SavedSweep, option: Option, units: Units, suffix: str = "") -> ListedOption:
    name = sweep_values.phrase(study.kinds, option.values, units) + suffix
    return ListedOption(
        option.version(name=name), sweep_values.label(study.kinds, option.values, units), option.values
    )


def _suffix(project: Project, study: SavedSweep) -> str:
    """So that no sentence credits the swept input with what another change has done."""
    if not project.baseline:
        return ""
    swept = ["shift"] if study.kinds[0].key == "shift" else []
    baseline = project.baseline.scenario
    if asked := project.baseline.origin.asked:
        # That today's rounds need more trucks than were entered is a finding, and no change of the set-up.
        baseline = asked.model_copy(update={"days": baseline.days})
    same = prices.without(baseline, swept) == prices.without(project.scenario, swept)
    return "" if same else " in the new set-up"


def _own_value(project: Project, study: SavedSweep) -> str:
    return shift_length(project.scenario.shift_min) if study.kinds[0].key == "shift" else "today's set-up"


def _named_today(project: Project, study: SavedSweep, plan: Option) -> Option:
    """Beside a pinned baseline, the user's plan is not today's service, and is called by what sets it apart."""
    value, pinned = _own_value(project, study), project.baseline
    if pinned is None:
        return plan.version(name=f"today's {value}" if study.kinds[0].key == "shift" else value)
    if _differ_in_prices_alone(pinned, plan):
        return plan.version(name=_REPRICED)
    if study.kinds[0].key != "shift":
        return plan.version(name="the new plan")
    again = " replanned" if pinned.shift_min == plan.shift_min else ""
    return plan.version(name=value + (_suffix(project, study) or again))


def _differ_in_prices_alone(one: Option, other: Option) -> bool:
    return one.plan.shifts == other.plan.shifts and prices.without(one.scenario) == prices.without(
        other.scenario
    )


def _against_pinned(row: ListedOption, pinned: Option) -> ListedOption:
    """The pinned plan takes the place of its twin. Another plan must not go by its name."""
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
    """The pinned one. Failing that, a what-if is set against the user's own plan."""
    if project.baseline:
        baseline = project.as_saved(project.baseline)
    elif today := project.todays_option():
        baseline = today.version(name="today's plan")
    else:
        return None
    return None if baseline.is_the_same_as(plan) else baseline


def _other_prices(project: Project, saved: Sequence[Option]) -> Iterator[str]:
    if old := [one.name for one in saved if project.repriced(one)]:
        kept = "keeps the prices that it was" if len(old) == 1 else "keep the prices that they were"
        yield f"{words.capitalised(some_names(old))} {kept} saved with, which are not today's."
