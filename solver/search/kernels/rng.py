"""Random numbers from a state that each thread owns, so that a seed fixes the run."""

import math

import numpy as np

from solver.search.kernels.constants import NONE
from solver.search.kernels.jit import inline
from solver.search.kernels.routes.state import Work

_MULTIPLIER = np.uint64(6364136223846793005)
_INCREMENT = np.uint64(1442695040888963407)
_HALF = np.uint64(32)


@inline
def bits(work: Work) -> int:
    """The upper 32 bits of a linear congruential generator."""
    dials = work.dials[0]
    dials.random = dials.random * _MULTIPLIER + _INCREMENT
    return np.int64(dials.random >> _HALF)  # type: ignore[return-value]


@inline
def below(work: Work, count: int) -> int:
    return (bits(work) * count) >> 32


@inline
def uniform(work: Work) -> float:
    return (bits(work) + 0.5) / 2.0**32


@inline
def nearby_task(work: Work) -> int:
    """A task around the focus. Staying in one place for a while keeps its travel times in the processor's cache."""
    task = work.dials[0].focus
    other = work.near[task, below(work, work.near.shape[1])]
    return task if other == NONE else other + 0


@inline
def tolerance(work: Work) -> float:
    """How much worse a change may be and still be accepted."""
    return -work.dials[0].temperature * math.log(uniform(work))
