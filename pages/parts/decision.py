"""A sweep's plans as the options put to a council: priced, named and set against the baseline."""

from dataclasses import dataclass

from pages.parts.text import shift_length
from pages.parts.units import Units
from pages.session import prices
from pages.session.project import Project
from pages.session.results import Study
from pages.session.sensitivity import Question, is_testable
from solver.model.errors import InputError
from solver.studies.answer import Answer, Recommendation, answer, recommend
from solver.studies.option import Option, comparable
from solver.studies.verdict import answers_in_brief


@dataclass(frozen=True)
class Decision:
    options: list[Option]  # one for each point
    own: int | None  # the point that is the user's set-up
    current: bool  # if not, the options keep the prices that they were planned with, and nothing is advised
    units: Units
    baseline: Option | None = None  # may be one of the options
    recommendation: Recommendation | None = None
    problem: str = ""  # why the options have no cost
    question: Question | None = None  # how sure the recommendation is, if that can be asked yet

    @property
    def priced(self) -> bool:
        return self.recommendation is not None

    @property
    def rivals(self) -> list[Option]:
        return [option for option in self.options if option is not self.baseline]

    def against_baseline(self, option: Option) -> Answer | None:
        if self.baseline is None or option is self.baseline or not self.priced:
            return None
        return answer(self.baseline, option, self.units.weight)

    def answers(self) -> list[str]:
        """Each option against the baseline. Points with the same routes share a sentence."""
        if self.baseline is None or not self.priced:
            return []
        names = {option: option.name for option in (self.baseline, *self.options)}
        return answers_in_brief(self.baseline, names, self.units.weight)


def weigh(project: Project, study: Study, units: Units) -> Decision:
    """The baseline is the pinned plan; failing that, the plan for the user's own set-up."""
    scenarios = [scenario for result in study.results if (scenario := project.at_todays_prices(result))]
    if len(scenarios) < len(study.results):
        return Decision(
            comparable([result.option(result.scenario) for result in study.results]), None, False, units
        )
    own = scenarios.index(project.scenario) if project.scenario in scenarios else None
    by_shift = study.kinds[0].key == "shift"
    todays = f"today's {shift_length(project.scenario.shift_min) if by_shift else 'set-up'}"

    baseline, suffix = None, ""
    if project.baseline:
        baseline, swept = project.baseline.option, ["shift"] * by_shift
        # Or a sentence would credit the swept input with what another change has done.
        if prices.without(baseline.scenario, swept) != prices.without(project.scenario, swept):
            suffix = " in the new set-up"
    elif own is None and project.result and project.is_current(project.result):
        baseline = project.result.option(project.scenario, todays)

    options = []
    for index, (result, scenario) in enumerate(zip(study.results, scenarios, strict=True)):
        assert result.change
        name = result.change.name(units)
        if baseline is None and index == own:
            baseline = option = result.option(scenario, todays)
        elif project.baseline and project.baseline.is_plan(result, scenario):
            baseline = option = result.option(scenario, project.baseline.name)
        elif baseline and baseline.scenario == scenario:
            option = result.option(scenario, f"{name} replanned")
        else:
            option = result.option(scenario, name + suffix)
        options.append(option)
    if baseline:
        baseline, *options = comparable([baseline, *options])
    else:
        options = comparable(options)
    try:
        for option in options:
            _ = option.cost
        advice = recommend([option for option in options if option is not baseline], baseline, units.weight)
    except InputError as error:
        return Decision(options, own, True, units, baseline, problem=str(error))
    asked = is_testable(advice) and not study.is_forecast
    question = Question(advice, baseline, project.town.streets) if asked else None
    return Decision(options, own, True, units, baseline, advice, question=question)


def steps_between(project: Project, study: Study, decision: Decision) -> list[Option]:
    """The break-evens that lie between the points, priced as those are."""
    steps = []
    for result in study.all_results[len(study.results) :]:
        option = result.option(
            (project.at_todays_prices(result) if decision.current else None) or result.scenario
        )
        if not decision.options[0].stress:
            steps.append(option.untested)
        elif option.stress:
            steps.append(option)
    return steps
