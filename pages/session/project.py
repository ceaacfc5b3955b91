"""`Project`: every change that the screens can make to a project. It calls no Streamlit."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from pages.session import names
from pages.session.contents import ProjectContents
from pages.session.edits import InvalidEntry, changed, changed_services
from pages.session.saved_sweep import SavedSweep
from solver.model.descriptions import Address
from solver.model.errors import InputError
from solver.model.services import Services
from solver.model.text import words
from solver.model.units import Unit
from solver.studies.options.option import Option
from solver.studies.options.origin import Origin


class Project(ProjectContents):
    """A project that can be changed. Each method is one step to undo, as is anything within `changing`."""

    def validate(self) -> None:
        if len({one.name for one in self.saved}) < len(self.saved):
            raise InputError("Two saved scenarios would have the same name.")
        self.refusals = {at: entry for at, entry in self.refusals.items() if self._has_field(at)}
        names.follow_the_set_up(self)
        # The baseline is known by its name: its option may have been repriced, relabelled or deleted.
        if pinned := self.baseline:
            self.baseline = next((one for one in self.saved if one.name == pinned.name), None)

    def _has_field(self, address: Address) -> bool:
        try:
            self.value(address)
        except (AttributeError, LookupError, TypeError):  # its row has gone
            return False
        return True

    def enter(self, address: Address, value: Any, label: str, unit: Unit | None = None) -> None:
        """Put a typed value into the scenario or, if it is invalid, keep it in `refusals` with the reason."""
        with self.changing(_in_sentence(label)):
            pending = {at: refusal for at, refusal in self.refusals.items() if at != address}
            try:
                self._set(self._changed(address, value, unit))
            except InputError as error:
                self.refusals = {**pending, address: InvalidEntry(label, value, unit, str(error))}
                return
            # An entry that clashed with the old value may fit the new one.
            for other, refusal in list(pending.items()):
                with suppress(InputError):
                    self._set(self._changed(other, refusal.value))
                    del pending[other]
            self.refusals = pending

    def refuse(self, address: Address, value: Any, label: str, unit: Unit | None, reason: str) -> None:
        """Keep in `refusals` an entry that could not even be read."""
        with self.changing(_in_sentence(label)):
            self.refusals = {**self.refusals, address: InvalidEntry(label, value, unit, reason)}

    def accepts(self, address: Address, value: Any) -> bool:
        """Whether `enter` would take this value."""
        try:
            self._changed(address, value)
        except InputError:
            return False
        return True

    def _changed(self, address: Address, value: Any, unit: Unit | None = None) -> dict[str, Any]:
        if address[0] in Services.model_fields:
            return {"services": changed_services(self.services, address, value, unit)}
        return {"scenario": changed(self.scenario, address, value, unit)}

    def add(self, table: str, row: dict[str, Any]) -> None:
        """Append a row to a list of the scenario, numbering a name that is taken. May raise InputError."""
        with self.changing(f"adding {_row_name(table, row.get('name'))}"):
            rows = getattr(self.scenario, table)
            if "name" in row:
                row = {**row, "name": words.free_name(row["name"], [other.name for other in rows])}
            self.scenario = changed(self.scenario, (table,), [*rows, row])

    def remove(self, table: str, row: Any) -> None:
        """Take this row out of a list of the scenario. Nothing happens if it has gone already."""
        with self.changing(f"removing {_row_name(table, getattr(row, 'name', None))}"):
            rows = list(getattr(self.scenario, table))
            if row not in rows:
                return
            index = next((at for at, other in enumerate(rows) if other is row), rows.index(row))
            del rows[index]
            # Pending entries follow their rows up the list.
            pending = {}
            for address, refusal in self.refusals.items():
                at = address[1] if address[0] == table else None
                if not isinstance(at, int) or at < index:
                    pending[address] = refusal
                elif at > index:
                    pending[(table, at - 1, *address[2:])] = refusal
            self.refusals = pending
            self.enter((table,), rows, table)

    def keep_study(self, study: SavedSweep) -> None:
        """Add a sweep, or bring it up to where it has come. A finished one replaces earlier runs of the same."""
        with self.changing("the sweep"):
            others = [one for one in self.studies if one.key != study.key]
            if study.sweep.finished:
                others = [
                    one for one in others if not (one.asks_the_same_as(study.sweep) and _same_map(one, study))
                ]
            self.studies = (*others, study)

    def keep_ended_study(self, study: SavedSweep) -> None:
        """Keep a sweep that has ended. It never replaces the plan, but gives a project with none its first."""
        with self.changing("the sweep"):
            self.keep_study(study)
            self.presented = study.key
            if self.result is None and (today := self.todays_option()):
                self.set_plan(today.with_origin(Origin()))

    def rename_study(self, study: SavedSweep, name: str) -> None:
        """Name a sweep. With an empty name, it goes by what it varies."""
        name = " ".join(name.split())
        with self.changing("naming the sweep"):
            self.studies = tuple(
                replace(one, name=name) if one.key == study.key else one for one in self.studies
            )

    def delete_study(self, study: SavedSweep, title: str) -> None:
        with self.changing(f"deleting the sweep {title}"):
            self.studies = tuple(one for one in self.studies if one.key != study.key)

    def go_back_to(self, study: SavedSweep) -> None:
        with self.changing("going back to the sweep's set-up"):
            self.scenario, self.refusals = self.set_up_of(study), {}

    def set_plan(self, result: Option) -> None:
        """Make the option the plan. An old plan that the user has worked on is kept among the saved ones."""
        with self.changing("the new plan"):
            old = self.result
            if old and old.origin.is_own_work and not any(one.plan == old.plan for one in self.saved):
                self.save(old, "the plan as it was edited")
            self.result, self.opened = result.as_planned, None

    def adopt(self, result: Option) -> None:
        """Make a what-if the user's own set-up and plan."""
        with self.changing("taking over the what-if"):
            if today := self.at_todays_prices(result):
                self.set_plan(result.with_origin(Origin()))
                self.scenario = today

    def save(self, result: Option, name: str) -> Option:
        """Keep a plan at today's prices, numbering a name that is taken."""
        with self.changing(f"saving {name}"):
            name = words.free_name(name, [one.name for one in self.saved])
            saved = result.version(self.at_todays_prices(result), name)
            self.saved = (*self.saved, saved)
        return saved

    def delete_saved(self, saved: Option) -> None:
        with self.changing(f"deleting {saved.name}"):
            self.saved = tuple(one for one in self.saved if one is not saved)

    def reprice(self, *chosen: Option, terms: bool = False) -> None:
        """Put these saved scenarios at today's prices or, with `terms`, on today's terms of work."""
        with self.changing("using today's terms" if terms else "using today's figures"):
            self.saved = tuple(
                (self.repriced(one, terms=terms) or one) if one in chosen else one for one in self.saved
            )


def _same_map(one: SavedSweep, other: SavedSweep) -> bool:
    return one.options[0].streets is other.options[0].streets


def _in_sentence(label: str) -> str:
    """A field's label without its unit, as it reads after "Undo: "."""
    name = label.partition(" (")[0]
    return name[:1].lower() + name[1:] if name[1:2].islower() else name


def _row_name(table: str, name: str | None) -> str:
    return name or {"breaks": "a break rule", "landfills": "a landfill"}.get(table, "a row")
