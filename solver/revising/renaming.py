"""Give crews other names, wherever a name is held: in the set-up, in plans and in today's routes."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from solver.model.errors import InputError
from solver.model.naming import crew_name, crew_names
from solver.model.plan import Plan, Shift
from solver.model.rounds import Round
from solver.model.scenario import Names
from solver.model.today import CrewArea, CrewRow, Today

LONGEST_NAME = 80


class Renaming:
    """From old names to new ones, in any letter case. `crews` are all that there are, by their old names."""

    def __init__(self, new_names: Mapping[str, str], crews: Collection[str]) -> None:
        self._new = {old.casefold(): " ".join(new.split()) for old, new in new_names.items()}
        for new in self._new.values():
            if not 0 < len(new) <= LONGEST_NAME:
                raise InputError(f"A crew's name takes from 1 to {LONGEST_NAME} letters.")
            if (
                sum(self.of(crew).casefold() == new.casefold() for crew in {one.casefold() for one in crews})
                > 1
            ):
                raise InputError(f'Another crew is called "{new}". Give each its own name.')

    def of(self, name: str) -> str:
        return self._new.get(name.casefold(), name)

    def in_names(self, names: Names, plan: Plan | None = None) -> Names:
        """A crew of the plan that went by its truck's number joins the set-up's list."""
        crews = dict(enumerate(map(self.of, names.crews), 1))
        for shift in plan.shifts if plan else ():
            if not (shift.crew or shift.name) and self._renames(shift):
                crews[shift.truck] = self.of(crew_name(shift))
        return names.replace(crews=[crews.get(truck, "") for truck in range(1, max(crews, default=0) + 1)])

    def in_plan(self, plan: Plan) -> Plan:
        """The same object if none of its crews is renamed."""
        if all(self.of(crew) == crew for crew in crew_names(plan)):
            return plan
        return replace(plan, shifts=tuple(map(self._in_shift, plan.shifts)), as_given=plan.is_todays)

    def in_rounds(self, rounds: tuple[Round, ...]) -> tuple[Round, ...]:
        return tuple(
            replace(one, crew=self.of(one.crew)) if one.crew else replace(one, name=self.of(one.name))
            for one in rounds
        )

    def in_today(self, today: Today) -> Today:
        rows: list[CrewRow] = [replace(row, crew=self.of(row.crew)) for row in today.rows]
        areas: list[CrewArea] = [replace(area, crew=self.of(area.crew)) for area in today.areas]
        return replace(today, rows=tuple(rows), areas=tuple(areas))

    def _renames(self, shift: Shift) -> bool:
        return self.of(crew_name(shift)) != crew_name(shift)

    def _in_shift(self, shift: Shift) -> Shift:
        if not self._renames(shift):
            return replace(shift, crew=shift.crew or shift.name)
        old, new = crew_name(shift), self.of(crew_name(shift))
        return replace(shift, crew=new, name=new if shift.name == old else shift.name)
