"""Beltrami and Bodin's methods for New York's containers, barges and street sweepers."""

from collections.abc import Callable

from solver.methods.new_york.periodic import days_first, nearest_neighbour, perturbed, routing_first
from solver.methods.new_york.split_loads import plain_savings, randomized_savings
from solver.model.errors import InputError
from solver.model.validation import suggest
from solver.model.work import Budget, Watch
from solver.search.tours.engine import search_tours
from solver.search.tours.problem import TourProblem, Tours

TourMethod = Callable[[TourProblem, Budget, Watch], Tours | None]
#: By `--method`: the title and the function, for periodic routing and for split loads.
PERIODIC: dict[str, tuple[str, TourMethod]] = {
    "search": ("Kerbline's search", search_tours),
    "days-first": ("Days first, then savings", days_first),
    "routing-first": ("Savings first, then days", routing_first),
    "perturbed": ("Perturbed savings", perturbed),
    "nearest": ("Nearest neighbour", nearest_neighbour),
}
SPLIT: dict[str, tuple[str, TourMethod]] = {
    "search": ("Kerbline's search", search_tours),
    "randomized": ("Randomized savings", randomized_savings),
    "savings": ("Savings, with no splitting", plain_savings),
}


def check_method(name: str, known: list[str]) -> None:
    if name not in known:
        raise InputError(f'There is no method "{name}" for this. {suggest(name, known)}')
