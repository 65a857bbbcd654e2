"""The elastic equations on the shared assembly, dimensionless:

    B q + k u = f          (equilibrium)
    B.T u = F q + d        (compatibility)

F is each member's flexibility with its joints', and k the supports' springs. d is its deformation
under its own loads, from plastic flow, or imposed. u is measured from the ground, which may settle.
A rigid member has no axial flexibility. It is factorised as a very stiff one, and refinement
against the true equations then removes its stretch (the augmented Lagrangian method).
`under` and `respond` let ties go slack; `linear` and `solve` take every tie as a bar.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from limitframe.analyses.elastic.flexibility import (
    deformations,
    integrals,
    member_flexibility,
    misfit_of,
    springs_of,
)
from limitframe.analyses.elastic.rigidity import Rigidities
from limitframe.analyses.elastic.slack import Bounds, find_slack, one_way_members
from limitframe.errors import ProofError
from limitframe.numerics import dense
from limitframe.numerics.arrays import Bools, Floats
from limitframe.statics.assembly import LoadSet, Statics
from limitframe.statics.diagnosis import require_stable
from limitframe.statics.field import ForceField
from limitframe.statics.stiffness import Stiffness

# How much stiffer than a typical member a rigid one is factorised, in the order tried.
_PENALTIES = (1e6, 1e9, 1e3, 1e12)
_SURE_ROUNDS, _MOST_ROUNDS = 3, 60
# Refinement ends at rounding or, after `_SURE_ROUNDS`, once a round no longer cuts the error to
# `_HEADWAY` of the last. What is left must be under `_ACCEPTED`.
_EXACT, _HEADWAY, _ACCEPTED = 2e-15, 0.7, 1e-9
# The share of its stiffness that a slack tie keeps in the equations, so that they stay regular.
# It is stretched from where it is found, and so ends with no force.
_SLACK_STIFFNESS = 1e-5


@dataclass(frozen=True, eq=False)
class Response:
    """The elastic state under one set of loads."""

    field: ForceField
    """N and M along every member, in the frame's units."""
    displacements: Floats
    """Global (dx, dy, rotation) of every node, in the frame's units."""
    forces: Floats
    """The dimensionless end forces q."""
    slack: Bools
    """Per member, whether it is a slack tie."""
    weights: Floats
    """Of each of the frame's loads."""


