"""A lower bound on the collapse factor of every arrangement in a region, by one LP.

The fixed loads and each free load j get end forces of their own. A pattern load has one set q_j.
A moving load has a set at both ends of each cell, and between them q_j(s) is linear in s. Any
arrangement is then balanced by the sum of its loads' sets, and it is safe if everywhere

    G q_0 + g_0 + Σ_j max over the states of j (G q_j + g_j) <= c.

The sum has a term for each load, where trying every arrangement would take their product. This is
an affinely adjustable robust LP (Ben-Tal, Goryashko, Guslitzer and Nemirovski, 2004).

At one place a moving load's demand is linear in s across each strip, so it is greatest on a side
of one. Along a side it is a polynomial in the place. The LP limits the Bernstein coefficients of
these polynomials, so the bound holds at every point and every position, and none is sampled.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from limitframe.errors import ProofError
from limitframe.numerics import bernstein
from limitframe.numerics.arrays import Floats, Ints, largest
from limitframe.numerics.highs import HighsProgram
from limitframe.numerics.program import Optimum
from limitframe.numerics.sparse import Entries
from limitframe.progress import Pauses
from limitframe.statics.assembly import CriticalSections, LoadSet, Statics
from limitframe.statics.train import Strips, Train

# A coefficient joins the LP when it passes yield by the first share. The check allows the second,
# which is the solver's tolerance on each of many terms.
_VIOLATED, _ALLOWED = 2e-9, 5e-8
# What passing yield costs, in ceilings per capacity. It keeps the LP feasible under constant loads.
_PENALTY = 1e4
_MOST_ROUNDS = 200


@dataclass(frozen=True, eq=False)
class FreeLoad:
    """A moving or pattern load, with the states that it has in a region."""

    index: int
    factored: float
    constant: float
    train: Train | None
    """None for a pattern load."""
    cells: Floats
    """(cell, 2). A pattern load that may be on has one, of zeros."""
    may_be_off: bool = True


@dataclass(frozen=True, eq=False)
class Bound:
    factor: float
    shares: list[Floats]
    """Per load and cell, its share of the plastic flow that holds the bound down."""
    positions: list[Floats]
    """Per load and cell, the mean position under that flow."""
    lost: float
    """About how much of the factor is lost in taking coefficients for values."""
    cuts: tuple[Ints, Floats]
    """The members and distances at which shorter pieces would win it back."""


@dataclass(frozen=True, eq=False)
class _Terms:
    """Each is the demand of one load on one limit, along one side of a strip."""

    limit: Ints
    load: Ints
    cell: Ints
    sets: Ints
    """(term, 2): the sets of end forces at the two ends of its cell."""
    gradients: Floats
    """(term, coefficient, 2, 3): by each set's three end forces in the limit's member."""
    free: Floats
    """(term, coefficient): the free field's demand, at weight 1."""
    positions: Floats
    """(term, coefficient)"""


