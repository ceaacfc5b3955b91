"""Plan and check the other services: containers, barges and street sweepers. See docs/services.md."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from types import ModuleType

from solver.methods.new_york import check_method
from solver.model.errors import InputError, raise_for_faults
from solver.model.plan_details.stopping import as_stopped
from solver.model.scenario import Scenario
from solver.model.services import Key, Services
from solver.model.streets import Streets
from solver.model.text.clock import format_minutes, parse_minutes
from solver.model.work import Budget, Progress, Watch
from solver.services import barges, containers, sweepers
from solver.services.run import PlanContext, Run, ServiceRequest

#: Each has METHODS, `solve`, `plan_context` and `check`.
_MODULES: dict[Key, ModuleType] = {"containers": containers, "barges": barges, "sweepers": sweepers}
MOST_LIMITS = 12


def methods(key: Key) -> dict[str, str]:
    """The service's methods, as titles by name, the usual one first."""
    return _MODULES[key].METHODS


def plan_service(
    key: Key,
    services: Services,
    scenario: Scenario,
    streets: Streets,
    budget: Budget,
    watch: Watch,
    method: str = "",
) -> Run:
    """Make a checked plan. Cancelling the watch returns the best so far, marked as `stopped`."""
    request = ServiceRequest(budget, watch, _method(key, method), {})
    run = _solve_and_check(key, services, scenario, streets, request)
    return replace(run, plan=as_stopped(run.plan)) if watch.cancelled else run


def sweep_limit(
    key: Key,
    services: Services,
    scenario: Scenario,
    streets: Streets,
    limits: Sequence[int],
    budget: Budget,
    watch: Watch,
    method: str = "",
) -> Iterator[Run | InputError]:
    """A run for each limit in minutes, the shortest first, or why there is none. They share the budget."""
    limits = sorted({*limits})
    request = ServiceRequest(budget.part(1 / len(limits)), watch, _method(key, method), {})
    for done, minutes in enumerate(limits):
        step = watch.for_step(f"Limit {done + 1} of {len(limits)}", done, len(limits))
        try:
            own = services.replace(**{key: getattr(services, key).with_limit(minutes)})
            run = _solve_and_check(key, own, scenario, streets, request._replace(watch=step))
        except InputError as error:
            yield InputError(f"With a limit of {format_minutes(minutes)}: {error}")
            continue
        if watch.cancelled:
            return  # a search that was cut short would make its limit look worse than it is
        yield run


def parse_limits(typed: str) -> list[int]:
    limits = [parse_minutes(word) for word in typed.replace(";", ",").split(",") if word.strip()]
    if not 0 < len(limits) <= MOST_LIMITS:
        raise InputError(f'Give 1 to {MOST_LIMITS} time limits, such as "6:30, 7:30, 8:30".')
    return limits


def limit_min(key: Key, services: Services) -> int:
    """The service's time limit. For sweepers it is the longest period."""
    if key == "sweepers":
        return max((period.seconds // 60 for period in services.sweepers.periods), default=0)
    return parse_minutes(getattr(services, key).shift)


def plan_context(run: Run) -> PlanContext:
    return _MODULES[run.key].plan_context(run)


def check(run: Run) -> list[str]:
    """Check a service's plan, and return one sentence for each fault."""
    return list(_MODULES[run.key].check(run))


def _method(key: Key, name: str) -> str:
    """The method's name, once checked. An empty one stands for the usual method."""
    name = name or next(iter(methods(key)))
    check_method(name, [*methods(key)])
    return name


def _solve_and_check(
    key: Key, services: Services, scenario: Scenario, streets: Streets, request: ServiceRequest
) -> Run:
    request.watch.report(Progress("Working out travel times"))
    run = _MODULES[key].solve(services, scenario, streets, request)
    run = replace(run, plan=replace(run.plan, method=request.method))
    request.watch.report(Progress("Checking the plan", 1.0))
    raise_for_faults(check(run)[:1])
    return run
