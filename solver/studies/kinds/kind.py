"""The base class of the kinds of sweep, and the types of their values."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, ClassVar

from solver.model.errors import InputError
from solver.model.plan import Plan
from solver.model.scenario import Scenario, Site
from solver.model.streets import Streets

_MOST_VALUES = 50
#: A pattern for a typed number.
NUMBER = r"\d{1,9}(?:\.\d{1,9})?"


class Place(Site):
    """A site to try."""

    name: str = ""


#: Trucks of each vehicle class, in the scenario's order. None is "as many as needed".
Counts = tuple[int | None, ...]
Value = int | float | Counts | Place


@dataclass(frozen=True)
class Axis:
    """The values that a sweep tries for one kind. `Kind.axis` makes one."""

    key: str
    of: str
    values: tuple[Value, ...]


@dataclass(frozen=True)
class Kind(ABC):
    """One thing that a sweep can vary in a scenario. One form and one command serve every kind through it."""

    scenario: Scenario
    of: str = ""  # the vehicle class or landfill that changes, for the kinds that need one

    key: ClassVar[str]
    title: ClassVar[str]
    unit: ClassVar[str] = ""
    example: ClassVar[str]
    note: ClassVar[str] = ""  # what stays as it is, which whoever reads the result should know
    numeric: ClassVar[bool] = True  # the values lie on a scale, so a chart may join them
    separator: ClassVar[str] = ","

    @property
    def label(self) -> str:
        return self.title

    @property
    @abstractmethod
    def current(self) -> Value | None:
        """The scenario's own value; None if it has not set one."""

    @abstractmethod
    def parse(self, text: str) -> Value: ...

    @abstractmethod
    def typed(self, value: Any) -> str:
        """A value as text that `parse` reads."""

    @abstractmethod
    def show(self, value: Any) -> str:
        """A value as it reads in a table or a chart."""

    @abstractmethod
    def apply(self, scenario: Scenario, value: Any) -> Scenario: ...

    def suggest(self, streets: Streets, plan: Plan | None = None) -> tuple[Value, ...]:
        """A few valid values around the scenario's. Its plan, if there is one, tells what fleet it needs."""
        valid = []
        for value in self._candidates(streets, plan):
            with suppress(InputError):
                self.apply(self.scenario, value)
                valid.append(value)
        return self.axis(valid).values

    def axis(self, values: str | Iterable[Value | str]) -> Axis:
        """An axis from a typed list, values or words. Each is checked and kept once, numbers in rising order."""
        if isinstance(values, str):
            values = [word for word in re.split(f"[;\n{self.separator}]", values) if word.strip()]
        read = [self.parse(value.strip()) if isinstance(value, str) else value for value in values]
        by_scenario: dict[Scenario, Any] = {}
        for value in read:
            by_scenario.setdefault(self.apply(self.scenario, value), value)
        if not 1 <= len(by_scenario) <= _MOST_VALUES:
            raise InputError(
                f"Give from 1 to {_MOST_VALUES} values, such as {self.example}, not {len(by_scenario)}."
            )
        return Axis(self.key, self.of, tuple(sorted(by_scenario.values(), key=self._sort_key)))

    @abstractmethod
    def _candidates(self, streets: Streets, plan: Plan | None) -> Iterable[Value]:
        """The values that `suggest` starts from. They need not be valid."""

    def _sort_key(self, value: Any) -> Any:
        return value
