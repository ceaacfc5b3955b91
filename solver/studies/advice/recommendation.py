"""Recommend one of several options, in sentences for a council. See docs/costs.md."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from solver.model.errors import InputError
from solver.model.plan_details.fleet_remarks import smaller_fleet
from solver.model.text import words
from solver.model.units import METRIC
from solver.studies.advice.option_names import option_names, some_names
from solver.studies.advice.verdict import ONLY_TANGLED, Answer, WeightInWords, answer, common_currency
from solver.studies.choice import CLEAR_SHARE, choose, is_tie
from solver.studies.options.option import Option, comparable

Standing = Literal["chosen", "tied", "dearer", "set_aside"]
#: Why an option is set aside. small_saving: it costs less than the choice, but by too little.
Reason = Literal["other_work", "leaves_waste", "tangled", "small_saving"]

_SET_ASIDE_FOR: dict[Reason, str] = {
    "leaves_waste": "leaving waste uncollected",
    "other_work": "a different amount of waste",
    "tangled": "tangled territories",
}
#: A plan for the average day gets a warning if more than this share of its shifts finish late.
_OFTEN_LATE = 0.1
#: If the baseline is kept, up to so many alternatives are each described.
_MOST_PROPOSALS = 2
#: An alternative's CO2 is mentioned if it differs by this share.
_NOTABLE_CO2 = 0.2


@dataclass(frozen=True)
class Recommendation:
    """The option to choose, the sentences that say why, and how each of the others fared."""

    choice: Option | None  # None if every option is short of trucks or does other work
    sentences: tuple[str, ...]
    tied: tuple[Option, ...]  # the others with the choice's fleet and about its cost
    answer: Answer | None  # the choice against the baseline, if there is one and the choice is not it
    names: Mapping[Option, str]  # every option that was weighed, the baseline first
    costs: Mapping[Option, float]  # a year: expected if all have a stress test, else of average days
    reasons: Mapping[Option, Reason]  # for those that are set aside
    leading: int = 1  # so many of the sentences are about the choice itself; the rest are about the others

    @property
    def is_a_choice(self) -> bool:
        """False for a lone plan, and for a forecast: a town does not choose how much waste it has."""
        return sum(self.reasons.get(one) != "other_work" for one in self.names) > 1

    @property
    def heading(self) -> str:
        """A heading for the sentences, in a word or two."""
        if self.choice is None:
            return "No recommendation"
        if self.is_a_choice:
            return "Recommendation"
        return "Forecast" if len(self.names) > 1 else "The plan"

    @property
    def set_aside(self) -> tuple[Option, ...]:
        return tuple(one for one in self.names if one in self.reasons)

    def standing(self, option: Option) -> Standing:
        if option is self.choice:
            return "chosen"
        if option in self.tied:
            return "tied"
        return "set_aside" if option in self.reasons else "dearer"


def recommend(
    options: Sequence[Option], baseline: Option | None = None, weight: WeightInWords = METRIC.weight
) -> Recommendation:
    """Recommend an option, by the rule of `choice.choose`, among those that do the work and could be adopted."""
    weighed = [baseline, *(one for one in options if _is_new(one, baseline))] if baseline else [*options]
    if not weighed:
        raise InputError("There is no option to choose from. Plan at least one.")
    common_currency(weighed)
    names, reasons = option_names(weighed, baseline), _ineligible(weighed)
    pairs = zip(weighed, comparable(weighed), strict=True)
    figures = {one: alike.candidate(is_baseline=one is baseline) for one, alike in pairs}
    costs = {one: figures[one].cost for one in weighed}
    eligible = [one for one in weighed if one not in reasons]
    if not eligible:
        nearest = _collecting_most(weighed)
        left = weight(nearest.unserved_kg_per_week)
        why = f"No option does all the work. The nearest, {names[nearest]}, leaves {left} a week uncollected."
        return Recommendation(None, (why,), (), None, names, costs, reasons)

    choice = eligible[choose([figures[one] for one in eligible])]
    tied = tuple(one for one in eligible if one is not choice and is_tie(figures[one], figures[choice]))
    reasons |= {one: "small_saving" for one in eligible if costs[one] < costs[choice] and one not in tied}
    against = answer(baseline, choice, weight, names) if baseline and choice is not baseline else None
    advice = Recommendation(choice, (), tied, against, names, costs, reasons)
    keeps_baseline = choice is baseline
    leading = [*_about_the_choice(advice, choice, keeps_baseline, weight)]
    others = [*_smaller_fleets(advice, choice, baseline)]
    if not advice.is_a_choice:
        leading += _forecast(advice, choice, weight)
    elif keeps_baseline:
        leading += _proposals(advice, choice, weight)
        others += [*_why_keep(advice, choice), *_set_aside(advice)]
    else:
        others += [*_runners_up(advice, choice), *_set_aside(advice)]
    if stopped := [name for one, name in names.items() if one.plan.stopped]:
        others.append(f"The search for {some_names(stopped)} was stopped early, so a better plan may exist.")
    return replace(advice, sentences=(*leading, *others), leading=len(leading))


def _is_new(option: Option, baseline: Option) -> bool:
    """A sweep often includes the baseline's scenario. That is another option only with a name or a better plan."""
    if option.scenario != baseline.scenario or option.name not in ("", baseline.name):
        return True
    return is_better(option, baseline)


