"""The commands that price plans and weigh them. Each function's docstring is its line in --help."""

import argparse
from dataclasses import replace
from typing import TYPE_CHECKING

from solver.cli import sensitivity
from solver.cli.common import KEPT_SWEEP, budget_of, executor_of, prepare, streets_of, summary_of, write
from solver.cli.terminal import print_result
from solver.model.errors import InputError
from solver.model.work import Watch

if TYPE_CHECKING:
    from solver.model.scenario import Scenario
    from solver.model.streets import Streets
    from solver.studies.options.option import Option
    from solver.studies.sweep import Sweep


def costs(options: argparse.Namespace, watch: Watch) -> None:
    """plan one scenario, and work out its yearly cost and CO2"""
    from solver.files.scenario import read_scenario

    budget, scenario = budget_of(options), read_scenario(options.scenario)
    _check_prices(scenario)
    prepare(options.out, "costs.json", "costs.csv", "plan.json")
    streets = streets_of(scenario, watch)

    from solver.files.plan import plan_json
    from solver.files.reports.costs import costs_csv, costs_json, costs_summary
    from solver.planning import plan
    from solver.studies.options.option import Option
    from solver.studies.stress import stress_test

    result = plan(scenario, streets, budget, watch)
    # With a watch of its own if the search was stopped, so that the best plan so far is still priced.
    test = stress_test(scenario, streets, result, seed=budget.seed, watch=None if watch.cancelled else watch)
    option = Option(scenario, result, stress=test)
    files = {"costs.json": costs_json(option), "costs.csv": costs_csv(option)}
    wrote = write(options.out, {**files, "plan.json": plan_json(result)})
    print_result(*summary_of(scenario, result), *costs_summary(option), wrote)


def stress(options: argparse.Namespace, watch: Watch) -> None:
    """plan one scenario, and replay it over days of varying waste and traffic"""
    from solver.files.scenario import read_scenario

    budget, scenario, days = budget_of(options), read_scenario(options.scenario), _replays(options)
    prepare(options.out, "stress.json", "stress.csv", "plan.json")
    streets = streets_of(scenario, watch)

    from solver.files.plan import plan_json
    from solver.files.reports.stress import stress_csv, stress_json, stress_summary
    from solver.planning import plan
    from solver.studies.stress import stress_test

    result = plan(scenario, streets, budget, watch)
    test = stress_test(scenario, streets, result, days, budget.seed, watch)
    files = {"stress.json": stress_json(test, result), "stress.csv": stress_csv(test, result)}
    wrote = write(options.out, {**files, "plan.json": plan_json(result)})
    print_result(*summary_of(scenario, result), *stress_summary(test), wrote)


def compare(options: argparse.Namespace, watch: Watch) -> None:
    """plan two scenarios, and set their inputs, figures and streets side by side"""
    from solver.files.scenario import read_scenario

    budget, days = budget_of(options), _replays(options)
    before, after = read_scenario(options.before), read_scenario(options.after)
    prepare(options.out, "comparison.json", "comparison.csv", "plan-before.json", "plan-after.json")
    with executor_of(options) as executor:
        old = streets_of(before, watch)
        new = old if after.streets and after.streets == before.streets else streets_of(after, watch)

        from solver.files.plan import plan_json
        from solver.files.reports.comparison import comparison_csv, comparison_json, comparison_summary
        from solver.studies.batch import District, plan_each
        from solver.studies.compare import compare
        from solver.studies.options.option import Option
        from solver.studies.stress import stress_test

        districts, both = (
            [District(str(options.before), before, old), District(str(options.after), after, new)],
            [],
        )
        for district, plan in plan_each(districts, budget, watch, executor):
            if isinstance(plan, InputError):
                raise InputError(f"{district.name}: {plan}")
            test = stress_test(district.scenario, district.streets, plan, days, budget.seed, watch)
            both.append(Option(district.scenario, plan, stress=test))
    watch.raise_if_cancelled()
    result = compare(both[0], both[1])
    write(
        options.out, {"plan-before.json": plan_json(both[0].plan), "plan-after.json": plan_json(both[1].plan)}
    )
    files = {"comparison.json": comparison_json(result), "comparison.csv": comparison_csv(result)}
    wrote = write(options.out, files)
    print_result(*comparison_summary(result), f"{wrote}, and both plans beside them")


