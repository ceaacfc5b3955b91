"""The fields of a project, and the queries on them, such as whether a plan is up to date. It calls no Streamlit."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pages.session import prices
from pages.session.edits import InvalidEntry, value_at
from pages.session.saved_sweep import SavedSweep
from pages.session.undoable import Undoable
from solver.model.descriptions import Address
from solver.model.errors import InputError
from solver.model.pricing.repricing import at_shared_prices, on_todays_terms
from solver.model.scenario import Scenario
from solver.model.services import NO_SERVICES, Services
from solver.model.streets import LatLon, Streets
from solver.model.today import Today
from solver.projects.record import SensitivityRecord, TownMap
from solver.projects.unknown_fields import UnknownFields
from solver.routing.survey import Survey, survey
from solver.services.run import Run
from solver.streets.download import map_covers
from solver.studies.kinds import Place
from solver.studies.methods import MethodOutcome
from solver.studies.options.option import Option

#: A new project's shifts finish on time on so many days in 100.
USUAL_ON_TIME_PCT = 90
#: Settings that change how long work takes, but not what there is to collect or what can be reached.
_TIMETABLE = {"days", "shift", "grace_min", "start", "depot_start_min", "depot_end_min", "breaks"}
#: Settings that only say which plan for the household rounds is preferred.
PREFERENCES = {"tidiness", "even_days", "methods", "aim", "on_time_pct"}


@dataclass(frozen=True, eq=False)
class SurveyOutcome:
    """The survey of one set-up, or why it has none."""

    inputs: tuple[Streets, dict[str, Any]]
    survey: Survey | None
    problem: str = ""


@dataclass(eq=False)
class ProjectContents(Undoable):
    """One town with its set-up and results. `Project` adds the changes that can be made to it.

    Its options are held as they were planned or saved. A screen takes its figures from `priced`, or from a
    saved one's `version`.
    """

    town: TownMap
    scenario: Scenario
    example: Scenario | None = None  # the example that the set-up began as
    refusals: Mapping[Address, InvalidEntry] = field(default_factory=dict)
    result: Option | None = None
    opened: Option | None = None  # a what-if, shown in place of `result`
    studies: tuple[SavedSweep, ...] = ()  # its sweeps, the latest last
    candidates: tuple[Place, ...] = ()  # sites to try, picked on the map
    saved: tuple[Option, ...] = ()  # each under its name, with the prices that held when it was saved
    baseline: Option | None = None  # one of `saved`
    given_title: str = ""
    today: Today | None = None  # the town's own table or map of its routes
    presented: str = ""  # the key of what the council is shown
    choices: Mapping[str, Any] = field(default_factory=dict)  # what was picked on the screens
    attempts: tuple[MethodOutcome, ...] = ()  # the latest comparison of methods
    services: Services = NO_SERVICES
    runs: tuple[Run, ...] = ()  # the plan of each other service
    limit_runs: tuple[Run, ...] = ()  # and the latest sweep of its time limit
    sensitivities: tuple[SensitivityRecord, ...] = ()  # of the latest recommendations, the newest last
    unknown: UnknownFields = field(default_factory=UnknownFields)

    def __post_init__(self) -> None:
        self.last_survey: SurveyOutcome | None = None  # the latest survey, which is not stored
        super().__post_init__()

    @property
    def shown(self) -> Option | None:
        """The option on the screens: the what-if that is open, or else the plan."""
        return self.opened or self.result

    @property
    def title(self) -> str:
        """The town's name for a council. An example's says that its figures are illustrative."""
        return self.given_title or self.scenario.name or self.town.name

    def value(self, address: Address) -> Any:
        return value_at(self.services if address[0] in Services.model_fields else self.scenario, address)

    def at_todays_prices(self, result: Option) -> Scenario | None:
        """The result's scenario as it follows from today's set-up; None if more than prices has changed."""
        try:
            today = result.origin.change.apply(self.scenario) if result.origin.change else self.scenario
        except ValueError:  # the change no longer applies, as when its truck type is gone
            return None
        made_for = prices.rules_of(result.origin.asked or result.scenario)
        if result.streets is not self.town.streets or prices.rules_of(today) != made_for:
            return None
        return (
            self.with_crew_notes(prices.taken_from(today, result.scenario)) if result.origin.asked else today
        )

    def with_crew_notes(self, scenario: Scenario) -> Scenario:
        """The scenario with today's hazard notes and turning places, which hold for every plan of the town."""
        edits = scenario.edits.with_crew_notes_of(self.scenario.edits)
        return scenario if edits is scenario.edits else scenario.model_copy(update={"edits": edits})

    def as_saved(self, saved: Option) -> Option:
        """A saved scenario at its own prices, with its stress test and today's notes for crews."""
        return saved.version(self.with_crew_notes(saved.scenario))

    def priced(self, option: Option) -> Option | None:
        """The option at today's prices, with its stress test if that has been run; None if it is out of date."""
        today = self.at_todays_prices(option)
        return option.version(today, "") if today else None

    def todays_option(self) -> Option | None:
        """The one option for the set-up as it is, priced: the user's plan or, if that is out of date, a sweep's."""
        if self.result and (priced := self.priced(self.result)):
            return priced
        for study in self.current_studies():
            for option in filter(None, map(self.priced, study.options)):
                if option.scenario == self.scenario:
                    return option
        return None

    def is_current(self, result: Option) -> bool:
        return self.at_todays_prices(result) is not None

    def is_improvable(self, result: Option) -> bool:
        """Whether a price has changed that the search weighed. The user's own routes were not chosen by price."""
        today = self.at_todays_prices(result)
        if today is None or result.origin.is_own_work or result.plan.method != "search":
            return False
        return prices.could_change_the_plan(result.workings.scenario, today)

    def is_study_current(self, study: SavedSweep) -> bool:
        return all(map(self.is_current, study.options))

    def current_studies(self) -> list[SavedSweep]:
        """The sweeps that are up to date, the latest last."""
        return [study for study in self.studies if self.is_study_current(study)]

    def set_up_of(self, study: SavedSweep) -> Scenario:
        """The set-up that a sweep began from, with today's names and notes for crews, which change no plan."""
        old, today = study.sweep.scenario, self.scenario
        return old.replace(names=today.names, edits=old.edits.with_crew_notes_of(today.edits))

    def saved_as(self, result: Option) -> Option | None:
        """The saved scenario that has this plan at these prices, if there is one."""
        priced = self.priced(result) or self.as_saved(result)
        return next((one for one in self.saved if self.as_saved(one).is_the_same_as(priced)), None)

    def repriced(self, saved: Option, *, terms: bool = False) -> Option | None:
        """The saved plan at today's prices, or else `terms` of work; None if those are its own, or cannot apply."""
        try:
            scenario = (on_todays_terms if terms else at_shared_prices)(saved.scenario, self.scenario)
        except InputError:
            return None
        return None if scenario == saved.scenario else saved.version(scenario)

    def sites_off_the_map(self) -> list[LatLon]:
        """The depot and landfills that the downloaded streets do not reach as far as."""
        if self.town.area is None:
            return []
        return [site for site in sites(self.scenario) if not map_covers(self.town.streets, site)]

    @property
    def is_surveyed(self) -> bool:
        return self.last_survey is not None and self.last_survey.inputs == self._survey_inputs()

    def surveyed(self) -> SurveyOutcome:
        """Survey what there is to collect and what cannot be reached. It is done again only after a change."""
        if self.last_survey is None or not self.is_surveyed:
            inputs = self._survey_inputs()
            try:
                self.last_survey = SurveyOutcome(inputs, survey(self.scenario, self.town.streets))
            except InputError as error:
                self.last_survey = SurveyOutcome(inputs, None, str(error))
        return self.last_survey

    def _survey_inputs(self) -> tuple[Streets, dict[str, Any]]:
        return self.town.streets, prices.rules_of(self.scenario, _TIMETABLE | PREFERENCES)


def sites(scenario: Scenario) -> list[LatLon]:
    """The positions of the depot and the landfills."""
    return [(site.lat, site.lon) for site in (scenario.depot, *scenario.landfills) if site]
