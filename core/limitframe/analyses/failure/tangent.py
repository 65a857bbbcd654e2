"""The equations of `equations.py`, linearised about one state.

With u the nodes' moves, e = B.T u a member's stretch, end rotations and chord rotation, and x its
internal unknowns, changes du and dx change the residuals by

    member:  H dx + C de
    nodes:   sum of B (C.T dx + g de) + k du,     g = ∫ N ds on the chord's rotation alone

H is the member's first-order matrix, plus ∫ N φ' φ' ds among its modes φ, and ∫ v' φ' ds between N
and each mode. C joins N and the end moments to e, and has those same two integrals with the chord.
Each member's dx is condensed out, and what is left,

    K = sum of B (g − C.T H⁻¹ C) B.T + k,

is factorised without any hinge. Unit flow at a hinge is one more load on these equations, so the
hinges are a small dense problem on top, and one can come or go at little cost.

In the shapes below, m counts members, h hinges and n the nodes' equations. x has 10 entries and e
has 4. s is the 2 x intervals entries of a slope.
"""

from collections.abc import Callable

import numpy as np

from limitframe.analyses.failure.equations import KINKS, SLACK, Actions, Balance, Configuration
from limitframe.analyses.failure.structure import MODES, Structure
from limitframe.analyses.failure.yielding import IN_SPAN, HingeSet, YieldPlanes
from limitframe.analyses.incremental.rates import TINY, RateProblem
from limitframe.numerics import dense
from limitframe.numerics.arrays import Floats, Ints, largest, summed, times
from limitframe.statics.equilibrium import Equilibrium

# Members without EA make the equations a million times less precise than the arithmetic is. An
# influence under `_NEGLIGIBLE` of its clamped member's is none, and sums are good to `PRECISION`.
_NEGLIGIBLE, PRECISION = 1e-12, 1e-11
# A shape is scaled by this, so that its shortening, which goes with its square, is nothing.
_INFINITESIMAL = 1e-9
_UNIT_FACTORS = np.eye(3)


class TangentStiffness:
    """Of the deflected frame while no hinge flows. It is `stable` if positive definite."""

    def __init__(self, balance: Balance) -> None:
        self.balance, structure = balance, balance.structure
        count, shapes = len(structure.length), structure.shapes
        work = balance.leaning[:, None].work(shapes.reshape(count, 1 + MODES, 2, -1))
        geometric = work.reshape(shapes.shape) @ shapes.transpose(0, 2, 1)  # ∫ N φ' φ' ds
        shortening = times(shapes, balance.lever)  # (m, 8): ∫ v' φ' ds
        internal = structure.linear.copy()  # (m, 10, 10): H
        internal[:, 3:, 3:] += geometric[:, 1:, 1:]
        internal[:, 0, 3:] = internal[:, 3:, 0] = shortening[:, 1:]
        coupling = structure.joining.copy()  # (m, 10, 4): C
        coupling[:, 0, 3], coupling[:, 3:, 3] = shortening[:, 0], geometric[:, 1:, 0]
        self.inverse = dense.inverse(internal)
        """(m, 10, 10): H⁻¹."""
        self.following = -self.inverse @ coupling
        """(m, 10, 4): how x follows e."""
        self._condensed = coupling.transpose(0, 2, 1) @ self.following
        """(m, 4, 4): g − C.T H⁻¹ C."""
        self._condensed[:, 3, 3] += geometric[:, 0, 0]
        self._solve: Callable[[Floats], Floats] | None = None
        self.stable = _stable_between_ends(internal)
        try:
            self._solve = structure.factorise_definite(self._condensed)
        except np.linalg.LinAlgError:
            self.stable = False

    def solve_nodes(self, loads: Floats) -> Floats:
        """K⁻¹ times the loads. Past the peak K is indefinite, and is inverted whole."""
        if self._solve is None:
            links = self.balance.structure.links
            matrix = np.diag(np.append(self.balance.structure.springs, 0.0))
            parts = links.blocks @ self._condensed @ links.blocks.transpose(0, 2, 1)
            np.add.at(matrix, (links.rows[:, :, None], links.rows[:, None, :]), parts)
            self._solve = dense.inverse(matrix[:-1, :-1]).__matmul__
        return self._solve(loads)

    def cancelling(self, nodal: Floats, internal: Floats) -> tuple[Floats, Floats]:
        """The du and dx that remove these residuals."""
        links = self.balance.structure.links
        ends = (internal[:, None, :] @ self.following)[:, 0]
        moves = -self.solve_nodes(nodal + links.loads(ends))
        followed = times(self.following, links.deformations(moves))
        return moves, followed - times(self.inverse, internal)


