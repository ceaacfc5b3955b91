"""What a method has to say about its solution."""

from typing import NamedTuple, Self

from solver.search.solution import Solution


class Proof(NamedTuple):
    fleet: bool  # no cheaper fleet can do the work
    time: int  # no plan with so cheap a fleet takes less, as `Rank.time` counts


class AnnotatedSolution(tuple):
    """A solution with notes for the plan, and what has been proven of it."""

    notes: tuple[str, ...]
    proof: Proof | None

    def __new__(cls, solution: Solution, *notes: str, proof: Proof | None = None) -> Self:
        made = super().__new__(cls, solution)
        made.notes, made.proof = notes, proof
        return made


def annotated(solution: Solution) -> AnnotatedSolution:
    return solution if isinstance(solution, AnnotatedSolution) else AnnotatedSolution(solution)
