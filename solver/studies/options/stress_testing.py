"""Turn each plan of a sweep into a named, stress-tested `Option`, for the commands that compare them."""

from dataclasses import replace
from functools import partial

from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Progress, Watch
from solver.studies.executor import Executor, Threads
from solver.studies.options.option import Option
from solver.studies.solving.planners import portable
from solver.studies.stress import DAYS, sharing_a_replay, stress_tests
from solver.studies.sweep import Sweep


def sweep_options(
    sweep: Sweep,
    streets: Streets,
    baseline: Scenario | None = None,
    days: int = DAYS,
    seed: int = 0,
    watch: Watch | None = None,
    executor: Executor | None = None,
) -> list[Option]:
    """An option for each of `sweep.all_points`, with the baseline's named as today's. May raise Cancelled."""
    watch, points, streets = watch or Watch(), sweep.all_points, portable(streets)

    def name(point: Option) -> str:
        if sweep.axes[-1].key == "shift":
            return ""  # an option goes by its shift length anyway
        label = sweep.label(point.values)
        if point.scenario != baseline:
            return label
        return "today's plan" if "(" in label else f"today's plan ({label})"

    groups = sharing_a_replay([(point.scenario, streets, point.plan) for point in points])
    works = []
    for group in groups:
        scenarios = [points[at].scenario for at in group]
        works.append(partial(stress_tests, scenarios, streets, points[group[0]].plan, days, seed))
    options: dict[int, Option] = {}
    whole = watch.within(lambda _: Progress("Stress-testing the plans", len(options) / len(points)))
    for number, tests in (executor or Threads()).run(works, whole):
        for at, test in zip(groups[number], tests, strict=True):
            options[at] = replace(points[at], name=name(points[at]), stress=test)
        whole.report(watch.latest)
    watch.raise_if_cancelled()
    return [options[at] for at in range(len(points))]
