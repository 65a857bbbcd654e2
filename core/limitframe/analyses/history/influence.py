"""The first-order influence matrix, from the self-stress that plastic flow leaves in the frame.

A member's *components* are those of its three end forces that any limit feels. Plastic deformation
makes the members *shed* force: `shed` is how far every component of every member falls, as one flat
row of members x components.
"""

from dataclasses import dataclass

import numpy as np

from limitframe.analyses.elastic.system import ElasticSystem
from limitframe.analyses.incremental.rates import RateProblem
from limitframe.numerics import dense
from limitframe.numerics.arrays import Bools, Floats, Ints, summed
from limitframe.statics.assembly import CriticalSections

# Members are solved for together, as many as keep the work arrays in the processor's cache.
_BATCH_ENTRIES = 10_000
# Once this many members have yielded, more will, so the likeliest are solved for ahead of need.
_MANY = 16
_LOOK_AHEAD = 8
# A hinge with less than this share of its elastic stiffness left is too near a mechanism to be
# condensed out.
_SOUND = 1e-4
# A solve for all of so few members costs little more than one for the first.
_ALL_AT_ONCE = 32
# Arrays that grow are given room for this many more rows, so that they are seldom copied.
_ROOM = 96
# The influences are solved to rounding, so sums of them are good to about this.
_PRECISION = 1e-13


