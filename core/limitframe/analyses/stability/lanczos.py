"""The lowest several buckling modes, by the method of Lanczos.

The modes of K + λ G are the eigenvectors of K⁻¹ (−G), whose eigenvalues are 1 / λ. Repeated use of
that operator builds a basis, orthonormal in K, in which its greatest eigenvalues settle first.
"""

import numpy as np

from limitframe.analyses.stability.search import Mode, Solver
from limitframe.numerics.arrays import Floats, largest, times
from limitframe.statics.free_motion import irregular

# About half this many modes can settle.
_MOST_STEPS = 80
_STEPS_BETWEEN_LOOKS = 8
# A mode has settled when its residual is this share of its eigenvalue.
_SETTLED = 1e-5
# A new direction this small, against the greatest eigenvalue, means that the basis is complete.
_EXHAUSTED = 1e-7


def modes_below(solve: Solver, geometric: Floats, limit: float) -> list[Mode]:
    """Those with a critical factor under `limit`, lowest first, each with xᵀ K x = 1.

    `solve` applies K⁻¹, and `geometric` is G by (element, coordinate, coordinate).
    """
    shape = geometric.shape[:2]
    pushed = -times(geometric, irregular(shape[0] * shape[1]).reshape(shape)).ravel()
    # By (step, element coordinate): the basis, and the forces K x that hold each of its shapes.
    basis, forces = np.zeros((2, _MOST_STEPS, len(pushed)))
    nodal: list[Floats] = []
    projected = np.zeros((_MOST_STEPS, _MOST_STEPS))
    for count in range(_MOST_STEPS + 1):
        # In theory it has a part of only the last two shapes. Rounding leaves some of every one.
        for first in (max(count - 2, 0), 0) if count else ():
            parts = basis[first:count] @ pushed
            projected[count - 1, first:count] += parts
            pushed = pushed - parts @ forces[first:count]
        moves, coordinates = solve(pushed.reshape(shape))
        size = max(float(coordinates.ravel() @ pushed), 0.0) ** 0.5
        is_last = count == _MOST_STEPS or size <= _EXHAUSTED * largest(projected)
        if is_last or (count and count % _STEPS_BETWEEN_LOOKS == 0):
            inverses, mixes = np.linalg.eigh(projected[:count, :count])
            residuals = size * np.abs(mixes[-1]) if count else inverses
            settled = residuals <= _SETTLED * np.abs(inverses)
            if is_last or settled[inverses + residuals > 1 / limit].all():
                break
        basis[count], forces[count] = coordinates.ravel() / size, pushed / size
        nodal.append(moves / size)
        pushed = -times(geometric, basis[count].reshape(shape)).ravel()
    low = np.flatnonzero(settled & (inverses > 1 / limit))[::-1]
    if not len(low):
        return []
    shapes = (mixes[:, low].T @ basis[:count]).reshape(-1, *shape)
    return list(map(Mode, (1 / inverses[low]).tolist(), mixes[:, low].T @ np.array(nodal), shapes))
