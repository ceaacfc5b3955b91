"""The commands, on a folder of stars: a depot with one street of cost 2 per task, so each task costs 4."""

import pytest

pytest.importorskip("pyvrp")

from benchmarks import peers, table
from benchmarks.catalogue import read_catalogue, sample
from benchmarks.results import KERBLINE, PYVRP, BenchmarkRun, RunOutcome, read_runs, record_row, record_run
from benchmarks.stored_values import OptimumShare

QUICK = [OptimumShare("small", "stars", "the optimum", ("gdb",), seconds=0.05)]


@pytest.fixture(autouse=True)
def _stars(tmp_path, monkeypatch):
    folder = tmp_path / "benchmarks"
    folder.mkdir()
    rows = ["set,instance,file,best_known,source"]
    for size in 3, 1, 5, 2, 4:
        streets = "".join(f"(0, {end}) coste 2 demanda 1\n" for end in range(1, size + 1))
        (folder / f"star{size}").write_text(
            f"VERTICES : {size + 1}\nARISTAS_REQ : {size}\nARISTAS_NOREQ : 0\nCAPACIDAD : 2\n"
            f"LISTA_ARISTAS_REQ :\n{streets}DEPOSITO : 0\n"
        )
        rows.append(f"gdb,star{size},star{size},{4 * size},by hand")
    (folder / "best_known.csv").write_text("\n".join(rows))
    (folder / "peer_results.csv").write_text("solver,instance,cost\n")
    monkeypatch.setenv("KERBLINE_SHARED", str(tmp_path))


@pytest.fixture
def log(tmp_path):
    return tmp_path / "log.jsonl"


@pytest.mark.parametrize(("count", "sizes"), [(1, [3]), (2, [1, 5]), (3, [1, 3, 5]), (9, [1, 2, 3, 4, 5])])
def test_a_sample_is_evenly_spaced_by_size(count, sizes):
    assert [case.tasks for case in sample(read_catalogue(), count)] == sizes


def test_a_run_resumes_and_redoes_only_ours(log, capsys):
    kept, redone = BenchmarkRun(PYVRP, "gdb/star1", 0.05), BenchmarkRun(KERBLINE, "gdb/star1", 0.05)
    record_run(kept, RunOutcome(77), log)
    record_run(redone, RunOutcome(77), log)
    assert peers.main(["--sample", "2", "--redo", "kerbline", "--cores", "1", "--log", str(log)], QUICK) == 0
    assert {job[:2]: outcome.cost for job, outcome in read_runs(log).items()} == {
        (PYVRP, "gdb/star1"): 77,
        (KERBLINE, "gdb/star1"): 4,
        (PYVRP, "gdb/star5"): 20,
        (KERBLINE, "gdb/star5"): 20,
    }
    assert "| optimum on 2 of 2 (100.0%) | optimum on 1 of 2 (50.0%) | 2 of 5 |" in capsys.readouterr().out


def test_a_dry_run_changes_nothing(log, capsys):
    record_run(job := BenchmarkRun(KERBLINE, "gdb/star1", 5), RunOutcome(4), log)
    assert peers.main(["--dry-run", "--lean", "--redo", "kerbline", "--log", str(log)]) == 0
    assert "0.4 CPU minutes" in capsys.readouterr().out
    assert list(read_runs(log)) == [job]


def test_an_unknown_instance_is_named(log, capsys):
    assert peers.main(["--instances", "star1", "moon", "--log", str(log)]) == 2
    assert "no instance moon" in capsys.readouterr().err


def test_a_line_that_was_cut_off_loses_only_itself(log):
    log.write_text('{"job": {"solv')
    record_run(job := BenchmarkRun(KERBLINE, "gdb/star1", 5), RunOutcome(4), log)
    assert read_runs(log) == {job: RunOutcome(4)}


def test_the_table_is_rewritten_between_its_markers(log, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"above\n{table.START}\nstale\n{table.END}\nbelow\n")
    arguments = ["--log", str(log), "--page", str(page)]
    assert table.main(arguments) == 2
    assert "stale" in page.read_text()
    record_run(BenchmarkRun(KERBLINE, "gdb/star1", 5), RunOutcome(4), log)
    record_row("A town", "in a minute", "stale", met=False, log=log)
    record_row("A town", "in a minute", "40 s", met=True, log=log)
    assert table.main(arguments) == 0
    text = page.read_text()
    assert text.startswith("above\n") and text.endswith("\nbelow\n") and "stale" not in text
    assert "| not run | 1 of 5 | yes, on those run |" in text
    assert "| A town | in a minute | 40 s |  |  | yes |" in text