def _stable_between_ends(internal: Floats) -> bool:
    """Whether no member buckles between its ends when those are clamped where they are joined."""
    try:
        dense.cholesky(internal[:, 3:, 3:])
        return True
    except np.linalg.LinAlgError:
        # Past its pinned Euler load. A stable member has one negative root for each end force.
        scale = np.abs(internal).max(axis=1) ** -0.5
        roots = np.linalg.eigvalsh(internal * scale[:, :, None] * scale[:, None, :])
        return bool((roots[:, 3] > 0).all())


def nodal_influence(
    links: Equilibrium,
    solve: Callable[[Floats], Floats],
    member: Ints,
    ends: Floats,
    known: Floats | None = None,
) -> tuple[Floats, Floats]:
    """Each hinge loads the nodes with F = B `ends`, of shape (h, 4). Returns K⁻¹ F and F.T K⁻¹ F.

    The first columns of K⁻¹ F may be `known`.
    """
    count, done = len(member), 0 if known is None else known.shape[1]
    rows, forces = links.rows.take(member, 0), times(links.blocks.take(member, 0), ends)
    moves = np.zeros((links.size + 1, count))  # The last row stands for the supports.
    if known is not None:
        moves[:-1, :done] = known
    if done < count:
        moves[rows[done:], np.arange(done, count)[:, None]] = forces[done:]
        moves[:-1, done:], moves[-1] = solve(moves[:-1, done:]), 0.0
    return moves[:-1], (forces[:, None] @ moves.take(rows, 0))[:, 0]


class HingeInfluence:
    """The response to unit flow at each of some hinges, and the rate problem among them.

    Unit flow adds r to its member's residuals, and c to the force on its chord. By reciprocity,
    changes dx and de then lower the hinge's demand by r dx + c times the chord's rotation.
    """

    def __init__(
        self,
        tangent: TangentStiffness,
        planes: YieldPlanes,
        hinges: HingeSet,
        known: Floats | None = None,
    ) -> None:
        """`known` has the `moves` of the first hinges, from the same tangent."""
        self.tangent, self.hinges = tangent, hinges
        balance, count = tangent.balance, len(hinges)
        structure, links, grid = balance.structure, balance.structure.links, planes.grid
        self.member = member = planes.member[hinges.plane]
        self.normals = axial, bending = planes.normals(hinges)
        share = planes.share(hinges)
        self.has_kinks = bool(np.count_nonzero(bending * (np.abs(share - 0.5) < IN_SPAN)))
        """Whether any bends its member between the ends. If not, their demands are linear."""
        self.flow = np.zeros((count, KINKS + 2 * grid.count))
        """(h, 4 + s): what unit flow adds to its member's row of `Configuration.plastic`."""
        deformations = np.array([axial, bending * (1 - share), bending * share]).T
        self.flow[:, :3] = deformations * structure.carried.take(member, 0)
        self.flow[:, SLACK] = np.abs(axial) * planes.slackens[hinges.plane]
        self._residual = np.zeros((count, 3 + MODES))
        """(h, 10): r."""
        self._residual[:, :3] = -self.flow[:, :3]
        self._chord: Floats = np.zeros(count)
        """(h,): c."""
        leaning: Floats | float = 0.0
        if self.has_kinks:
            kinks = grid.kinks(hinges.interval, planes.along(hinges), share)
            kinks *= bending[:, None, None]
            self.flow[:, KINKS:] = slopes = kinks.reshape(count, -1)
            work = balance.leaning[member].work(kinks).reshape(count, -1)
            geometric = times(structure.shapes.take(member, 0), work)  # ∫ N φ' ds on each kink
            self._chord, self._residual[:, 3:] = geometric[:, 0], geometric[:, 1:]
            self._residual[:, 0] += np.vecdot(balance.lever.take(member, 0), slopes)
            leaning = work @ slopes.T

        self._clamped = times(tangent.inverse.take(member, 0), self._residual)
        """(h, 10): −dx while the nodes are held."""
        ends = (self._residual[:, None, :] @ tangent.following.take(member, 0))[:, 0]
        ends[:, 3] += self._chord
        self.moves, through_nodes = nodal_influence(
            links, tangent.solve_nodes, member, -ends, known
        )
        """(n, h): du."""
        clamped = (leaning - self._residual.dot(self._clamped.T)) * (member[:, None] == member)
        negligible = _NEGLIGIBLE * np.abs(clamped.diagonal()) + TINY
        self.problem = RateProblem(clamped - through_nodes, negligible, PRECISION)

    def demand(self, moves: Floats, internal: Floats) -> Floats:
        """The change at each hinge that comes with du and dx, with loads and flows held."""
        fall: Floats = np.vecdot(self._residual, internal.take(self.member, 0))
        if self.has_kinks:
            strains = self.tangent.balance.structure.links.deformations(moves)
            fall += self._chord * strains[self.member, 3]
        return -fall

    def change(
        self, moves: Floats, internal: Floats, flows: Floats, factors: Floats
    ) -> Configuration:
        """An elastic change, with the frame's response to these flows added."""
        tangent, count, added = self.tangent, len(internal), self.moves.dot(flows)
        strains = tangent.balance.structure.links.deformations(added)
        internal = internal + times(tangent.following, strains)
        internal -= summed(self.member, self._clamped * flows[:, None], count)
        plastic = summed(self.member, self.flow * flows[:, None], count)
        return Configuration(moves + added, internal, plastic, factors)


