"""The first-order step: how far the load can grow while the same hinges are active.

The response is linear, so one step reaches the next event exactly. The exception is a hinge under
a line load, which travels with the peak of the moment. It is followed in short steps, each laying
its rotation down at the middle of its move and ending exactly on yield.

A hinge can be only at a *peak*: the start, the summit or the end of a limit's cubic. A peak's *key*
is three times its limit, plus 0, 1 or 2 for those.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from limitframe.analyses.history.influence import CondensedFrame, Influence
from limitframe.analyses.incremental.rates import TINY
from limitframe.errors import ProofError
from limitframe.numerics import cubics, dense
from limitframe.numerics.arrays import Bools, Floats, Ints, largest
from limitframe.statics.assembly import CriticalSections

AT_YIELD = 1e-9
"""A yield value this near 0 counts as at yield."""
# As yield values: how far a step may pass yield, and how far a hinge may creep that is not active.
_OVERSHOOT, _CREEP = 1e-10, 1e-8
# The longest move of a hinge in one step, as a share of its member, and the move aimed for.
_TRAVEL, AIMED_TRAVEL = 0.005, 0.004
# A travelling hinge has settled when its yield value and its place change by less than these.
SETTLED_VALUE, SETTLED_PLACE = 1e-11, 1e-7
# A flow has reversed once it runs backwards at this share of the fastest.
_REVERSED = 1e-6
# A step is halved where Newton's method would cut it to less than this share.
_LEAST_CUT = 1e-12
_MOST_TRIES, _MOST_ROUNDS, _PLAIN_ROUNDS = 200, 25, 1
# How many peaks are ranked by when they will yield.
_FORESIGHT = 128
_ONES = np.ones(4)


@dataclass(frozen=True, eq=False)
class Capacities:
    """Per limit."""

    capacity: Floats
    size: Floats
    """What a yield value is a share of."""
    reach: Floats
    """Its piece's share of its member."""