class Influence:
    """Of the elastic frame. A member's unit deformations are solved for when it first yields."""

    def __init__(self, system: ElasticSystem, precision: float) -> None:
        """A frame with `precision` times the stiffness of its members counts as a mechanism."""
        self._system, statics = system, system.statics
        self.member = statics.limits.member
        every = np.arange(len(self.member))
        curves = statics.gradient_cubics(every)
        self._felt = np.flatnonzero(curves.any(axis=(0, 2)))
        powers = 4 if curves[..., 2:].any() else 2
        self._gradient = [curves[:, self._felt, power].copy() for power in range(powers)]
        """For each power of t, by (limit, component): how the demand grows with the component."""
        self.shape = len(system.flexibility), len(self._felt)
        """Members by components."""
        self._solved: dict[int, tuple[Floats, Floats]] = {}
        """Per member and unit deformation: every member's end forces, and the displacements."""
        self.looks_ahead = self.shape[0] > _ALL_AT_ONCE
        """If not, every member is solved for when the first yields."""
        self.likely: Ints = every[:0]
        """Limits that may yield soon, the nearest first."""
        # A hinge at a pin has no stiffness of its own to be measured against.
        self._softest = 1 / float(system.flexibility.max() or system.typical)
        bending = system.flexibility[:, 1:, 1:].max(axis=(1, 2))
        self._bending, self._precision = 1 / np.where(bending > 0, bending, np.inf), precision
        self._on_itself = np.zeros((*self.shape, len(self._felt)))
        """(members, components, components): what each that is solved for makes itself shed."""

    def shed_by(self, members: list[int]) -> Floats:
        """A row for unit deformation in each component of each of these members."""
        needed = [member for member in members if member not in self._solved]
        batch = max(_BATCH_ENTRIES // self.shape[0], 1)
        if needed and not self.looks_ahead:
            needed = list(range(self.shape[0]))
        elif needed and len(self._solved) >= _MANY:
            likely = dict.fromkeys([*needed, *self.member[self.likely].tolist()])
            needed = [m for m in likely if m not in self._solved][: max(len(needed), batch)]
        for start in range(0, len(needed), batch):
            self._solve(needed[start : start + batch])
        forces = np.concatenate([self._solved[member][0] for member in members])
        return -forces.take(self._felt, 2).reshape(len(forces), -1)

    def gradients(self, sections: CriticalSections) -> Floats:
        """(sections, components): how the demand grows with the member's components."""
        gradients = self._gradient[-1].take(sections.limit, 0)
        for lower in self._gradient[-2::-1]:
            gradients = lower.take(sections.limit, 0) + sections.t[:, None] * gradients
        return gradients

    def demand(self, shed: Floats, limits: Ints | slice = slice(None)) -> Floats:
        """(limits, 4): what the shedding adds to the cubics of these limits."""
        fall = shed.reshape(self.shape).take(self.member[limits], 0)
        demand, add = np.zeros((len(fall), 4)), np.full(self.shape[1], -1.0)
        for power, gradient in enumerate(self._gradient):
            demand[:, power] = (gradient[limits] * fall) @ add
        return demand

    def demands(self, shed: Floats) -> Floats:
        """(4, states, limits): `demand` for each row of a stack."""
        fall = shed.reshape(len(shed), *self.shape).transpose(2, 0, 1).take(self.member, 2)
        demands = np.zeros((4, *fall.shape[1:]))
        for power, gradient in enumerate(self._gradient):
            for component, share in zip(fall, gradient.T.copy(), strict=True):
                demands[power] -= component * share
        return demands

    def gradient_powers(self, limits: Ints) -> Floats:
        """(powers of t, components, limits): the coefficients behind `gradients`."""
        return np.array([gradient[limits].T for gradient in self._gradient])

    def diagonal(self, sections: CriticalSections) -> Floats:
        """How far unit flow at each section lowers its own demand, while all else is elastic."""
        gradients, blocks = self.gradients(sections), self._on_itself[self.member[sections.limit]]
        return np.asarray(np.einsum("ki,kij,kj->k", gradients, blocks, gradients))

    def negligible(self, sections: CriticalSections) -> Floats:
        """Per section, an influence so small against its member's stiffness that it is none."""
        turning = self.gradients(sections) ** 2 @ (self._felt > 0)
        clamped = turning * self._bending[self.member[sections.limit]]
        return np.asarray(self._precision * (self.diagonal(sections) + clamped + self._softest))

    def deformations(self, sections: CriticalSections, flows: Floats) -> Floats:
        """(members, components): the plastic deformation of these flows."""
        plastic = self.gradients(sections) * flows[:, None]
        return summed(self.member[sections.limit], plastic, self.shape[0])

    def deformations_along(self, limits: Ints, t: Floats, flows: Floats) -> Floats:
        """`deformations` so far after each of several steps, with `t` and `flows` by step."""
        plastic = gradients_at(self.gradient_powers(limits), t) * flows[:, None]
        columns = self.member[limits] * self.shape[1] + np.arange(self.shape[1])[:, None]
        size = self.shape[0] * self.shape[1]
        return spread(plastic.cumsum(axis=0), columns, size).reshape(len(t), *self.shape)

    def states(self, deformations: Floats, shed: Floats) -> tuple[Floats, Floats]:
        """The end forces and the displacements of each in a stack of plastic states.

        The components are taken from `shed`, whose very rounding the path kept within yield.
        """
        count, size = len(deformations), self._system.equilibrium.size
        forces, moves = np.zeros((count, self.shape[0] * 3)), np.zeros((count, size))
        solved = list(self._solved)
        for start in range(0, len(solved), 64):
            members = solved[start : start + 64]
            weights = deformations[:, members].reshape(count, -1)
            stress, shift = map(np.concatenate, zip(*map(self._solved.get, members), strict=True))
            forces += weights @ stress.reshape(len(stress), -1)
            moves += weights @ shift
        by_member = forces.reshape(count, -1, 3)
        by_member[..., self._felt] = -shed.reshape(count, *self.shape)
        return by_member, moves

    def _solve(self, members: list[int]) -> None:
        (count, width), typical = self.shape, self._system.typical
        imposed = np.zeros((count, 3, len(members), width))
        imposed[members, :, np.arange(len(members))] = np.eye(3)[:, self._felt] * typical
        forces, moves = self._system.solve(None, imposed.reshape(count, 3, -1))
        forces = np.ascontiguousarray(forces.transpose(2, 0, 1)) / typical
        moves = np.ascontiguousarray(moves.T) / typical
        for i, member in enumerate(members):
            rows = slice(i * width, (i + 1) * width)
            self._solved[member] = forces[rows], moves[rows]
            self._on_itself[member] = -forces[rows, member][:, self._felt]


@dataclass(frozen=True, eq=False)
class Normals:
    """The directions of flow of some open hinges, among `size` components of their members."""

    columns: Ints
    """(hinges, components): where each one's member has its components among those."""
    gradients: Floats
    size: int

    def deformations(self, flows: Floats) -> Floats:
        plastic = (self.gradients * flows[:, None]).ravel()
        return np.bincount(self.columns.ravel(), plastic, self.size).astype(float, copy=False)

    def combined(self, rows: Floats) -> Floats:
        """A row for each hinge, from a row for each component."""
        return (self.gradients[:, None] @ rows.take(self.columns, 0))[:, 0]


class CondensedFrame:
    """The frame with its lasting hinges condensed out, by a factorisation that is only updated.

    A *condensed* hinge stays at yield in one place, so its flow follows from the load and from the
    flow of the *open* ones, which are few. With A the influence matrix of the condensed hinges, the
    rows of V are patterns of their flow such that V A V.T = I, and the rows of L are what those
    patterns shed. Condensing more hinges appends rows, as in a Cholesky factorisation. Opening one
    again turns the rows by a Householder reflection until only the last involves it, and drops it.

    A *response* is one flat row: what is shed, then the flows of the condensed hinges.
    """

    def __init__(self, influence: Influence, elastic_rate: Floats) -> None:
        """`elastic_rate` is the demand of the loads that grow, as a cubic on each limit."""
        self._influence, self._elastic_rate = influence, elastic_rate
        self._size = influence.shape[0] * influence.shape[1]
        self.condensed = CriticalSections(np.zeros(0, dtype=int), np.zeros(0))
        self._patterns: Floats = np.zeros((0, self._size))
        """[L V]: a response for each condensed hinge, then zeros as room for more."""
        self._pattern_rates: Floats = np.zeros(0)
        """How fast the loads make each pattern flow."""
        self._to_load: Floats = np.zeros(self._size)
        """The response to unit load."""
        self._slot = np.full(influence.shape[0], -1)
        """Per member, its place among those that have open hinges; -1 for the others."""
        self._columns: Ints = np.zeros(0, dtype=int)
        """The components of those members, as places in a row of `shed`."""
        self._rows: Floats = np.zeros((0, self._size))
        """The response to unit deformation in each of those components, with room for more."""
        self._refresh()

    def rate_problem(self, hinges: CriticalSections) -> RateProblem:
        normals = self.normals(hinges)
        matrix = self.matrix(normals, normals)

        def condensed_flows(flows: Floats) -> Floats:
            plastic = np.array([normals.deformations(column) for column in flows.T])
            return self.condensed_flows(plastic, 0.0).T

        return RateProblem(
            (matrix + matrix.T) / 2, self.negligible(hinges), _PRECISION, condensed_flows
        )

    def negligible(self, hinges: CriticalSections) -> Floats:
        """As in `Influence`: for these open hinges, and then for the condensed."""
        return np.append(self._influence.negligible(hinges), self._negligible)

    def normals(self, hinges: CriticalSections) -> Normals:
        members, width = self._influence.member[hinges.limit], self._influence.shape[1]
        if (self._slot[members] < 0).any():
            # Each call reads all the patterns, so take in a few more members while at it.
            likely = self._influence.member[self._influence.likely[:_LOOK_AHEAD]]
            wanted = np.append(members, likely[: len(self.condensed) // _MANY])
            self._add(np.unique(wanted[self._slot[wanted] < 0]))
        columns = self._slot[members, None] * width + np.arange(width)
        return Normals(columns, self._influence.gradients(hinges), len(self._columns))

    def matrix(self, felt: Normals, flowing: Normals) -> Floats:
        """How far unit flow at each of `flowing` lowers the demand at each of `felt`."""
        return felt.combined(np.ascontiguousarray(flowing.combined(self._among).T))

    def shed_nearby(self, deformations: Floats) -> Floats:
        """Right only in the members of open hinges, and so far quicker than a response."""
        shed = np.zeros(self._size)
        shed[self._columns] = deformations @ self._among
        return shed

    def among(self, columns: Ints) -> Floats:
        """What unit deformation in each of these columns of `Normals` sheds in each of them."""
        return self._among.take(columns, 0).take(columns, 1)

    def respond(self, deformations: Floats, load: Floats | float) -> tuple[Floats, Floats]:
        """What is shed, and the condensed hinges' flows, for more load and more open flow.

        It takes a stack of rows too, with a column of loads.
        """
        width = self._size + len(self.condensed)
        response = deformations @ self._rows[: deformations.shape[-1], :width]
        response += load * self._to_load[:width]
        return response[..., : self._size], response[..., self._size :]

    def condensed_flows(self, deformations: Floats, load: float) -> Floats:
        """The second part of a response, alone."""
        part = slice(self._size, self._size + len(self.condensed))
        return (
            deformations @ self._rows[: deformations.shape[-1], part] + load * self._to_load[part]
        )

    def condense(self, hinges: CriticalSections, others: CriticalSections) -> None:
        """Those of these active hinges that leave the frame well short of collapse.

        The `others` stay open.
        """
        normals = self.normals(hinges)
        matrix, least = self.matrix(normals, normals), self._influence.diagonal(hinges) * _SOUND
        sound = _sound_pivots((matrix + matrix.T) / 2, least + self._influence.negligible(hinges))
        if not sound.any():
            return
        count, total = len(self.condensed), len(self.condensed) + int(sound.sum())
        if total > len(self._patterns):
            room = min(total + _ROOM, 2 * total) - len(self._patterns)
            self._patterns = np.pad(self._patterns, (0, room))
            self._rows = np.pad(self._rows[: len(self._columns)], ((0, 0), (0, room)))
            self._to_load = np.pad(self._to_load, (0, room))
        inverse = dense.inverse(dense.cholesky(matrix[np.ix_(sound, sound)]))
        patterns = self._patterns[count:total]
        patterns[:] = inverse @ normals.combined(self._rows)[sound]
        patterns[:, self._size + count : self._size + total] = inverse
        rates = inverse @ hinges[sound].values(self.load_rate)
        self._pattern_rates = np.append(self._pattern_rates, rates)
        self._to_load += rates @ patterns
        self.condensed += hinges[sound]
        self._keep(np.concatenate([others.limit, hinges.limit[~sound], self._influence.likely]))
        self._rows[: len(self._columns)] -= patterns[:, self._columns].T @ patterns
        self._refresh()

    def reopen(self, which: Ints) -> None:
        rows = self._rows[: len(self._columns)]
        for hinge in np.sort(which)[::-1].tolist():
            last, column = len(self.condensed) - 1, self._size + hinge
            # Patterns from before the hinge was condensed do not involve it.
            first = int(np.flatnonzero(self._patterns[:, column])[0])
            patterns, rates = self._patterns[first : last + 1], self._pattern_rates[first:]
            mirror = patterns[:, column].copy()
            mirror[-1] += np.copysign(np.linalg.norm(mirror), mirror[-1])
            mirror *= np.sqrt(2 / (mirror @ mirror))
            _add_outer(patterns, -mirror, mirror @ patterns)
            rates -= mirror * (mirror @ rates)
            _add_outer(rows, patterns[-1, self._columns], patterns[-1])
            self._pattern_rates, patterns[-1] = self._pattern_rates[:-1], 0.0
            # The last hinge takes the place of the one that goes.
            for table in (self._patterns, rows):
                table[:, column] = table[:, self._size + last]
                table[:, self._size + last] = 0.0
            order = np.arange(last + 1)
            order[hinge] = last
            self.condensed = self.condensed[order[:-1]]
        self._to_load = self._pattern_rates @ self._patterns[: len(self.condensed)]
        self._refresh()

    def _refresh(self) -> None:
        self.load_rate = self._elastic_rate + self._influence.demand(self._to_load[: self._size])
        """(limits, 4): how the demand grows with the load while only the condensed hinges flow."""
        self._negligible = self._influence.negligible(self.condensed)
        self._among = self._rows[: len(self._columns)].take(self._columns, 1)
        """The part of `_rows` in `_columns`."""

    def _keep(self, limits: Ints) -> None:
        """Forget the rows of every member but those of these limits."""
        width, members = self._influence.shape[1], np.unique(self._influence.member[limits])
        members = members[self._slot[members] >= 0]
        kept = (self._slot[members, None] * width + np.arange(width)).ravel()
        self._rows[: len(kept)], self._columns = self._rows[kept], self._columns[kept]
        self._slot[:] = -1
        self._slot[members] = np.arange(len(members))

    def _add(self, members: Ints) -> None:
        width, used = self._influence.shape[1], len(self._columns)
        self._slot[members] = used // width + np.arange(len(members))
        columns = (members[:, None] * width + np.arange(width)).ravel()
        self._columns = np.append(self._columns, columns)
        count = len(self._columns)
        if count > len(self._rows):
            rows, self._rows = self._rows, np.empty((count + _ROOM, self._rows.shape[1]))
            self._rows[:used] = rows[:used]
        patterns = self._patterns[: len(self.condensed)]
        np.matmul(-patterns[:, columns].T, patterns, out=self._rows[used:count])
        self._rows[used:count, : self._size] += self._influence.shed_by(members.tolist())
        among, self._among = self._among, np.empty((count, count))
        self._among[:used, :used] = among
        self._among[:used, used:] = self._rows[:used, columns]
        self._among[used:] = self._rows[used:count, self._columns]


def gradients_at(powers: Floats, t: Floats) -> Floats:
    """By (step, component, hinge), from `gradient_powers` and places by (step, hinge)."""
    gradients = powers[-1]
    for lower in powers[-2::-1]:
        gradients = lower + t[:, None] * gradients
    return np.asarray(gradients)


def spread(plastic: Floats, columns: Ints, size: int) -> Floats:
    """Deformations by (step, component, hinge), added up into these columns of a row per step."""
    entries = np.arange(len(plastic))[:, None] * size + columns.ravel()
    sums = np.bincount(entries.ravel(), plastic.ravel(), len(plastic) * size)
    return sums.astype(float, copy=False).reshape(-1, size)


def _add_outer(matrix: Floats, column: Floats, row: Floats) -> None:
    """A few rows at a time, which stay in the processor's cache."""
    for start in range(0, len(matrix), 16):
        matrix[start : start + 16] += column[start : start + 16, None] * row


def _sound_pivots(matrix: Floats, least: Floats) -> Bools:
    """Eliminate in order, passing over each row whose pivot has fallen below its `least`."""
    sound = np.zeros(len(matrix), dtype=bool)
    for i in range(len(matrix)):
        sound[i] = matrix[0, 0] > least[i]
        rest = matrix[1:, 1:]
        matrix = rest - np.outer(matrix[1:, 0], matrix[0, 1:] / matrix[0, 0]) if sound[i] else rest
    return sound
