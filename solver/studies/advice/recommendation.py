"""The choice among several options, and the sentences that put it to a council. See docs/costs.md."""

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
#: Late on more than this share of days is late on many.
_OFTEN_LATE = 0.1
#: If the baseline is kept, so many alternatives are each described, with their CO2 if it differs by this share.
_MOST_PROPOSALS, _NOTABLE_CO2 = 2, 0.2


@dataclass(frozen=True)
class Recommendation:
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
        """Not for a lone plan, nor for a forecast: a town does not choose how much waste it has."""
        return sum(self.reasons.get(one) != "other_work" for one in self.names) > 1

    @property
    def heading(self) -> str:
        """What the sentences are, in a word or two."""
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
        return "tied" if option in self.tied else "set_aside" if option in self.reasons else "dearer"


def recommend(
    options: Sequence[Option], baseline: Option | None = None, weight: WeightInWords = METRIC.weight
) -> Recommendation:
    """Of those that do the work and could be adopted, the one that `choice.choose` picks."""
    field = [baseline, *(one for one in options if _is_new(one, baseline))] if baseline else [*options]
    if not field:
        raise InputError("There is no option to choose from. Plan at least one.")
    common_currency(field)
    names, reasons = option_names(field, baseline), _unfit(field)
    figures = {
        one: weighed.candidate(is_baseline=one is baseline)
        for one, weighed in zip(field, comparable(field), strict=True)
    }
    costs = {one: figures[one].cost for one in field}
    able = [one for one in field if one not in reasons]
    if not able:
        nearest = _fullest(field)
        left = weight(nearest.unserved_kg_per_week)
        sentence = (
            f"No option does all the work. The nearest, {names[nearest]}, leaves {left} a week uncollected."
        )
        return Recommendation(None, (sentence,), (), None, names, costs, reasons)

    choice = able[choose([figures[one] for one in able])]
    tied = tuple(one for one in able if one is not choice and is_tie(figures[one], figures[choice]))
    reasons |= {one: "small_saving" for one in able if costs[one] < costs[choice] and one not in tied}
    against = answer(baseline, choice, weight, names) if baseline and choice is not baseline else None
    found = Recommendation(choice, (), tied, against, names, costs, reasons)
    kept = choice is baseline
    leading = [*_about_the_choice(found, choice, kept, weight)]
    if found.is_a_choice:
        leading += _proposals(found, choice, weight) if kept else ()
        others = [*_smaller_fleets(found, choice, baseline), *_about_the_others(found, choice, kept)]
    else:
        leading += _forecast(found, choice, weight)
        others = [*_smaller_fleets(found, choice, baseline)]
    if stopped := [name for one, name in names.items() if one.plan.stopped]:
        others.append(f"The search for {some_names(stopped)} was stopped early, so a better plan may exist.")
    return replace(found, sentences=(*leading, *others), leading=len(leading))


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


def _fullest(field: Sequence[Option]) -> Option:
    """Of those with the first one's amount of waste, the one that collects the most."""
    return min((one for one in field if one.has_the_waste_of(field[0])), key=lambda one: one.unserved_share)


def _unfit(field: Sequence[Option]) -> dict[Option, Reason]:
    """Those that cannot be recommended whatever they cost."""
    fullest, reasons = _fullest(field), dict[Option, Reason]()
    for one in field:
        if not one.has_the_waste_of(field[0]):
            reasons[one] = "other_work"
        elif one.short_of_trucks or one.leaves_more_than(fullest):
            reasons[one] = "leaves_waste"
    able = [one for one in field if one not in reasons]
    if not all(one.is_tangled for one in able):
        reasons |= {one: "tangled" for one in able if one.is_tangled}
    return reasons


def _about_the_choice(
    found: Recommendation, choice: Option, kept: bool, weight: WeightInWords
) -> Iterator[str]:
    cost = words.about(found.costs[choice], choice.cost.currency, 3)
    trucks = words.count(choice.plan.trucks, "truck")
    if found.is_a_choice:
        yield f"{'Keep' if kept else 'Choose'} {found.names[choice]}: {trucks}, at about {cost} a year."
    else:
        yield f"{words.opening(found.names[choice])} takes {trucks}, at about {cost} a year."
    if found.answer:
        yield found.answer.sentence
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