class ElasticSystem:
    """A frame's stiffness, factorised once for any number of loads."""

    def __init__(
        self,
        statics: Statics,
        rigidities: Rigidities | None = None,
        layout: Stiffness | None = None,
        typical: float | None = None,
    ) -> None:
        self.statics = statics
        self.rigidities = rigidities or Rigidities.of(statics.frame)
        self.equilibrium = statics.sprung
        """That of f and u."""
        self._layout = layout or Stiffness(self.equilibrium)
        self._rigid = np.isinf(self.rigidities.ea)
        self._unit_stretch = statics.unit_moment / statics.equilibrium.unit_length**2
        self.flexibility = member_flexibility(statics, self.rigidities)
        bending = self.flexibility[:, 1:, 1:].max(axis=(1, 2))
        usual = bending if bending.any() else self.flexibility[:, 0, 0]
        self.typical = typical or (float(np.median(usual[usual > 0])) if usual.any() else 1.0)
        """The flexibility of a typical member."""
        self.springs = springs_of(statics, self.rigidities)
        self.flexibility[:, [1, 2], [1, 2]] += statics.unit_moment * self.springs.joints
        per_unit = 1 / self._unit_stretch, 1 / self._unit_stretch, 1 / statics.unit_moment
        self._ground = (self.springs.supports * per_unit)[self.equilibrium.free] * self.typical
        self._unsprung = statics.equilibrium.free[self.equilibrium.free]
        self._factorised: dict[float, tuple[Floats, Callable[[Floats], Floats]]] = {}
        self._last_slackened: tuple[Bools, ElasticSystem] | None = None

    @cached_property
    def one_way(self) -> Bools:
        """Per member, whether it can go slack."""
        return np.logical_or(*one_way_members(self.statics))

    def stiffened(self, ratio: float) -> Rigidities:
        """The rigidities with each rigid member `ratio` times as stiff as a typical one."""
        given = self.rigidities
        stiff = ratio * self._unit_stretch * self.statics.equilibrium.unit_length / self.typical
        stiff = max(stiff, float(given.ea[~self._rigid].max(initial=0.0)))
        ea = np.where(self._rigid, stiff * given.rigid_share, given.ea)
        return Rigidities(given.ei, ea, given.assumption)

    def under(self, by_case: Mapping[str, float]) -> Response:
        """The response to weighted load cases. Raises UnstableError if nothing resists them."""
        loads = self.statics.load_set(by_case)
        require_stable(self.statics, loads)
        return self.respond(loads)

    def respond(self, loads: LoadSet) -> Response:
        """With ties slack where the loads shorten them, so responses cannot be added together."""
        if not self.one_way.any():
            return self.linear(loads)
        # Rigid ties have no stretch to be judged by.
        judge = self._stand_in if self._rigid[self.one_way].any() else self
        bounds, nodal = Bounds.of(self.statics, loads), self._nodal(loads)
        misfit = self.misfit(loads.weights)
        unforced = (judge.deformations(loads.free) + misfit)[:, 0]
        stiffness = 1 / np.where(self.one_way, judge.flexibility[:, 0, 0], 1.0)

        def cut(system: ElasticSystem, slack: Bools, as_bar: Floats) -> tuple[Floats, Floats]:
            system = system.slackened(slack)
            imposed, start = system._load_deformations(loads, misfit)
            held = bounds.clipped(as_bar) * system.flexibility[:, 0, 0]
            imposed[slack, 0] = (unforced + as_bar / stiffness - held)[slack]
            forces, moves = system.solve(nodal, imposed[..., None], start[..., None])
            return forces[..., 0], moves[:, 0]

        def attempt(slack: Bools, as_bar: Floats) -> tuple[Floats, Floats, Floats]:
            forces, moves = cut(judge, slack, as_bar)
            stretch = self.equilibrium.deformations(moves)[:, 0] - unforced
            as_bar = np.where(slack, stiffness * stretch, forces[:, 0])
            return forces[:, 0], as_bar, moves[self._unsprung]

        slack, as_bar = find_slack(self.statics, loads, bounds, stiffness, attempt)
        forces, moves = cut(self, slack, as_bar)
        forces[:, 0] = bounds.clipped(np.where(slack, as_bar, forces[:, 0]))
        return self._response(loads, forces, moves, slack)

    def linear(self, loads: LoadSet) -> Response:
        imposed, start = self._load_deformations(loads, self.misfit(loads.weights))
        forces, moves = self.solve(self._nodal(loads), imposed[..., None], start[..., None])
        return self._response(loads, forces[..., 0], moves[:, 0], np.zeros_like(self._rigid))

    def slackened(self, slack: Bools) -> "ElasticSystem":
        """The system for small changes of a state in which these ties are slack."""
        if not slack.any():
            return self
        if self._last_slackened is None or not np.array_equal(self._last_slackened[0], slack):
            ea = self.rigidities.ea
            usual = self._unit_stretch * self.statics.geometry.length / self.typical
            ea = np.where(slack, _SLACK_STIFFNESS * np.minimum(ea, usual), ea)
            self._last_slackened = slack, self._with(replace(self.rigidities, ea=ea))
        return self._last_slackened[1]

    @cached_property
    def _stand_in(self) -> "ElasticSystem":
        return self._with(self.stiffened(_PENALTIES[0]))

    def _with(self, rigidities: Rigidities) -> "ElasticSystem":
        return ElasticSystem(self.statics, rigidities, self._layout, self.typical)

    def _response(self, loads: LoadSet, forces: Floats, moves: Floats, slack: Bools) -> Response:
        field = self.statics.field(forces) + loads.free
        moved, imposed = self.node_displacements(moves), self.statics.imposed(loads.weights)
        moved = moved + imposed.ground if imposed else moved
        return Response(field, moved, forces, slack, loads.weights)

    def _nodal(self, loads: LoadSet) -> Floats:
        return self.statics.nodal(loads, self.equilibrium)[:, None]

    def misfit(self, weights: Floats) -> Floats | float:
        """The imposed part of d. Raises InputError if the stiffness is not known well enough."""
        imposed = self.statics.imposed(weights)
        return misfit_of(self.statics, self.rigidities, imposed) if imposed else 0.0

    def _load_deformations(self, loads: LoadSet, misfit: Floats | float) -> tuple[Floats, Floats]:
        """d under the members' own loads, and the q to start from."""
        statics = self.statics
        # Rigid members start with no mean axial force, as any uniform EA would leave them.
        start = np.zeros(self.flexibility.shape[:2])
        mean_axial = integrals(statics, loads.free)[:, 0] / statics.geometry.length
        start[:, 0] = -mean_axial / statics.force_units[0] * self._rigid
        return self.deformations(loads.free) + misfit, start

    def node_displacements(self, moves: Floats) -> Floats:
        """In the frame's units, less any motion that the frame is free to make."""
        if self.statics.free_motions:
            moves = moves.copy()
            moves[self._unsprung] -= self.statics.free_motions.part_of(moves[self._unsprung])
        return self.equilibrium.to_nodes(moves)

    def deformations(self, field: ForceField) -> Floats:
        """Each member's dimensionless stretch and end rotations under a field."""
        return deformations(self.statics, self.rigidities, field)

    def solve(
        self, loads: Floats | None, imposed: Floats, start: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """q and u for f and d, with one problem in each column of the last axis."""
        if loads is None:
            loads = np.zeros((self.equilibrium.size, imposed.shape[2]))
        for penalty in _PENALTIES if self._rigid.any() else _PENALTIES[:1]:
            try:
                forces, moves, error = self._refined(penalty, loads, imposed / self.typical, start)
            except np.linalg.LinAlgError:
                continue
            if error <= _ACCEPTED:
                return forces, moves * self.typical
        raise ProofError(
            "The elastic equations could not be solved accurately. This happens when stiffnesses "
            "or lengths differ by many orders of magnitude, or the frame is all but a mechanism. "
            "Bring the extreme values closer to the others; for a rigid member, leave ea out."
        )

    def _refined(
        self, penalty: float, loads: Floats, imposed: Floats, start: Floats | None
    ) -> tuple[Floats, Floats, float]:
        equilibrium = self.equilibrium
        blocks, rows = equilibrium.blocks, equilibrium.rows
        stiffness, solve = self._factors(penalty)
        flexibility, count = self.flexibility / self.typical, loads.shape[1]

        transposed = blocks.transpose(0, 2, 1).copy()
        entries = (rows.reshape(-1, 1) * count + np.arange(count)).ravel()

        def balance(forces: Floats) -> Floats:
            sums = np.bincount(entries, (blocks @ forces).ravel(), loads.size + count)
            return sums.astype(float, copy=False).reshape(-1, count)[:-1]

        def strain(moves: Floats) -> Floats:
            return transposed @ np.vstack([moves, np.zeros(count)]).take(rows, 0)

        forces = np.zeros_like(imposed) if start is None else start.copy()
        moves, last = np.zeros_like(loads), np.inf
        imposed = imposed * equilibrium.carried[..., None]
        # With a typical flexibility of 1, forces and deformations are of one size.
        given = (
            np.maximum(_greatest(loads), _greatest(np.abs(imposed) + np.abs(forces)))
            + np.finfo(float).tiny
        )
        sprung = equilibrium is not self.statics.equilibrium
        misfit = -imposed if start is None else -flexibility @ forces - imposed
        for round_number in range(_MOST_ROUNDS):
            left = loads - self._ground[:, None] * moves if sprung else loads
            force_size = np.maximum(given, _greatest(forces))
            error = float((_greatest(misfit) / np.maximum(force_size, _greatest(moves))).max())
            # The balance is the dearer check, and is not needed while the misfit rules out an end.
            if error < _EXACT or round_number >= _SURE_ROUNDS - 1:
                unbalanced = left - balance(forces)
                error = max(error, float((_greatest(unbalanced) / force_size).max()))
                if error < _EXACT or (round_number >= _SURE_ROUNDS and error > _HEADWAY * last):
                    break
                last = error
                unbalanced -= balance(stiffness @ misfit)
            else:
                unbalanced = left - balance(forces + stiffness @ misfit)
            step = solve(unbalanced)
            forces += stiffness @ (misfit + strain(step))
            moves += step
            misfit = strain(moves) - flexibility @ forces - imposed
        return forces, moves, error

    def _factors(self, penalty: float) -> tuple[Floats, Callable[[Floats], Floats]]:
        if penalty not in self._factorised:
            carried, length = self.statics.equilibrium.carried, self.statics.geometry.length
            flexibility = self.flexibility.copy()
            stand_in = self._unit_stretch * length / self.stiffened(penalty).ea
            flexibility[self._rigid, 0, 0] = stand_in[self._rigid]
            absent = ~carried[:, :, None] * np.eye(3)
            stiffness = dense.inverse(flexibility / self.typical + absent) - absent
            self._factorised[penalty] = stiffness, self._layout.factorise(stiffness, self._ground)
        return self._factorised[penalty]


def _greatest(columns: Floats) -> Floats:
    # numpy finds the greatest of a long row far sooner than that of a long column.
    rows = np.abs(columns.reshape(-1, columns.shape[-1]).T, order="C")
    return np.asarray(rows.max(axis=1, initial=0.0))