class LoadResponse:
    """The elastic du and dx for a unit rise of one stage's load factor."""

    def __init__(
        self, tangent: TangentStiffness, stage: int, added_axial: Floats | float = 0.0
    ) -> None:
        start, self.stage = tangent.balance, stage
        self.factors = _UNIT_FACTORS[stage]
        unit = Configuration.unloaded(start.structure, self.factors)
        self._direct = Balance(start.structure, start.stack, unit, start, added_axial)
        self.moves, self.internal = tangent.cancelling(*self._direct.residuals())

    def elastic_rates(self, planes: YieldPlanes, influence: HingeInfluence) -> Floats:
        direct = planes.demand(self._direct, influence.hinges)
        return direct + influence.demand(self.moves, self.internal)

    def direction(self, influence: HingeInfluence, flows: Floats, load: float) -> Configuration:
        return influence.change(load * self.moves, load * self.internal, flows, load * self.factors)


class FirstOrder:
    """The unloaded, straight frame's responses, from which imperfections are chosen.

    Ties act as bars.
    """

    def __init__(self, structure: Structure) -> None:
        self._structure, self._unit = structure, Configuration.unloaded(structure, np.ones(1))
        nothing = Actions.of_shape(structure, 0 * structure.grid.weights)
        self._rest = Balance(structure, Actions.stack(nothing), self._unit)
        self._tangent = TangentStiffness(self._rest)

    def under(self, loads: Actions) -> Balance:
        stack = Actions.stack(loads)
        return self._response(stack, Balance(self._structure, stack, self._unit, self._rest))

    def amplified(self, slope: Floats, axial: Floats) -> Floats:
        """One step of inverse iteration: the slopes that axial forces add to an initial shape.

        `axial` is per member, positive in tension, in the structure's unit of force. A buckling
        mode comes back divided by its critical factor.
        """
        scale = _INFINITESIMAL / (largest(slope) or 1.0)
        stack = Actions.stack(Actions.of_shape(self._structure, scale * slope))
        pushed = Balance(self._structure, stack, self._unit, None, axial)
        return self._response(self._rest.stack, pushed).slope / scale

    def _response(self, stack: Actions, unbalanced: Balance) -> Balance:
        moves, internal = self._tangent.cancelling(*unbalanced.residuals())
        state = Configuration(moves, internal, self._unit.plastic, self._unit.factors)
        return Balance(self._structure, stack, state, self._rest)
