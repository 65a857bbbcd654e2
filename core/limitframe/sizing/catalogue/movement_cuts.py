"""Limits on the nodes' movements, as a valid cut that can be made tangent at any stiffnesses.

Each limit is a·u <= 1, with K u = f. Take a virtual load g = Σ μ a, with any μ >= 0, and write C(p)
for the work p·K⁻¹p of a load p. Then a frame within its limits has

    C(f + g) - C(f - g) = 4 g·u <= 4 Σ μ.

K is the sum of *parts*, one for each group's EA and one for its EI, each times its ratio x to that
of an analysed choice. The two energy principles bound the two terms for every x:

    C(f + g) >= 2 (f + g)·v - Σ x v·K v     for any displacements v (least potential energy),
    C(f - g) <= Σ (q·F q) / x               for any forces q that carry f - g (least complementary).

So the cut holds whatever μ, v and q are, and they only decide how tight it is. q is the analysed
choice's. v is found by Rayleigh-Ritz, among that choice's rates of displacement with each x. μ
makes g resemble f, as storey shears do for wind, but favours the limits that are nearly reached.

f must not change with the sections, and K must go as x. A prismatic member's fixed-end forces do
not depend on its section, so loads along members are allowed. There is no cut with self-weight or
imposed strains in the service load, nor with ties, springs, joints, haunches or a free motion.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from limitframe.analyses.elastic.system import ElasticSystem
from limitframe.checks import readings
from limitframe.checks.measuring import Measured
from limitframe.checks.readings import Readings
from limitframe.model.actions import SelfWeight
from limitframe.numerics import dense
from limitframe.numerics.arrays import Bools, Floats, summed, times
from limitframe.sizing.catalogue.candidates import Candidates, Choice, group_of_members, padded
from limitframe.sizing.catalogue.cuts import VIOLATED
from limitframe.sizing.catalogue.stiffness_cuts import NEAR_LIMIT, goes_as_sections, rigidities_of

# g is made of the limits with the greatest ratios, down to this share of the worst.
_MOST_LIMITS, _LEAST_RATIO = 100, 0.05
_FITTING_ROUNDS = 30
# A limit's μ is scaled by this power of its ratio in the first choice that is learnt from, and
# then by this power in each later one. It keeps at least a little, so that it can recover.
_FIRST_POWER, _LATER_POWER, _LEAST_FAVOUR = 4.0, 2.0, 1e-3
# A combination of the Ritz fields with less than this share of the energy is mostly rounding.
_DEPENDENT = 1e-8
# The steps of the bisection for the logarithm of a box's scale of stiffness.
_LOG_STEPS = 4 / 2 ** np.arange(10)
_TINY = 1e-12


@dataclass(frozen=True, eq=False)
class RitzModel:
    """Energies are shares of the analysed choice's C(f + g)."""

    ratios: Floats
    """x, by (group, section, EA or EI)."""
    stiffness: Floats
    """The parts of K, by (part, field, field)."""
    load: Floats
    """f + g, by field."""
    complementary: Floats
    """q·F q, by (group, EA or EI)."""
    allowed: float
    """4 Σ μ."""

    def cuts(self, costs: Floats, boxes: Bools) -> Floats:
        """A cut for each box, by (box, group, section). A choice's terms add up to its excess."""
        work, energies = self._analysed(self._cheapest_stiffnesses(costs, boxes))
        terms = (self.ratios @ energies.transpose(1, 2, 0)).transpose(2, 0, 1)
        terms = terms + (self.complementary[:, None] / self.ratios).sum(axis=2)
        constant = 2 * work - self.allowed - VIOLATED * np.maximum(work, self.allowed)
        return np.asarray(constant[:, None, None] / len(costs) - terms)

    def _cheapest_stiffnesses(self, costs: Floats, boxes: Bools) -> Floats:
        """An estimate of the x in each box that meets the limits at least cost.

        Each group mixes its cheapest section with its stiffest. Its part of the work is taken to
        go as 1 / x, as in a determinate frame, so the best x goes as √(work / price).
        """
        groups = np.arange(len(costs))
        cheapest = np.where(boxes, costs, np.inf).argmin(axis=2)
        stiffest = np.where(boxes, self.ratios[..., 1], -1.0).argmax(axis=2)
        low, high = self.ratios[groups, cheapest], self.ratios[groups, stiffest]
        middle = np.sqrt(low * high)
        energies = self._analysed(middle)[1]
        # By (box, group). Its size is the energy that it stores in the middle's displacements.
        least, most, size = ((energies * x).sum(axis=2) for x in (low, high, middle))
        work = size * np.maximum(size - (self.complementary / middle).sum(axis=2), _TINY)
        gain = np.maximum(most - least, _TINY)
        price = (costs[groups, stiffest] - costs[groups, cheapest] + _TINY) / gain
        best, log = np.sqrt(work / price), np.zeros((len(boxes), 1))
        for step in _LOG_STEPS:
            size = np.clip(best * np.exp(log), least, most)
            too_weak = (work / (size + _TINY)).sum(axis=1, keepdims=True) > self.allowed
            log += np.where(too_weak, step, -step)
        return np.asarray(low + np.clip((size - least) / gain, 0, 1)[..., None] * (high - low))

    def _analysed(self, x: Floats) -> tuple[Floats, Floats]:
        """(f + g)·v by box, and v·K v by (box, group, EA or EI)."""
        count, size = len(x), len(self.load)
        parts = self.stiffness.reshape(-1, size * size)
        matrices = (x.reshape(count, -1) @ parts).reshape(count, size, size)
        v = dense.solve(matrices, np.broadcast_to(self.load[:, None], (count, size, 1)))
        energies = (v * v.transpose(0, 2, 1)).reshape(count, -1) @ parts.T
        return v[..., 0] @ self.load, energies.reshape(x.shape)


