"""Finite elements of high order, so that a member can buckle between its nodes.

An element has 18 coordinates. Four follow from the nodes: its stretch, its two end rotations from
the chord, and the chord's rotation. The rest are its own: the rotations in pins and joints,
and twelve shapes that vanish at both ends, whose curvatures are Legendre polynomials.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre

from limitframe.analyses.elastic.system import ElasticSystem
from limitframe.analyses.stability.mesh import Mesh
from limitframe.numerics import cubics
from limitframe.numerics.arrays import Bools, Floats, Ints, largest, summed
from limitframe.statics.equilibrium import Equilibrium
from limitframe.statics.field import ForceField, Pieces
from limitframe.statics.free_motion import FreeMotions
from limitframe.statics.growth import Growth

NODAL, SIZE = 4, 18
# How much stiffer than a typical member's bending a member without EA is taken to be.
_RIGID = 1e7
# An axial force below this share of the greatest force is rounding.
_ROUNDING = 1e-9
_POINTS, _WEIGHTS = legendre.leggauss(16)


def _slope_series() -> Floats:
    """Each coordinate's slope as a Legendre series along the member, one to a column."""
    series = np.zeros((SIZE - 3, SIZE))
    series[1:3, [1, 4]], series[1:3, [2, 5]] = [[0.5], [-0.5]], [[0.5], [0.5]]
    series[0, 3] = 1.0
    for order in range(2, SIZE - 4):
        series[[order - 1, order + 1], order + 4] = np.array([-0.5, 0.5]) / np.sqrt(2 * order + 1)
    return series


_SLOPES = _slope_series()
_OFFSETS = legendre.legint(_SLOPES, lbnd=-1, scl=0.5)
_CURVATURES = legendre.legder(_SLOPES, scl=2)
_BENDING = _CURVATURES.T @ (_CURVATURES / (2 * np.arange(len(_CURVATURES)) + 1)[:, None])


