"""A recommendation as files and as lines of text."""

import json

from solver.files.reports.answer import answer_json, answer_summary, options_csv
from solver.studies.answer import recommend
from tests.files.reports.examples import LONGER, TODAY, rows
from tests.studies.priced import option


def test_the_answers_files_and_lines_name_the_choice_and_each_option():
    advice = recommend([TODAY, LONGER, option("6:00", 3, 6, work=3, left_kg=10_000)], TODAY)
    data = json.loads(answer_json(advice, TODAY))
    assert (data["choice"], data["answer"]["saving"]) == ("8 h 00", 41_700)
    assert [(row["option"], row["standing"], row["saving"]) for row in rows(options_csv(advice, TODAY))] == [
        ("today's 7 h 30", "dearer", ""),
        ("8 h 00", "chosen", "41700"),
        ("6 h 00", "set_aside", ""),
    ]
    assert answer_summary(advice)[0].startswith("Choose 8 h 00")
