"""The first-order path: the elastic, perfectly plastic response from one event to the next.

The state is the elastic response to the loads plus the self-stress left by plastic flow. A tie's
slack counts as such flow too, but it is remembered, and taken up before the tie pulls again.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from limitframe.analyses.elastic.system import ElasticSystem
from limitframe.analyses.history.idle import IdleHinges
from limitframe.analyses.history.influence import CondensedFrame, Influence
from limitframe.analyses.history.leap import FEWEST_STEPS, Leap, leap
from limitframe.analyses.history.recorder import Increment, Recorder
from limitframe.analyses.history.step import (
    AT_YIELD,
    Capacities,
    LinearStep,
    Peaks,
    StepEnd,
    climbed,
    concave,
    keys,
)
from limitframe.analyses.incremental.path import Path
from limitframe.analyses.incremental.rates import Rates, reversing
from limitframe.numerics.arrays import Bools, Floats, Ints, largest
from limitframe.statics.assembly import CriticalSections, Limits

# Yield values are shares of a capacity, but of no less than this share of the greatest elastic
# demand, whose rounding is in every force. A least-weight design has capacities of all but nothing.
_LEAST_SIZE = 1e-4
# A slack under this share of the widest so far is rounding.
_TAUT = 1e-9
# Hinges that stay in place are condensed out in batches of this many. Those that flow at under
# `_BRISK` of the fastest are left open, as they may soon unload.
_BATCH, _BRISK = 24, 1e-5
# After each leap in a row that does not pay, the next is tried later, up to this many steps.
_LONGEST_PAUSE = 32


def slack_limits(limits: Limits) -> Bools:
    """The limits at which a tie goes slack. Unlike plastic flow, that is taken up again."""
    return np.asarray((limits.capacity == 0) & (limits.bending == 0))


class Tolerances(NamedTuple):
    """Where the line is drawn between a mechanism and a frame that is all but one."""

    rigid: float
    """A rigid member that can yield axially is this many times as stiff as a typical one."""
    stiffness: float
    """A frame with this share of its members' stiffness is a mechanism."""
    arrived: float
    """Travelling hinges may near one without end. This share of the load short of it is there."""


@dataclass(frozen=True, eq=False)
class _AtYield:
    hinges: CriticalSections
    """The open ones, and then the condensed."""
    open_count: int
    rates: Rates
    """With the flows of both, and the open ones that are active."""
    shed_rate: Floats

    @property
    def flowing(self) -> Ints:
        return np.append(self.rates.active, np.arange(self.open_count, len(self.hinges)))


