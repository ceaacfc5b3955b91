"""The arc-routing literature's benchmark instances: read, solve and check."""

from solver.files.bench.instance import Instance
from solver.files.bench.problem import build_problem
from solver.files.bench.reading import read_instance
from solver.files.bench.run import run_bench

__all__ = ["Instance", "build_problem", "read_instance", "run_bench"]
