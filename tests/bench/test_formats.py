"""Each format, on an instance small enough to solve by hand."""

import codecs

import pytest

from solver.bench import build_problem, read_instance, run_bench
from solver.bench.check import check_routes
from solver.methods import METHODS
from solver.model.errors import CheckError, InputError
from solver.model.work import Budget

# A triangle with a capacity for one street at a time: 2 + 2, and once round for 9.
CLASSIC = """NOMBRE : triangle
VERTICES : 3
ARISTAS_REQ : 2
ARISTAS_NOREQ : 1
VEHICULOS : 1
CAPACIDAD : 5
LISTA_ARISTAS_REQ :
( 1, 2) coste 2 demanda 3
( 2, 3) coste 3 demanda 4
LISTA_ARISTAS_NOREQ :
( 3, 1) coste 4
DEPOSITO : 1
"""
# Out along the required edge for 2, and back by the last listed of the two, for 7.
DANISH = """NAME : pair
UPPER BOUND : 1
NODES : 2
EDGES_REQ : 1
EDGES_NOREQ : 1
CAPACITY : 5
----
EDGE_REQ_LIST :
( 0, 1) cost 2 demand 3
EDGE_NOREQ_LIST :
( 1, 0) cost 7
DEPOT : 1
"""
# A one-way ring: 10 + 20 + 4, and 100 for dumping. MAX_TRIP plays no part.
MIXED = """NAME : ring
NODES : 3
REQ_EDGES : 1
NOREQ_EDGES : 0
REQ_ARCS : 1
NOREQ_ARCS : 1
CAPACITY : 9
DUMPING_COST : 100
MAX_TRIP : 1
LIST_REQ_EDGES :
(2,1) serv_cost 10 trav_cost 2 demand 3
LIST_REQ_ARCS :
(2,3) serv_cost 20 trav_cost 3 demand 4
LIST_NOREQ_ARCS :
(3,1) cost 4
DEPOT : 1
"""
# A line with the dumping site in the middle: 10 + 5, then 20 + 3 + 5, and 2 to get home.
LANDFILL = """NAME : line
NODES : 3
REQ_EDGES : 2
NOREQ_EDGES : 1
REQ_ARCS : 0
NOREQ_ARCS : 0
CAPACITY : 5
DUMPING_COST : 5
MAX_TRIP : 45
LIST_REQ_EDGES :
(-1,-20) serv_cost 10 trave_cost 2 demand 3
(-20,-7) serv_cost 20 trave_cost 3 demand 4
LIST_NOREQ_EDGES :
(-1,-20) cost 9
DEPOT : -1
DUMPING_SITES : -20
"""
# Once round a ring for 2 + 3 + 4; the service costs do not count.
NODE_EDGE_ARC = """Name:\tring
Optimal value:\t-1
#Vehicles:\t-1
Capacity:\t9
Depot Node:\t1
#Nodes:\t3
#Edges:\t1
#Arcs:\t2
#Required N:\t1
#Required E:\t1
#Required A:\t1

ReN.\tDEMAND\tS. COST
N3\t1\t50
ReE.\tFrom N.\tTo N.\tT. COST\tDEMAND\tS. COST
E1\t1\t2\t2\t3\t50
EDGE\tFROM N.\tTO N.\tT. COST
ReA.\tFROM N.\tTO N.\tT. COST\tDEMAND\tS. COST
A1\t2\t3\t3\t4\t50
ARC\tFROM N.\tTO N.\tT. COST
NrA1\t3\t1\t4
based on nothing
"""
# Turning round at node 2 costs 2 + 30 + 2, so go round: 2 + 1 + 3 + 5 + 4. The other way round is banned.
TURN_PENALTY = """Name: ring
#Vehicles: 1
Capacity: 9
Depot: 1
#Nodes: 3
#Edges: 3
#Arcs: 0
#Required-N: 1
#Required-E: 1
#Required-A: 0
#Nb-Turns: 4
----------NODES----------
INDEX QTY IS-REQUIRED X Y
1 0 0 0 0
2 1 1 0.5 1
3 0 0 1 0
----------EDGES----------
INDEX-I INDEX-J QTY IS-REQUIRED TR-COST
2 1 3 1 2
2 3 0 0 3
3 1 0 0 4
-----------ARCS----------
INDEX-I INDEX-J QTY IS-REQUIRED TR-COST
----------TURNS----------
INDEX-I INDEX-J INDEX-K COST TYPE
1 2 1 30 U
1 2 3 1 R
2 3 1 5 R
3 2 1 0 L
"""
FORMATS = {
    "classic": (CLASSIC, 13, 2),
    "Danish": (DANISH, 9, 1),
    "mixed": (MIXED, 134, 1),
    "landfill": (LANDFILL, 45, 1),
    "node-edge-arc": (NODE_EDGE_ARC, 9, 1),
    "turn-penalty": (TURN_PENALTY, 15, 1),
}
BUDGET = Budget(iterations=500, threads=1)


