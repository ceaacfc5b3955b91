"""An option against the baseline in one sentence, and the choice among several. See docs/costs.md."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from solver.model.errors import InputError
from solver.model.inputs import cost_inputs
from solver.studies import words
from solver.studies.noise import between
from solver.studies.option import Option

__all__ = ["Answer", "Option", "Recommendation", "answer", "recommend"]

#: leaves_waste: it is short of trucks, or leaves more than the baseline.
#: other_work: the town's amount of waste differs.
Verdict = Literal["saves", "costs_more", "tie", "leaves_waste", "other_work"]
#: Kilograms in words, with their unit.
Weight = Callable[[float], str]

_LEAST_OVERTIME_H = 0.5


@dataclass(frozen=True)
class Answer:
    verdict: Verdict
    sentence: str
    saving: float | None  # a year, negative if dearer; 0 for a tie; None if the two do not do the same work
    noise: float  # the yearly difference up to which it is a tie
    currency: str
    caveats: tuple[str, ...]


@dataclass(frozen=True)
class Recommendation:
    choice: Option | None  # None if every option is short of trucks or does other work
    sentences: tuple[str, ...]
    tied: tuple[Option, ...]  # the others that cost no more than the cheapest, within the noise
    set_aside: tuple[Option, ...]  # they leave waste uncollected, or do other work
    answer: Answer | None  # the choice against the baseline, if there is one and the choice is not it


def answer(baseline: Option, option: Option, weight: Weight = words.weight) -> Answer:
    """An InputError names a missing price, or says that the currencies differ."""
    currency = _currency([baseline, option])
    name, base = _names(baseline, option)
    saving, margin = baseline.cost.total - option.cost.total, between(baseline.noise, option.noise)
    tied, amount = abs(saving) <= max(margin.cost, 0.5), words.about(abs(saving), currency)
    left = f"leaves {weight(option.unserved_share * option.waste_kg_per_week)} a week uncollected"

    if option.short_of_trucks or option.leaves_more_than(baseline):
        theirs = baseline.unserved_share * baseline.waste_kg_per_week
        against = f"against {weight(theirs) if theirs else 'none'} for {base}"
        sentence = f"{name} {left}, {against}, so no saving can be claimed for it."
        return Answer("leaves_waste", sentence, None, margin.cost, currency, ())

    clauses = [_trucks(baseline, option, base), *_overtime(baseline, option, margin.overtime_h_per_week)]
    if baseline.leaves_more_than(option):
        more = (baseline.unserved_share - option.unserved_share) * option.waste_kg_per_week
        clauses.append(f"collects {weight(more)} a week that would be left")
    verdict: Verdict
    if not option.has_the_waste_of(baseline):
        verdict, change = "other_work", option.waste_kg_per_week - baseline.waste_kg_per_week
        name += f", with {weight(abs(change))} {'more' if change > 0 else 'less'} waste a week,"
        clauses.append(
            "costs about the same"
            if tied
            else f"costs about {amount} a year {'less' if saving > 0 else 'more'}"
        )
    elif tied:
        verdict, saving = "tie", 0.0
        clauses.append("costs the same as far as the search can tell: it is a tie")
    else:
        verdict = "saves" if saving > 0 else "costs_more"
        clauses.append(f"saves about {amount} a year" if saving > 0 else f"costs about {amount} a year more")
    sentence = f"{name} {words.listed(clauses)}."
    if option.unserved_share:
        sentence += f" It still {left}." if baseline.leaves_more_than(option) else f" Like {base}, it {left}."
    caveats = tuple(_caveats(baseline, option, base, margin.cost))
    return Answer(
        verdict, sentence, None if verdict == "other_work" else saving, margin.cost, currency, caveats
    )


def recommend(
    options: Sequence[Option], baseline: Option | None = None, weight: Weight = words.weight
) -> Recommendation:
    """The cheapest of those that collect the most.

    In a tie the baseline stays; failing that the lowest risk wins, then the shortest shift.
    """
    field = [*([baseline] if baseline else []), *options]
    if not field:
        raise InputError("There is no option to choose from. Plan at least one.")
    # The baseline is often one of a sweep's own points.
    field[1:] = [one for one in field[1:] if (one.scenario, one.plan) != (field[0].scenario, field[0].plan)]
    currency, name = _currency(field), _namer(field, baseline)
    alike = [one for one in field if one.has_the_waste_of(field[0])]
    fullest = min(alike, key=lambda one: one.unserved_share)
    able = [one for one in alike if not one.short_of_trucks and not one.leaves_more_than(fullest)]
    set_aside = tuple(one for one in field if one not in able)
    if not able:
        left = weight(fullest.unserved_share * fullest.waste_kg_per_week)
        sentence = (
            f"No option does all the work. The nearest, {name(fullest)}, leaves {left} a week uncollected."
        )
        return Recommendation(None, (sentence,), (), set_aside, None)

    cheapest = min(able, key=lambda one: one.cost.total)
    tied = [
        one for one in able if one.cost.total - cheapest.cost.total <= between(one.noise, cheapest.noise).cost
    ]
    tested = all(one.stress for one in tied)

    def preference(one: Option) -> tuple[bool, float, int, float]:
        risk = max(one.stress.per_shift.overrun, one.stress.per_shift.missed_closing) if one.stress else 0
        return one is not baseline, risk if tested else 0, one.scenario.shift_min, one.cost.total

    choice, *others = sorted(tied, key=preference)
    verb = "Keep" if choice is baseline else "Choose"
    sentences = [
        f"{verb} {name(choice)}: {words.count(choice.plan.trucks, 'truck')}, "
        f"at about {words.about(choice.cost.total, currency, 3)} a year."
    ]
    against = answer(baseline, choice, weight) if baseline and choice is not baseline else None
    if against:
        sentences.append(against.sentence)
    elif choice.unserved_share:
        sentences.append(
            f"It leaves {weight(choice.unserved_share * choice.waste_kg_per_week)} a week uncollected."
        )
    if others:
        first = next((n for n in range(3) if preference(choice)[n] != preference(others[0])[n]), 3)
        why = ("needs no change", "has the lowest risk", "has the shortest shift", "came out lowest")[first]
        sentences.append(f"On cost it ties with {words.listed([name(one) for one in others])}, and it {why}.")
    if choice.stress:
        risk = choice.stress.per_shift
        sentences.append(
            f"In the stress test {words.chance(risk.overrun)} of its shifts run past the limit, and "
            f"{words.chance(risk.extra_trip)} need an extra landfill trip."
        )
    for why, group in (
        ("leaving waste uncollected", [one for one in set_aside if one in alike]),
        ("a different amount of waste", [one for one in set_aside if one not in alike]),
    ):
        if group:
            sentences.append(f"Set aside for {why}: {words.listed([name(one) for one in group])}.")
    return Recommendation(choice, tuple(sentences), tuple(others), set_aside, against)


def _currency(options: Sequence[Option]) -> str:
    currencies = sorted({option.cost.currency for option in options})
    if len(currencies) > 1:
        raise InputError(f"Costs in {words.listed(currencies)} cannot be compared. Use one currency for all.")
    return currencies[0]


def _namer(options: Sequence[Option], baseline: Option | None) -> Callable[[Option], str]:
    """An option without a name goes by what tells it from the others."""

    def name(one: Option) -> str:
        others = [other.scenario for other in options if other is not one]
        if one.name:
            return one.name
        if one.scenario.name and all(one.scenario.name != other.name for other in others):
            return one.scenario.name
        if all(one.scenario.shift != other.shift for other in others):
            return ("today's " if one is baseline else "") + words.duration(one.scenario.shift_min)
        if one is baseline:
            return "today's plan"
        rivals = [other for other in options if other is not baseline]
        return f"option {rivals.index(one) + 1}" if len(rivals) > 1 else "the new plan"

    return name


def _names(baseline: Option, option: Option) -> tuple[str, str]:
    """The option's, to open a sentence, and the baseline's."""
    name = _namer([baseline, option], baseline)
    return name(option)[0].upper() + name(option)[1:], name(baseline)


def _trucks(baseline: Option, option: Option, base: str) -> str:
    more = option.plan.trucks - baseline.plan.trucks
    before, after = ({part.name: part.trucks for part in one.cost.classes} for one in (baseline, option))
    if more:
        phrase = f"needs {words.count(abs(more), 'truck')} {'more' if more > 0 else 'fewer'} than {base}"
    else:
        phrase = f"needs as many trucks as {base}"
    changed = [name for name in before | after if before.get(name) != after.get(name)]
    if len(changed) > 1 and len(before | after) > 1:
        mix = ", ".join(f"{name}: {after.get(name, 0) - before.get(name, 0):+}" for name in changed)
        phrase += f" ({mix})"
    return phrase


def _overtime(baseline: Option, option: Option, noise_h: float) -> Iterator[str]:
    """Said even within the noise if only one of the two has any: crews will want to know."""
    before, after = baseline.cost.overtime_h_per_week, option.cost.overtime_h_per_week
    if abs(after - before) > max(noise_h if before and after else 0, _LEAST_OVERTIME_H):
        hours = round(abs(after - before))
        verb = "adds" if after > before else "cuts"
        yield f"{verb} {hours:,} hour{'' if hours == 1 else 's'} of overtime a week"


def _caveats(baseline: Option, option: Option, base: str, noise: float) -> Iterator[str]:
    if noise >= 1:
        amount = words.about(noise, option.cost.currency)
        yield f"Another run of the search could move the difference by up to about {amount} a year."
    for one, name in ((baseline, base), (option, "this option")):
        if one.plan.trucks > one.plan.lower_bound.trucks:
            fewer = words.count(one.plan.trucks - 1, "truck")
            yield f"For {name}, a plan with {fewer} was not found, but is not ruled out."
    before, after = ({item.path: item for item in cost_inputs(one.scenario)} for one in (baseline, option))
    given = [(before[path], item) for path, item in after.items() if path in before]
    if any(old.value != new.value and "given" in (old.basis, new.basis) for old, new in given):
        yield "The two are priced with different cost figures, which makes part of the difference."
    if assumed := sum(item.basis == "assumed" and item.value is not None for item in after.values()):
        yield f"{assumed} of the cost figures {'is' if assumed == 1 else 'are'} assumed. Put in your own."
