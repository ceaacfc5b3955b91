"""Re-export `answer`, which compares an option with the baseline, and `recommend`, which chooses an option."""

from solver.studies.advice.recommendation import Recommendation, Standing, recommend
from solver.studies.advice.verdict import Answer, answer
from solver.studies.options.option import Option

__all__ = ["Answer", "Option", "Recommendation", "Standing", "answer", "recommend"]
