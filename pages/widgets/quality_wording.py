"""Put into words what the lower bounds prove about a plan or a sweep. Every rounding keeps the statement true."""

from collections.abc import Sequence

from pages.widgets.text import counted, shift_length
from solver.model.plan import Plan
from solver.model.plan_details.fleet_remarks import smaller_fleet
from solver.model.scenario import Scenario
from solver.model.text import words
from solver.studies.advice.missed_waste import missed_kg
from solver.studies.options.option import Option


def fewest(noun: str, used: int, bound: int) -> str:
    """Say how a number of trucks or shifts stands against its lower bound."""
    least = max(bound, 1)
    if used <= least:
        proof = f": no plan with {counted(used - 1, noun)} exists" if used > 1 else ""
        return f"{counted(used, noun)} is the fewest possible{proof}."
    proof = f"No plan with {counted(least - 1, noun)} exists. " if least > 1 else ""
    between = counted(least, noun) if used == least + 1 else f"{least} to {counted(used - 1, noun)}"
    return f"{proof}A plan with {between} was not found, but is not ruled out."


def fewest_trucks(plan: Plan) -> str:
    """As `fewest`, unless the search met a plan with fewer trucks and passed it over."""
    if finding := smaller_fleet(plan):
        return f"{words.capitalised(finding)}."
    return fewest("truck", plan.trucks, plan.lower_bound.trucks)


def hours_gap(seconds: int, bound: int) -> str:
    """Say how far the hours can be above the fewest possible."""
    if bound <= 0:
        return ""
    if seconds <= bound:
        return "The hours are the fewest possible."
    percent = -(-100 * (seconds - bound) // bound)  # rounded up, since it says "at most"
    return f"The hours are at most {percent}% above the fewest possible."


def quality(plan: Plan, *, by_cost: bool) -> str:
    """Say how much better any plan for the same waste could be. If it aims `by_cost`, fewer shifts are no better."""
    bound, shifts = plan.lower_bound, len(plan.shifts)
    sentences = [fewest_trucks(plan)]
    if shifts != plan.trucks and not by_cost:
        sentences.append(fewest("shift", shifts, bound.shifts))
    return " ".join([*sentences, hours_gap(plan.seconds, bound.seconds)]).strip()


def _complete(points: Sequence[Option]) -> list[Option]:
    """The points of a sweep that miss no waste."""
    missed = missed_kg(points)
    return [point for point, kg in zip(points, missed, strict=True) if not kg and point.plan.shifts]


def shift_length_verdict(points: Sequence[Option], today_min: int) -> str:
    """Say what a longer or a shorter shift does to the trucks. Only plans that collect as much are compared."""
    complete = _complete(points)
    if not complete and any(point.plan.shifts for point in points):
        return "The trucks available leave waste behind at every one of these shift lengths."
    if not complete:
        return "No waste can be collected with any of these shift lengths."
    today = next((point for point in complete if point.shift_min == today_min), None)
    best = min(complete, key=lambda point: (point.plan.trucks, point.shift_min))
    if today is None:
        is_short = any(point.shift_min == today_min for point in points)
        start = f"Your {shift_length(today_min)} shifts leave waste behind. " if is_short else ""
        return f"{start}Shifts of {shift_length(best.shift_min)} take {counted(best.plan.trucks, 'truck')}."
    trucks, yours = today.plan.trucks, shift_length(today_min)
    if best.plan.trucks < trucks:
        first = next(point for point in complete if point.plan.trucks < trucks)
        sentence = (
            f"Shifts of {shift_length(first.shift_min)} take {counted(first.plan.trucks, 'truck')}, "
            f"against {trucks} with your {yours}."
        )
        if best is not first:
            sentence += f" At {shift_length(best.shift_min)} it is {counted(best.plan.trucks, 'truck')}."
    else:
        sentence = f"Your {yours} shifts take {counted(trucks, 'truck')}."
        if complete[-1] is not today:
            longest = shift_length(complete[-1].shift_min)
            plan = "better plan" if any(smaller_fleet(point.plan) for point in complete) else "plan"
            sentence += f" No {plan} with fewer was found for shifts up to {longest}."
        if best is not today:
            sentence += f" Shifts of {shift_length(best.shift_min)} take no more."
    more = [point for point in complete if point.shift_min < today_min and point.plan.trucks > trucks]
    if more:
        last = more[-1]
        sentence += f" Cut to {shift_length(last.shift_min)}, they take {counted(last.plan.trucks, 'truck')}."
    return sentence


def fewer_trucks_caveat(points: Sequence[Option], today_min: int) -> str:
    """Say whether the trucks that a longer shift saves might also be saved with today's shifts."""
    complete = _complete(points)
    today = next((point.plan for point in complete if point.shift_min == today_min), None)
    if today is None or all(point.plan.trucks >= today.trucks for point in complete):
        return ""
    return f"At {shift_length(today_min)}: {fewest_trucks(today)}"


def grace_note(scenario: Scenario) -> str:
    return f"Shifts may pass their limit by {scenario.grace_min:g} min." if scenario.grace_min else ""
