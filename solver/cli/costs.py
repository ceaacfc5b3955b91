"""The commands `costs`, `stress` and `compare`. Each function's docstring is its line in --help."""

import argparse
from typing import TYPE_CHECKING

from solver.cli.common import (
    budget_of,
    executor_of,
    prepare_files,
    scenario_at,
    streets_of,
    summary_of,
    write_files,
)
from solver.cli.terminal import print_result
from solver.model.errors import InputError
from solver.model.work import Watch

if TYPE_CHECKING:
    from solver.model.scenario import Scenario


def costs(args: argparse.Namespace, watch: Watch) -> None:
    """plan one scenario, and work out its yearly cost and CO2"""
    budget, scenario = budget_of(args), scenario_at(args.scenario)
    check_prices(scenario)
    prepare_files(args.out, "costs.json", "costs.csv", "plan.json")
    streets = streets_of(scenario, watch)

    from solver.files.reports.costs import costs_csv, costs_json, costs_summary
    from solver.planning import plan
    from solver.studies.options.option import Option
    from solver.studies.stress import stress_test

    result = plan(scenario, streets, budget, watch)
    # With a watch of its own if the search was stopped, so that the best plan so far is still priced.
    test = stress_test(scenario, streets, result, seed=budget.seed, watch=None if watch.cancelled else watch)
    option = Option(scenario, result, stress=test)
    files = {"costs.json": costs_json(option), "costs.csv": costs_csv(option)}
    wrote = write_files(args.out, {**files, "plan.json": result})
    print_result(*summary_of(scenario, result), *costs_summary(option), wrote)


def stress(args: argparse.Namespace, watch: Watch) -> None:
    """plan one scenario, and replay it over days of varying waste and traffic"""
    budget, scenario, days = budget_of(args), scenario_at(args.scenario), replay_days(args)
    prepare_files(args.out, "stress.json", "stress.csv", "plan.json")
    streets = streets_of(scenario, watch)

    from solver.files.reports.stress import stress_csv, stress_json, stress_summary
    from solver.planning import plan
    from solver.studies.stress import stress_test

    result = plan(scenario, streets, budget, watch)
    test = stress_test(scenario, streets, result, days, budget.seed, watch)
    files = {"stress.json": stress_json(test, result), "stress.csv": stress_csv(test, result)}
    wrote = write_files(args.out, {**files, "plan.json": result})
    print_result(*summary_of(scenario, result), *stress_summary(test), wrote)


def compare(args: argparse.Namespace, watch: Watch) -> None:
    """plan two scenarios, and set their inputs, figures and streets side by side"""
    budget, days = budget_of(args), replay_days(args)
    before, after = scenario_at(args.before), scenario_at(args.after)
    prepare_files(args.out, "comparison.json", "comparison.csv", "plan-before.json", "plan-after.json")
    with executor_of(args) as executor:
        old = streets_of(before, watch)
        new = old if after.streets and after.streets == before.streets else streets_of(after, watch)

        from solver.files.reports.comparison import comparison_csv, comparison_json, comparison_summary
        from solver.studies.batch import District, plan_each
        from solver.studies.compare import compare
        from solver.studies.options.option import Option
        from solver.studies.stress import stress_test

        districts = [District(str(args.before), before, old), District(str(args.after), after, new)]
        both = []
        for district, plan in plan_each(districts, budget, watch, executor):
            if isinstance(plan, InputError):
                raise InputError(f"{district.name}: {plan}")
            test = stress_test(district.scenario, district.streets, plan, days, budget.seed, watch)
            both.append(Option(district.scenario, plan, stress=test))
    watch.raise_if_cancelled()
    result = compare(both[0], both[1])
    write_files(args.out, {"plan-before.json": both[0].plan, "plan-after.json": both[1].plan})
    files = {"comparison.json": comparison_json(result), "comparison.csv": comparison_csv(result)}
    wrote = write_files(args.out, files)
    print_result(*comparison_summary(result), f"{wrote}, and both plans beside them")


def replay_days(args: argparse.Namespace) -> int:
    """The number of days for a stress test. Refuses a wrong --replays or --seed."""
    from solver.studies.stress import DAYS, MOST_DAYS

    if args.replays is not None and not 1 <= args.replays <= MOST_DAYS:
        raise InputError(f"--replays must be from 1 to {MOST_DAYS}, not {args.replays}.")
    if args.seed < 0:
        raise InputError(f"seed must be 0 or more, not {args.seed}.")
    return args.replays or DAYS


def check_prices(scenario: "Scenario") -> None:
    """Refuse a scenario that lacks a price, before any solving time is spent."""
    from solver.model.inputs import cost_inputs

    if missing := [item for item in cost_inputs(scenario) if item.problem]:
        raise InputError(
            "\n".join(f"{one.group}, {one.label.lower()} ({one.path[-1]}): {one.problem}" for one in missing)
        )
