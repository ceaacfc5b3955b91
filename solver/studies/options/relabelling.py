"""Give options other names for their days and crews. No route and no figure changes."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, TypeVar

from solver.model.plan import Plan
from solver.model.plan_details.truck_numbers import Slot, slot
from solver.model.scenario import Names, Scenario
from solver.studies.fit import Fit, Fix, Headroom
from solver.studies.options.option import Option
from solver.studies.options.origin import Origin
from solver.studies.stress import StressTest
from solver.studies.sweep import Sweep

_FitPart = TypeVar("_FitPart", Fit, Fix, Headroom)


class Labelled(NamedTuple):
    """A plan under its new names."""

    plan: Plan
    #: Each shift's new day and truck by its old ones, if the shifts were assigned anew.
    slots: dict[Slot, Slot] | None = None


#: Takes a plan's scenario, that scenario with the new names, and the plan.
Relabel = Callable[[Scenario, Scenario, Plan], Labelled]


class Relabelling:
    """Gives scenarios these `names` and plans new labels. What was shared before, such as a plan, still is."""

    def __init__(
        self, names: Names, relabel: Relabel, origin: Callable[[Origin], Origin] | None = None
    ) -> None:
        self._names, self._relabel, self._origin = names, relabel, origin
        #: By the id of what each was made from, which is held too, so that the id stays its own.
        self._plans: dict[int, tuple[Plan, Labelled]] = {}
        self._options: dict[int, tuple[object, Option]] = {}

    def option(self, option: Option) -> Option:
        """The option relabelled, with its name, its prices and every stress test that it has by now."""
        old, planned = option.workings, option.as_planned
        plan, slots = self._labelled(planned.scenario, planned.plan)
        if id(old) not in self._options:
            scenario, origin = self._scenario(planned.scenario), self._new_origin(planned, slots)
            is_same = scenario is planned.scenario and plan is planned.plan and origin == planned.origin
            if not is_same:
                planned = replace(planned, scenario=scenario, plan=plan, stress=None, origin=origin)
            self._options[id(old)] = old, planned
        made = self._options[id(old)][1]
        if made.workings is old:
            return option
        for settings, test in list(old.tests.items()):
            if settings not in made.workings.tests:
                made.workings.tests[settings] = _with_slots(test, slots, plan) if slots else test
        made.workings.started |= old.started & old.tests.keys()
        made.workings.fit = old.fit and self.fit(old.fit)
        return made.version(self._scenario(option.scenario), option.name)

    def sweep(self, sweep: Sweep) -> Sweep:
        return replace(sweep.map_points(self.option), scenario=self._scenario(sweep.scenario))

    def fit(self, fit: Fit) -> Fit:
        fixes = tuple(map(self._scenario_and_plan, fit.fixes))
        headroom = tuple(map(self._scenario_and_plan, fit.headroom))
        return replace(self._scenario_and_plan(fit), fixes=fixes, headroom=headroom)

    def _scenario_and_plan(self, one: _FitPart) -> _FitPart:
        plan = self._labelled(one.scenario, one.plan).plan
        return replace(one, scenario=self._scenario(one.scenario), plan=plan)

    def _scenario(self, scenario: Scenario) -> Scenario:
        if scenario.names == self._names:
            return scenario
        return scenario.model_copy(update={"names": self._names})

    def _labelled(self, scenario: Scenario, plan: Plan) -> Labelled:
        if id(plan) not in self._plans:
            self._plans[id(plan)] = plan, self._relabel(scenario, self._scenario(scenario), plan)
        return self._plans[id(plan)][1]

    def _new_origin(self, option: Option, slots: dict[Slot, Slot] | None) -> Origin:
        origin = self._origin(option.origin) if self._origin else option.origin
        if slots:
            # The plan that it was re-planned from had other days, so what changed can no longer be told.
            shifts = frozenset(slots[one] for one in origin.locks.shifts if one in slots)
            return replace(origin, locks=replace(origin.locks, shifts=shifts), earlier=None)
        if origin.earlier:
            days = max([option.scenario.days, *(shift.day for shift in origin.earlier.shifts)])
            earlier = self._labelled(option.scenario.model_copy(update={"days": days}), origin.earlier)
            return origin if earlier.slots else replace(origin, earlier=earlier.plan)
        return origin


def _with_slots(test: StressTest, slots: dict[Slot, Slot], plan: Plan) -> StressTest:
    """The same stress test, for shifts that have been assigned to other days and trucks."""
    order = {slot(shift): number for number, shift in enumerate(plan.shifts)}
    trucks = sorted({shift.truck for shift in plan.shifts})
    risks, cases = [], []
    for risk in test.shifts:
        day, truck = slots[risk.day, risk.truck]
        risks.append(replace(risk, day=day, truck=truck))
    for case in test.truck_out.cases:
        day, truck = slots[case.day, case.truck]
        idle = (one for one in trucks if (day, one) not in order)
        helpers = [
            slots[case.day, one][1] if (case.day, one) in slots else next(idle) for one in case.helpers
        ]
        cases.append(replace(case, day=day, truck=truck, helpers=tuple(sorted(helpers))))
    risks.sort(key=lambda one: order[one.day, one.truck])
    cases.sort(key=lambda one: order[one.day, one.truck])
    return replace(test, shifts=tuple(risks), truck_out=replace(test.truck_out, cases=tuple(cases)))
