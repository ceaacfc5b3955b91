"""Figures, remarks and names that are worked out from a plan or added to it."""
