"""The public home of `answer`, which sets an option against the baseline, and `recommend`, which chooses."""

from solver.studies.advice.recommendation import Recommendation, Standing, recommend
from solver.studies.advice.verdict import Answer, Verdict, WeightInWords, answer
from solver.studies.options.option import Option

__all__ = [
    "Answer",
    "Option",
    "Recommendation",
    "Standing",
    "Verdict",
    "WeightInWords",
    "answer",
    "recommend",
]