def answer(options: argparse.Namespace, watch: Watch) -> None:
    """price and stress-test each point of a sweep, and say which to choose and how sure that is"""
    sweep, streets, choices, baseline = _weigh(options, watch, "answer.json", "options.csv")

    from solver.files.reports.answer import answer_json, answer_summary, options_csv
    from solver.studies.answer import recommend

    advice = recommend(choices, baseline)
    files = {"answer.json": answer_json(advice, baseline), "options.csv": options_csv(advice, baseline)}
    wrote = write(options.folder, files)
    print_result(*answer_summary(advice), *_cautions(sweep, baseline))
    if _is_tested(options, sweep) and (sure := sensitivity.report(options, advice, baseline, streets, watch)):
        write(options.folder, {"answer.json": answer_json(advice, baseline, sure)})
    print_result(wrote)


def brief(options: argparse.Namespace, watch: Watch) -> None:
    """write the council brief for a sweep, as a PDF and as one HTML file"""
    sweep, streets, choices, baseline = _weigh(options, watch, "brief.pdf", "brief.html")

    from solver.files.brief import brief_html, brief_pdf, council_brief
    from solver.files.reports.answer import answer_summary

    made = council_brief(
        streets, choices, baseline, title=options.title, units=options.units, watch=watch, notes=sweep.notes
    )
    advice, today = made.recommendation, made.baseline.option if made.baseline else None
    print_result(*answer_summary(advice), *_cautions(sweep, baseline))
    if _is_tested(options, sweep):
        made = replace(made, sensitivity=sensitivity.report(options, advice, today, streets, watch))
    print_result(write(options.folder, {"brief.pdf": brief_pdf(made), "brief.html": brief_html(made)}))


def _weigh(
    options: argparse.Namespace, watch: Watch, *outputs: str
) -> tuple["Sweep", "Streets", list["Option"], "Option | None"]:
    from solver.files.kept import describe, read_sweep
    from solver.studies.options.stress_testing import sweep_options

    days, path = _replays(options), options.folder / KEPT_SWEEP
    if options.folder.is_file():
        raise InputError(f"{options.folder} is a file. Name the folder that `kerbline sweep` wrote to.")
    sensitivity.budget_of(options)  # a wrong effort is refused before any work
    outline = describe(path).outline
    _check_prices(outline.scenario)
    today = _baseline(outline, options.baseline)
    prepare(options.folder, *outputs)
    with executor_of(options) as executor:
        streets = streets_of(outline.scenario, watch, outline.axes)
        sweep = read_sweep(path, streets)
        if options.baseline and today not in [point.scenario for point in sweep.all_points]:
            labels = "; ".join(sweep.label(point.values) for point in sweep.all_points)
            raise InputError(f"--baseline: the sweep has no such point. It has {labels}.")
        choices = sweep_options(sweep, streets, today, days, options.seed, watch, executor)
    return sweep, streets, choices, next((one for one in choices if one.scenario == today), None)


def _is_tested(options: argparse.Namespace, sweep: "Sweep") -> bool:
    """Whether to work out how sure the answer is. A town does not choose its tonnage, so a forecast has no choice."""
    return not options.no_sensitivity and sweep.axes[0].key != "tonnage"


def _baseline(sweep: "Sweep", typed: list[str] | None) -> "Scenario":
    if typed is None:
        return sweep.scenario
    try:
        if len(typed) != len(sweep.axes):
            raise InputError(f"give one value for each of: {', '.join(axis.key for axis in sweep.axes)}.")
        values = []
        for kind, axis, text in zip(sweep.kinds, sweep.axes, typed, strict=True):
            named = [value for value in axis.values if kind.show(value).casefold() == text.strip().casefold()]
            values.append(named[0] if named else kind.parse(text.strip()))
        return sweep.scenario_at(values)
    except InputError as error:
        raise InputError(f"--baseline: {error}") from None


def _cautions(sweep: "Sweep", baseline: "Option | None") -> list[str]:
    cautions = [*sweep.notes]
    if baseline is None:
        cautions.append("The scenario as it is was not among the points. Name today's with --baseline.")
    return [f"Note: {caution}" for caution in cautions]


def _replays(options: argparse.Namespace) -> int:
    from solver.studies.stress import DAYS, MOST_DAYS

    if options.replays is not None and not 1 <= options.replays <= MOST_DAYS:
        raise InputError(f"--replays must be from 1 to {MOST_DAYS}, not {options.replays}.")
    if options.seed < 0:
        raise InputError(f"seed must be 0 or more, not {options.seed}.")
    return options.replays or DAYS


def _check_prices(scenario: "Scenario") -> None:
    """Before any solving time is spent."""
    from solver.model.inputs import cost_inputs

    if missing := [item for item in cost_inputs(scenario) if item.problem]:
        raise InputError(
            "\n".join(f"{one.group}, {one.label.lower()} ({one.path[-1]}): {one.problem}" for one in missing)
        )
