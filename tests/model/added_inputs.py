"""A program for test_descriptions.py: declare new inputs, change nothing else, and print where any is missing."""

import importlib.machinery
import json
import re
from typing import NamedTuple


class Added(NamedTuple):
    table: str
    at: tuple
    key: str
    annotation: str
    default: object
    value: object
    details: str = ""
    us_unit: str = ""

    @property
    def label(self):
        return f"New {self.key.replace('_', ' ')}"

    @property
    def address(self):
        return (*self.at, self.key)


TRUCK, LANDFILL = ("vehicle_classes", 0), ("landfills", 0)
RULES = [
    Added("Scenario", (), "keep_days", "bool", True, False),
    Added("VehicleClass", TRUCK, "battery_kg", "float", 300, 2000, 'unit="kg", ge=1, le=5000', "lb"),
    Added("VehicleClass", TRUCK, "lift", 'Literal["arm", "two_forks"]', "arm", "two_forks"),
    Added("Landfill", LANDFILL, "opens", "Time | None", None, "7:00", "unit=TIME_OF_DAY", "24-hour clock"),
    Added("Landfill", LANDFILL, "serves", "Classes", None, ("Van",), 'picks="truck types"'),
    Added("Depot", ("depot",), "yard_m", "float", 20, 30, 'unit="m", ge=0, le=900', "ft"),
    Added("JunctionWaste", ("junctions", 0), "fetch_s", "Seconds", 0, 40, 'unit="s"', "s"),
    Added("Waste", ("waste",), "set_out_pct", "Percent", 100, 85, 'unit="%"', "%"),
    Added("Turns", ("turns",), "reverse_kmh", "float", 3, 4, 'unit="km/h", ge=1, le=9', "mph"),
    Added("Reserve", ("reserve",), "spare_stops", "int", 0, 5, "ge=0, le=9"),
]
PRICES = [
    Added("Costs", ("costs",), "oil_per_l", "Money", 2, 3, 'unit="{money} a litre"', "EUR a US gallon"),
    Added("Variation", ("variation",), "snow_pct", "Percent", 0, 5, 'unit="%"', "%"),
    Added("TruckCosts", (*TRUCK, "costs"), "uniform", "Money", 100, 120, 'unit="{money}"', "EUR"),
    Added("EnergyFigures", (*TRUCK, "costs", "diesel"), "grant", "Money", 0, 9, 'unit="{money}"', "EUR"),
    Added("Landfill", LANDFILL, "tax", "Money", 0, 7, 'unit="{money}", role="price", section="fees"', "EUR"),
]
SERVICES = [Added("Barges", ("barges",), "lock_min", "Minutes", 0, 9, 'unit="min"', "min")]
ADDED = [*RULES, *PRICES, *SERVICES]
_compile_as_usual = importlib.machinery.SourceFileLoader.get_code


def with_declarations(loader, name):
    """The code of a module, with a line added after the docstring of each table. Nothing is written to disk."""
    if name not in ("solver.model.scenario", "solver.model.services", "solver.model.pricing.truck_costs"):
        return _compile_as_usual(loader, name)
    source = loader.get_source(name)
    for one in ADDED:
        field = f"declare({one.default!r}, {one.label!r}, omit_default=True, {one.details})"
        line = f"{one.key}: {one.annotation} = {field}"
        source = re.sub(rf'(?s)class {one.table}\(\w+\):\n +""".*?"""\n', rf"\g<0>    {line}\n", source)
    return compile(source, loader.path, "exec")


def absent(inputs, is_there):
    return [one.key for one in inputs if not is_there(one)]


def fields_on_screen(project):
    """The label of every field in US units."""
    from unittest.mock import patch

    from streamlit.testing.v1 import AppTest

    from pages.session.state import Workspace
    from tests.conftest import ROOT
    from tests.pages.screens import Dashboard

    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.session_state["workspace"], app.session_state["truck_0_more"] = Workspace(project), True
    with patch("streamlit.components.v2.manifest_scanner.scan_component_manifests", list):
        dashboard, labels = Dashboard(app).open("barges").enter("radio", "Units", "US"), set()
        for screen in ("set_up", "costs", "risk", "barges"):
            app.session_state["truck_0_more"] = True
            dashboard.open(screen)
            labels |= {one.label for one in (*app.text_input, *app.selectbox, *app.toggle, *app.multiselect)}
    return labels, dashboard.workspace


def main():
    importlib.machinery.SourceFileLoader.get_code = with_declarations
    from pages.session import prices
    from pages.session.autosave import Autosave
    from pages.session.carrying_over import carried_over
    from pages.session.edits import changed, value_at
    from solver.files.brief.basis import scenario_assumptions
    from solver.files.scenario import scenario_toml, uploaded_scenario
    from solver.files.spreadsheets.read import read_workbook
    from solver.files.spreadsheets.write import setup_workbook
    from solver.model.pricing.repricing import at_shared_prices
    from solver.studies.differences import differences
    from tests.pages.conftest import gridville
    from tests.towns import site

    project = gridville()
    project.add("vehicle_classes", {"name": "Van"})
    project.add("junctions", site((100, 100), kg=50))
    project.enter(("depot",), site((0, 0)), "Depot")
    old, streets = project.scenario, project.town.streets
    assert not any(f'"{one.key}"' in old.model_dump_json() for one in ADDED), "unused inputs are stored"
    for one in ADDED:
        project.enter(one.address, one.value, one.label)
    new, inputs = project.scenario, [*RULES, *PRICES]
    assert not project.accepts((*TRUCK, "battery_kg"), 5001)
    typed, _ = uploaded_scenario(b"[[vehicle_classes]]\nBattery_kg = 1,5 t", "typed.toml")
    assert typed.vehicle_classes[0].battery_kg == 1500

    def holds(scenario):
        return lambda one: value_at(scenario, one.address) == one.value

    def names(labels):
        return lambda one: any(label.lower().endswith(one.label.lower()) for label in labels)

    def outdates_a_plan(one):
        return prices.rules_of(changed(old, one.address, one.value)) != prices.rules_of(old)

    labels, workspace = fields_on_screen(project)
    reopened = Autosave(workspace.autosave.store).open(workspace.saver.id)
    from_workbook = read_workbook(setup_workbook(new, streets), "book.xlsx", old, streets).scenario
    on_a_sheet = [one for one in RULES if one.table not in ("Waste", "Turns", "Reserve")]
    in_the_brief = [one for one in inputs if one.table != "JunctionWaste"]
    portable = [one for one in inputs if one.table not in ("Landfill", "Depot", "JunctionWaste", "Waste")]
    missing = {
        "form": absent(ADDED, lambda one: one.label + (f" ({one.us_unit})" if one.us_unit else "") in labels),
        "project": absent(ADDED, lambda one: reopened.value(one.address) == one.value),
        "scenario file": absent(inputs, holds(uploaded_scenario(scenario_toml(new).encode(), "new.toml")[0])),
        "workbook": absent(on_a_sheet, holds(from_workbook)),
        "comparison": absent(inputs, names([one.label for one in differences(old, new)])),
        "brief": absent(
            in_the_brief, names([one.label for one in scenario_assumptions(new, {*new.class_names})])
        ),
        "price or rule": absent(inputs, lambda one: outdates_a_plan(one) == (one in RULES)),
        "today's prices": absent(PRICES, holds(at_shared_prices(old, new))),
        "next town": absent(portable, holds(carried_over(project))),
    }
    print(json.dumps(missing))


if __name__ == "__main__":
    main()
