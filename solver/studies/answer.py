"""The public home of `answer`, which sets an option against the baseline, and `recommend`, which chooses."""

from solver.studies.option import Option
from solver.studies.recommendation import Recommendation, Standing, recommend
from solver.studies.verdict import Answer, Verdict, Weight, answer

__all__ = ["Answer", "Option", "Recommendation", "Standing", "Verdict", "Weight", "answer", "recommend"]
