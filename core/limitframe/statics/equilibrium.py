"""The sparse equilibrium matrix B, dimensionless, built from the branch-node incidence.

B takes the members' end forces (N, M at the start, M at the end) to the loads on the nodes'
free directions. Its transpose takes displacements to the members' deformations.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from limitframe.model.geometry import Geometry
from limitframe.numerics.arrays import Bools, Floats, Ints, times
from limitframe.numerics.sparse import Entries

# An entry of B this small is what turning the axes leaves of a zero.
_ROUNDING = 1e-14
# Up to this many entries, zeros included, B is also kept whole.
_MOST_DENSE = 10_000


@dataclass(frozen=True, eq=False)
class Equilibrium:
    geometry: Geometry
    unit_length: float
    free: Bools
    """Per node, which of its three directions (in its support's axes) have an equation."""
    rows: Ints
    """Per member, the equations of its six end directions; `size` where there is none."""
    blocks: Floats
    """Per member, its 6 x 3 part of B."""

    @staticmethod
    def of(geometry: Geometry, *, sprung: bool = False) -> "Equilibrium":
        """If `sprung`, the directions that springs hold have equations too."""
        unit_length = geometry.typical_length
        free = ~geometry.held | (geometry.sprung & sprung)
        free[geometry.pin_joints, 2] = False
        equation = np.where(free, np.cumsum(free).reshape(-1, 3) - 1, free.sum())

        couple = geometry.normal * (unit_length / geometry.length)[:, None]
        blocks = np.zeros((len(geometry.length), 2, 3, 3))
        for side, sign in ((0, -1.0), (1, 1.0)):
            blocks[:, side, :2] = sign * np.stack([geometry.tangent, couple, -couple], axis=2)
            blocks[:, side, 2, 1 + side] = sign
        blocks = (geometry.node_axes[geometry.ends] @ blocks) * free[geometry.ends][..., None]
        blocks[..., 1:] *= ~geometry.released[:, None, None, :]
        blocks[np.abs(blocks) < _ROUNDING] = 0.0
        rows = equation[geometry.ends].reshape(-1, 6)
        return Equilibrium(geometry, unit_length, free, rows, blocks.reshape(-1, 6, 3))

    @cached_property
    def size(self) -> int:
        return int(self.free.sum())

    @cached_property
    def carried(self) -> Bools:
        """Per member, which of its three end forces exist: all but the released moments."""
        released = self.geometry.released
        return np.column_stack([np.ones(len(released), dtype=bool), ~released])

    def entries(self) -> Entries:
        columns = np.arange(3 * len(self.rows)).reshape(-1, 1, 3)
        return Entries.of((self.rows[:, :, None], columns, self.blocks))

    def loads(self, forces: Floats) -> Floats:
        """B @ forces."""
        pulls = times(self.blocks, forces).ravel()
        return np.bincount(self.rows.ravel(), pulls, minlength=self.size + 1)[:-1].astype(
            float, copy=False
        )

    def deformations(self, displacements: Floats) -> Floats:
        """B.T @ displacements."""
        padded = np.zeros(self.size + 1)
        padded[:-1] = displacements
        return times(self.blocks.transpose(0, 2, 1), padded[self.rows])

    def from_nodes(self, nodal: Floats) -> Floats:
        """The free directions of global (x, y, rotation) triples."""
        return times(self.geometry.node_axes, nodal)[self.free]

    def to_nodes(self, displacements: Floats) -> Floats:
        """Global (dx, dy, rotation) of every node, in the frame's units."""
        local = np.zeros(self.free.shape)
        local[self.free] = displacements
        scale = (self.unit_length, self.unit_length, 1.0)
        return times(self.geometry.node_axes.transpose(0, 2, 1), local) * scale

    def with_chords(self) -> "Equilibrium":
        """With a fourth column for each member's chord rotation."""
        geometry = self.geometry
        across = geometry.normal * (self.unit_length / geometry.length)[:, None]
        turn = np.zeros((len(across), 2, 3, 1))
        turn[:, 0, :2, 0], turn[:, 1, :2, 0] = -across, across
        turned = (geometry.node_axes[geometry.ends] @ turn) * self.free[geometry.ends, :, None]
        blocks = np.concatenate([self.blocks, turned.reshape(-1, 6, 1)], axis=2)
        is_small = self.size * 4 * len(blocks) <= _MOST_DENSE
        kind = _SmallEquilibrium if is_small else Equilibrium
        return kind(geometry, self.unit_length, self.free, self.rows, blocks)


class _SmallEquilibrium(Equilibrium):
    """One product with the whole of a small B is quicker than gathering its parts."""

    @cached_property
    def _whole(self) -> Floats:
        whole = np.zeros((self.size + 1, *self.blocks.shape[::2]))
        whole[self.rows, np.arange(len(self.rows))[:, None]] = self.blocks
        return whole.reshape(self.size + 1, -1)[:-1]

    def loads(self, forces: Floats) -> Floats:
        return self._whole.dot(forces.ravel())

    def deformations(self, displacements: Floats) -> Floats:
        return displacements.dot(self._whole).reshape(len(self.rows), -1)
