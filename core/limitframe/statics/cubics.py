"""Stacks of cubics on 0 <= t <= 1, one to a row, with coefficients in rising order."""

import numpy as np

from limitframe.arrays import Floats


def value(cubics: Floats, t: Floats | float) -> Floats:
    return ((cubics[:, 3] * t + cubics[:, 2]) * t + cubics[:, 1]) * t + cubics[:, 0]


def derivative(cubics: Floats) -> Floats:
    slopes = np.zeros_like(cubics)
    slopes[:, :3] = cubics[:, 1:] * (1.0, 2.0, 3.0)
    return slopes


def summit(cubics: Floats) -> Floats:
    """Where each cubic has its one local maximum, inside the range or not; NaN if it has none."""
    _, linear, square, cube = cubics.T
    with np.errstate(all="ignore"):
        root = np.sqrt(square * square - 3 * linear * cube)
        # Two forms of one root, each free of cancellation on its side.
        t = np.where(square <= 0, linear / (root - square), -(square + root) / (3 * cube))
    return np.where(np.isfinite(t), t, np.nan)


def peak(cubics: Floats) -> tuple[Floats, Floats]:
    """Where each cubic is greatest within the range, and its value there."""
    inside = np.clip(np.nan_to_num(summit(cubics)), 0.0, 1.0)
    places = np.stack([np.zeros_like(inside), np.ones_like(inside), inside])
    heights = np.stack([value(cubics, t) for t in places])
    best, rows = heights.argmax(axis=0), np.arange(len(cubics))
    return places[best, rows], heights[best, rows]
