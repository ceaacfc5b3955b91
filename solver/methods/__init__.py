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


METHODS: dict[str, Method] = {
    "search": search,
    "search:partition": search_and_partition,
    "path-scanning": path_scanning,
    **{f"path-scanning:{rule}": partial(path_scanning, rules=(rule,)) for rule in RULES},
    "vda": vda,
    "vda:cost": partial(vda, by_cost=True),
    "nearest": nearest,
    "exact": exact,
    "exact:three-index": partial(exact, flow=False),
    "exact:flow": partial(exact, flow=True),
}
TITLES = {
    "search": "Kerbline's search",
    "search:partition": "Shortest routes, with set partitioning",
    "path-scanning": "Path scanning (Coimbra)",
    **{f"path-scanning:{rule}": f"Path scanning, rule {rule} alone" for rule in RULES},
    "vda": "Vehicle decomposition (Philadelphia)",
    "vda:cost": "Vehicle decomposition, fleet by cost",
    "nearest": "Nearest street (Johor Bahru)",
    "exact": "Exact, for a few streets",
    "exact:three-index": "Exact, three-index model",
    "exact:flow": "Exact, flow model (Seixal)",
}


def find_method(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f'There is no method "{name}". {suggest(name, list(METHODS))}')
    return METHODS[name]
