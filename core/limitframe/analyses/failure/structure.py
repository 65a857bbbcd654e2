"""What stays fixed along a second-order path: the grid, stiffness, springs and links.

Lengths are in units of the typical member, and moments in units of its EI / L.

Every member is cut into the same number of intervals, on which its bowing is written down. A
*slope* is the angle from the member's undeflected line. It is linear on each interval, and is
stored as its mean and its rise there: an array of (member, 2, interval).
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from limitframe.analyses.elastic.rigidity import Rigidities
from limitframe.errors import InputError
from limitframe.model import graph
from limitframe.model.geometry import Geometry
from limitframe.numerics.arrays import Bools, Floats, Ints, counted, matches
from limitframe.statics.assembly import Statics
from limitframe.statics.end_limits import MEMBER
from limitframe.statics.field import Pieces
from limitframe.statics.springs import Springs
from limitframe.statics.stiffness import Stiffness

MODES = 7
"""A member's elastic curvature is a sum of this many Legendre polynomials, divided by its EI."""
RIGID = 1e6
"""How much stiffer than a typical member's bending a member without EA is taken to be."""
_INTERVALS = 12
_nodes, _weights = np.polynomial.legendre.leggauss(3)
GAUSS, GAUSS_WEIGHTS = (_nodes + 1) / 2, _weights / 2
# A truss has no EI / L to measure moments by, so this share of its EA L stands in.
_TRUSS_MOMENT = 1e-3
# A frame that is free to move is held by springs of this share of its stiffness.
_FAINT_SPRING = 1e-12
# The sine of a bend that is only the rounding of typed coordinates.
_STRAIGHT = 2e-3
# A member takes part in unit states of self-stress if its forces' squares add up to this.
_TAKES_PART = 1e-8