@pytest.fixture
def save(tmp_path):
    def write(content):
        path = tmp_path / "instance.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


def visit(task, start, end):
    return {"task": task, "from": start, "to": end}


@pytest.mark.parametrize("name", FORMATS)
def test_each_format_is_recognised_and_solved(save, name):
    text, cost, vehicles = FORMATS[name]
    answer = run_bench(save(text), BUDGET)
    assert (answer["cost"], answer["vehicles"]) == (cost, vehicles)
    assert any("unload" in step for step in answer["routes"][0]) == (name == "landfill")


def test_routes_use_the_files_own_numbers(save):
    (route,) = run_bench(save(LANDFILL), BUDGET)["routes"]
    assert [step.get("task", step.get("unload")) for step in route] in ([1, -20, 2, -20], [2, -20, 1, -20])
    assert visit(1, -1, -20) in route


def test_a_shorter_shift_takes_another_vehicle(save):
    answer = run_bench(save(LANDFILL.replace("MAX_TRIP : 45", "MAX_TRIP : 44")), BUDGET)
    assert (answer["cost"], answer["vehicles"]) == (17 + 32, 2)


def test_a_required_node_has_a_mode_for_each_arc_that_enters_it(save):
    problem = build_problem(read_instance(save(TURN_PENALTY)))
    assert problem.first_mode.tolist() == [0, 2, 4]
    assert problem.reverse.tolist() == [0, 1, 3, 2, 4, 5]


def test_a_required_depot_costs_nothing_among_turns(save):
    text = TURN_PENALTY.replace("1 0 0 0 0", "1 1 1 0 0").replace("#Required-N: 1", "#Required-N: 2")
    assert run_bench(save(text), BUDGET)["cost"] == 15


def test_driving_past_a_task_costs_at_most_its_passing_time(save):
    assert build_problem(read_instance(save(DANISH))).passing.tolist() == [[7, 7, 0, 0]]


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize(
    "rewrite",
    [
        lambda text: codecs.BOM_UTF8 + text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.replace(" ", " \t\u00a0").replace("\n", "  \n  "),
        lambda text: text.replace(" : ", ":").replace("( ", "(").replace(", ", ",").rstrip().lower(),
        lambda text: text.replace("ring", "Brandão").encode("cp1252"),
    ],
)
def test_encoding_and_spacing_change_nothing(save, name, rewrite):
    text = FORMATS[name][0]
    assert read_instance(save(rewrite(text))) == read_instance(save(text))


