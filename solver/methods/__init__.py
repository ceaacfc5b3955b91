"""The methods that can plan household collection, by name. Each turns a problem into a solution."""

from collections.abc import Sequence
from functools import partial
from typing import Protocol

from solver.methods.exact import exact
from solver.methods.nearest import nearest
from solver.methods.path_scanning import RULES, path_scanning
from solver.methods.set_partitioning import search_and_partition
from solver.methods.vda import vda
from solver.model.errors import InputError
from solver.model.validation import suggest
from solver.model.work import Budget, Watch
from solver.search.engine import search
from solver.search.problem import Problem
from solver.search.solution import Solution


class Method(Protocol):
    """Solves a problem. `starts` are earlier solutions that it may begin from."""

    def __call__(
        self, problem: Problem, budget: Budget, watch: Watch, starts: Sequence[Solution] = ()
    ) -> Solution: ...


_TITLED_METHODS: dict[str, tuple[str, Method]] = {
    "search": ("Kerbline's search", search),
    "search:partition": ("Shortest routes, with set partitioning", search_and_partition),
    "path-scanning": ("Path scanning (Coimbra)", path_scanning),
    **{
        f"path-scanning:{rule}": (f"Path scanning, rule {rule} alone", partial(path_scanning, rules=(rule,)))
        for rule in RULES
    },
    "vda": ("Vehicle decomposition (Philadelphia)", vda),
    "vda:cost": ("Vehicle decomposition, fleet by cost", partial(vda, by_cost=True)),
    "nearest": ("Nearest street (Johor Bahru)", nearest),
    "exact": ("Exact, for a few streets", exact),
    "exact:three-index": ("Exact, three-index model", partial(exact, flow=False)),
    "exact:flow": ("Exact, flow model (Seixal)", partial(exact, flow=True)),
}
METHODS = {name: method for name, (_, method) in _TITLED_METHODS.items()}
TITLES = {name: title for name, (title, _) in _TITLED_METHODS.items()}


def find_method(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f'There is no method "{name}". {suggest(name, list(METHODS))}')
    return METHODS[name]