@dataclass(frozen=True, eq=False)
class Elements:
    """Matrices are dimensionless, with a typical member's bending stiffness as 1."""

    system: ElasticSystem
    spans: Pieces
    links: Equilibrium
    """The elements' equilibrium matrix, with a fourth column for each one's chord rotation."""
    free_motions: FreeMotions | None
    bends: Bools
    """Per member, whether it can buckle between its ends."""
    active: Bools
    """Per element, which of its coordinates exist."""
    elastic: Floats
    unit_energy: float
    ground: Floats
    """Per equation, the stiffness of its support's spring."""

    @staticmethod
    def of(system: ElasticSystem) -> "Elements":
        statics, rigidities = system.statics, system.stiffened(_RIGID)
        # A tie that takes no compression goes slack, which is no failure.
        slack = np.array([statics.frame.section(m).compression == 0 for m in statics.frame.members])
        bends = np.isfinite(rigidities.ei) & ~(slack & statics.geometry.released.all(axis=1))
        mesh = Mesh.of(statics.geometry, statics.pieces, bends)
        geometry, member, length = mesh.geometry, mesh.spans.member, mesh.spans.length
        equilibrium = Equilibrium.of(geometry, sprung=True)
        joints = np.zeros((len(length), 2))
        joints[mesh.spans.first, 0], joints[mesh.spans.last, 1] = system.springs.joints.T

        active = np.ones((len(length), SIZE), dtype=bool)
        active[:, 1:3], active[:, 4:6] = ~geometry.released, geometry.released | (joints > 0)
        active[:, NODAL:] &= bends[member, None]
        unit = statics.unit_moment / system.typical
        elastic = _BENDING * (np.where(bends, rigidities.ei, 0.0)[member] / length)[:, None, None]
        elastic[:, 0, 0] = rigidities.ea[member] * equilibrium.unit_length**2 / length
        if statics.growth:
            bending, axial = _haunched(statics.pieces, statics.growth, mesh.spans)
            elastic += (
                bending * (np.where(bends, rigidities.ei, 0.0)[member] / length)[:, None, None]
            )
            elastic[:, 0, 0] *= axial
        elastic[:, [4, 5], [4, 5]] += 1 / np.where(joints > 0, joints, np.inf)
        elastic *= (active[:, :, None] & active[:, None, :]) / unit
        springs = np.zeros(geometry.held.shape)
        arm = equilibrium.unit_length
        springs[: len(statics.geometry.xy)] = system.springs.supports * (arm**2, arm**2, 1.0)
        ground = springs[equilibrium.free] / unit
        loose = (
            FreeMotions(equilibrium, equilibrium.carried, ground > 0)
            if statics.free_motions
            else None
        )
        links = equilibrium.with_chords()
        return Elements(system, mesh.spans, links, loose, bends, active, elastic, unit, ground)

    def without(self, cut: Ints) -> "Elements":
        """With no axial stiffness in these elements."""
        elastic, resisting = self.elastic.copy(), self.links.carried.copy()
        elastic[cut, 0, 0], resisting[cut, 0] = 0.0, False
        loose = FreeMotions(
            Equilibrium.of(self.links.geometry, sprung=True), resisting, self.ground > 0
        )
        return replace(self, elastic=elastic, free_motions=loose if loose.sample().any() else None)

    def geometric(self, field: ForceField) -> Floats:
        """The matrices of ∫ N v'² ds, exact for any axial force along the element."""
        pieces, t = self.system.statics.pieces, (_POINTS + 1) / 2
        element, slopes = self._at_gauss_points
        force = self._axial(field) @ t ** np.arange(4.0)[:, None]
        weights = force * _WEIGHTS / 2 * pieces.length[:, None] / self.unit_energy
        parts = slopes.transpose(0, 2, 1) @ (slopes * weights[:, :, None])
        return parts if len(parts) == len(self.active) else summed(element, parts, len(self.active))

    def compression(self, field: ForceField) -> Floats:
        """The greatest in each member, or 0."""
        greatest = np.zeros(len(self.bends))
        np.maximum.at(greatest, field.pieces.member, cubics.peak(-self._axial(field))[1])
        return np.where(greatest > _ROUNDING * largest(field.axial), greatest, 0.0)

    def search_range(self, field: ForceField) -> tuple[float, float]:
        """A first guess at the critical factor of a field, and the greatest worth trying."""
        compression, length = self.compression(field), self.system.statics.geometry.length
        pushed = compression > 0
        if not pushed.any():
            return 0.0, 0.0
        if (bowing := pushed & self.bends).any():
            euler = np.pi**2 * self.system.rigidities.ei / length**2
            guess = float((euler[bowing] / compression[bowing]).min())
            return guess, 1e6 * guess
        # Bars alone are pushed. Far up, only the stand-in stiffness of rigid members would give.
        stand_in = np.isinf(self.system.rigidities.ea)
        squashing = self.system.stiffened(_RIGID).ea * np.where(stand_in, 1e-3, 1e3)
        ceiling = float((squashing[pushed] / compression[pushed]).min())
        return 1e-4 * ceiling, ceiling

    def motion(self, nodal: Floats, coordinates: Floats, member: Ints, at: Floats) -> Floats:
        """Global (dx, dy) at places along members."""
        geometry, element = self.links.geometry, self.spans.containing(member, at)
        share = (at - self.spans.start[element]) / geometry.length[element]
        shapes = legendre.legvander(2 * share - 1, len(_OFFSETS) - 1) @ _OFFSETS
        across = (shapes * coordinates[element]).sum(axis=1) * geometry.length[element]
        along = coordinates[element, 0] * self.links.unit_length * share
        start = self.links.to_nodes(nodal)[geometry.ends[element, 0], :2]
        return start + geometry.to_global(element, along, across)

    def bending(self, shares: Floats) -> Callable[[Floats], Floats]:
        """For places at these shares of each member, by (member, place).

        The function takes coordinates by (mode, element, coordinate). It gives the anticlockwise
        slope and its rate along the member, by (either, mode, member, place).
        """
        spans, at = self.spans, shares * self.system.statics.geometry.length[:, None]
        members, places = np.indices(at.shape)
        element = spans.containing(members.ravel(), at.ravel()).reshape(at.shape)
        length = spans.length[:, None]
        # Each element is read at all of its member's places, and those outside it are dropped.
        within = np.clip((at[spans.member] - spans.start[:, None]) / length, 0.0, 1.0)
        series = legendre.legvander(2 * within - 1, len(_SLOPES) - 1)
        turning = series[..., : len(_CURVATURES)] @ _CURVATURES / length[..., None]
        shapes = np.stack([series @ _SLOPES, turning])

        def read(coordinates: Floats) -> Floats:
            every = (shapes @ coordinates.transpose(1, 2, 0))[:, element, places]
            return np.ascontiguousarray(every.transpose(0, 3, 1, 2))

        return read

    def bending_energy(self, coordinates: Floats) -> float:
        """xᵀ K x, less the stretching of members and the springs of supports."""
        bent = coordinates[:, 1:]
        return float(np.einsum("ei,eij,ej->", bent, self.elastic[:, 1:, 1:], bent))

    @cached_property
    def _at_gauss_points(self) -> tuple[Ints, Floats]:
        """Each piece's element, and that one's slopes by (piece, Gauss point, coordinate)."""
        element, share = _gauss_points(self.system.statics.pieces, self.spans)
        slopes = legendre.legvander(2 * share - 1, len(_SLOPES) - 1) @ _SLOPES
        return element, slopes * self.active[element, None]

    def _axial(self, field: ForceField) -> Floats:
        """Without the rounding of a force that is zero."""
        size = max(largest(field.axial), largest(field.moment) / self.links.unit_length)
        return np.where(np.abs(field.axial) > _ROUNDING * size, field.axial, 0.0)


def _gauss_points(pieces: Pieces, spans: Pieces) -> tuple[Ints, Floats]:
    """Each piece's element, and the share of the way along that of the piece's Gauss points."""
    element, t = spans.containing(pieces.member, pieces.start), (_POINTS + 1) / 2
    along = (pieces.start - spans.start[element])[:, None] + t * pieces.length[:, None]
    return element, along / spans.length[element, None]


def _haunched(pieces: Pieces, growth: Growth, spans: Pieces) -> tuple[Floats, Floats]:
    """Per element: what haunches add to `_BENDING`, and what they multiply its EA by."""
    element, share = _gauss_points(pieces, spans)
    part, count = pieces.length / spans.length[element], len(spans.member)
    curvatures = legendre.legvander(2 * share - 1, len(_CURVATURES) - 1) @ _CURVATURES
    weights = ((growth.inertia - 1) * part)[:, None] * _WEIGHTS / 2
    added = curvatures.transpose(0, 2, 1) @ (curvatures * weights[:, :, None])
    return summed(element, added, count), 1 / summed(element, part / growth.area, count)
