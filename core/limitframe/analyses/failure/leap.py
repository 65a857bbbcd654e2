"""A leap: one second-order step over many events, in none of which a hinge unloads.

The hinges of a large frame form at almost the same loads, and a step for each would factorise the
frame hundreds of times. Until a hinge unloads, the state does not depend on the way there. So the
hinges are forecast on the tangent at the start, and Newton's method closes the equations once, at
the end, as finely as after any step. No place may then be past yield, and no flow negative.

The *drift* is how far the true yield values at the end are from those of the tangent. It grows with
the square of the leap. Forecast again with that term, the events fall where single steps put them.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from limitframe.analyses.failure.equations import Balance, Configuration
from limitframe.analyses.failure.step import Converged, NewtonStep, StepTarget
from limitframe.analyses.failure.tangent import HingeInfluence, LoadResponse
from limitframe.analyses.failure.yielding import HingeSet, YieldPlanes, YieldValues
from limitframe.analyses.incremental.forecast import Forecast, forecast
from limitframe.analyses.incremental.rates import Rates
from limitframe.numerics.arrays import Floats, Ints, largest

FEWEST_MEMBERS = 40
"""In a smaller frame the events lie too far apart for a leap to pay."""
# The most drift of a leap whose events are kept, which then come within about 1e-5 of their loads,
# and of one that is only to arrive.
_DRIFT_WITH_EVENTS, _DRIFT_TO_ARRIVE = 3e-4, 1e-2
# A hinge turns at one place throughout a leap. The yield value that it gains by then moving to its
# peak counts as this many times as much drift.
_ON_TRAVEL = 3.0
# A leap costs about two steps.
_FEWEST_EVENTS = 3
# As a share of the load so far.
_FIRST_LEAP, _LONGEST_LEAP = 0.03, 0.3
# The places that are watched: those that would yield within this many leaps at the present rates.
_LOOK_AHEAD, _MOST_WATCHED = 2.0, 200
# How often the hinges at the end are put right before the leap is given up.
_MOST_TRIES = 4
_LONGEST_PAUSE = 16


@dataclass(frozen=True, eq=False)
class Passed:
    """The state at an event within a leap. The hinge that forms is the last of `hinges`."""

    state: Configuration
    hinges: HingeSet
    flows: Floats
    """Of all but the last hinge, since the leap began."""


class LeapSize:
    """How far the next leap may go, and whether one is worth a try."""

    def __init__(self, with_events: bool) -> None:
        self.most_drift = _DRIFT_WITH_EVENTS if with_events else _DRIFT_TO_ARRIVE
        self.share = _FIRST_LEAP if with_events else _LONGEST_LEAP / 2
        """Of the load so far."""
        self._pause = self._wait = 0

    def is_due(self) -> bool:
        self._wait -= 1
        return self._wait < 0

    def drifted(self, share: float, drift: float) -> None:
        """Aim at half of the drift that is allowed."""
        growth = np.sqrt(self.most_drift / 2 / drift) if drift else np.inf
        self.share = min(share * growth, 2 * self.share, _LONGEST_LEAP)

    def taken(self) -> None:
        self._pause = 0

    def failed(self, share: float) -> None:
        """Single steps come first, and more of them each time."""
        self.share = min(self.share, max(share / 2, self.share / 4))
        self.put_off()

    def put_off(self) -> None:
        self._wait, self._pause = self._pause, min(2 * self._pause + 1, _LONGEST_PAUSE)


class Leap:
    """From the start of `step`. Arrays go by its hinges, and then by the watched places."""

    def __init__(
        self,
        planes: YieldPlanes,
        yield_values: YieldValues,
        loading: LoadResponse,
        step: NewtonStep,
        watched: HingeSet,
    ) -> None:
        self._planes, self._yield_values, self._loading = planes, yield_values, loading
        self._start, self._active = step.start, len(step.hinges)
        self._load = float(step.start.state.factors[loading.stage])
        self._watch(step.with_places(watched))

    @staticmethod
    def tried(
        planes: YieldPlanes,
        yield_values: YieldValues,
        loading: LoadResponse,
        step: NewtonStep,
        size: LeapSize,
        end: float,
    ) -> "tuple[Leap, Converged] | None":
        """None if single steps will do better, or the leap cannot be trusted."""
        load = float(step.start.state.factors[loading.stage])
        if not load or (step.rates < 0).any() or not size.is_due():
            return None
        longest = min(size.share * load, 1 / (step.pace() or 1.0))
        within = min(longest, end - load)
        watched, soon = yield_values.nearest(step.changes, step.hinges, _LOOK_AHEAD * within)
        if (soon < within).sum() < _FEWEST_EVENTS:
            size.share = min(1.1 * size.share, _LONGEST_LEAP)
            return None
        if len(watched) > _MOST_WATCHED:
            longest = min(longest, float(soon[_MOST_WATCHED]) / _LOOK_AHEAD)
        within, soon = min(longest, within), soon[:_MOST_WATCHED]
        watched = planes.climbed_between(
            step.start, step.ahead(within), watched[:_MOST_WATCHED], np.minimum(soon / within, 1.0)
        )
        watched = watched[~planes.taken(step.hinges)[watched.plane, watched.interval]]
        leap = Leap(planes, yield_values, loading, step, watched)
        try:
            reached = leap._take(size, longest, end)
        except np.linalg.LinAlgError:
            size.failed(longest / load)
            return None
        return (leap, reached) if reached else None

    def passed(self, reached: Converged) -> Iterator[Passed]:
        """Each event on the way, in order."""
        influence, start, rise = self._influence, self._start.state, self.rise
        bend = reached.balance.state.plus(self._linear(self._flows, rise), -1.0).plus(start, -1.0)
        events, active = self._events, self._active
        order = np.append(np.arange(active), events.hinges)
        hinges = influence.hinges[order]
        in_span = self._planes.in_span(hinges)
        for count, so_far in enumerate(events.rises.tolist(), active):
            flows = events.flows(so_far)
            state = start.plus(self._linear(flows, so_far)).plus(bend, (so_far / rise) ** 2)
            formed = hinges[count : count + 1]
            if in_span[count]:
                balance = Balance(self._start.structure, self._start.stack, state)
                formed = self._planes.climbed(balance, formed, np.ones(1, dtype=bool))[0]
            yield Passed(state, hinges[:count] + formed, flows[order[:count]])

    def _watch(self, influence: HingeInfluence) -> None:
        self._influence, hinges = influence, influence.hinges
        self._values = np.zeros((len(hinges), 3))
        """The yield values over those at which the hinges are held, in powers of the rise."""
        self._values[self._active :, 0] = self._excess(self._start)[self._active :]
        self._values[:, 1] = self._loading.elastic_rates(self._planes, influence)

    def _take(self, size: LeapSize, longest: float, end: float) -> Converged | None:
        load, left = self._load, end - self._load
        expected = self._forecast(min(longest, left))
        if len(expected.hinges) < _FEWEST_EVENTS:
            size.put_off()
            return None
        self.rise = left if expected.reach == left else _in_a_gap(expected)
        """Of the load factor."""
        formed = expected.hinges[expected.rises < self.rise]
        reached = self._closed(formed, expected.flows(self.rise), end)
        if reached is None:
            size.failed(self.rise / load)
            return None
        drift = self._drift(reached)
        travel = self._excess(reached.balance)[self._order]
        error = max(largest(drift), _ON_TRAVEL * largest(travel))
        size.drifted(self.rise / load, error)
        if error > size.most_drift:
            return None
        self._values[:, 2] = drift / self.rise**2
        self._events = self._forecast(self.rise)
        order = np.append(np.arange(self._active), self._events.hinges)
        if not np.array_equal(np.sort(order), np.sort(self._order)):
            size.failed(self.rise / load)
            return None
        place = np.argsort(self._order)[np.argsort(np.argsort(order))]
        return replace(reached, hinges=reached.hinges[place], flows=reached.flows[place])

    def _closed(self, formed: Ints, flows: Floats, end: float) -> Converged | None:
        """The true state at the end. Hinges close to it may turn out to lie on its other side."""
        planes, order = self._planes, np.append(np.arange(self._active), formed)
        target = StepTarget(load=end if self.rise == end - self._load else self._load + self.rise)
        for _ in range(_MOST_TRIES):
            rates = Rates(flows, order, self.rise)
            step = NewtonStep(planes, self._yield_values, self._loading, self._influence, rates)
            if step.pace() > _LOOK_AHEAD or not (
                reached := step.closed(target, order >= self._active)
            ):
                return None
            flows = np.zeros(len(flows))
            flows[order] = np.maximum(reached.flows, 0.0)
            early = (reached.flows < 0) & (order >= self._active)
            missed = self._yield_values.passed_by(reached.yield_values, planes.taken(step.hinges))
            if not (early.any() or missed):
                self._order, self._flows = order, flows
                return reached
            order = np.append(order[~early], self._numbered(missed))
            flows = np.append(flows, np.zeros(len(self._values) - len(flows)))
        return None

    def _numbered(self, places: HingeSet) -> Ints:
        """Where these stand among the watched places, to which any others are added."""
        influence, hinges = self._influence, self._influence.hinges
        same = (places.plane[:, None] == hinges.plane) & (
            np.abs(places.interval[:, None] - hinges.interval) <= 1
        )
        numbers, new = same.argmax(axis=1), ~same.any(axis=1)
        if new.any():
            numbers[new] = len(hinges) + np.arange(new.sum())
            more = hinges + places[new]
            self._watch(HingeInfluence(influence.tangent, self._planes, more, influence.moves))
        return numbers

    def _drift(self, reached: Converged) -> Floats:
        linear = self._values[:, 0] + self._values[:, 1] * self.rise
        true = self._excess(reached.balance)
        true[self._order] = 0.0
        return true - linear + self._influence.problem.influence @ self._flows

    def _excess(self, balance: Balance) -> Floats:
        return self._planes.excess(balance, self._influence.hinges)

    def _forecast(self, longest: float) -> Forecast:
        return forecast(self._influence.problem.influence, self._values, self._active, longest)

    def _linear(self, flows: Floats, rise: float) -> Configuration:
        return self._loading.direction(self._influence, flows, rise)


def _in_a_gap(expected: Forecast) -> float:
    """A rise near the forecast's end that is far from any event, whose side is then in no doubt."""
    edges = np.append(expected.rises, expected.reach)[-1 - max(len(expected.rises) // 4, 1) :]
    widest = np.diff(edges).argmax()
    return float(edges[widest : widest + 2].mean())