class SafeFields:
    """`statics` must be cut at the `stations` of every moving load's cells."""

    def __init__(
        self, statics: Statics, factored: LoadSet, constant: LoadSet, loads: list[FreeLoad]
    ) -> None:
        self._statics, self._loads, limits = statics, loads, statics.limits
        self._degree = 4 if len(limits.tapered) else 3
        nodes, self._fit = bernstein.fitting(self._degree)
        every = np.arange(len(limits.piece))
        self._samples = [CriticalSections(every, np.full(len(every), t)) for t in nodes]
        # These are by (limit, sample, end force), and the next by (limit, coefficient, ...).
        self._sampled = np.stack([statics.gradients(s) for s in self._samples], axis=1)
        self._gradients = np.einsum("lsf,sc->lcf", self._sampled, self._fit)
        self._factored, self._constant = map(self._coefficients, (factored, constant))
        capacity = np.column_stack([limits.capacity_at(s) for s in self._samples])
        self._spare = capacity @ self._fit - self._constant
        self._size = np.maximum(limits.size, 1e-3)[:, None]
        self._nodal = [(factored.nodal, constant.nodal)]
        """Per set of end forces, the factored and the constant loads that it balances."""
        parts = [self._terms_of(number, load) for number, load in enumerate(loads)]
        self._terms = _Terms(
            *(np.concatenate([getattr(part, f.name) for part in parts]) for f in fields(_Terms))
        )
        self._weights = np.array([(load.factored, load.constant) for load in loads])
        self._floor = np.array([0.0 if load.may_be_off else -np.inf for load in loads])

    def bound(self, ceiling: float, known: float, spend: Callable[[float], None]) -> Pauses[Bound]:
        """Rows are added as they are violated. The fields that come out are checked in full.

        `known` is the bound so far. `spend` is told the work of each solve, and may raise.
        """
        program, terms = self._program(ceiling), self._terms
        self._rows = np.full(self._spare.shape, -1)
        """(limit, coefficient): its row, and next the first of its columns, one for each load."""
        self._columns = np.full(self._spare.shape, -1)
        self._term_rows = np.full(terms.free.shape, -1)
        for _ in range(_MOST_ROUNDS):
            spend(program.row_count * (1 + program.row_count / 1000))
            yield
            if (optimum := program.solve()) is None:
                break
            share, overload = optimum.values[:2].tolist()
            count = len(self._nodal) * self._statics.equilibrium.carried.size
            forces = optimum.values[2 : 2 + count].reshape(len(self._nodal), -1, 3)
            values, most, excess = self._demands(forces, share * ceiling)
            if self._add_violated(program, ceiling, values, most, excess - overload):
                continue
            if overload <= _VIOLATED:
                self._check(forces, share * ceiling, excess)
            factor = share * ceiling * (overload <= _VIOLATED)
            return self._explained(optimum, factor, excess * self._size, ceiling, known)
        raise ProofError("The solver found no safe fields for the moving and pattern loads.")

    def _coefficients(self, loads: LoadSet) -> Floats:
        return np.column_stack([s.values(loads.demand) for s in self._samples]) @ self._fit

    def _terms_of(self, number: int, load: FreeLoad) -> _Terms:
        statics, first = self._statics, len(self._nodal)
        if train := load.train:
            nodal = [train.nodal(statics, s, cell) for cell in load.cells for s in cell.tolist()]
            terms = self._moving_terms(number, train, load.cells, first)
        else:
            unit = statics.weighted(1.0 * (np.arange(len(statics.frame.loads)) == load.index))
            nodal, free, limit = [unit.nodal], self._coefficients(unit), self._samples[0].limit
            gradients = np.stack([self._gradients, 0 * self._gradients], axis=2)
            sets = np.full((len(limit), 2), first)
            terms = _Terms(limit, 0 * limit + number, 0 * limit, sets, gradients, free, 0 * free)
        self._nodal += [(load.factored * loads, load.constant * loads) for loads in nodal]
        return terms

    def _moving_terms(self, number: int, train: Train, cells: Floats, first: int) -> _Terms:
        statics, limits = self._statics, self._statics.limits
        strips = Strips.of(
            train, cells, limits.member, statics.pieces.at(limits.piece, np.array(0.5))
        )
        limit, (start, end) = strips.place, cells[strips.cell].T
        force, moment, _ = statics.force_units
        # (side, strip, sample)
        free, positions = np.zeros((2, 2, len(limit), len(self._samples)))
        for i, sections in enumerate(self._samples):
            x, axial = statics.places(sections)[1][limit], limits.axial_at(sections)[limit]
            for side in (0, 1):
                positions[side, :, i] = strips.position(x, side)
                n, _, m = strips.free(x, positions[side, :, i]).T
                free[side, :, i] = axial * n / force + limits.bending[limit] * m / moment
        far = ((positions - start[:, None]) / (end - start)[:, None]).clip(0.0, 1.0)
        blend = np.stack([1 - far, far], axis=-1).reshape(-1, len(self._samples), 2, 1)
        limit, cell = np.tile(limit, 2), np.tile(strips.cell, 2)
        gradients = np.einsum("tsef,sc->tcef", blend * self._sampled[limit, :, None], self._fit)
        sets = first + 2 * cell[:, None] + np.arange(2)
        free, positions = (part.reshape(len(limit), -1) @ self._fit for part in (free, positions))
        return _Terms(limit, 0 * limit + number, cell, sets, gradients, free, positions)

    def _program(self, ceiling: float) -> HighsProgram:
        """Its columns are the factor over the ceiling, the overload, and then every set."""
        program, equilibrium = HighsProgram(), self._statics.equilibrium
        program.add_columns(np.array([-1.0, _PENALTY]), 0.0, np.array([1.0, np.inf]))
        reach = np.tile(np.where(equilibrium.carried.ravel(), np.inf, 0.0), len(self._nodal))
        program.add_columns(np.zeros(len(reach)), -reach, reach)
        factored, constant = (np.concatenate(part) for part in zip(*self._nodal, strict=True))
        balance, sets = equilibrium.entries(), np.arange(len(self._nodal))[:, None]
        rows, columns = balance.rows + sets * equilibrium.size, sets * equilibrium.carried.size
        entries = Entries.of(
            (rows, 2 + columns + balance.columns, balance.values),
            (np.arange(len(factored)), 0, -ceiling * factored),
        )
        program.add_rows(constant, constant, entries)
        return program

    def _demands(self, forces: Floats, factor: float) -> tuple[Floats, Floats, Floats]:
        """Of each term; the most of each load, by (limit, load, coefficient); and how far their
        sum passes yield, as a share of the capacity."""
        terms, member = self._terms, self._statics.limits.member
        ends = forces[terms.sets, member[terms.limit, None]]
        weight = (self._weights @ (factor, 1.0))[terms.load, None]
        values = np.einsum("tcef,tef->tc", terms.gradients, ends) + weight * terms.free
        most = np.tile(self._floor[:, None], (len(member), 1, self._degree + 1))
        np.maximum.at(most, (terms.limit, terms.load), values)
        fixed = np.einsum("lcf,lf->lc", self._gradients, forces[0, member])
        total = fixed + factor * self._factored + most.sum(axis=1)
        return values, most, (total - self._spare) / self._size

    def _add_violated(
        self, program: HighsProgram, ceiling: float, values: Floats, most: Floats, excess: Floats
    ) -> bool:
        """The worst term of each cell, on each member and side, that takes the sum past yield."""
        terms, limits, count = self._terms, self._statics.limits, len(self._loads)
        short = (most[terms.limit, terms.load] - values) / self._size[terms.limit]
        guilt = excess[terms.limit] - short
        is_wanted = (guilt > _VIOLATED) & (self._term_rows < 0)
        term, order = np.nonzero(is_wanted & (values > self._floor[terms.load, None]))
        side = 3 * limits.member + np.sign(limits.bending).astype(int) + 1
        group = side[terms.limit[term]] * len(self._nodal) + terms.sets[term, 0]
        worst = _greatest_of_each(group, guilt[term, order])
        is_chosen = np.zeros(values.shape, dtype=bool)
        is_chosen[term[worst], order[worst]] = True
        is_new = np.zeros(excess.shape, dtype=bool)
        is_new[terms.limit[term[worst]], order[worst]] = True
        limit, order = np.nonzero((excess > _VIOLATED) & (self._rows < 0))
        worst = _greatest_of_each(side[limit], excess[limit, order])
        is_new[limit[worst], order[worst]] = True
        is_new &= self._rows < 0
        # A new row starts with the worst term of every load, and a pattern load has no other.
        is_chosen |= is_new[terms.limit] & ((short == 0) | ~terms.gradients[:, :, 1].any(axis=2))

        limit, order = np.nonzero(is_new)
        row, floors = np.arange(len(limit))[:, None], np.tile(self._floor, len(limit))
        columns = program.add_columns(np.zeros(len(floors)), floors, np.inf).reshape(-1, count)
        entries = Entries.of(
            (row, 0, ceiling * self._factored[limit, order, None]),
            (row, 1, -self._size[limit]),
            (row, 2 + 3 * limits.member[limit, None] + np.arange(3), self._gradients[limit, order]),
            (row, columns, 1.0),
        )
        self._rows[is_new] = program.add_rows(-np.inf, self._spare[is_new], entries)
        self._columns[is_new] = columns[:, 0]

        term, order = np.nonzero(is_chosen)
        row, limit, load = np.arange(len(term)), terms.limit[term].astype(int), terms.load[term]
        factored, constant = self._weights[load].T * terms.free[term, order]
        first = 2 + terms.sets[term] * self._statics.equilibrium.carried.size
        ends = (first + 3 * limits.member[limit, None])[..., None] + np.arange(3)
        entries = Entries.of(
            (row, 0, ceiling * factored),
            (row[:, None, None], ends, terms.gradients[term, order]),
            (row, self._columns[limit, order] + load, -1.0),
        )
        self._term_rows[is_chosen] = program.add_rows(-np.inf, -constant, entries)
        return bool(is_new.any() or is_chosen.any())

    def _check(self, forces: Floats, factor: float, excess: Floats) -> None:
        """In plain numpy, so that the bound does not rest on the solver. NaN fails it."""
        equilibrium = self._statics.equilibrium
        unbalanced = [
            equilibrium.loads(ends) - factor * factored - constant
            for ends, (factored, constant) in zip(forces, self._nodal, strict=True)
        ]
        error = largest(np.array(unbalanced)) / max(largest(forces), 1.0)
        if not (error <= _ALLOWED and (excess <= _ALLOWED).all()):
            raise ProofError("The fields for the moving and pattern loads are not safe.")

    def _explained(
        self, optimum: Optimum, factor: float, excess: Floats, ceiling: float, known: float
    ) -> Bound:
        terms, duals = self._terms, np.append(np.maximum(-optimum.duals, 0.0), 0.0)
        flow, of_terms = duals[self._rows], duals[self._term_rows]
        shares, positions = list[Floats](), list[Floats]()
        for number, load in enumerate(self._loads):
            its = terms.load == number
            total, moment = (
                np.bincount(terms.cell[its], part[its].sum(axis=1), len(load.cells))
                for part in (of_terms, of_terms * terms.positions)
            )
            shares.append(total / (flow.sum() or 1.0))
            positions.append(moment / np.where(total > 0, total, 1.0))
        # An inner coefficient stands above its polynomial by about its second difference.
        bend = abs(np.diff(excess, 2))
        lost = (flow[:, 1:-1] * bend).sum(axis=1) * ceiling
        # Equal spans tie, and the dual shows only one. So if the last cuts won nothing, all the
        # pieces that are as coarse and as full are cut too.
        is_alike = (excess[:, 1:-1] > -_ALLOWED) & (bend > bend[lost.argmax()].max() / 2 + _ALLOWED)
        is_alike = is_alike.any(axis=1) & lost.any() & (factor <= known * (1 + _ALLOWED))
        limit = np.flatnonzero((lost > 1e-3 * lost.max()) | is_alike)
        t = np.linspace(0.0, 1.0, 257)[1:-1]
        peak = t[(excess[limit] @ bernstein.basis(self._degree, t)).argmax(axis=1)]
        cuts = CriticalSections(np.tile(limit, 2), np.append(peak, 0 * peak + 0.5))
        return Bound(factor, shares, positions, float(lost.sum()), self._statics.places(cuts))


def _greatest_of_each(group: Ints, values: Floats) -> Ints:
    order = np.lexsort((-values, group))
    return order[np.diff(group[order], prepend=-1) > 0]
