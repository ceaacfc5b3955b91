"""List a scenario's cost, reserve and stress-test inputs, each with the value that is used and its source."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from solver.model.descriptions import Address, Description, describe, inputs_of
from solver.model.errors import InputError
from solver.model.pricing.defaults import FEES, VARIATION, Default, fleet_defaults, truck_defaults
from solver.model.pricing.truck_costs import ENERGIES, EnergyFigures, TruckCosts, stored_position
from solver.model.scenario import Scenario
from solver.model.validation import Settings

NOT_GIVEN = "not given"


@dataclass(frozen=True, kw_only=True)
class Input(Description):
    """One input of one scenario: its description, the value that was given, and the default."""

    path: Address  # such as ("vehicle_classes", 0, "costs", "price")
    group: str  # a heading: "Whole fleet", or the name of a vehicle class or a landfill
    given: float | str | None
    default: Default
    energy: str = ""  # that the figure is for, if a truck has one for each

    @property
    def address(self) -> Address:
        """Where an entry goes. Unlike `path`, it goes on meaning this energy's figure when another is chosen."""
        return (*self.path[:-1], self.energy, self.key) if self.energy else self.path

    @property
    def value(self) -> float | str | None:
        """The value that is used: as given, or else the default."""
        return self.default.value if self.given is None else self.given

    @property
    def basis(self) -> Literal["given", "sourced", "assumed", "missing"]:
        return self.default.basis if self.given is None else "given"

    @property
    def problem(self) -> str:
        """What to show at the field; empty if all is well."""
        return f"{self.default.source} Give a figure." if self.basis == "missing" else ""

    @property
    def shown(self) -> str:
        """The value with its unit, or what stands in for it."""
        return NOT_GIVEN if self.value is None else self.in_words(self.value)


def cost_inputs(scenario: Scenario, *, unused: bool = False) -> list[Input]:
    """The cost inputs of the whole fleet, of each vehicle class and of each landfill.

    Those of a class with no trucks, or of an energy that no class uses, are listed only with `unused`.
    """
    classes = [pair for pair in enumerate(scenario.vehicle_classes) if unused or pair[1].count != 0]
    unused_energies = set() if unused else {*ENERGIES} - {vehicle.costs.runs_on for _, vehicle in classes}
    of_the_fleet = _of_table(scenario, "costs", fleet_defaults(scenario))
    inputs = [item for item in of_the_fleet if item.section not in unused_energies]
    for index, vehicle in classes:
        at, defaults = ("vehicle_classes", index, "costs"), truck_defaults(scenario, vehicle)
        own = table_inputs(scenario, at, vehicle.name, vehicle.costs, defaults)
        inputs += sorted(own, key=lambda item: stored_position(item.key))
    for index, landfill in enumerate(scenario.landfills):
        own = table_inputs(scenario, ("landfills", index), landfill.name, landfill, FEES)
        inputs += [item for item in own if item.role == "price"]
    return inputs


def is_priced(scenario: Scenario) -> bool:
    return not any(item.problem for item in cost_inputs(scenario))


def check_prices(scenario: Scenario) -> None:
    """Raise an InputError that names every price that is missing."""
    if missing := [item for item in cost_inputs(scenario) if item.problem]:
        lines = (f"{item.group}, {item.label.lower()} ({item.path[-1]}): {item.problem}" for item in missing)
        raise InputError("\n".join(lines))


def variation_inputs(scenario: Scenario) -> list[Input]:
    """The inputs that say how much days differ."""
    return _of_table(scenario, "variation", VARIATION)


def reserve_inputs(scenario: Scenario) -> list[Input]:
    """The inputs that say what the planner leaves unused."""
    return _of_table(scenario, "reserve", {})


def table_inputs(
    scenario: Scenario, path: Address, group: str, table: Settings, defaults: Mapping[str, Default]
) -> Iterator[Input]:
    """The inputs of the table at `path`. One that is not in `defaults` has its field's default.

    A scenario does not record what was entered, so a value that equals its field's default counts as not given.
    """
    energy = table.runs_on if isinstance(table, TruckCosts) else ""
    for one in inputs_of(type(table)):
        value = getattr(table, one.key)
        source = "A round figure." if one.is_number else ""
        described = replace(one, unit="") if one.kind == "time" else one.with_unit(scenario.currency, energy)
        yield Input(
            **vars(described),
            path=(*path, one.key),
            group=group,
            given=None if value == one.field_default else value,
            default=defaults.get(one.key) or Default(one.field_default, "assumed", source),
            energy=energy if one.key in describe(EnergyFigures) else "",
        )


def _of_table(scenario: Scenario, key: str, defaults: Mapping[str, Default]) -> list[Input]:
    return [*table_inputs(scenario, (key,), describe(Scenario)[key].label, getattr(scenario, key), defaults)]
