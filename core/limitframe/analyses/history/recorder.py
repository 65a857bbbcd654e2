"""Keeps the steps of a first-order path, and tells them to the log of events."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from limitframe.analyses.history.leap import FEWEST_STEPS, Leap
from limitframe.analyses.history.step import keys
from limitframe.analyses.incremental.events import Conventions, EventLog
from limitframe.analyses.incremental.path import CONSTANT
from limitframe.numerics.arrays import Bools, Floats, Ints
from limitframe.statics.assembly import CriticalSections, Statics

_NO_TIES = np.zeros(0, dtype=int)
_CONVENTIONS = Conventions(
    same_place=5e-3,
    at_node=5e-3,
    ends_apart=False,
    numbers_ties=False,
    order={"unload": 0, "taut": 1, "slack": 2, "hinge": 3, "yield": 3},
)


@dataclass(frozen=True, eq=False)
class Increment:
    """One step of the load, with the hinges and bars that are at yield throughout it."""

    stage: int
    start: float
    end: float
    before: CriticalSections
    after: CriticalSections
    flows: Floats
    slack: Ints
    """The ties that are slack in it."""
    deformations: Floats
    shed: Floats
    """Both are from all flow so far, as in `Influence`."""

    @property
    def loads(self) -> tuple[float, float]:
        """At its start: the load factor, and the share of the constant loads."""
        return (0.0, self.start) if self.stage == CONSTANT else (self.start, 1.0)


class Recorder:
    def __init__(self, statics: Statics, slackens: Bools) -> None:
        """`slackens` marks the limits at which a tie goes slack."""
        self._statics, self._limits, self._slackens = statics, statics.limits, slackens
        self.log = EventLog(statics, _CONVENTIONS)
        self.steps: list[Increment] = []
        self._logged = np.full(3 * len(self._slackens), -1)
        """By the key of each peak, its index in the log while it is at yield."""

    def has_at_yield(self, hinges: CriticalSections) -> Bools:
        return np.asarray(self._logged[keys(hinges)] >= 0)

    def record(self, step: Increment) -> None:
        log, limits, limit = self.log, self._limits, step.before.limit
        # A hinge is known by its key, unless it is new or may have run into another.
        hinges, inside = self._logged[keys(step.before)], (step.before.t > 0) & (step.before.t < 1)
        unsure = np.flatnonzero((hinges < 0) | (inside & log.crowded[limits.member[limit]]))
        if len(unsure):
            hinges[unsure] = log.identify(self._places(step.before[unsure]))
        self._logged[:] = -1
        self._logged[keys(step.after)] = hinges
        log.note(len(self.steps), np.append(hinges, self._slack_ties(step.slack)), *step.loads)
        stretch = limits.axial_at(step.after) * self._statics.equilibrium.unit_length
        log.deform(hinges, step.flows * np.abs(limits.bending[limit]), step.flows * stretch)
        log.move(hinges, self._places(step.after))
        self.steps.append(step)

    def record_leap(
        self, stage: int, loads: list[float], leap: Leap, deformations: Floats, shed: Floats
    ) -> None:
        """`loads` are at its start and at each station, and the other two at each station."""
        order = np.argsort(keys(leap.hinges))
        limit, first_step = leap.hinges.limit[order], leap.first_step[order]
        t, flows, steps = leap.t.take(order, 1), leap.flows.take(order, 1), []
        for i, (start, end) in enumerate(pairwise(loads)):
            told = np.flatnonzero(first_step <= i)
            limits = limit[told]
            before, after = (CriticalSections(limits, row[told]) for row in t[i : i + 2])
            listed = before, after, flows[i][told], _NO_TIES
            steps.append(Increment(stage, start, end, *listed, deformations[i], shed[i]))
        # Hinges may unload at the start of the first step, and only form at that of the others.
        self.record(steps.pop(0))
        if len(steps) < FEWEST_STEPS or not self._together(steps, first_step - 1, t[1:], flows[1:]):
            for step in steps:
                self.record(step)

    def _together(self, steps: list[Increment], first_step: Ints, t: Floats, flows: Floats) -> bool:
        """Record steps that each add a hinge. The arrays are as in `Leap`, but in order of key.

        Returns False, with none recorded, if the log might take two of the hinges for one.
        """
        log, limits, limit = self.log, self._limits, steps[-1].after.limit
        # Until it forms, a hinge is put where it will form.
        t = np.take_along_axis(t, np.maximum(np.arange(len(t))[:, None], first_step), 0)
        first, moving = CriticalSections(limit, t[0]), np.flatnonzero((t != t[0]).any(axis=0))
        places, new = self._places(first), np.argsort(first_step)[-len(steps) :]
        passed = CriticalSections(np.tile(limit[moving], len(t)), t[:, moving].ravel())
        journeys = self._places(passed).reshape(len(t), len(moving), places.shape[1])
        if log.may_meet(journeys, places[new]):
            return False
        hinges = self._logged[keys(first)]
        hinges[new] = log.identify(places[new])
        if (np.bincount(hinges)[hinges[np.append(new, moving)]] > 1).any():
            return False
        self._logged[keys(first)] = hinges
        log.form_in_turn(hinges, places, first_step, moving, journeys[1:], [s.loads for s in steps])
        # A haunch's axial term varies along it.
        axial = np.tile(limits.axial_at(first), (len(t), 1))
        axial[:, moving] = limits.axial_at(passed).reshape(len(t), -1)
        stretch = (flows * axial[1:]).sum(axis=0) * self._statics.equilibrium.unit_length
        log.deform(hinges, flows.sum(axis=0) * np.abs(limits.bending[limit]), stretch)
        self.steps += steps
        return True

    def _places(self, hinges: CriticalSections) -> Floats:
        limits, limit = self._limits, hinges.limit
        plane = limits.axial[limit], limits.bending[limit], self._slackens[limit]
        member, at = self._statics.places(hinges)
        return self.log.places(member, at, *plane, limits.within[limit])

    def _slack_ties(self, members: Ints) -> Ints:
        """Their indices in the log."""
        if not len(members):
            return members
        limit = np.flatnonzero(self._slackens)
        limit = limit[np.searchsorted(self._limits.member[limit], members)]
        return self.log.identify(self._places(CriticalSections(limit, 0.0 * limit)))
