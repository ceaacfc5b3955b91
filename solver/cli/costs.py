"""The commands `costs`, `stress` and `compare`."""

import argparse

from solver.cli.common import (
    budget_of,
    executor_of,
    prepare_files,
    replay_days,
    streets_of,
    summary_of,
    write_files,
)
from solver.cli.terminal import print_result
from solver.files.reports.comparison import comparison_csv, comparison_json, comparison_summary
from solver.files.reports.costs import costs_csv, costs_json, costs_summary
from solver.files.reports.stress import stress_csv, stress_json, stress_summary
from solver.files.scenario import read_scenario
from solver.model.errors import InputError
from solver.model.inputs import check_prices
from solver.model.work import Watch
from solver.planning import plan
from solver.studies.batch import District, plan_each
from solver.studies.compare import compare as compare_options
from solver.studies.options.option import Option
from solver.studies.stress import stress_test


def costs(args: argparse.Namespace, watch: Watch) -> None:
    budget, scenario = budget_of(args), read_scenario(args.scenario)
    check_prices(scenario)
    prepare_files(args.out, "costs.json", "costs.csv", "plan.json")
    streets = streets_of(scenario, watch)
    result = plan(scenario, streets, budget, watch)
    # With a watch of its own if the search was stopped, so that the best plan so far is still priced.
    test = stress_test(scenario, streets, result, seed=budget.seed, watch=None if watch.cancelled else watch)
    option = Option(scenario, result, stress=test)
    files = {"costs.json": costs_json(option), "costs.csv": costs_csv(option)}
    wrote = write_files(args.out, {**files, "plan.json": result})
    print_result(*summary_of(scenario, result), *costs_summary(option), wrote)


def stress(args: argparse.Namespace, watch: Watch) -> None:
    budget, scenario, days = budget_of(args), read_scenario(args.scenario), replay_days(args)
    prepare_files(args.out, "stress.json", "stress.csv", "plan.json")
    streets = streets_of(scenario, watch)
    result = plan(scenario, streets, budget, watch)
    test = stress_test(scenario, streets, result, days, budget.seed, watch)
    files = {"stress.json": stress_json(test, result), "stress.csv": stress_csv(test, result)}
    wrote = write_files(args.out, {**files, "plan.json": result})
    print_result(*summary_of(scenario, result), *stress_summary(test), wrote)


def compare(args: argparse.Namespace, watch: Watch) -> None:
    budget, days = budget_of(args), replay_days(args)
    before, after = read_scenario(args.before), read_scenario(args.after)
    prepare_files(args.out, "comparison.json", "comparison.csv", "plan-before.json", "plan-after.json")
    with executor_of(args) as executor:
        old = streets_of(before, watch)
        new = old if after.streets and after.streets == before.streets else streets_of(after, watch)
        districts = [District(str(args.before), before, old), District(str(args.after), after, new)]
        both = []
        for district, outcome in plan_each(districts, budget, watch, executor):
            if isinstance(outcome, InputError):
                raise InputError(f"{district.name}: {outcome}")
            test = stress_test(district.scenario, district.streets, outcome, days, budget.seed, watch)
            both.append(Option(district.scenario, outcome, stress=test))
    watch.raise_if_cancelled()
    result = compare_options(both[0], both[1])
    write_files(args.out, {"plan-before.json": both[0].plan, "plan-after.json": both[1].plan})
    files = {"comparison.json": comparison_json(result), "comparison.csv": comparison_csv(result)}
    wrote = write_files(args.out, files)
    print_result(*comparison_summary(result), f"{wrote}, and both plans beside them")
