"""An option against the baseline in one sentence, and the choice among several. See docs/costs.md."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

from solver.model import words
from solver.model.errors import InputError
from solver.model.inputs import cost_inputs
from solver.studies.noise import between
from solver.studies.option import Option

__all__ = ["Answer", "Option", "Recommendation", "answer", "recommend"]

#: leaves_waste: it is short of trucks, or leaves more than the baseline.
#: other_work: the town's amount of waste differs.
Verdict = Literal["saves", "costs_more", "tie", "leaves_waste", "other_work"]
Standing = Literal["chosen", "tied", "dearer", "set_aside"]
#: Kilograms in words, with their unit.
Weight = Callable[[float], str]

_LEAST_OVERTIME_H = 0.5
_MOST_NAMES = 4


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
    names: Mapping[Option, str]  # every option that was weighed, the baseline first

    def standing(self, option: Option) -> Standing:
        if option is self.choice:
            return "chosen"
        return "tied" if option in self.tied else "set_aside" if option in self.set_aside else "dearer"


def answer(
    baseline: Option, option: Option, weight: Weight = words.weight, names: Mapping[Option, str] | None = None
) -> Answer:
    """An InputError names a missing price, or says that the currencies differ.

    `names` are a Recommendation's, so that the two go by the same names as among all the options.
    """
    currency = _currency([baseline, option])
    names = names or _names([baseline, option], baseline)
    name, base = words.opening(names[option]), names[baseline]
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
    caveats = tuple(_caveats(baseline, option, names[option], base, margin.cost))
    return Answer(
        verdict, sentence, None if verdict == "other_work" else saving, margin.cost, currency, caveats
    )


def recommend(
    options: Sequence[Option], baseline: Option | None = None, weight: Weight = words.weight
) -> Recommendation:
    """The cheapest of those that collect the most.

    In a tie the baseline stays; failing that the lowest risk wins, then the shortest shift.
    """
    field = [baseline, *(one for one in options if not _repeats(baseline, one))] if baseline else [*options]
    if not field:
        raise InputError("There is no option to choose from. Plan at least one.")
    currency, names = _currency(field), _names(field, baseline)
    alike = [one for one in field if one.has_the_waste_of(field[0])]
    fullest = min(alike, key=lambda one: one.unserved_share)
    able = [one for one in alike if not one.short_of_trucks and not one.leaves_more_than(fullest)]
    set_aside = tuple(one for one in field if one not in able)
    if not able:
        left = weight(fullest.unserved_share * fullest.waste_kg_per_week)
        sentence = (
            f"No option does all the work. The nearest, {names[fullest]}, leaves {left} a week uncollected."
        )
        return Recommendation(None, (sentence,), (), set_aside, None, names)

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
        f"{verb} {names[choice]}: {words.count(choice.plan.trucks, 'truck')}, "
        f"at about {words.about(choice.cost.total, currency, 3)} a year."
    ]
    against = answer(baseline, choice, weight, names) if baseline and choice is not baseline else None
    if against:
        sentences.append(against.sentence)
    elif choice.unserved_share:
        sentences.append(
            f"It leaves {weight(choice.unserved_share * choice.waste_kg_per_week)} a week uncollected."
        )
    if others:
        first = next((n for n in range(3) if preference(choice)[n] != preference(others[0])[n]), 3)
        why = ("needs no change", "has the lowest risk", "has the shortest shift", "came out lowest")[first]
        sentences.append(f"On cost it ties with {_some([names[one] for one in others])}, and it {why}.")
    if choice.stress:
        risk = choice.stress.per_shift
        clauses = [
            f"{words.chance(risk.overrun)} of its shifts run past the limit",
            f"{words.chance(risk.extra_trip)} need an extra landfill trip",
            *([f"{words.chance(risk.missed_closing)} miss closing time"] if risk.missed_closing else []),
        ]
        sentences.append(f"In the stress test {words.listed(clauses)}.")
    if dearer := dearer_for_longer(able):
        sentences.append(dearer)
    for why, group in (
        ("leaving waste uncollected", [one for one in set_aside if one in alike]),
        ("a different amount of waste", [one for one in set_aside if one not in alike]),
    ):
        if group:
            sentences.append(f"Set aside for {why}: {_some([names[one] for one in group])}.")
    return Recommendation(choice, tuple(sentences), tuple(others), set_aside, against, names)


def dearer_for_longer(options: Sequence[Option]) -> str:
    """A warning if some longer shift costs more than a shorter one whose plan would fit it, else nothing."""
    full = sorted((one for one in options if not one.short_of_trucks), key=lambda one: one.scenario.shift_min)
    for short, long in combinations(full, 2):
        stretched = short.scenario.model_copy(update={"shift": long.scenario.shift})
        fits = (
            stretched == long.scenario != short.scenario and short.scenario.break_s == long.scenario.break_s
        )
        dearer = long.cost.total - short.cost.total > between(short.noise, long.noise).cost
        if fits and dearer and not short.leaves_more_than(long):
            shorter, longer = (words.duration(one.scenario.shift_min) for one in (short, long))
            return (
                f"{longer} costs more than {shorter} only because plans aim at few shifts and hours, not at "
                f"little overtime: under the longer limit crews could still drive the {shorter} plan."
            )
    return ""


def _some(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMES
    return words.listed([*names[:_MOST_NAMES], words.count(more, "other")] if more > 1 else names)


def _currency(options: Sequence[Option]) -> str:
    currencies = sorted({option.cost.currency for option in options})
    if len(currencies) > 1:
        raise InputError(f"Costs in {words.listed(currencies)} cannot be compared. Use one currency for all.")
    return currencies[0]


def _repeats(baseline: Option, option: Option) -> bool:
    """A sweep often includes the baseline's scenario. That is another option only with a better plan."""
    if option.scenario != baseline.scenario:
        return False
    return not baseline.leaves_more_than(option) and answer(baseline, option).verdict != "saves"


