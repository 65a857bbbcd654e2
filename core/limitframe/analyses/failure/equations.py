"""Equilibrium and compatibility on the deflected frame, for moderate rotations (von Kármán).

With v' the slope of a member (its chord's rotation, its bowing, its kinks and its imperfection),

    M(s) = the first-order moment + ∫ N v' ds, less its straight part     (P-δ)
    the nodes also take ∫ N v' ds across the chord                        (P-Δ)
    the chord stretches by ∫ N / EA ds − ∫ v'² ds / 2 + its plastic extension.

A squeezed member is shorter, so it bends less by its strain. That is left out of the rates, and so
of the test of stability, which keeps the classical critical load.

A member's *internal* unknowns are N, its two end moments and the amounts of its modes of curvature.
N is one of them, and not worked out from the stretch, so that all but rigid members do no harm.
"""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from limitframe.analyses.elastic.flexibility import misfit_of
from limitframe.analyses.failure.structure import GAUSS, GAUSS_WEIGHTS, MODES, Structure
from limitframe.analyses.incremental.rates import TINY
from limitframe.numerics.arrays import Floats, Ints, largest, times
from limitframe.statics.assembly import LoadSet

INITIAL = 2
"""The place of the imperfection in a stack of actions, after those of the two stages."""
SLACK, KINKS = 3, 4
"""Columns of `Configuration.plastic`."""
# No structural material is elastic much beyond this.
_YIELD_STRAIN = 3e-3
# From the coefficients of a cubic to its mean and its rise.
_LINE = np.array([[1, 1 / 2, 1 / 3, 1 / 4], [0, 1, 1, 0.9]])
# What the square term of N v' adds to the moment's powers, beyond its mean.
_BEND = np.array([2.0, -6.0, 4.0])[:, None, None]
_GAUSS_POWERS = GAUSS ** np.arange(4)[:, None]


@dataclass(frozen=True, eq=False)
class Actions:
    """Loads and imposed shapes, dimensionless. A stack of them has one more axis in front."""

    nodal: Floats
    """Per equation of the nodes."""
    axial: Floats
    moment: Floats
    """The free field's N and M as cubics, by (power, member, interval)."""
    modal: Floats
    """(member, mode): the free moment's work on each mode of curvature."""
    misfit: Floats
    """(member, 3): the stretch and end rotations that it takes without force."""
    slope: Floats
    """(member, 2, interval): the slope that it takes without force."""
    ground: Floats
    """Per node, its settlement in the frame's units. The nodes' moves are on top of this."""

    @staticmethod
    def of(structure: Structure, loads: LoadSet) -> "Actions":
        statics, grid, count = structure.statics, structure.grid, len(structure.length)
        geometry = statics.geometry
        axial = grid.recut(loads.free.axial) / structure.unit_force
        moment = grid.recut(loads.free.moment) / structure.unit_moment
        at_gauss = (moment.transpose(1, 2, 0) @ _GAUSS_POWERS).reshape(count, -1, 1)
        misfit, slope = np.zeros((count, 3)), np.zeros_like(grid.weights)
        if imposed := statics.imposed(loads.weights):
            misfit += misfit_of(statics, structure.rigidities, imposed)
            curvature = imposed.curvature * structure.unit_length
            slope += grid.slopes(curvature[:, None, None, None] + 0 * grid.gauss[:, None])[:, 0]
            apart = np.diff(imposed.ground[geometry.ends, :2], axis=1)[:, 0]
            slope[:, 0] += ((apart * geometry.normal).sum(axis=1) / geometry.length)[:, None]
        mean = axial.transpose(1, 2, 0) @ (_GAUSS_POWERS @ GAUSS_WEIGHTS)
        misfit[:, 0] += (mean * grid.length * structure.compliance).sum(axis=1)
        return Actions(
            statics.nodal(loads, statics.sprung) * (statics.unit_moment / structure.unit_moment),
            axial,
            moment,
            (structure.turns @ at_gauss)[..., 0],
            misfit * structure.carried,
            slope,
            imposed.ground if imposed else np.zeros(geometry.held.shape),
        )

    @staticmethod
    def of_shape(structure: Structure, slope: Floats) -> "Actions":
        """An initial shape, which is free of stress."""
        grid, misfit = structure.grid, np.zeros((len(slope), 3))
        misfit[:, 0] = structure.shortens * (grid.weights * slope**2).sum(axis=(1, 2)) / 2
        field, modal = np.broadcast_to(0.0, (4, *grid.start.shape)), np.zeros((len(slope), MODES))
        still = np.zeros(structure.statics.geometry.held.shape)
        return Actions(np.zeros(structure.links.size), field, field, modal, misfit, slope, still)

    @staticmethod
    def stack(*parts: "Actions") -> "Actions":
        return Actions(*map(np.array, zip(*(part._parts for part in parts), strict=True)))

    def at(self, factors: Floats) -> "Actions":
        """The weighted sum of a stack."""
        return Actions(*(weighted(factors, part) for part in self._parts))

    @cached_property
    def on_members(self) -> Floats:
        """(member, 10): what it asks of each member's internal equations."""
        return np.concatenate([self.misfit, self.modal], axis=-1)

    @cached_property
    def field(self) -> Floats:
        """N and M together, by (which, power, member, interval)."""
        return np.stack([self.axial, self.moment], axis=-4)

    @cached_property
    def tension(self) -> Floats:
        """(member, 2, interval): the free field's N, as its mean and its rise."""
        return _LINE @ self.axial.swapaxes(-3, -2)

    @cached_property
    def is_along_members(self) -> bool:
        """Whether N varies along any member."""
        return bool(self.axial.any())

    @property
    def _parts(self) -> list[Floats]:
        return [getattr(self, f.name) for f in fields(Actions)]


