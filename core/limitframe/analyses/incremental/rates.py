"""The rate problem: which of the hinges are active, and how fast they flow.

With z the rates of flow, b the elastic rates and A the influence matrix,

    minimise  z A z / 2 - b z   over z >= 0.

A hinge with z > 0 stays at yield, and one with A z > b unloads. A tie that hangs slack may flow
either way, so its z is *reversible*: free of the bound. The method is an active-set search.

To the first order A is semi-definite, and singular when the hinges can form a mechanism. Under
compression it may be indefinite. The search keeps it definite among the active hinges, and so finds
the local minimum that the least imperfection would pick. Where the function falls without end along
some *mode*, no more load can be carried.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from limitframe.errors import ProofError
from limitframe.numerics import dense
from limitframe.numerics.arrays import Bools, Floats, Ints, largest

TINY = 1e-300
"""Stands in for 0 in a divisor."""
# An entry of a mode under this share of its greatest is rounding.
_STILL = 1e-9
# The rounding in a matrix whose entries are of size 1.
_UNIT_ROUNDING = 1e-12
# The search takes about one exchange for each hinge, so this many means that it cycles.
_EXCHANGES_PER_HINGE = 20
# A rate of demand this many times its tolerance is in no doubt.
_CLEARLY = 100


@dataclass(frozen=True, eq=False)
class Rates:
    flows: Floats
    """Per hinge. If `load` is 0, the mode along which the loads do work unresisted."""
    active: Ints
    load: float = 1.0
    """The rate of the load factor."""
    driver: int | None = None
    """Where the load cannot rise: the hinge whose flow leads the mode."""
    unloading: Ints = field(default_factory=lambda: np.zeros(0, dtype=int))
    """The hinges whose demand falls under a rising load."""


@dataclass(frozen=True, eq=False)
class RateProblem:
    """Among n hinges. Others may be condensed out; in a mode, they come after these."""

    influence: Floats
    """(n, n): the fall of demand at the row's hinge, for unit flow at the column's."""
    negligible: Floats
    """Per entry of a mode, an influence so small against its member's stiffness that it is none."""
    precision: float
    """The share of its terms' size to which a product with `influence` can be trusted."""
    condensed_flows: Callable[[Floats], Floats] = lambda flows: flows[:0]
    """The flows of the condensed hinges, for columns of these hinges' flows."""

    def solve(
        self,
        elastic: Floats,
        guess: Ints,
        tolerance: Floats | float,
        reversible: Bools | None = None,
    ) -> Rates:
        """The rates under a rising load, from a `guess` at the active hinges that is stable.

        A hinge whose demand rises or falls by less than `tolerance` stays as it is.
        """
        active = guess
        bounded = np.ones(len(elastic), dtype=bool) if reversible is None else ~reversible
        while ((first := self.among(active, elastic[active])) * bounded[active]).min(initial=0) < 0:
            active = np.delete(active, (first * bounded[active]).argmin())
        flows = np.zeros(len(elastic))
        flows[active] = first
        for _ in range(_EXCHANGES_PER_HINGE * len(elastic) + 1):
            growth, allowed = self.growth(elastic, flows, active, tolerance)
            urge = np.where(bounded, growth, np.abs(growth))
            if (urge <= allowed).all():
                return Rates(flows, active, unloading=np.flatnonzero(urge < -allowed))
            entering = int((urge / allowed).argmax())
            active, mode = self._enter(flows, active, bounded, entering, float(growth[entering]))
            if mode is not None:
                return Rates(mode, active, 0.0, entering)
        raise ProofError("The hinges that turn could not be told from those that unload.")

    def all_flowing(self, elastic: Floats, tolerance: Floats) -> Rates | None:
        """The usual answer after one more hinge has formed, found without a search; else None."""
        if (pivots := self.pivots) is None:
            return None
        flows = dense.solve(self.influence, elastic)
        # A flow times its pivot is the rise of demand that it prevents.
        if np.count_nonzero(flows * pivots > _CLEARLY * tolerance) < len(flows):
            return None
        return Rates(flows, np.arange(len(flows)))

    @cached_property
    def pivots(self) -> Floats | None:
        """The stiffness of each hinge while those before it flow. None unless all have some."""
        return _pivots(self.influence, self.negligible)

    def growth(
        self, elastic: Floats, flows: Floats, active: Ints, tolerance: Floats | float
    ) -> tuple[Floats, Floats]:
        """The rate of demand at each hinge that is not active, and how much of it means nothing."""
        growth = elastic - self.influence @ flows
        growth[active] = 0.0
        return growth, tolerance + self.precision * (np.abs(self.influence) @ np.abs(flows))

    def among(self, hinges: Ints, demands: Floats) -> Floats:
        """The flows of these hinges that undo these rises of their demand."""
        return dense.solve(self.influence.take(hinges, 0).take(hinges, 1), demands)

    def is_stable(self, hinges: Ints) -> bool:
        """Whether the frame has stiffness left while these hinges are active."""
        among = self.influence.take(hinges, 0).take(hinges, 1)
        return _pivots(among, self.negligible[hinges]) is not None

    def least_flows(self, flows: Floats, active: Ints, idle: Ints) -> Floats:
        """The least flows that give the same forces, if `idle` hinges at yield may flow too.

        Hinges may form a mechanism on which the loads do no work, as at both knees of a pinned
        portal under gravity. Any amount of it fits; the least keeps a symmetric frame symmetric.
        """
        modes, stiffness = self.modes(active, idle)
        modes = modes[:, stiffness <= 0]
        involved = np.flatnonzero((np.abs(modes) > _UNIT_ROUNDING).any(axis=1))
        if not len(involved):
            return flows
        modes, least = modes[involved], flows.copy()
        projector = modes @ dense.solve(modes.T @ modes, modes.T)
        even = flows[involved] - projector @ flows[involved]
        # Adding the least mechanism that leaves no flow negative is a problem of the same form.
        lifting = RateProblem(projector, np.full(len(even), _UNIT_ROUNDING), self.precision)
        lift = lifting.solve(-even, active[:0], _STILL * largest(flows) or 1.0)
        if lift.load:
            least[involved] = np.maximum(even + projector @ lift.flows, 0.0)
        return least

    def modes(self, active: Ints, others: Ints) -> tuple[Floats, Floats]:
        """A column for each other hinge: its unit flow, with the flows that keep the active ones
        at yield. Also the stiffness against each, which is 0 where it is only rounding."""
        coupling = self.influence[:, others][active]
        replaced = self.among(active, coupling)
        stiffness = self.influence[others, others] - (coupling * replaced).sum(axis=0)
        modes = np.zeros((len(self.influence), len(others)))
        modes[active], modes[others, np.arange(len(others))] = -replaced, 1.0
        modes = np.vstack([modes, self.condensed_flows(modes)])
        return modes, np.where(np.abs(stiffness) > self.negligible @ modes**2, stiffness, 0.0)

    def _enter(
        self, flows: Floats, active: Ints, bounded: Bools, entering: int, growth: float
    ) -> tuple[Ints, Floats | None]:
        """Let one more hinge flow until its demand is level, stopping any that would reverse.

        Changes `flows`. Returns the active hinges, and the mode if nothing ever stops it.
        """
        sense, growth = np.sign(growth), abs(growth)
        while True:
            modes, stiffnesses = self.modes(active, np.array([entering]))
            mode, stiffness = sense * modes[:, 0], float(stiffnesses[0])
            slowing = np.flatnonzero(reversing(mode)[active] & bounded[active])
            reach = flows[active[slowing]] / -mode[active[slowing]]
            blocked, level = reach.min(initial=np.inf), np.inf
            if stiffness > 0:
                level = growth / stiffness
            if min(blocked, level) == np.inf:
                return np.append(active, entering), mode
            flows += min(blocked, level) * mode[: len(flows)]
            flows[bounded & (flows < 0)] = 0.0
            if level < blocked:
                return np.append(active, entering), None
            growth -= blocked * stiffness
            stopped = slowing[reach.argmin()]
            flows[active[stopped]] = 0.0
            active = np.delete(active, stopped)


def _pivots(influence: Floats, negligible: Floats) -> Floats | None:
    try:
        pivots: Floats = dense.cholesky(influence).diagonal() ** 2
    except np.linalg.LinAlgError:
        return None
    return pivots if np.count_nonzero(pivots > negligible) == len(pivots) else None


def reversing(mode: Floats) -> Bools:
    return mode < -_STILL * largest(mode)
