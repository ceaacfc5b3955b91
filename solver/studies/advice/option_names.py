"""Name the options for use in a sentence, such as "today's 7 h 30"."""

from collections.abc import Sequence

from solver.model.text import words
from solver.studies.options.option import Option

_MOST_NAMES = 4


def option_names(options: Sequence[Option], baseline: Option | None) -> dict[Option, str]:
    """A name for each option: its own, or else whatever tells it from the others."""
    alternatives = [one for one in options if one is not baseline]
    shifts = [one.scenario.shift for one in alternatives]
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
            is_replanned = baseline and baseline.scenario.shift == one.scenario.shift
            return f"{length} replanned" if is_replanned else length
        if one is baseline:
            return "today's plan"
        return f"option {alternatives.index(one) + 1}" if len(alternatives) > 1 else "the new plan"

    return {one: one.name or name(one) for one in options}


def some_names(names: Sequence[str]) -> str:
    """List the names in words, ending in "and five others" if there are many."""
    more = len(names) - _MOST_NAMES
    return words.listed([*names[:_MOST_NAMES], words.count(more, "other")] if more > 1 else names)
