"""Check a benchmark solution by driving its routes on the instance's streets, and count its cost afresh."""

from collections import Counter
from collections.abc import Sequence

from solver.bench.instance import Instance
from solver.bench.roads import InstanceRoads
from solver.model.errors import CheckError

#: One vehicle's visits, each {"task": 3, "from": 1, "to": 4} or {"unload": 7}. Tasks count from 1.
Route = list[dict[str, int]]


def check_routes(instance: Instance, routes: Sequence[Route]) -> int:
    """The cost of the routes, or a CheckError that names the first rule they break.

    Routes do not say by which arc they enter a required node. Among turn costs, the cheapest choice counts.
    """
    _check_coverage(instance, routes)
    if instance.most_vehicles is not None and len(routes) > instance.most_vehicles:
        raise CheckError(f"The routes need {len(routes)} vehicles, and there are {instance.most_vehicles}.")
    roads = InstanceRoads(instance)
    return sum(_walk(instance, roads, route, f"Route {number}") for number, route in enumerate(routes, 1))


def _check_coverage(instance: Instance, routes: Sequence[Route]) -> None:
    served = Counter(visit["task"] for route in routes for visit in route if "task" in visit)
    for number in range(1, len(instance.tasks) + 1):
        if (times := served.pop(number, 0)) != 1:
            raise CheckError(f"Task {number} is served {times} times.")
    if served:
        raise CheckError(f"There is no task {min(served)}.")


def _walk(instance: Instance, roads: InstanceRoads, route: Route, name: str) -> int:
    """The cost of one route."""
    if not instance.dumping_sites:
        if any("unload" in visit for visit in route):
            raise CheckError(f"{name} unloads on the way, but the instance has no dumping sites.")
        route = [*route, {"unload": instance.depot}]
    elif not route or "unload" not in route[-1]:
        raise CheckError(f"{name} does not unload before it returns.")
    costs, load = {roads.start: 0}, 0
    for visit in route:
        if "unload" in visit:
            if visit["unload"] not in roads.landfills:
                raise CheckError(f"{name} unloads at node {visit['unload']}, which is no dumping site.")
            costs, load = roads.unload(costs, visit["unload"]), 0
            continue
        task, arc = instance.tasks[visit["task"] - 1], (visit["from"], visit["to"])
        if arc not in task.link.arcs:
            raise CheckError(
                f"{name} serves task {visit['task']} from {arc[0]} to {arc[1]}, which is not its way."
            )
        costs, load = roads.serve(costs, task, [arc]), load + task.demand
        if load > instance.capacity:
            raise CheckError(f"{name} carries {load}, above the capacity of {instance.capacity}.")
    cost = roads.finish(costs)
    if cost is None:
        raise CheckError(f"{name} cannot be driven.")
    if instance.shift_limit is not None and cost > instance.shift_limit:
        raise CheckError(f"{name} takes {cost}, above the limit of {instance.shift_limit}.")
    return cost
