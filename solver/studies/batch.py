"""Plan many districts or scenarios, each by itself."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from solver.model.errors import InputError
from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Budget, Progress, Watch
from solver.planning import plan
from solver.studies.executor import Executor, Threads
from solver.studies.solving.planners import portable


@dataclass(frozen=True)
class District:
    """One named scenario of a batch, with its streets."""

    name: str
    scenario: Scenario
    streets: Streets


def plan_each(
    districts: Sequence[District],
    budget: Budget | None = None,
    watch: Watch | None = None,
    executor: Executor | None = None,
) -> Iterator[tuple[District, Plan | InputError]]:
    """Yield each district in order, with its plan or the error that says why it has none. Each gets the whole budget.

    Once the watch is cancelled, those whose search is not over are left out.
    """
    budget, watch = budget or Budget(), watch or Watch()
    if budget.seconds or budget.iterations:  # a worker's own number of cores must not change the result
        budget = replace(budget, threads=budget.workers)
    jobs = [partial(_plan_district, replace(one, streets=portable(one.streets)), budget) for one in districts]
    for number, outcome in (executor or Threads()).run(jobs, watch):
        watch.report(Progress(f"Planned {number + 1} of {len(districts)}"))
        yield districts[number], outcome


def _plan_district(district: District, budget: Budget, watch: Watch) -> Plan | InputError:
    named = watch.within(lambda progress: replace(progress, stage=f"{progress.stage}: {district.name}"))
    try:
        result = plan(district.scenario, district.streets, budget, named)
    except InputError as error:
        return error
    watch.raise_if_cancelled()
    return result