class FirstOrderPath(Path[_AtYield]):
    """If the frame collapses, the last of `steps` has no length and holds the hinges at yield."""

    def __init__(
        self, system: ElasticSystem, tolerances: Tolerances, demands: tuple[Floats, Floats]
    ) -> None:
        """`demands` are the elastic ones of the constant and of the factored loads."""
        self._statics = statics = system.statics
        self._limits, self._demands = statics.limits, demands
        self.influence, self._arrived = Influence(system, tolerances.stiffness), tolerances.arrived
        self._slackens = slack_limits(self._limits)
        self._recorder = Recorder(statics, self._slackens)
        self.log, self.steps = self._recorder.log, self._recorder.steps
        self._demand = self._limits.net(np.zeros((len(self._slackens), 4)))
        """A cubic on each limit, less whatever its capacity gains along it."""
        self._deformations: Floats = np.zeros(self.influence.shape)
        self._shed: Floats = self._deformations.flatten()
        # By the key of each peak: whether it flowed in the last step, how fast, and a tie's slack.
        self._flowed = np.zeros(3 * len(self._slackens), dtype=bool)
        self._last_rates, self._slack = np.zeros((2, len(self._flowed)))
        self._widest_slack = 0.0
        # The count of steps at which a leap is next tried, and the wait if that one does not pay.
        self._next_leap = self._pause = 0

    def _begin_stage(self, end: float) -> None:
        limits, statics, demand = self._limits, self._statics, self._demand
        self._rate = rate = self._demands[self.stage]
        self._frame = CondensedFrame(self.influence, rate)
        size = np.maximum(limits.size, _LEAST_SIZE * (largest(demand) + end * largest(rate)))
        reach = statics.pieces.length[limits.piece] / statics.geometry.length[limits.member]
        self._capacities = Capacities(limits.capacity, size, reach)
        self._peaks = Peaks.of(self._capacities, demand, demand if self.steps else rate)
        # A tie that is evenly stressed goes slack as a whole, so its start can stand for it.
        even = self._slackens & ~rate[:, 1:].any(axis=1) & ~demand[:, 1:].any(axis=1)
        self._spare_ends = 3 * np.flatnonzero(even & (self._slack[2::3] == 0)) + 2
        self._next_batch, self._load = _BATCH, 0.0

    def _may_rise(self, end: float) -> bool:
        return self._load < end

    def _solve_rates(self, end: float) -> _AtYield:
        """Solve for the open hinges, and reopen any condensed one that they would reverse."""
        frame, value = self._frame, self._peaks.yield_value
        at_yield = (value >= -AT_YIELD) | (self._flowed & (value > -np.inf))
        at_yield[self._spare_ends] = False
        at_once = 1
        while True:
            condensed, others = keys(frame.condensed), at_yield.copy()
            others[condensed] = False
            key = np.flatnonzero(others)
            hinges = self._peaks.sections(key)
            rates = frame.rate_problem(hinges).solve(
                hinges.values(frame.load_rate),
                np.flatnonzero(self._flowed[key]),
                AT_YIELD * self._capacities.size[hinges.limit] / end,
                self._slack[key] > 0,
            )
            plastic = frame.normals(hinges).deformations(rates.flows[: len(key)])
            shed_rate, following = frame.respond(plastic, rates.load)
            if rates.load:
                rates = replace(rates, flows=np.append(rates.flows, following))
            backwards = rates.flows < 0 if rates.load else reversing(rates.flows)
            wrong = np.flatnonzero(backwards[len(key) :] & (self._slack[condensed] == 0))
            if not len(wrong):
                return _AtYield(hinges + frame.condensed, len(key), rates, shed_rate)
            # Those that stop first on the way from the last rates are the likeliest to unload.
            stops = np.abs(self._last_rates[condensed[wrong]]) / -rates.flows[len(key) + wrong]
            frame.reopen(wrong[np.argsort(stops)[:at_once]])
            at_once *= 2

    def _step_to_next_event(self, hinges: _AtYield, end: float) -> None:
        key, active, flowing = keys(hinges.hinges), hinges.rates.active, hinges.flowing
        step = LinearStep(
            self._capacities,
            self.influence,
            self._frame,
            self._rate,
            self._demand,
            self._peaks,
            hinges.hinges[active],
            np.append(np.delete(key[: hinges.open_count], active), self._spare_ends),
            hinges.rates.flows[flowing],
            hinges.shed_rate,
            self._slack[key[flowing]],
        )
        if self.influence.looks_ahead:
            soonest = step.next_to_yield()
            self.influence.likely = soonest // 3
            if self._leapt(hinges, step, soonest, end):
                return
        reached = step.longest(end - self._load)
        load = end if reached.length == end - self._load else self._load + reached.length
        self._record(taken := self._increment(hinges, *self._take(hinges, reached), load))
        # Near a mechanism that hinges travel to, the inverse of their rate falls linearly to zero.
        before, after = largest(hinges.rates.flows), largest(reached.rates)
        if reached.length * before < self._arrived * load * (after - 1.1 * before):
            self._record(replace(taken, start=load, before=taken.after, flows=0 * taken.flows))
            self.cause = "mechanism"

    def _leapt(self, hinges: _AtYield, step: LinearStep, soonest: Ints, end: float) -> bool:
        """Take many steps at once, unless a hinge has no capacity, as a tie has."""
        capacity = self._limits.capacity
        if len(self.steps) < self._next_leap or not capacity[hinges.hinges.limit].all():
            return False
        idle = IdleHinges.of(self._frame, hinges.hinges[: hinges.open_count], hinges.rates)
        found = idle and leap(step, soonest[capacity[soonest // 3] > 0], idle, end - self._load)
        if found and len(found.rises) >= FEWEST_STEPS:
            self._pause = 0
        else:
            self._next_leap = len(self.steps) + self._pause
            self._pause = min(2 * self._pause + 1, _LONGEST_PAUSE)
        if found:
            self._take_leap(found)
        return found is not None

    def _take_leap(self, found: Leap) -> None:
        loads = (self._load + np.append(0.0, found.rises)).tolist()
        deformations, shed = self._deformations + found.deformations, self._shed + found.shed
        self._recorder.record_leap(self.stage, loads, found, deformations, shed)
        self._load, self._deformations = loads[-1], deformations[-1]
        self._arrive(keys(found.hinges[: len(found.end.rates)]), found.end)

    def _caught_by_a_tie(self, hinges: _AtYield, end: float) -> bool:
        """A mechanism that tightens a slack tie runs, at one load, until that tie is taut."""
        mode = hinges.rates.flows
        if not (closing := reversing(mode)).any():
            return False
        run = (self._slack[keys(hinges.hinges)[closing]] / -mode[closing]).min()
        self._record(self._increment(hinges, hinges.hinges, run * mode, self._load))
        return True

    def _fail(self, hinges: _AtYield) -> None:
        mode, every = hinges.rates.flows, hinges.hinges
        ties = self._slackens[every.limit]
        last = self._increment(hinges, every, 0 * mode, self._load)
        slack = np.union1d(last.slack, self._limits.member[every.limit[ties & reversing(-mode)]])
        told = every[_in_order(every, ~ties)]
        self._record(replace(last, before=told, after=told, flows=0 * told.t, slack=slack))
        self.cause = "mechanism"

    def _take(self, hinges: _AtYield, reached: StepEnd) -> tuple[CriticalSections, Floats]:
        """Make the step's end the state. Returns where the hinges now are, and their flows."""
        before, active, count = hinges.hinges, hinges.rates.active, hinges.open_count
        flowing, t = hinges.flowing, before.t.copy()
        t[:count] = climbed(reached.demand[before.limit[:count]], t[:count])
        after = CriticalSections(before.limit, t)
        flows: Floats = np.zeros(len(t))
        flows[flowing] = reached.flows
        idle = reached.peaks.yield_value[keys(after[:count])] >= -AT_YIELD
        idle[active] = idle[hinges.rates.unloading] = False
        if idle.any() and (flows >= 0).all():
            middle = CriticalSections(before.limit, (before.t + t) / 2)[:count]
            problem = self._frame.rate_problem(middle)
            flows = problem.least_flows(flows, active, np.flatnonzero(idle))
        self._arrive(keys(after)[flowing], reached)
        return after, flows

    def _arrive(self, flowed: Ints, reached: StepEnd) -> None:
        """`flowed` has the key of each of its rates."""
        self._demand, self._peaks = reached.demand, reached.peaks
        self._shed = self._shed + reached.shed
        self._flowed[:] = False
        self._flowed[flowed] = True
        self._last_rates[flowed] = reached.rates
        if len(reached.moved) >= self._next_batch:
            self._condense(reached.moved, reached.rates)

    def _condense(self, active: CriticalSections, rates: Floats) -> None:
        """Only a hinge on a concave moment can travel."""
        limit, t = active.limit, active.t
        staying = ~(concave(self._demand[limit], t) | concave(self._rate[limit], t))
        staying &= np.abs(rates[: len(active)]) > _BRISK * largest(rates)
        if (count := int(staying.sum())) >= self._next_batch:
            before = len(self._frame.condensed)
            self._frame.condense(active[staying], active[~staying])
            self._next_batch = count + before - len(self._frame.condensed) + _BATCH

    def _increment(
        self, hinges: _AtYield, after: CriticalSections, flows: Floats, load: float
    ) -> Increment:
        before, ties = hinges.hinges, self._slackens[after.limit]
        middle = CriticalSections(before.limit, (before.t + after.t) / 2)
        self._deformations = self._deformations + self.influence.deformations(middle, flows)
        slack = after.limit[:0]
        if ties.any():
            slack = self._slacken(before[ties], after[ties], flows[ties])
        # A section of no capacity is always at yield, which is news only once it has flowed.
        has_flowed = (flows > 0) | self._recorder.has_at_yield(before)
        told = ~ties & ((self._limits.capacity[before.limit] > 0) | has_flowed)
        told[hinges.rates.unloading] = False
        order = _in_order(before, told)
        listed = before[order], after[order], flows[order]
        return Increment(
            self.stage, self._load, load, *listed, slack, self._deformations, self._shed
        )

    def _slacken(self, before: CriticalSections, after: CriticalSections, flows: Floats) -> Ints:
        """Add flows to the ties' slack, and return those that have any, before or after."""
        earlier = self._slack[keys(before)]
        slack = earlier + flows
        self._widest_slack = max(self._widest_slack, largest(slack))
        slack[slack <= _TAUT * self._widest_slack] = 0.0
        self._slack[keys(before)] = 0.0
        np.add.at(self._slack, keys(after), slack)
        return np.unique(self._limits.member[before.limit[earlier + slack > 0]])

    def _record(self, step: Increment) -> None:
        self._recorder.record(step)
        self._load = step.end


def _in_order(hinges: CriticalSections, chosen: Bools) -> Ints:
    which = np.flatnonzero(chosen)
    return which[np.argsort(keys(hinges)[which])]
