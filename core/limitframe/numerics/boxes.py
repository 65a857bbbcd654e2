"""Which of many upright rectangles overlap, in time about proportional to their number."""

import numpy as np

from limitframe.numerics.arrays import Floats, Ints, counted


def overlapping_boxes(low: Floats, high: Floats, most: int) -> tuple[Ints, Ints]:
    """Each pair once, from the boxes' corners. No more than `most` pairs are tried.

    The plane is cut into level strips, and each strip is swept from the left.
    """
    origin = low.min(axis=0)
    low, high = low - origin, high - origin
    height = (high - low).max(axis=1).mean()
    bottom, top = np.floor(low[:, 1] / height), np.floor(high[:, 1] / height)
    box, rise = counted((top - bottom).astype(int) + 1)
    strip = bottom[box] + rise
    # The strips are laid end to end, so that one sweep serves them all.
    shift = np.unique(strip, return_inverse=True)[1] * (2 * high[:, 0].max())
    order = np.argsort(shift + low[box, 0])
    box, strip, shift = box[order], strip[order], shift[order]
    reached = np.searchsorted(shift + low[box, 0], shift + high[box, 0], side="right")
    counts = reached - np.arange(len(box)) - 1
    counts[np.cumsum(counts) > most] = 0
    first, later = counted(counts)
    i, j = box[first], box[first + later + 1]
    kept = (low[i, 1] <= high[j, 1]) & (low[j, 1] <= high[i, 1])
    kept &= strip[first] == np.maximum(bottom[i], bottom[j])
    return i[kept], j[kept]