def _names(options: Sequence[Option], baseline: Option | None) -> dict[Option, str]:
    """An option without a name goes by what tells it from the others."""
    rivals = [one for one in options if one is not baseline]
    shifts = [one.scenario.shift for one in rivals]
    by_shift = len(set(shifts)) == len(shifts) and len({one.scenario.shift for one in options}) > 1
    titles = [one.scenario.name for one in options]
    by_title = all(titles) and len(set(titles)) == len(titles)

    def name(one: Option) -> str:
        if by_title and len(options) > 1:
            return one.scenario.name
        if by_shift or len(options) == 1:
            length = words.duration(one.scenario.shift_min)
            if one is baseline:
                return f"today's {length}"
            return (
                f"{length} replanned"
                if baseline and baseline.scenario.shift == one.scenario.shift
                else length
            )
        if one is baseline:
            return "today's plan"
        return f"option {rivals.index(one) + 1}" if len(rivals) > 1 else "the new plan"

    return {one: one.name or name(one) for one in options}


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


def _caveats(baseline: Option, option: Option, name: str, base: str, noise: float) -> Iterator[str]:
    if noise >= 1:
        amount = words.about(noise, option.cost.currency)
        yield f"With the same trucks, another search could move the difference by about {amount} a year."
    if option.plan.trucks < baseline.plan.trucks:
        yield "A truck fewer saves money only once the truck and its crew are no longer paid for."
    for one, called in ((baseline, base), (option, name)):
        if one.plan.trucks > max(one.plan.lower_bound.trucks, 1):
            fewer = words.count(one.plan.trucks - 1, "truck")
            yield f"For {called}, a plan with {fewer} was not found, but is not ruled out."
    theirs, own = baseline.further_overtime, option.further_overtime
    if theirs is not None and own is not None and max(own, theirs) >= 1:
        added, against = (words.about(max(amount, 0), option.cost.currency) for amount in (own, theirs))
        yield (
            f"Overtime on heavy and slow days is not in the costs. It would add about {added} a year "
            f"to {name}, and {against} to {base}."
        )
    before, after = ({item.path: item for item in cost_inputs(one.scenario)} for one in (baseline, option))
    given = [(before[path], item) for path, item in after.items() if path in before]
    if any(old.value != new.value and "given" in (old.basis, new.basis) for old, new in given):
        yield "The two are priced with different cost figures, which makes part of the difference."
    if assumed := sum(item.basis == "assumed" and item.value is not None for item in after.values()):
        yield f"{assumed} of the cost figures {'is' if assumed == 1 else 'are'} assumed."
