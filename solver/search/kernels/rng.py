"""Random numbers from a linear congruential generator, whose state is the field `random` of a record.

Each thread owns its record, so a seed fixes the run.
"""

import math

import numpy as np

from solver.search.kernels.jit import inline

_MULTIPLIER = np.uint64(6364136223846793005)
_INCREMENT = np.uint64(1442695040888963407)


@inline
def random_bits(params: np.record) -> int:
    """32 bits: the state's upper half, which is the more random."""
    params.random = params.random * _MULTIPLIER + _INCREMENT
    return np.int64(params.random >> np.uint64(32))  # type: ignore[return-value]


@inline
def below(params: np.record, count: int) -> int:
    """A random whole number from 0 to `count - 1`."""
    return (random_bits(params) * count) >> 32


@inline
def uniform(params: np.record) -> float:
    """A random number strictly between 0 and 1."""
    return (random_bits(params) + 0.5) / 2.0**32


@inline
def tolerance(params: np.record) -> float:
    """Draw how much worse a change may be and still be accepted: the Metropolis rule of simulated annealing."""
    return -params.temperature * math.log(uniform(params))
