"""The table of methods. Each turns a problem into a solution, which then passes the same timeline and checker."""

from collections.abc import Sequence
from typing import Protocol

from solver.model.errors import InputError
from solver.model.validation import suggest
from solver.model.work import Budget, Watch
from solver.search.engine import search
from solver.search.problem import Problem
from solver.search.solution import Solution


class Method(Protocol):
    def __call__(
        self, problem: Problem, budget: Budget, watch: Watch, starts: Sequence[Solution] = ()
    ) -> Solution: ...


METHODS: dict[str, Method] = {"search": search}


def find_method(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f'There is no method "{name}". {suggest(name, list(METHODS))}')
    return METHODS[name]
