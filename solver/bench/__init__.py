"""Read, solve and check the routing literature's benchmark instances."""

from solver.bench.instance import Instance
from solver.bench.problem import build_problem
from solver.bench.reading import read_instance
from solver.bench.run import run_bench

__all__ = ["Instance", "build_problem", "read_instance", "run_bench"]