def _proposals(found: Recommendation, today: Option, weight: WeightInWords) -> Iterator[str]:
    """What a few named alternatives would do. They may have been put forward for their risk or their CO2."""
    rivals = [one for one in found.names if one is not today]
    if len(rivals) > _MOST_PROPOSALS or not all(one.name and not one.values for one in rivals):
        return
    for rival in rivals:
        yield answer(today, rival, weight, found.names).sentence
        if rival.stress and today.stress:
            theirs, ours = (words.chance(test.on_time) for test in (rival.stress, today.stress))
            if theirs != ours:
                yield f"{words.opening(theirs)} of its shifts finish on time, against {ours}."
        if abs(rival.cost.co2_t - today.cost.co2_t) > _NOTABLE_CO2 * today.cost.co2_t:
            theirs, ours = (weight(1000 * one.cost.co2_t) for one in (rival, today))
            yield f"It emits {theirs} of CO2 a year, against {ours}."


def _forecast(found: Recommendation, today: Option, weight: WeightInWords) -> list[str]:
    """The least growth that today's trucks cannot take, and the amount of waste that is farthest from today's."""
    others = sorted(found.set_aside, key=lambda one: one.waste_kg_per_week)
    more = [one for one in others if one.waste_kg_per_week > today.waste_kg_per_week]
    too_much = [one for one in more if one.plan.trucks > today.plan.trucks or one.short_of_trucks]
    told = dict.fromkeys([*too_much[:1], *(more[-1:] or others[:1])])
    return [answer(today, one, weight, found.names).sentence for one in told]


def _smaller_fleets(found: Recommendation, choice: Option, baseline: Option | None) -> Iterator[str]:
    """Plans with fewer trucks that the search met and passed over, each told once."""
    by_finding: dict[str, list[str]] = {}
    for option in dict.fromkeys((baseline or choice, choice)):
        if finding := smaller_fleet(option.plan):
            by_finding.setdefault(finding, []).append(found.names[option])
    for finding, names in by_finding.items():
        yield f"For {words.listed(names)}, {finding}."


def _about_the_others(found: Recommendation, choice: Option, kept: bool) -> Iterator[str]:
    yield from _why_keep(found, choice) if kept else _runners_up(found, choice)
    for reason, why in _SET_ASIDE_FOR.items():
        if group := [found.names[one] for one in found.set_aside if found.reasons[one] == reason]:
            yield f"Set aside for {why}: {some_names(group)}."


def _why_keep(found: Recommendation, today: Option) -> Iterator[str]:
    costs, names = found.costs, found.names
    others = [*_small_savings(found), *(one for one in found.tied if not one.repeats(today))]
    best = _cheapest(found, [one for one in others if costs[one] <= costs[today] - 1])
    if best:
        saving = words.about(costs[today] - costs[best], today.cost.currency)
        yield (
            f"The best alternative, {names[best]}, would save about {saving} a year. "
            f"That is under {CLEAR_SHARE:.0%} of the cost, and too little to change for."
        )
    elif len(costs) > 1 and min(costs.values()) > costs[today] - 1:
        yield "No other option costs less."
    shorter = [one for one in found.tied if one.scenario.shift_min < today.scenario.shift_min]
    if limits := [one.scenario.shift_min for one in shorter if one.repeats(today)]:
        yield f"The same routes also fit a limit of {words.duration(min(limits))}, at the same cost."
    elif shorter and (shortest := min(shorter, key=lambda one: one.scenario.shift_min)) is not best:
        yield f"{words.opening(names[shortest])} has a shorter limit, and costs about the same."


def _runners_up(found: Recommendation, choice: Option) -> Iterator[str]:
    if tied := [found.names[one] for one in found.tied]:
        verbs = "needs the same trucks and costs" if len(tied) == 1 else "need the same trucks and cost"
        yield f"{words.opening(some_names(tied))} {verbs} about the same."
    if best := _cheapest(found, _small_savings(found)):
        saving = words.about(found.costs[choice] - found.costs[best], choice.cost.currency)
        yield f"{words.opening(found.names[best])} would save only about {saving} a year more."


def _small_savings(found: Recommendation) -> list[Option]:
    return [one for one in found.set_aside if found.reasons[one] == "small_saving"]


def _cheapest(found: Recommendation, options: Sequence[Option]) -> Option | None:
    return min(options, key=lambda one: (found.costs[one], one.scenario.shift_min), default=None)
