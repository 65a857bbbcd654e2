"""The line loads on each piece, added up in time n log n however they overlap."""

import numpy as np

from limitframe.numerics.arrays import Floats, Ints, counted, summed
from limitframe.statics.field import Pieces
from limitframe.statics.loading import LineLoads

# With at most this many loads on the average piece, each is simply added to each of its pieces.
_FEW_OVERLAPS = 8


def intensities(pieces: Pieces, lines: LineLoads, at_ends: Floats) -> Floats:
    """Sum `at_ends`, indexed like `lines.intensity`, into the same for each piece.

    Where many overlap, a load's run of pieces is split into blocks of 1, 2, 4... aligned pieces, at
    most two of each size. Running sums would be simpler, but would leave rounding on the pieces
    beyond a load.
    """
    count = len(pieces.member)
    total, size = np.zeros((count, *at_ends.shape[1:])), 1
    row: Ints = np.arange(len(lines.member))
    if not len(row):
        return total
    low = pieces.containing(lines.member, lines.start)
    high = pieces.locate(lines.member, lines.end, beyond=False)[0] + 1
    covered = high - low
    if covered.sum(dtype=float) <= _FEW_OVERLAPS * count:
        load, step = counted(covered)
        piece = low[load] + step
        span = pieces.start[piece], pieces.end[piece]
        on_pieces = _between(at_ends[load], (lines.start[load], lines.end[load]), span)
        return summed(piece, on_pieces, count)
    while len(row):
        odd_low, odd_high = low % 2 == 1, high % 2 == 1
        load, block = (
            np.append(row[odd_low], row[odd_high]),
            np.append(low[odd_low], high[odd_high] - 1),
        )
        span = pieces.start[block * size], pieces.end[(block + 1) * size - 1]
        on_blocks = summed(
            block, _between(at_ends[load], (lines.start[load], lines.end[load]), span), count
        )
        piece = (np.unique(block)[:, None] * size + np.arange(size)).ravel()
        block = piece // size
        span = pieces.start[block * size], pieces.end[(block + 1) * size - 1]
        total[piece] += _between(on_blocks[block], span, (pieces.start[piece], pieces.end[piece]))
        low, high, size = (low + 1) // 2, high // 2, 2 * size
        row, low, high = (left[low < high] for left in (row, low, high))
    return total


def _between(at_ends: Floats, span: tuple[Floats, Floats], part: tuple[Floats, Floats]) -> Floats:
    """Linear functions, given at the ends of a span, at the ends of a part of it."""
    share = ((np.array(part) - span[0]) / (span[1] - span[0])).T[:, :, None]
    return np.asarray(at_ends[:, :1] + share * (at_ends[:, 1:] - at_ends[:, :1]))