def weighted(factors: Floats, stacked: Floats) -> Floats:
    """The sum over the first axis."""
    return factors.dot(stacked.reshape(len(factors), -1)).reshape(stacked.shape[1:])


@dataclass(eq=False, slots=True)
class Configuration:
    """A state of the frame, or a change of state."""

    moves: Floats
    """Along the free directions of the nodes."""
    internal: Floats
    """(member, 10): N, the two end moments, and the amounts of the modes."""
    plastic: Floats
    """(member, 4 + 2 intervals): plastic stretch, end rotations, slack and kinks' slopes."""
    factors: Floats
    """On the constant loads, the factored loads and the imperfection."""

    @staticmethod
    def unloaded(structure: Structure, factors: Floats) -> "Configuration":
        count = len(structure.length)
        plastic = np.zeros((count, KINKS + 2 * structure.grid.count))
        return Configuration(
            np.zeros(structure.links.size), np.zeros((count, 3 + MODES)), plastic, factors
        )

    @property
    def motion(self) -> float:
        """The greatest movement or plastic deformation, never quite 0."""
        return max(largest(self.moves), largest(self.plastic), TINY)

    def plus(self, other: "Configuration", amount: float = 1.0) -> "Configuration":
        return Configuration(
            self.moves + amount * other.moves,
            self.internal + amount * other.internal,
            self.plastic + amount * other.plastic,
            self.factors + amount * other.factors,
        )

    def towards(self, other: "Configuration", share: float) -> "Configuration":
        return self.plus(other.plus(self, -1.0), share)


