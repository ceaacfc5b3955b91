"""`AnnotatedSolution`: a solution with the method's notes for the plan, and what an exact method has proven of it."""

from typing import NamedTuple, Self

from solver.search.solution import Solution


class Proof(NamedTuple):
    """What an exact method has proven about a solution."""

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
    """The solution itself if it is annotated, and otherwise the same shifts with no notes."""
    return solution if isinstance(solution, AnnotatedSolution) else AnnotatedSolution(solution)
