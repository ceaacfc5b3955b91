"""What each option is called in a sentence."""

from collections.abc import Sequence

from solver.model.text import words
from solver.studies.options.option import Option

_MOST_NAMES = 4


def option_names(options: Sequence[Option], baseline: Option | None) -> dict[Option, str]:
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


def some_names(names: Sequence[str]) -> str:
    """As a list in words, which ends in "and five others" if it would be long."""
    more = len(names) - _MOST_NAMES
    return words.listed([*names[:_MOST_NAMES], words.count(more, "other")] if more > 1 else names)
