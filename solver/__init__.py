"""Kerbline: waste collection routes from a town's streets. docs/python.md describes the public names.

Each name is imported when it is first used, so that `import solver` and `kerbline --help` take no time.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    # ruff: noqa: F401
    from solver.files.exports import export_plan
    from solver.files.scenario import read_scenario
    from solver.model.errors import Cancelled, CheckError, InputError, KerblineError
    from solver.model.plan import Plan
    from solver.model.scenario import Scenario
    from solver.model.streets import Streets
    from solver.model.work import Budget, Watch
    from solver.notebook.frames import plan_frame, streets_frame
    from solver.notebook.graphs import streets_from_graph, streets_to_graph
    from solver.notebook.maps import plan_map
    from solver.notebook.sweeps import sweep_figure, sweep_frame
    from solver.planning import plan
    from solver.streets.load import load_streets
    from solver.streets.read import read_streets
    from solver.studies.costs import yearly_cost
    from solver.studies.kinds import find_kind
    from solver.studies.stress import stress_test
    from solver.studies.sweep import run_sweep
else:
    # No name may be that of a module or folder beside this file: importing that would replace it.
    _NAMES_BY_MODULE = {
        "solver.files.exports": "export_plan",
        "solver.files.scenario": "read_scenario",
        "solver.model.errors": "Cancelled CheckError InputError KerblineError",
        "solver.model.plan": "Plan",
        "solver.model.scenario": "Scenario",
        "solver.model.streets": "Streets",
        "solver.model.work": "Budget Watch",
        "solver.notebook.frames": "plan_frame streets_frame",
        "solver.notebook.graphs": "streets_from_graph streets_to_graph",
        "solver.notebook.maps": "plan_map",
        "solver.notebook.sweeps": "sweep_figure sweep_frame",
        "solver.planning": "plan",
        "solver.streets.load": "load_streets",
        "solver.streets.read": "read_streets",
        "solver.studies.costs": "yearly_cost",
        "solver.studies.kinds": "find_kind",
        "solver.studies.stress": "stress_test",
        "solver.studies.sweep": "run_sweep",
    }
    _MODULE_OF = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names.split()}
    __all__ = sorted(_MODULE_OF)

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'solver' has no attribute {name!r}")
        return getattr(import_module(_MODULE_OF[name]), name)

    def __dir__() -> list[str]:
        return [*globals(), *__all__]