class Balance:
    """The forces in a state and what they leave unbalanced; or their rates, `about` another."""

    def __init__(
        self,
        structure: Structure,
        stack: Actions,
        state: Configuration,
        about: "Balance | None" = None,
        added_axial: Floats | float = 0.0,
    ) -> None:
        self.structure, self.stack, self.state, self._about = structure, stack, state, about
        self.strains = structure.links.deformations(state.moves)
        """(member, 4): stretch, end rotations and chord rotation."""
        amounts = np.concatenate([self.strains[:, 3:], state.internal[:, 3:]], axis=1)
        slope = (amounts[:, None, :] @ structure.shapes)[:, 0] + state.plastic[:, KINKS:]
        self.slope = weighted(state.factors, stack.slope)
        """(member, 2, interval): v', with the imperfection."""
        self.slope += slope.reshape(self.slope.shape)
        self._axial = ((state.internal[:, 0] + added_axial) * structure.deflected)[:, None, None]
        if stack.is_along_members:
            self.leaning = Leaning.of(self.tension, structure.grid.weights)
        else:
            self.leaning = Leaning(self._axial * structure.grid.weights)
        self._work = self.leaning.work(about.slope if about else self.slope)
        """(member, 2, interval): the work of N v' on each part of a slope."""
        if about:
            self._work += about.leaning.work(self.slope)

    @cached_property
    def tension(self) -> Floats:
        """(member, 2, interval): N, as its mean and its rise."""
        tension = weighted(self.state.factors * self.structure.deflected, self.stack.tension)
        tension[:, :1] += self._axial
        return tension

    @cached_property
    def actions(self) -> Actions:
        return self.stack.at(self.state.factors)

    @cached_property
    def deflection(self) -> float:
        """The greatest slope or strain."""
        return max(largest(self.slope[:, 0]), largest(self.strains[:, 0] / self.structure.length))

    @cached_property
    def lever(self) -> Floats:
        """(member, 2 x intervals): how a change of slope shortens each member."""
        return (self.structure.shortening * self.slope).reshape(len(self.slope), -1)

    def residuals(self) -> tuple[Floats, Floats]:
        """Of the nodes' equations, and of each member's internal ones."""
        structure, state, about = self.structure, self.state, self._about
        count, factors = len(structure.length), state.factors
        geometric = times(structure.shapes, self._work.reshape(count, -1))
        gaps = (self.strains[:, :3] - state.plastic[:, :3]) * structure.carried
        shortening = np.vecdot((about or self).lever, self.slope.reshape(count, -1))
        gaps[:, 0] += shortening if about else shortening / 2
        bending = geometric[:, 1:]
        if not about:
            strain = self.leaning.level[:, 0, structure.grid.count // 2] * structure.straining
            strain = np.minimum(np.maximum(strain, -_YIELD_STRAIN), _YIELD_STRAIN)
            bending = bending - times(structure.bending, state.internal[:, 3:]) * strain[:, None]
        internal = times(structure.linear, state.internal) + np.concatenate([gaps, bending], axis=1)
        internal -= weighted(factors, self.stack.on_members)
        ends = np.concatenate([state.internal[:, :3], geometric[:, :1]], axis=1)
        nodal = structure.links.loads(ends) + structure.springs * state.moves
        return nodal - factors.dot(self.stack.nodal), internal

    @cached_property
    def field(self) -> Floats:
        """N and M as cubics, by (which, power, member, interval)."""
        grid, internal, about = self.structure.grid, self.state.internal, self._about
        field = weighted(self.state.factors, self.stack.field)
        field[0, 0] += internal[:, :1]
        gained, curved = self._work.swapaxes(0, 1).copy()
        total = gained.cumsum(axis=1)
        shear = internal[:, 2:3] - internal[:, 1:2] - total[:, -1:]
        moment, curved = field[1], 6 * curved
        moment[0] += internal[:, 1:2] + shear * grid.start + total - gained
        moment[1] += shear * grid.share + gained - curved
        moment[2] += curved
        if self.stack.is_along_members:
            bend = self.leaning.bend(about.slope if about else self.slope)
            moment[1:] += _BEND * (bend + about.leaning.bend(self.slope) if about else bend)
        return field


@dataclass(eq=False, slots=True)
class Leaning:
    """The transverse force N v' that an axial force makes on any slope v', and its work.

    On an interval of length h, with N, v' and w linear, ∫ N v' w ds is h times the product of their
    means, plus h / 12 times each product of one mean and the two other rises.
    """

    level: Floats
    """(member, 2, interval): the mean of N, times h and times h / 12."""
    rise: Floats | None = None
    """(member, 1, interval): the rise of N, times h / 12. None if there is none."""

    @staticmethod
    def of(tension: Floats, weights: Floats) -> "Leaning":
        return Leaning(tension[:, :1] * weights, tension[:, 1:] * weights[:, 1:])

    def __getitem__(self, members: Ints | tuple[slice, None]) -> "Leaning":
        return Leaning(self.level[members], None if self.rise is None else self.rise[members])

    def work(self, slope: Floats) -> Floats:
        """On each part of another slope."""
        work = self.level * slope
        return work if self.rise is None else work + self.rise * slope[..., ::-1, :]

    def bend(self, slope: Floats) -> Floats | float:
        """(member, interval): the part of N v' that goes with the square of the distance."""
        return 0.0 if self.rise is None else self.rise[:, 0] * slope[:, 1]
