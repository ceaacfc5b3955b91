"""The names that `solver` itself offers, and the manual's example of them."""

import ast
import pkgutil
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import solver

ROOT = Path(__file__).parents[2]
MANUAL = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")


def test_type_checkers_the_manual_and_python_see_the_same_names():
    imports = [
        node
        for node in ast.walk(ast.parse(Path(solver.__file__).read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("solver")
    ]
    typed = {
        one.name: getattr(import_module(node.module), one.name) for node in imports for one in node.names
    }
    assert typed == {name: getattr(solver, name) for name in solver.__all__}
    assert set(re.findall(r"`(\w+)`", re.search(r"^\| `solver` \|(.*)", MANUAL, re.MULTILINE)[1])) == set(
        typed
    )


def test_no_name_is_also_that_of_a_module():
    assert not {module.name for module in pkgutil.iter_modules(solver.__path__)} & set(solver.__all__)
    with pytest.raises(AttributeError, match="no attribute 'plans'"):
        solver.plans  # noqa: B018


def test_slow_libraries_are_not_loaded_until_they_are_needed():
    code = """
import sys, solver
print(*{"numpy", "pydantic"} & set(sys.modules))
solver.load_streets(solver.read_scenario("data/kotka.toml"))
print(*{"geopandas", "pandas", "osmnx", "folium", "plotly"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split() == []


def test_the_manual_s_notebook_example_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    exec(re.search(r"## In a notebook\s+```python\n(.*?)```", MANUAL, re.DOTALL)[1], found := {})
    assert found["kg_by_truck"].sum() == pytest.approx(found["result"].kg)
    assert found["homes_by_kind"].idxmax() == "residential"
    assert found["connected"].unserved_kg < found["result"].unserved_kg
    assert list(found["figure"].data[-1].y) == found["table"].trucks.tolist()
    assert "Truck 1" in found["routes"]._repr_html_()