class MovementCuts:
    def __init__(self, groups: Sequence[Candidates]) -> None:
        self._groups = groups
        self._favour: Floats | None = None
        """The factor on μ, for each reading of a node's movement."""
        self.model: RitzModel | None = None
        """None until a choice has come near a limit for which the cut holds."""

    def learn(self, choice: Choice, measured: Measured) -> None:
        """Make the cuts exact at this choice, under the load that moves it most."""
        system, found = measured.system, measured.readings
        statics = system.statics
        if not goes_as_sections(statics) or statics.free_motions or system.one_way.any():
            return
        weighs = [isinstance(load, SelfWeight) for load in statics.frame.loads]
        is_fixed = np.array(
            [
                not (r.weights[weighs].any() or statics.imposed(r.weights))
                for r in measured.responses
            ]
        )
        at_nodes = np.isin(found.kind, (readings.X, readings.Y, readings.DRIFT))
        found = found[at_nodes & is_fixed[found.load]]
        if found.worst < NEAR_LIMIT:
            return
        load = int(found.load[found.ratio.argmax()])
        ratio = found.ratio / found.worst * (found.load == load)
        kept = np.argsort(-ratio, kind="stable")[: min(_MOST_LIMITS, (ratio > _LEAST_RATIO).sum())]
        power = _LATER_POWER
        if self._favour is None:
            self._favour, power = np.ones(len(ratio)), _FIRST_POWER
        favour = self._favour[kept] * ratio[kept] ** power
        self._favour[kept] = np.maximum(favour / favour.max(), _LEAST_FAVOUR)
        self.model = self._model(choice, measured, load, found[kept], self._favour[kept])

    def _model(
        self, choice: Choice, measured: Measured, load: int, limits: Readings, favour: Floats
    ) -> RitzModel:
        """Forces and deformations are by (member, N M M), with a last axis for several fields."""
        system, count = measured.system, 2 * len(choice)
        flexibility = system.flexibility
        # A pin or a rigid member stores no energy.
        inert = (np.einsum("mii->mi", flexibility) == 0)[:, :, None] * np.eye(3)
        stiffness = dense.inverse(flexibility + inert) - inert
        fixed_end = times(stiffness, system.deformations(measured.gauges.loads[load].free))
        real, unit = measured.responses[load].forces + fixed_end, _forces_under(system, limits)

        def products(forces: Floats) -> Floats:
            return np.asarray(np.tensordot(forces, flexibility @ forces, ((0, 1), (0, 1))))

        # Least squares in energy, by steps that keep μ positive.
        overlaps, mu = np.maximum(products(unit), 0.0), np.ones(len(favour))
        for _ in range(_FITTING_ROUNDS):
            mu *= limits.ratio / (overlaps @ mu)
        mu *= favour
        # The cut is tightest when g does as much work as f.
        both = products(np.stack([real, unit @ mu], axis=2))
        mu *= np.sqrt(both[0, 0] / both[1, 1])
        plus, minus = real + unit @ mu, real - unit @ mu
        whole = products(plus[..., None]).item()

        # Imposing a part's own deformations on it gives the rates of displacement with its x.
        part = 2 * group_of_members(system.statics.frame, self._groups)[:, None] + (0, 1, 1)
        imposed = times(flexibility, plus)[..., None] * (part[..., None] == np.arange(count))
        forces = stiffness @ (flexibility @ system.solve(None, imposed)[0] + imposed)
        # The fields are mixed to be orthonormal in energy.
        sizes, mixes = np.linalg.eigh(products(forces) / whole)
        forces = forces @ (mixes[:, sizes > _DEPENDENT] / np.sqrt(sizes[sizes > _DEPENDENT]))
        strains = flexibility @ forces / whole
        ratios = [
            table / table[i] for table, i in zip(rigidities_of(self._groups), choice, strict=True)
        ]
        stored = (minus * times(flexibility, minus)).ravel() / whole
        return RitzModel(
            padded(ratios),
            np.array([forces[part == p].T @ strains[part == p] for p in range(count)]),
            np.tensordot(plus, strains),
            summed(part.ravel(), stored, count).reshape(-1, 2),
            4 * float(mu.sum()) / whole,
        )


def _forces_under(system: ElasticSystem, limits: Readings) -> Floats:
    """The end forces under each limit's load a."""
    equilibrium, count = system.equilibrium, len(limits.limit)
    loads = np.zeros((count, len(equilibrium.free), 3))
    on_nodes = limits.on_nodes * (equilibrium.unit_length / limits.limit)[:, None, None]
    np.add.at(loads[..., :2], (np.arange(count)[:, None], limits.nodes), on_nodes)
    columns = np.column_stack([equilibrium.from_nodes(load) for load in loads])
    return system.solve(columns, np.zeros((len(system.flexibility), 3, count)))[0]
