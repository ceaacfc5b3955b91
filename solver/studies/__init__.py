"""Figures drawn from one plan or from several."""
