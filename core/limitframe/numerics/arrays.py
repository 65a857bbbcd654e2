"""Array types, and the few index operations that keep the mechanics free of Python loops."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]

# einsum is slower than @ to set out, and quicker from about this many matrices on.
_LONG_STACK = 40


def matches(keys: Ints, sorted_keys: Ints) -> tuple[Ints, Ints]:
    """All index pairs (i, j) with keys[i] == sorted_keys[j], in order of i, then j."""
    first = np.searchsorted(sorted_keys, keys, side="left")
    left, step = counted(np.searchsorted(sorted_keys, keys, side="right") - first)
    return left, first[left] + step


def counted(counts: Ints) -> tuple[Ints, Ints]:
    """Each index as often as its count, and beside it 0, 1, 2 and so on."""
    index = np.repeat(np.arange(len(counts)), counts)
    return index, np.arange(len(index)) - (np.cumsum(counts) - counts)[index]


def summed(index: Ints, values: Floats, size: int) -> Floats:
    """Add up the rows of `values` that share an index."""
    width = math.prod(values.shape[1:])
    flat = (index[:, None] * width + np.arange(width)).ravel()
    total = np.bincount(flat, values.ravel(), minlength=size * width).astype(float, copy=False)
    return total.reshape(size, *values.shape[1:])


def largest(values: Floats) -> float:
    """The greatest magnitude; 0 for an empty array."""
    sizes = np.abs(values)
    # On a small array, max takes twice as long as this.
    return float(sizes.item(sizes.argmax())) if sizes.size else 0.0


def times(matrices: Floats, vectors: Floats) -> Floats:
    """Each matrix of a stack times its own vector."""
    if len(matrices) < _LONG_STACK:
        return (matrices @ vectors[:, :, None])[:, :, 0]
    return np.asarray(np.einsum("kij,kj->ki", matrices, vectors))


def without_rounding(rows: Floats, scales: tuple[float, ...], share: float) -> Floats:
    """Zero what is under `share` of the greatest, with the columns made alike by `scales`."""
    sizes = np.abs(rows) * scales
    return np.where(sizes <= share * largest(sizes), 0.0, rows)
