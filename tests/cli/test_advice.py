"""The commands `answer` and `brief`."""

import html
from contextlib import nullcontext
from pathlib import Path

import pypdfium2
import pytest

from solver.cli import main
from solver.model.work import Watch
from tests.cli.small_town import data, rows, run

pytestmark = pytest.mark.usefixtures("small_town")


def test_answer_and_brief_weigh_the_very_plans_of_the_sweep(capsys):
    assert run("sweep town.toml --shift 1:10,3:00") == 0
    assert main(["answer", "out", "--replays", "10", "--no-sensitivity"]) == 0
    assert [row["trucks"] for row in rows("options.csv")] == [row["trucks"] for row in rows("sweep.csv")]
    assert data("answer.json")["answer"]["verdict"] == "saves"
    today, longer = rows("options.csv")
    assert float(longer["saving"]) == pytest.approx(
        float(today["expected_cost"]) - float(longer["expected_cost"])
    )
    for row in (today, longer):
        assert 0 < float(row["lower_bound_cost"]) <= float(row["cost"]) <= float(row["expected_cost"])
        assert float(row["on_time"]) == pytest.approx(1 - float(row["overrun"]))
    sentence = data("answer.json")["sentences"][0]
    capsys.readouterr()

    assert main(["brief", "out", "--replays", "10", "--title", "For the council", "--no-sensitivity"]) == 0
    assert sentence in capsys.readouterr().out
    assert Path("out/brief.pdf").read_bytes().startswith(b"%PDF")
    assert "For the council" in Path("out/brief.html").read_text("utf-8")
    assert "The recommendation was not tested" in Path("out/brief.html").read_text("utf-8")

    assert main(["answer", "out", "--replays", "10", "--baseline", "3:00", "--no-sensitivity"]) == 0
    assert data("answer.json")["sentences"][0].startswith("Keep today's 3 h 00")
    assert main(["answer", "out", "--baseline", "4:00"]) == 2
    assert "It has 1 h 10; 3 h 00." in capsys.readouterr().err


@pytest.mark.parametrize(
    ("folder", "words"), [("nowhere", "run the sweep first"), ("town.toml", "Name the folder")]
)
def test_an_answer_needs_a_sweep(capsys, folder, words):
    assert main(["answer", folder]) == 2
    assert words in capsys.readouterr().err
    assert not Path("nowhere").exists()


def test_the_answer_comes_first_and_how_sure_it_is_is_kept_for_the_same_inputs(capsys, monkeypatch):
    assert run("sweep town.toml --shift 1:10,3:00") == 0
    swept = capsys.readouterr().out
    assert main(["answer", "out", "--effort", "0.02"]) == 0
    said, answer = capsys.readouterr().out, data("answer.json")
    sentence = answer["sensitivity"]["sentence"]
    assert said.index(answer["sentences"][0]) < said.index(f"How sure is it? {sentence}")
    assert [one["assumed"] for one in answer["sensitivity"]["ranges"]] == [15, 100, 100, 100, 100]
    assert all(f"{one['expected_cost']:,.0f}" in swept for one in answer["options"])

    watch = Watch(lambda progress: "how sure" in progress.stage and watch.cancel())
    monkeypatch.setattr("solver.cli.watched", lambda: nullcontext(watch))
    assert main(["brief", "out"]) == 0
    assert not watch.cancelled
    assert sentence in html.unescape(Path("out/brief.html").read_text("utf-8"))
    first, second, _ = (
        " ".join(page.get_textpage().get_text_range().split())
        for page in pypdfium2.PdfDocument("out/brief.pdf")
    )
    assert sentence in first
    assert all(one["sentence"] in second for one in answer["sensitivity"]["ranges"])

    assert main(["answer", "out", "--baseline", "3:00", "--replays", "20"]) == 0
    assert watch.cancelled
    assert "Stopped before it was known" in capsys.readouterr().out
    assert (data("answer.json")["choice"], data("answer.json")["sensitivity"]) == ("today's 3 h 00", None)