@dataclass(frozen=True, eq=False)
class IntervalGrid:
    """Arrays are by (member, interval). No interval crosses a place where the loads change."""

    pieces: Pieces
    """The intervals, in the frame's units."""
    parent: Ints
    """The piece of the shared assembly that each lies in."""
    within: Floats
    """Its start and its length as shares of that piece, on the first axis."""
    start: Floats
    """As a share of the member."""
    share: Floats
    length: Floats
    """In units of the typical member."""

    @staticmethod
    def of(geometry: Geometry, coarse: Pieces) -> "IntervalGrid":
        members, pieces_in = len(geometry.length), np.bincount(coarse.member)
        count = max(_INTERVALS, int(pieces_in.max()) + _INTERVALS // 2)
        cuts = np.where(pieces_in[coarse.member] == 1, count, 1)
        for member in np.flatnonzero(pieces_in > 1):
            part = slice(coarse.first[member], coarse.last[member] + 1)
            for _ in range(count - pieces_in[member]):
                cuts[part.start + (coarse.length[part] / cuts[part]).argmax()] += 1
        parent, step = counted(cuts)
        near, far = step / cuts[parent], (step + 1) / cuts[parent]
        pieces = Pieces(coarse.member[parent], coarse.at(parent, near), coarse.at(parent, far))
        length = pieces.length.reshape(members, count)
        return IntervalGrid(
            pieces,
            parent.reshape(members, count),
            np.stack([near, far - near]).reshape(2, members, count),
            pieces.start.reshape(members, count) / geometry.length[:, None],
            length / geometry.length[:, None],
            length / geometry.typical_length,
        )

    @property
    def count(self) -> int:
        return self.start.shape[1]

    @cached_property
    def gauss(self) -> Floats:
        """The Gauss points of each interval, as shares of the member."""
        return self.start[..., None] + self.share[..., None] * GAUSS

    @cached_property
    def weights(self) -> Floats:
        """What turns the product of two slopes into its integral."""
        return np.stack([self.length, self.length / 12], axis=1)

    def recut(self, cubics: Floats) -> Floats:
        """Cubics on the assembly's pieces as cubics on the intervals: (power, member, interval)."""
        (c0, c1, c2, c3), (t, h) = np.moveaxis(cubics[self.parent], -1, 0), self.within
        value, slope = ((c3 * t + c2) * t + c1) * t + c0, (3 * c3 * t + 2 * c2) * t + c1
        return np.stack([value, slope * h, (3 * c3 * t + c2) * h**2, c3 * h**3])

    def slopes(self, curvature: Floats) -> Floats:
        """The slopes from the chord of curvatures given by (member, any, interval, Gauss point)."""
        turns = curvature * (self.length[..., None] * GAUSS_WEIGHTS)[:, None]
        whole = turns.sum(axis=-1)
        first = (turns * (1 - self.gauss[:, None])).sum(axis=(-1, -2))
        mean = whole.cumsum(axis=-1) - turns @ GAUSS - first[..., None]
        return np.stack([mean, turns @ (6 * GAUSS * (1 - GAUSS))], axis=-2)

    def kinks(self, interval: Ints, t: Floats, share: Floats) -> Floats:
        """The slopes from the chord of unit kinks, each spread over the interval that holds it."""
        slopes = np.zeros((len(t), 2, self.count))
        slopes[:, 0] = (np.arange(self.count) > interval[:, None]) - (1 - share[:, None])
        each = np.arange(len(t))
        slopes[each, 0, interval] += 1 - t
        slopes[each, 1, interval] = 6 * t * (1 - t)
        return slopes


class Structure:
    """`stiffness_factor` is on every EI, EA and spring, and `bending_factors` on each EI."""

    def __init__(
        self,
        statics: Statics,
        stiffness_factor: float,
        deflected: bool,
        bending_factors: Floats | float = 1.0,
    ) -> None:
        self.statics, geometry = statics, statics.geometry
        self.deflected = deflected
        """If not, the analysis is of the first order."""
        self.rigidities = given = Rigidities.of(statics.frame)
        if given.assumption:
            raise InputError(
                "A second-order analysis needs the members' true stiffness. Give ei to every "
                "member that bends (ea to the bars of a truss), or pick rolled profiles."
            )
        self.grid = grid = IntervalGrid.of(geometry, statics.pieces)
        self.unit_length = unit = statics.equilibrium.unit_length
        self.length = geometry.length / unit
        self.bends, rigid = np.isfinite(given.ei), np.isinf(given.ea)
        ei, ea = given.ei * stiffness_factor * bending_factors, given.ea * stiffness_factor
        jointed = ~geometry.released.all(axis=1)
        typical = ei[jointed] / unit if jointed.any() else _TRUSS_MOMENT * ea[~rigid] * unit
        self.unit_moment = float(np.median(typical if len(typical) else ei / unit))
        self.unit_force = self.unit_moment / unit
        self.ei, ea = ei / (self.unit_moment * unit), ea / self.unit_force
        ea = np.where(rigid, max(RIGID, ea[~rigid].max(initial=0.0)), ea)
        growth, plain = statics.growth, np.ones(len(statics.pieces.member))
        inertia, area = np.array([growth.inertia, growth.area] if growth else [plain, plain])[
            :, grid.parent
        ]
        self.compliance = 1 / (ea[:, None] * area)
        """(member, interval): the strain under a unit axial force."""
        self.shortens = ~_restrained(statics, rigid) & deflected
        """Per member, whether its ends draw together as it bows."""
        self.shortening = grid.weights * self.shortens[:, None, None]
        """What turns the square of a slope into twice the shortening."""
        self.straining = (self.compliance / grid.length)[:, grid.count // 2]
        """Per member, from ∫ N ds on its middle interval to the strain there."""
        self.carried = statics.equilibrium.carried
        """(member, 3): which of N and the two end moments it carries."""
        self.joining = np.zeros((len(ea), 3 + MODES, 4))
        """(member, 10, 4): the same, as the link from its deformations to its equations."""
        self.joining[:, :3, :3] = self.carried[:, :, None] * np.eye(3)
        self.links = statics.sprung.with_chords()
        """B: between the nodes and each member's stretch, end rotations and chord rotation."""
        springs = Springs.of(geometry, statics.frame, given.ei)
        self.supports = springs.supports * stiffness_factor
        """Per node, the stiffness of its springs, in the frame's units."""
        self.springs = (self.supports * (unit**2, unit**2, 1))[self.links.free] / self.unit_moment
        """The same, per equation."""
        self._layout = Stiffness(self.links)

        # By (member, mode, interval, Gauss point): each mode's moment, then its curvature.
        moments = np.moveaxis(np.polynomial.legendre.legvander(2 * grid.gauss - 1, MODES - 1), 3, 1)
        curvature = moments / (self.ei[:, None] * inertia)[:, None, :, None]
        count = len(self.length)
        turns = curvature * (grid.length[..., None] * GAUSS_WEIGHTS)[:, None]
        self.turns = turns.reshape(count, MODES, -1)
        """(member, mode, Gauss point): the rotation that each point stands for."""
        shapes = np.zeros((count, 1 + MODES, 2, grid.count))
        shapes[:, 0, 0], shapes[:, 1:] = 1.0, grid.slopes(curvature)
        self.shapes = shapes.reshape(count, 1 + MODES, -1)
        """(member, 8, 2 x intervals): the slopes of a unit chord rotation, and of each mode."""
        along = grid.gauss.reshape(count, -1)
        ends = self.turns @ np.stack([1 - along, along], axis=2) * self.carried[:, None, 1:]
        bending = self.turns @ moments.reshape(count, MODES, -1).transpose(0, 2, 1)
        self.linear = np.zeros((count, 3 + MODES, 3 + MODES))
        """(member, 10, 10): the first-order part of its equations in its internal unknowns."""
        self.linear[:, 0, 0] = -(grid.length * self.compliance).sum(axis=1)
        joints = springs.joints * self.unit_moment / stiffness_factor
        self.linear[:, [1, 2], [1, 2]] = -np.where(self.carried[:, 1:], joints, 1.0)
        self.linear[:, 3:, 1:3], self.linear[:, 1:3, 3:] = -ends, -ends.transpose(0, 2, 1)
        self.linear[:, 3:, 3:] = np.where(self.bends[:, None, None], bending, np.eye(MODES))
        self.bending = self.linear[:, 3:, 3:]

    def factorise_definite(self, member_matrices: Floats) -> Callable[[Floats], Floats]:
        """With the springs. Raises LinAlgError unless the whole is positive definite."""
        faint = _FAINT_SPRING if self.statics.free_motions else 0.0
        return self._layout.factorise(member_matrices, self.springs, (faint,))

    @cached_property
    def solve_uniform(self) -> Callable[[Floats], Floats]:
        """From loads to moves, to the first order and with every stiffness 1."""
        unit = np.zeros((len(self.length), 4, 4))
        unit[:, :3, :3] = np.eye(3)
        return self._layout.factorise(unit, np.sign(self.springs))

    @cached_property
    def regridded(self) -> Statics:
        """The statics, with the grid's intervals for pieces."""
        return self.statics.recut(self.grid.pieces)

    @cached_property
    def strung_limits(self) -> tuple[Ints, Ints]:
        """Rows of like limits along a member: each row's member, and its limit on each interval.

        Limits are alike if their normals point into the same quadrant, and they have the same rank
        among those on their interval. -1 stands where an interval has none.
        """
        limits, count = self.regridded.limits, self.grid.count
        signs = 3 * np.sign(limits.bending) + np.sign(limits.axial) + 4
        sort = (signs + 9 * (limits.within != MEMBER)).astype(int)
        order = np.argsort(group := 18 * limits.piece + sort, kind="stable")
        rank = np.empty_like(order)
        rank[order] = np.arange(len(order)) - np.searchsorted(group[order], group[order])
        alike = (18 * limits.member + sort) * (rank.max(initial=0) + 1) + rank
        _, first, row = np.unique(alike, return_index=True, return_inverse=True)
        strung = np.full((len(first), count), -1)
        strung[row, limits.piece % count] = np.arange(len(row))
        return limits.member[np.sort(first)], strung[np.argsort(first)]


def _restrained(statics: Statics, rigid: Bools) -> Bools:
    """The members whose ends are not drawn together as they bow and turn.

    A beam between two immovable supports would hang in them as a cable. Real supports give too much
    for that, so it is not counted on. Members without EA that brace each other could not bow.
    """
    return _between_supports(statics) | _bracing_each_other(statics, rigid)


def _between_supports(statics: Statics) -> Bools:
    """Straight lines of members that are held lengthwise at two nodes or more."""
    geometry, nodes = statics.geometry, statics.geometry.ends.ravel()
    order = np.argsort(nodes, kind="stable")
    one, other = (order[end] // 2 for end in matches(nodes[order], nodes[order]))
    in_line = np.abs((geometry.tangent[one] * geometry.normal[other]).sum(axis=1)) < _STRAIGHT
    line = graph.part_labels(len(geometry.length), np.column_stack([one, other])[in_line])
    held = np.abs(statics.equilibrium.blocks[:, :, 0]).reshape(-1, 3).max(axis=1) < _STRAIGHT
    anchors = np.unique(np.repeat(line, 2)[held] * len(geometry.xy) + nodes[held])
    return np.bincount(anchors // len(geometry.xy), minlength=line.max() + 1)[line] > 1


def _bracing_each_other(statics: Statics, rigid: Bools) -> Bools:
    """Rigid members whose axial forces can balance with no load."""
    equilibrium, found, count = statics.sprung, np.zeros_like(rigid), int(rigid.sum())
    if count:
        columns = np.zeros((equilibrium.size + 1, count))
        columns[equilibrium.rows[rigid], np.arange(count)[:, None]] = equilibrium.blocks[
            rigid, :, 0
        ]
        sizes, states = np.linalg.eigh(columns.T @ columns)
        found[rigid] = (states[:, sizes < _STRAIGHT**2] ** 2).sum(axis=1) > _TAKES_PART
    return found
