"""Give a crew another name, wherever a name is held: in the set-up, in plans and in today's routes."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from solver.model.errors import InputError
from solver.model.plan import Plan
from solver.model.rounds import Round
from solver.model.scenario import Names
from solver.model.text.naming import crew_name
from solver.model.today import Today

LONGEST_NAME = 80


class CrewRenaming:
    """One crew's change of name. Letter case is ignored. `crews` are all that there are, by their old names."""

    def __init__(self, old: str, new: str, crews: Collection[str]) -> None:
        self._old, self._new = old.casefold(), " ".join(new.split())
        if not 0 < len(self._new) <= LONGEST_NAME:
            raise InputError(f"A crew's name takes from 1 to {LONGEST_NAME} letters.")
        if self._new.casefold() in {crew.casefold() for crew in crews} - {self._old}:
            raise InputError(f'Another crew is called "{self._new}". Give each its own name.')

    def of(self, name: str) -> str:
        """Any crew's name after the change."""
        return self._new if name.casefold() == self._old else name

    def in_names(self, names: Names, plans: Iterable[Plan] = ()) -> Names:
        """The set-up's names after the change. A crew of these plans that went by its truck's number joins the list."""
        crews = dict(enumerate(map(self.of, names.crews), 1))
        for shift in (shift for plan in plans for shift in plan.shifts):
            if not (shift.crew or shift.name) and crew_name(shift).casefold() == self._old:
                crews[shift.truck] = self._new
        return names.replace(crews=[crews.get(truck, "") for truck in range(1, max(crews, default=0) + 1)])

    def in_plan(self, plan: Plan) -> Plan:
        """The plan after the change; the same object if it does not name the crew, or knows it only by number."""
        if not any((shift.crew or shift.name).casefold() == self._old for shift in plan.shifts):
            return plan
        shifts = (
            replace(shift, crew=self.of(shift.crew or shift.name), name=self.of(shift.name))
            for shift in plan.shifts
        )
        return replace(plan, shifts=tuple(shifts), as_given=plan.is_todays)

    def in_rounds(self, rounds: tuple[Round, ...]) -> tuple[Round, ...]:
        return tuple(
            replace(one, crew=self.of(one.crew)) if one.crew else replace(one, name=self.of(one.name))
            for one in rounds
        )

    def in_today(self, today: Today) -> Today:
        rows = tuple(replace(row, crew=self.of(row.crew)) for row in today.rows)
        areas = tuple(replace(area, crew=self.of(area.crew)) for area in today.areas)
        return replace(today, rows=rows, areas=areas)
