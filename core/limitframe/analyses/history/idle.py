"""Hinges that a leap carries along at yield, though the rate problem gives them no flow.

When every end at a joint has yielded, one is *idle*: statics alone keep it at yield. With the
others it forms a mechanism on which the loads do no work, and any amount of that fits. As in
`RateProblem.least_flows`, the amount is the one that makes the flows least. While no two such
mechanisms share a hinge, each amount has a closed form, for all the steps at once.
"""

from dataclasses import dataclass

import numpy as np

from limitframe.analyses.history.influence import CondensedFrame
from limitframe.analyses.history.step import keys
from limitframe.analyses.incremental.rates import Rates
from limitframe.numerics.arrays import Bools, Floats, Ints
from limitframe.statics.assembly import CriticalSections

# A hinge that turns by less than this for unit flow of the idle one is no part of its mechanism.
_APART = 1e-9


@dataclass(frozen=True, eq=False)
class IdleHinges:
    keys: Ints
    modes: Floats
    """(idle, others): the flows of the active hinges, then the condensed, for unit flow of each."""

    @staticmethod
    def of(frame: CondensedFrame, hinges: CriticalSections, rates: Rates) -> "IdleHinges | None":
        """Among these open hinges. None if one is idle for another reason, or may travel."""
        resting = np.ones(len(hinges), dtype=bool)
        resting[rates.active] = resting[rates.unloading] = False
        others = np.append(rates.active, len(hinges) + np.arange(len(frame.condensed)))
        if not len(idle := np.flatnonzero(resting)):
            return IdleHinges(idle, np.zeros((0, len(others))))
        modes, stiffness = frame.rate_problem(hinges).modes(rates.active, idle)
        involved, t = np.abs(modes[others].T) > _APART, hinges.t[idle]
        if stiffness.any() or (involved.sum(axis=0) > 1).any() or ((t > 0) & (t < 1)).any():
            return None
        return IdleHinges(keys(hinges[idle]), modes[others].T * involved)

    @property
    def partners(self) -> Bools:
        """Which of the others are in a mechanism."""
        return np.asarray(self.modes.any(axis=0))

    def least_flows(self, flows: Floats, others: Bools) -> Floats:
        """From flows by (step, hinge), of which `others` marks those that `modes` has.

        The idle hinges' flows are added as the last columns.
        """
        given = flows[:, others]
        amounts = -(given @ self.modes.T) / (1 + (self.modes**2).sum(axis=1))
        idle, other = np.nonzero(self.modes < 0)
        np.minimum.at(amounts.T, idle, (given[:, other] / -self.modes[idle, other]).T)
        amounts = np.maximum(amounts, 0.0)
        least = np.hstack([flows, amounts])
        least[:, np.flatnonzero(others)] = np.maximum(given + amounts @ self.modes, 0.0)
        return least