@dataclass(frozen=True, eq=False)
class Peaks:
    """By key."""

    t: Floats
    yield_value: Floats
    """-inf where there is no peak."""

    @staticmethod
    def of(limits: Capacities, demand: Floats, shape: Floats) -> "Peaks":
        """The summits of the cubics `shape`, and each end that does not climb to one."""
        summit = cubics.summit(shape)
        after_start, before_end = summit > 0, summit < 1
        inside = after_start & before_end
        t, value = np.zeros((2, len(demand), 3))
        t[:, 1] = middle = np.where(inside, summit, 0.5)
        t[:, 2] = 1.0
        heights = (
            np.where((shape[:, 2] < 0) & after_start, -np.inf, demand[:, 0]),
            np.where(inside, cubics.value(demand, middle), -np.inf),
            np.where((shape[:, 2] + 3 * shape[:, 3] < 0) & before_end, -np.inf, demand @ _ONES),
        )
        for column, height in zip(value.T, heights, strict=True):
            np.divide(height - limits.capacity, limits.size, out=column)
        return Peaks(t.ravel(), value.ravel())

    def sections(self, chosen: Ints) -> CriticalSections:
        return CriticalSections(chosen // 3, self.t[chosen])


def keys(sections: CriticalSections) -> Ints:
    return np.asarray(3 * sections.limit + (sections.t > 0) + (sections.t >= 1))


def concave(curves: Floats, t: Floats) -> Bools:
    return np.asarray(curves[:, 2] + 3 * curves[:, 3] * t < 0)


def climbed(curves: Floats, t: Floats) -> Floats:
    """Places on these cubics, each moved to the peak that it belongs to."""
    summit = cubics.summit(curves)
    return np.where(concave(curves, t) & (summit == summit), summit.clip(0.0, 1.0), t)


@dataclass(frozen=True, eq=False)
class StepEnd:
    """The state after a step. Flows and rates are of the open hinges, then the condensed."""

    length: float
    moved: CriticalSections
    flows: Floats
    rates: Floats
    shed: Floats
    """In this step."""
    demand: Floats
    peaks: Peaks


@dataclass(frozen=True, eq=False)
class LinearStep:
    limits: Capacities
    influence: Influence
    frame: CondensedFrame
    elastic_rate: Floats
    demand: Floats
    """Both are (limits, 4): a cubic on each."""
    peaks: Peaks
    active: CriticalSections
    """The open hinges that flow."""
    resting: Ints
    """The keys of the others at yield."""
    rates: Floats
    """Of the active hinges, and then the condensed."""
    shed_rate: Floats
    slack: Floats
    """Per rate, how far that hinge is from taut; 0 unless it is a slack tie."""

    def longest(self, most: float) -> StepEnd:
        """Overshoot the next event, then come back to it by Newton's method."""
        allowed, resting = np.full(len(self.demand), _OVERSHOOT), self.resting
        creep = np.maximum(self.peaks.yield_value[resting], 0.0) + _CREEP
        np.maximum.at(allowed, resting // 3, creep)
        start, condensed = self.rates, keys(self.frame.condensed)
        slight, reversible = _REVERSED * largest(start), self.slack > 0

        length, longer = min(most, self._first_guess()), None
        for _ in range(_MOST_TRIES):
            end = self._settled(length, longer)
            if isinstance(end, float):
                length *= end
                continue
            beyond = end.peaks.yield_value > allowed.repeat(3)
            beyond[keys(end.moved)] = beyond[condensed] = False
            reversing = (end.rates < -slight) & ~reversible
            overdrawn = reversible & (end.flows < -(1 + _OVERSHOOT) * self.slack)
            if not (beyond.any() or reversing.any() or overdrawn.any()):
                return end
            back = self._back_to_yield(end, np.flatnonzero(beyond), allowed)
            stops = (start + slight / 2)[reversing] / (start - end.rates)[reversing]
            stops = np.append(stops, self.slack[overdrawn] / -end.flows[overdrawn])
            share = min(1 - back / length, stops.min(initial=1.0))
            length, longer = length * (share if share > _LEAST_CUT else 0.5), end
        raise ProofError("The next event could not be located.")

    def next_to_yield(self) -> Ints:
        """The keys of the peaks that would yield soonest at the present rates, in order."""
        waits = self._waits
        soonest = np.argpartition(waits, min(len(waits) - 1, _FORESIGHT))[:_FORESIGHT]
        soonest = soonest[waits[soonest] < np.inf]
        return soonest[np.argsort(waits[soonest])]

    @cached_property
    def _demand_rate(self) -> Floats:
        return self.elastic_rate + self.influence.demand(self.shed_rate)

    @cached_property
    def _waits(self) -> Floats:
        """How long until each peak yields."""
        spare = -self.peaks.yield_value * self.limits.size.repeat(3)
        spare[keys(self.active)] = spare[keys(self.frame.condensed)] = spare[self.resting] = 0.0
        return _time_to_close(spare, _heights(self._demand_rate, self.peaks.t))

    def _first_guess(self) -> float:
        """How long until a peak yields, a tie is taut or a hinge has moved far enough."""
        active, demand = self.active, self.demand[self.active.limit]
        waits = [self._waits, _time_to_close(self.slack, -self.rates)]
        if (curved := demand[:, 2:].any(axis=1)).any():
            side = np.array([[-1.0], [1.0]])
            t = active.t + side * (AIMED_TRAVEL / self.limits.reach[active.limit])
            ahead = side * (curved & (t > 0) & (t < 1))
            slope, tilting = (
                ahead * cubics.value(cubics.derivative(curves), t)
                for curves in (demand, self._demand_rate[active.limit])
            )
            waits.append(_time_to_close(-slope, tilting))
        return float(min(wait.min(initial=np.inf) for wait in waits))

    def _back_to_yield(self, end: StepEnd, over: Ints, allowed: Floats) -> float:
        """How much load to take off, at the rates of `end`, for these peaks to be at yield."""
        limit, rates = over // 3, end.rates[: len(self.active)]
        shed, _ = self.frame.respond(self.frame.normals(end.moved).deformations(rates), 1.0)
        rate = self.elastic_rate[limit] + self.influence.demand(shed, limit)
        growth = np.maximum(cubics.value(rate, end.peaks.t[over]) / self.limits.size[limit], TINY)
        aim = np.where(allowed[limit] > _OVERSHOOT, allowed[limit] - _CREEP / 2, 0.0)
        back = np.minimum(end.peaks.yield_value[over] - aim, growth * end.length) / growth
        return float(back.max(initial=0.0))

    def _settled(self, length: float, longer: StepEnd | None) -> StepEnd | float:
        """The state a step on with the same hinges, or else what to shorten the step by."""
        frame, limit, start = self.frame, self.active.limit, self.active.t
        count = len(limit)
        flows, laid = self.rates[:count] * length, start
        held, rate = cubics.value(self.demand[limit], start), frame.load_rate[limit]
        loaded, size = self.demand[limit] + length * rate, self.limits.size[limit]
        if longer and (share := length / longer.length) > 0.99:
            flows = longer.flows[:count] - (longer.length - length) * longer.rates[:count]
            laid = start + share * (longer.moved.t - start) / 2
        laying = frame.normals(CriticalSections(limit, laid))
        last_miss = last_middle = start
        for round_number in range(_MOST_ROUNDS):
            deformations = laying.deformations(flows)
            demand = loaded + self.influence.demand(frame.shed_nearby(deformations), limit)
            moved = CriticalSections(limit, climbed(demand, start))
            travel = largest((moved.t - start) * self.limits.reach[limit])
            if travel > _TRAVEL:
                return max(AIMED_TRAVEL / travel, 0.02)
            if travel == 0 and not round_number:
                return self._end(length, moved, self.rates * length, self.shed_rate * length)
            excess, middle = cubics.value(demand, moved.t) - held, (start + moved.t) / 2
            felt = frame.normals(moved)
            try:
                at_yield = largest(excess / size) < SETTLED_VALUE
                if at_yield and largest(middle - laid) < SETTLED_PLACE:
                    rates = dense.solve(frame.matrix(felt, felt), cubics.value(rate, moved.t))
                    rates = np.append(rates, frame.respond(felt.deformations(rates), 1.0)[1])
                    shed, condensed = frame.respond(deformations, length)
                    return self._end(length, moved, np.append(flows, condensed), shed, rates)
                # Near a mechanism, where a hinge is laid moves its peak by more than itself. A
                # secant step settles that; going straight to the middle would swing ever wider.
                miss, laid = middle - laid, middle
                if round_number >= _PLAIN_ROUNDS and (change := miss - last_miss).any():
                    laid = middle + (last_middle - middle) * (change @ miss) / (change @ change)
                last_miss, last_middle = miss, middle
                laying = frame.normals(CriticalSections(limit, laid))
                shed = frame.shed_nearby(laying.deformations(flows) - deformations)
                shift = cubics.value(self.influence.demand(shed, limit), moved.t)
                flows = flows + dense.solve(frame.matrix(felt, laying), excess + shift)
            except np.linalg.LinAlgError:
                break
        return 0.5

    def _end(
        self,
        length: float,
        moved: CriticalSections,
        flows: Floats,
        shed: Floats,
        rates: Floats | None = None,
    ) -> StepEnd:
        demand = self.demand + length * self.elastic_rate + self.influence.demand(shed)
        peaks = Peaks.of(self.limits, demand, demand)
        rates = self.rates if rates is None else rates
        return StepEnd(length, moved, flows, rates, shed, demand, peaks)


def _heights(demand: Floats, t: Floats) -> Floats:
    """The demand at each place of `Peaks.t`."""
    found = np.empty(len(t))
    found[0::3], found[2::3] = demand[:, 0], demand @ _ONES
    found[1::3] = cubics.value(demand, t[1::3])
    return found


def _time_to_close(distance: Floats, speed: Floats) -> Floats:
    never = np.full_like(distance, np.inf)
    return np.asarray(np.divide(distance, speed, out=never, where=(distance > 0) & (speed > 0)))
