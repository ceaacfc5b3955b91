"""Say in one sentence how an option differs from the baseline in trucks, overtime and cost. See docs/costs.md."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from solver.model.errors import InputError
from solver.model.inputs import cost_inputs
from solver.model.plan_details.fleet_remarks import smaller_fleet
from solver.model.text import words
from solver.model.units import METRIC
from solver.studies.advice.option_names import option_names, some_names
from solver.studies.choice import is_tie, tie_margin
from solver.studies.options.option import Option, comparable

#: leaves_waste: it is short of trucks, or leaves more than the baseline.
#: other_work: the town's amount of waste differs.
Verdict = Literal["saves", "costs_more", "tie", "leaves_waste", "other_work"]
#: Puts kilograms into words, in the reader's units.
WeightInWords = Callable[[float], str]

ONLY_TANGLED = "It works only with tangled territories."
_LEAST_OVERTIME_H = 0.5


@dataclass(frozen=True)
class Answer:
    """How one option compares with the baseline: the verdict, the saving and the sentence that states them."""

    verdict: Verdict
    sentence: str
    saving: float | None  # a year, negative if dearer; 0 for a tie; None if the two do not do the same work
    noise: float  # the yearly difference up to which it is a tie; 0 if the fleets differ
    currency: str
    caveats: tuple[str, ...]


def answer(
    baseline: Option,
    option: Option,
    weight: WeightInWords = METRIC.weight,
    names: Mapping[Option, str] | None = None,
) -> Answer:
    """Compare an option with the baseline. An InputError names a missing price, or says that the currencies differ.

    `names` are a Recommendation's, so that the two have the same names and costs as among all the options.
    """
    currency = common_currency([baseline, option])
    names = names or option_names([baseline, option], baseline)
    name, base = words.capitalised(names[option]), names[baseline]
    baseline, option, *_ = comparable([baseline, option, *names])
    before, after = baseline.candidate(), option.candidate()
    saving, margin, tied = before.cost - after.cost, tie_margin(before, after), is_tie(before, after)
    left = f"leaves {weight(option.unserved_kg_per_week)} a week uncollected"

    if option.short_of_trucks or option.leaves_more_than(baseline):
        theirs = weight(baseline.unserved_kg_per_week) if baseline.unserved_share else "none"
        sentence = f"{name} {left}, against {theirs} for {base}, so no saving can be claimed for it."
        return Answer("leaves_waste", sentence, None, margin, currency, ())

    clauses = [*_changes(baseline, option, base, weight)]
    verdict: Verdict = "tie" if tied else "saves" if saving >= 0 else "costs_more"
    if not option.has_the_waste_of(baseline):
        verdict, change = "other_work", option.waste_kg_per_week - baseline.waste_kg_per_week
        name += f", with {weight(abs(change))} {'more' if change > 0 else 'less'} waste a week,"
    amount = words.about(abs(saving), currency)
    if abs(saving) < 1:
        clauses.append("costs the same")
    elif tied:
        clauses.append("costs about the same")
    elif verdict == "saves":
        clauses.append(f"saves about {amount} a year")
    else:
        clauses.append(f"costs about {amount} a year {'less' if saving > 0 else 'more'}")
    sentence = f"{name} {words.listed(clauses)}."
    if option.unserved_share:
        sentence += f" It still {left}." if baseline.leaves_more_than(option) else f" Like {base}, it {left}."
    if option.is_tangled:
        sentence += f" {ONLY_TANGLED}"
    if tied:
        saving = 0.0
    claimed = None if verdict == "other_work" else saving
    return Answer(verdict, sentence, claimed, margin, currency, tuple(_caveats(baseline, option, base)))


def answers_in_brief(
    baseline: Option, names: Mapping[Option, str], weight: WeightInWords = METRIC.weight
) -> list[str]:
    """A sentence for each of the named options but the baseline. Those that repeat a plan share its sentence."""
    repeats: dict[Option, list[str]] = {baseline: []}
    weighed = dict(zip(names, comparable([*names]), strict=True))
    for option in names:
        if option is not baseline:
            if first := next((one for one in repeats if weighed[option].repeats(weighed[one])), None):
                repeats[first].append(names[option])
            else:
                repeats[option] = []
    sentences = []
    for option, others in repeats.items():
        parts = [] if option is baseline else [answer(baseline, option, weight, names).sentence]
        if others:
            subject, verb = words.capitalised(some_names(others)), "has" if len(others) == 1 else "have"
            parts.append(f"{subject} {verb} the same routes as {names[option]}.")
        if parts:
            sentences.append(" ".join(parts))
    return sentences


def common_currency(options: Sequence[Option]) -> str:
    """The one currency of the options. An InputError names a missing price, or says that they have several."""
    currencies = sorted({option.cost.currency for option in options})
    if len(currencies) > 1:
        raise InputError(f"Costs in {words.listed(currencies)} cannot be compared. Use one currency for all.")
    return currencies[0]


def _changes(baseline: Option, option: Option, base: str, weight: WeightInWords) -> Iterator[str]:
    same_routes = option.has_the_routes_of(baseline)
    yield f"has the same routes as {base}" if same_routes else _trucks(baseline, option, base)
    more_h = option.overtime_h_per_week - baseline.overtime_h_per_week
    if abs(more_h) > _LEAST_OVERTIME_H:
        yield f"{'adds' if more_h > 0 else 'cuts'} {words.counted(round(abs(more_h)), 'hour')} of overtime a week"
    if baseline.leaves_more_than(option):
        more_kg = (baseline.unserved_share - option.unserved_share) * option.waste_kg_per_week
        yield f"collects {weight(more_kg)} a week that would be left"


def _trucks(baseline: Option, option: Option, base: str) -> str:
    more = option.plan.trucks - baseline.plan.trucks
    before, after = ({part.name: part.trucks for part in one.cost.classes} for one in (baseline, option))
    if more:
        phrase = f"needs {words.count(abs(more), 'truck')} {'more' if more > 0 else 'fewer'} than {base}"
    else:
        phrase = f"needs as many trucks as {base}"
    changed = [name for name in before | after if before.get(name) != after.get(name)]
    if len(changed) > 1:
        mix = ", ".join(f"{name}: {after.get(name, 0) - before.get(name, 0):+}" for name in changed)
        phrase += f" ({mix})"
    return phrase


def _caveats(baseline: Option, option: Option, base: str) -> Iterator[str]:
    """Warnings about what could undo the difference in cost."""
    if option.plan.trucks < baseline.plan.trucks:
        yield "A truck fewer saves money only once the truck and its crew are no longer paid for."
        fewest_possible = max(baseline.plan.lower_bound.trucks, 1)
        if baseline.plan.trucks > fewest_possible and not smaller_fleet(baseline.plan):
            fewer = words.count(baseline.plan.trucks - 1, "truck")
            yield f"For {base}, a plan with {fewer} was not found, but is not ruled out."
    before, after = ({item.path: item for item in cost_inputs(one.scenario)} for one in (baseline, option))
    given = [(before[path], item) for path, item in after.items() if path in before]
    if any(old.value != new.value and "given" in (old.basis, new.basis) for old, new in given):
        yield "The two are priced with different cost figures, which makes part of the difference."
    if assumed := sum(item.basis == "assumed" and item.value is not None for item in after.values()):
        yield f"{assumed} of the cost figures {'is' if assumed == 1 else 'are'} assumed."
