"""The geometry of recursive coordinate bisection, which cuts a set of points in two again and again."""

import numpy as np


def order_along_widest_axis(points: np.ndarray) -> np.ndarray:
    """The points' indices, sorted by the coordinate in which they vary most."""
    return np.argsort(points[:, points.std(axis=0).argmax()], kind="stable")


def rotated(points: np.ndarray, angle: float) -> np.ndarray:
    return points @ np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