@pytest.mark.parametrize("name", FORMATS)
def test_a_file_that_is_cut_short_is_refused(save, name):
    text = FORMATS[name][0].removesuffix("based on nothing\n")
    # Without its last line, a landfill file is a whole mixed one.
    whole = text.index("DEPOT :") + 9 if name == "landfill" else len(text) - 1
    for end in range(whole):
        with pytest.raises(InputError, match=r"^instance\.txt: "):
            read_instance(save(text[:end]))


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (CLASSIC, "demanda 4", "demanda 6", r"line 9: link \(2, 3\) has demand 6, above the capacity of 5"),
        (CLASSIC, "coste 3", "coste 3.5", "line 9: cost must be a whole number"),
        (CLASSIC, "coste 3", "coste -3", "line 9: cost must not be negative"),
        (CLASSIC, "coste 3", "coste 900000000", "costs are too large"),
        (CLASSIC, " demanda 4", "", "line 9: expected .* cost and demand"),
        (CLASSIC, "ARISTAS_REQ : 2", "ARISTAS_REQ : 3", "line 3: 3 required edges are announced, but 2"),
        (CLASSIC, "VERTICES : 3", "VERTICES : 2", "line 2: 2 nodes are announced"),
        (CLASSIC, "VEHICULOS : 1", "CAPACIDAD : 8", "line 6: .* another value on line 5"),
        (CLASSIC, "CAPACIDAD : 5", "CAPACIDAD : 0", "capacity must be from 1"),
        (CLASSIC, "DEPOSITO : 1", "DEPOSITO : 8", "the depot, node 8, is on no link"),
        (CLASSIC, CLASSIC, "street,kg\nAlma Street,84", "not an instance in the classic"),
        (MIXED, "(3,1)", "(1,3)", r"line 13: link \(2, 3\) is unreachable"),
        (LANDFILL, "MAX_TRIP : 45", "MAX_TRIP : 31", "line 12: .* alone takes 32, and MAX_TRIP is 31"),
        (LANDFILL, "SITES : -20", "SITES : -20,4", "the dumping site, node 4, is on no link"),
        (NODE_EDGE_ARC, "N3", "N9", "line 14: node 9 is unreachable"),
        (TURN_PENALTY, "Capacity: 9", "Capacity: 3", "1 vehicles of capacity 3 cannot carry"),
        (TURN_PENALTY, "3 2 1 0 L", "3 2 7 0 L", "line 29: this turn needs a link from 2 to 7"),
    ],
    ids=lambda value: value[:24],
)
def test_errors_name_the_line_or_the_cause(save, text, old, new, message):
    with pytest.raises(InputError, match=message):
        read_instance(save(text.replace(old, new)))


def test_a_missing_file_is_an_input_error(tmp_path):
    with pytest.raises(InputError, match=r"Cannot read .*absent"):
        read_instance(tmp_path / "absent")


@pytest.mark.parametrize(
    ("text", "routes", "message"),
    [
        (CLASSIC, [[visit(1, 1, 2)]], "Task 2 is served 0 times"),
        (DANISH, [[visit(1, 0, 1)], [visit(1, 1, 0)]], "Task 1 is served 2 times"),
        (DANISH, [[visit(1, 0, 1), visit(0, 1, 0)]], "no task 0"),
        (CLASSIC, [[visit(1, 1, 2), visit(2, 2, 3)]], "carries 7, above the capacity"),
        (CLASSIC, [[visit(1, 1, 2), {"unload": 1}, visit(2, 2, 3)]], "no dumping sites"),
        (MIXED, [[visit(1, 1, 2), visit(2, 3, 2)]], "not its way"),
        (LANDFILL, [[visit(1, -1, -20), {"unload": -20}, visit(2, -20, -7)]], "does not unload"),
        (
            LANDFILL,
            [[visit(1, -1, -20), {"unload": -1}, visit(2, -20, -7), {"unload": -20}]],
            "no dumping site",
        ),
        (LANDFILL, [[visit(1, -20, -1), {"unload": -20}, visit(2, -20, -7), {"unload": -20}]], "takes 49"),
        (TURN_PENALTY, [[visit(1, 2, 2)], [visit(2, 1, 2)]], "need 2 vehicles"),
        (TURN_PENALTY, [[visit(2, 2, 1), visit(1, 2, 2)]], "cannot be driven"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_the_checker_refuses_routes_that_break_a_rule(save, text, routes, message):
    with pytest.raises(CheckError, match=message):
        check_routes(read_instance(save(text)), routes)


def test_a_wrong_cost_is_withheld(save, monkeypatch):
    def boastful(problem, budget, watch):
        return tuple(
            shift._replace(time=shift.time - 1) for shift in METHODS["search"](problem, budget, watch)
        )

    monkeypatch.setitem(METHODS, "boastful", boastful)
    with pytest.raises(CheckError, match="cost 11, but they cost 13"):
        run_bench(save(CLASSIC), BUDGET, method="boastful")
