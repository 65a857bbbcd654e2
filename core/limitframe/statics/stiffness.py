"""Solves (B D B.T) u = f for any 3 x 3 member matrices D, with numpy alone.

Numbering the nodes level by level makes the matrix block tridiagonal, so the work grows with
the number of storeys rather than its cube. scipy.sparse would add 14 MB to the browser's download.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from limitframe.model import graph
from limitframe.model.size import BAND
from limitframe.numerics import dense
from limitframe.numerics.arrays import Floats
from limitframe.statics.equilibrium import Equilibrium

# Levels are merged up to this many equations, since each numpy call has a fixed cost.
_BLOCK = 20
# For the same reason, a matrix of up to this many is one block.
_WHOLE = 48
# As shares of each equation's stiffness, from rounding upwards.
_FAINT_SPRINGS = (1e-14, 1e-11, 1e-8)


class Stiffness:
    """The layout of the matrix, worked out once for many factorisations."""

    def __init__(self, equilibrium: Equilibrium) -> None:
        self._equilibrium = equilibrium
        block_of = np.repeat(_node_blocks(equilibrium), equilibrium.free.sum(axis=1))
        self._order = np.argsort(block_of, kind="stable")
        sizes = np.bincount(block_of)
        sizes = sizes[sizes > 0]
        self._edges = np.concatenate([[0], np.cumsum(sizes)])
        self._spans = [slice(a, b) for a, b in pairwise(self._edges.tolist())]
        # Each block row is stored densely, from the previous block's first column to its own last.
        left = np.concatenate([[0], self._edges[:-2]])[: len(sizes)]
        widths = self._edges[1:] - left
        # In floats, as the browser's integers have 32 bits.
        BAND.require(int(sizes.astype(float) @ widths))
        self._offsets = np.concatenate([[0], np.cumsum(sizes * widths)])

        position = np.argsort(self._order)
        home = np.searchsorted(self._edges, position, side="right") - 1
        self._diagonal = self._offsets[home] + (position - self._edges[home]) * widths[home]
        self._diagonal += position - left[home]

        place = np.append(position, -1)[equilibrium.rows]
        block = np.searchsorted(self._edges, place, side="right") - 1
        self._stored = (place[:, None, :] >= 0) & (block[:, :, None] >= block[:, None, :])
        member, i, j = np.nonzero(self._stored)
        home = block[member, i]
        self._slots = (
            self._offsets[home]
            + (place[member, i] - self._edges[home]) * widths[home]
            + (place[member, j] - left[home])
        )

    def factorise(
        self,
        member_matrices: Floats,
        ground: Floats | None = None,
        springs: Sequence[float] = _FAINT_SPRINGS,
    ) -> Callable[[Floats], Floats]:
        """A function from f to u. `ground` is the stiffness of each equation's own spring.

        A faint spring on every equation lets the matrix be singular. Each of `springs` is tried in
        turn, and LinAlgError is raised if the matrix is not positive definite with the last.
        """
        blocks = self._equilibrium.blocks
        parts = blocks @ member_matrices @ blocks.transpose(0, 2, 1)
        sums = np.bincount(self._slots, parts[self._stored], self._offsets[-1])
        store = sums.astype(float, copy=False)
        if ground is not None:
            store[self._diagonal] += ground
        for spring in springs[:-1]:
            try:
                return self._cholesky(store, spring)
            except np.linalg.LinAlgError:
                continue
        return self._cholesky(store, springs[-1])

    def _cholesky(self, store: Floats, spring: float) -> Callable[[Floats], Floats]:
        spans, offsets = self._spans, self._offsets.tolist()
        if spring:
            store = store.copy()
            store[self._diagonal] += spring * (1 + np.abs(store[self._diagonal]))
        inverses: list[Floats] = []
        couplings: list[Floats] = []
        for k, span in enumerate(spans):
            size = span.stop - span.start
            row = store[offsets[k] : offsets[k + 1]].reshape(size, -1)
            coupling = row[:, :-size] @ inverses[-1].T if k else row[:, :0]
            pivot = row[:, -size:] - coupling @ coupling.T if k else row
            inverses.append(dense.lower_inverse(dense.cholesky(pivot)))
            couplings.append(coupling)
        if len(spans) == 1:
            (inverse,) = inverses
            return lambda loads: inverse.T.dot(inverse.dot(loads))

        def solve(loads: Floats) -> Floats:
            x = loads[self._order]
            for k, span in enumerate(spans):
                x[span] = inverses[k] @ (x[span] - (couplings[k] @ x[spans[k - 1]] if k else 0.0))
            for k in reversed(range(len(spans))):
                x[spans[k]] = inverses[k].T @ x[spans[k]]
                if k:
                    x[spans[k - 1]] -= couplings[k].T @ x[spans[k]]
            displacements = np.empty_like(x)
            displacements[self._order] = x
            return displacements

        return solve


def _node_blocks(equilibrium: Equilibrium) -> list[int]:
    if equilibrium.size <= _WHOLE:
        return [0] * len(equilibrium.free)
    equations = equilibrium.free.sum(axis=1).tolist()
    adjacent = graph.neighbours(len(equations), equilibrium.geometry.ends.tolist())
    block_of = [0] * len(equations)
    block = filled = 0
    for part in graph.connected_parts(adjacent):
        # Starting from a far corner keeps the levels narrow.
        for level in graph.levels(adjacent, part[-1:]):
            if filled >= _BLOCK:
                block, filled = block + 1, 0
            for node in level:
                block_of[node] = block
                filled += equations[node]
    return block_of
