"""Our costs mean what the literature's do: the checker and the search reproduce published costs."""

import csv
import re

import numpy as np
import pytest

from solver.bench import build_problem, read_instance, run_bench
from solver.bench.check import check_routes
from solver.model.work import Budget
from solver.search.solution import measure


def read_solution(path):
    lines = path.read_text().splitlines()
    served = (re.findall(r"\(S (\d+),(\d+),(\d+)\)", line) for line in lines[4:])
    routes = [[{"task": int(task), "from": int(u), "to": int(v)} for task, u, v in route] for route in served]
    return int(float(lines[0])), [route for route in routes if route]


def cost_to_the_search(instance, routes):
    problem = build_problem(instance)

    def mode(visit):
        if "unload" in visit:
            return problem.first_landfill + instance.landfills.index(visit["unload"])
        task = visit["task"] - 1
        return problem.first_mode[task] + instance.tasks[task].link.arcs.index((visit["from"], visit["to"]))

    last = [] if instance.dumping_sites else [problem.first_landfill]
    shifts = [measure(problem, 0, np.array([*map(mode, route), *last])) for route in routes]
    assert all(shift.feasible for shift in shifts)
    return sum(shift.time for shift in shifts)


@pytest.mark.parametrize(
    "name",
    ["beijing/Beijing-1", "beijing/Beijing-2", "hefei/Hefei-10", "kw/F1_g-4", "lpr/Lpr-c-05", "mval/mval10D"],
)
def test_published_solutions_cost_what_they_say(shared, name):
    path = shared / "benchmarks" / f"{name}.txt"
    instance = read_instance(path)
    cost, routes = read_solution(path.parent / "solutions" / f"{path.stem}.sol")
    assert check_routes(instance, routes) == cost
    assert cost_to_the_search(instance, routes) == cost


def test_the_published_landfill_solution_costs_what_it_says(shared):
    folder = shared / "benchmarks" / "lpr-if"
    instance = read_instance(folder / "Lpr_IF-c-03.txt")
    tasks = {arc: number for number, task in enumerate(instance.tasks, 1) for arc in task.link.arcs}
    routes = [[] for _ in range(4)]
    with (folder / "solutions" / "Lpr_IF-c-03_sol_full_ps_tabu_search.csv").open() as file:
        for row in csv.DictReader(file):
            route, arc = routes[int(row["route"])], (int(row["arc_start_node"]), int(row["arc_end_node"]))
            if row["activity_type"] == "collect":
                route.append({"task": tasks[arc], "from": arc[0], "to": arc[1]})
            elif row["activity_type"] == "offload":
                route.append({"unload": arc[0]})
    assert check_routes(instance, routes) == cost_to_the_search(instance, routes) == 111_921


@pytest.mark.parametrize(
    ("name", "optimum"), [("gdb/gdb1.dat", 316), ("val/1A.dat", 173), ("bhw/BHW2.dat", 470)]
)
def test_small_instances_reach_their_proven_optimum(shared, name, optimum):
    assert run_bench(shared / "benchmarks" / name, Budget(iterations=100_000, threads=1))["cost"] == optimum


@pytest.mark.parametrize("name", ["act-if/Act-IF-a.txt", "gdb-if/gdb1_IF.txt", "mcgrp-tp/CBMix1-TP.dat"])
def test_real_instances_are_served_in_full(shared, name):
    path = shared / "benchmarks" / name
    answer = run_bench(path, Budget(iterations=5_000, threads=1))
    served = sorted(visit["task"] for route in answer["routes"] for visit in route if "task" in visit)
    assert served == list(range(1, len(read_instance(path).tasks) + 1))