def is_better(option: Option, other: Option) -> bool:
    """Of two plans for one scenario, whether the first collects more, is untangled, or saves. They must be priced."""
    if other.leaves_more_than(option):
        return True
    if option.is_tangled != other.is_tangled:
        return other.is_tangled and not option.leaves_more_than(other)
    return answer(other, option).verdict == "saves"


def _collecting_most(weighed: Sequence[Option]) -> Option:
    """The option that collects the most, of those with the same amount of waste as the first."""
    same_waste = [one for one in weighed if one.has_the_waste_of(weighed[0])]
    return min(same_waste, key=lambda one: one.unserved_share)


def _ineligible(weighed: Sequence[Option]) -> dict[Option, Reason]:
    """The options that cannot be recommended whatever they cost, each with the reason."""
    most_collected, reasons = _collecting_most(weighed), dict[Option, Reason]()
    for one in weighed:
        if not one.has_the_waste_of(weighed[0]):
            reasons[one] = "other_work"
        elif one.short_of_trucks or one.leaves_more_than(most_collected):
            reasons[one] = "leaves_waste"
    eligible = [one for one in weighed if one not in reasons]
    if not all(one.is_tangled for one in eligible):
        reasons |= {one: "tangled" for one in eligible if one.is_tangled}
    return reasons


def _about_the_choice(
    advice: Recommendation, choice: Option, keeps_baseline: bool, weight: WeightInWords
) -> Iterator[str]:
    cost = words.about(advice.costs[choice], choice.cost.currency, 3)
    trucks = words.count(choice.plan.trucks, "truck")
    if advice.is_a_choice:
        yield f"{'Keep' if keeps_baseline else 'Choose'} {advice.names[choice]}: {trucks}, at about {cost} a year."
    else:
        yield f"{words.capitalised(advice.names[choice])} takes {trucks}, at about {cost} a year."
    if advice.answer:
        yield advice.answer.sentence
    else:
        if choice.unserved_share:
            yield f"It leaves {weight(choice.unserved_kg_per_week)} a week uncollected."
        if choice.is_tangled:
            yield ONLY_TANGLED
    if choice.stress:
        late = choice.stress.late
        if choice.scenario.on_time_pct is None and late > _OFTEN_LATE:
            yield f"Its routes are sized for an average day, so {words.chance(late)} of shifts would finish late."
        else:
            yield f"Allowing for heavy and slow days, {words.chance(1 - late)} of its shifts finish on time."


