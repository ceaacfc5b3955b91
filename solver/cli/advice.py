"""The commands `answer` and `brief`, which recommend one of a sweep's plans and write the council brief."""

import argparse
from dataclasses import replace

from solver.cli.common import SWEEP_FILE, executor_of, prepare_files, replay_days, streets_of, write_files
from solver.cli.terminal import print_result
from solver.files.kept import describe, read_sweep
from solver.files.reports import sensitivity as report
from solver.files.reports.answer import answer_json, answer_summary, options_csv
from solver.files.writers.text import note_lines
from solver.model.errors import Cancelled, InputError
from solver.model.inputs import check_prices
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Budget, Watch
from solver.studies.advice.ranges import Sensitivity
from solver.studies.advice.recommendation import Recommendation
from solver.studies.answer import recommend
from solver.studies.options.option import Option
from solver.studies.options.stress_testing import sweep_options
from solver.studies.sensitivity import how_sure
from solver.studies.sweep import Sweep

_SENSITIVITY_FILE = "sensitivity.json"


def answer(args: argparse.Namespace, watch: Watch) -> None:
    sweep, streets, choices, baseline = _load_options(args, watch, "answer.json", "options.csv")
    advice = recommend(choices, baseline)
    files = {"answer.json": answer_json(advice, baseline), "options.csv": options_csv(advice, baseline)}
    wrote = write_files(args.folder, files)
    print_result(*answer_summary(advice), *_cautions(sweep, baseline))
    if _wants_sensitivity(args, sweep) and (sure := _how_sure(args, advice, baseline, streets, watch)):
        write_files(args.folder, {"answer.json": answer_json(advice, baseline, sure)})
    print_result(wrote)


def brief(args: argparse.Namespace, watch: Watch) -> None:
    from solver.files.brief import brief_html, brief_pdf, council_brief  # slow, and `answer` needs none

    sweep, streets, choices, baseline = _load_options(args, watch, "brief.pdf", "brief.html")
    made = council_brief(
        streets, choices, baseline, title=args.title, units=args.units, watch=watch, notes=sweep.notes
    )
    advice, today = made.recommendation, made.baseline.option if made.baseline else None
    print_result(*answer_summary(advice), *_cautions(sweep, baseline))
    if _wants_sensitivity(args, sweep):
        made = replace(made, sensitivity=_how_sure(args, advice, today, streets, watch))
    print_result(write_files(args.folder, {"brief.pdf": brief_pdf(made), "brief.html": brief_html(made)}))


def _load_options(
    args: argparse.Namespace, watch: Watch, *outputs: str
) -> tuple[Sweep, Streets, list[Option], Option | None]:
    """Read the folder's sweep. Returns it, its streets, its stress-tested options, and the baseline among them."""
    days, path = replay_days(args), args.folder / SWEEP_FILE
    if args.folder.is_file():
        raise InputError(f"{args.folder} is a file. Name the folder that `kerbline sweep` wrote to.")
    _sensitivity_budget(args)  # a wrong effort is refused before any work
    outline = describe(path).outline
    check_prices(outline.scenario)
    today = _baseline(outline, args.baseline)
    prepare_files(args.folder, *outputs)
    with executor_of(args) as executor:
        streets = streets_of(outline.scenario, watch, outline.axes)
        sweep = read_sweep(path, streets)
        if args.baseline and today not in [point.scenario for point in sweep.all_points]:
            labels = "; ".join(sweep.label(point.values) for point in sweep.all_points)
            raise InputError(f"--baseline: the sweep has no such point. It has {labels}.")
        choices = sweep_options(sweep, streets, today, days, args.seed, watch, executor)
    return sweep, streets, choices, next((one for one in choices if one.scenario == today), None)


def _wants_sensitivity(args: argparse.Namespace, sweep: Sweep) -> bool:
    """A town does not choose its tonnage, so a forecast has no choice to be sure about."""
    return not args.no_sensitivity and sweep.axes[0].key != "tonnage"


def _baseline(sweep: Sweep, typed: list[str] | None) -> Scenario:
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


def _cautions(sweep: Sweep, baseline: Option | None) -> list[str]:
    cautions = [*sweep.notes]
    if baseline is None:
        cautions.append("The scenario as it is was not among the points. Name today's with --baseline.")
    return note_lines(cautions)


def _sensitivity_budget(args: argparse.Namespace) -> Budget:
    return Budget(seed=args.seed, effort=1.0 if args.effort is None else args.effort)


def _how_sure(
    args: argparse.Namespace, advice: Recommendation, baseline: Option | None, streets: Streets, watch: Watch
) -> Sensitivity | None:
    """Work out and print how sure the recommendation is, unless the sweep's folder holds that already.

    Returns None if there is no choice to test, or after Ctrl-C.
    """
    budget, inputs = _sensitivity_budget(args), report.inputs_digest(advice, baseline, streets)
    stored = report.read_sensitivity(args.folder / _SENSITIVITY_FILE)
    is_outdated = stored and (stored.inputs, stored.seed) != (inputs, budget.seed)
    if stored is None or is_outdated or args.effort not in (None, stored.effort):
        try:
            found = how_sure(advice, baseline, streets, budget, watch)
            watch.raise_if_cancelled()
        except Cancelled:
            print_result("Stopped before it was known how sure the answer is.")
            return None
        if found is None:
            return None
        stored = report.SensitivityFile(inputs, budget.seed, budget.effort, found)
        write_files(args.folder, {_SENSITIVITY_FILE: report.sensitivity_json(stored)})
    print_result(*report.sensitivity_summary(stored.outcome))
    return stored.outcome