def _proposals(advice: Recommendation, today: Option, weight: WeightInWords) -> Iterator[str]:
    """What a few named alternatives would do. They may have been put forward for their risk or their CO2."""
    alternatives = [one for one in advice.names if one is not today]
    if len(alternatives) > _MOST_PROPOSALS or not all(one.name and not one.values for one in alternatives):
        return
    for alternative in alternatives:
        yield answer(today, alternative, weight, advice.names).sentence
        if alternative.stress and today.stress:
            theirs, ours = (words.chance(test.on_time) for test in (alternative.stress, today.stress))
            if theirs != ours:
                yield f"{words.capitalised(theirs)} of its shifts finish on time, against {ours}."
        if abs(alternative.cost.co2_t - today.cost.co2_t) > _NOTABLE_CO2 * today.cost.co2_t:
            theirs, ours = (weight(1000 * one.cost.co2_t) for one in (alternative, today))
            yield f"It emits {theirs} of CO2 a year, against {ours}."


def _forecast(advice: Recommendation, today: Option, weight: WeightInWords) -> list[str]:
    """Sentences on the least growth that today's trucks cannot take, and on the tonnage farthest from today's."""
    others = sorted(advice.set_aside, key=lambda one: one.waste_kg_per_week)
    more = [one for one in others if one.waste_kg_per_week > today.waste_kg_per_week]
    too_much = [one for one in more if one.plan.trucks > today.plan.trucks or one.short_of_trucks]
    described = dict.fromkeys([*too_much[:1], *(more[-1:] or others[:1])])
    return [answer(today, one, weight, advice.names).sentence for one in described]


def _smaller_fleets(advice: Recommendation, choice: Option, baseline: Option | None) -> Iterator[str]:
    """Plans with fewer trucks that the search met and passed over, each told once."""
    by_finding: dict[str, list[str]] = {}
    for option in dict.fromkeys((baseline or choice, choice)):
        if finding := smaller_fleet(option.plan):
            by_finding.setdefault(finding, []).append(advice.names[option])
    for finding, names in by_finding.items():
        yield f"For {words.listed(names)}, {finding}."


def _set_aside(advice: Recommendation) -> Iterator[str]:
    for reason, why in _SET_ASIDE_FOR.items():
        if group := [advice.names[one] for one in advice.set_aside if advice.reasons[one] == reason]:
            yield f"Set aside for {why}: {some_names(group)}."


def _why_keep(advice: Recommendation, today: Option) -> Iterator[str]:
    costs, names = advice.costs, advice.names
    others = [*_small_savings(advice), *(one for one in advice.tied if not one.repeats(today))]
    best = _cheapest(advice, [one for one in others if costs[one] <= costs[today] - 1])
    if best:
        saving = words.about(costs[today] - costs[best], today.cost.currency)
        yield (
            f"The best alternative, {names[best]}, would save about {saving} a year. "
            f"That is under {CLEAR_SHARE:.0%} of the cost, and too little to change for."
        )
    elif len(costs) > 1 and min(costs.values()) > costs[today] - 1:
        yield "No other option costs less."
    shorter = [one for one in advice.tied if one.scenario.shift_min < today.scenario.shift_min]
    if limits := [one.scenario.shift_min for one in shorter if one.repeats(today)]:
        yield f"The same routes also fit a limit of {words.duration(min(limits))}, at the same cost."
    elif shorter and (shortest := min(shorter, key=lambda one: one.scenario.shift_min)) is not best:
        yield f"{words.capitalised(names[shortest])} has a shorter limit, and costs about the same."


def _runners_up(advice: Recommendation, choice: Option) -> Iterator[str]:
    if tied := [advice.names[one] for one in advice.tied]:
        verbs = "needs the same trucks and costs" if len(tied) == 1 else "need the same trucks and cost"
        yield f"{words.capitalised(some_names(tied))} {verbs} about the same."
    if best := _cheapest(advice, _small_savings(advice)):
        saving = words.about(advice.costs[choice] - advice.costs[best], choice.cost.currency)
        yield f"{words.capitalised(advice.names[best])} would save only about {saving} a year more."


def _small_savings(advice: Recommendation) -> list[Option]:
    return [one for one in advice.set_aside if advice.reasons[one] == "small_saving"]


def _cheapest(advice: Recommendation, options: Sequence[Option]) -> Option | None:
    return min(options, key=lambda one: (advice.costs[one], one.scenario.shift_min), default=None)
