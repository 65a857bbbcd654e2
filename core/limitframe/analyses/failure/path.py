"""The second-order path: from no load to the first loss of stability, and on down from there."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from limitframe.analyses.failure import limit_point
from limitframe.analyses.failure.equations import INITIAL, SLACK, Actions, Balance, Configuration
from limitframe.analyses.failure.leap import FEWEST_MEMBERS, Leap, LeapSize
from limitframe.analyses.failure.step import (
    ARC_LENGTH,
    BRACKET,
    LOAD_ROUNDING,
    Converged,
    NewtonStep,
    StepSize,
)
from limitframe.analyses.failure.structure import Structure
from limitframe.analyses.failure.tangent import HingeInfluence, LoadResponse, TangentStiffness
from limitframe.analyses.failure.yielding import HingeSet, YieldPlanes, YieldValues
from limitframe.analyses.incremental.events import Conventions, EventLog
from limitframe.analyses.incremental.path import CONSTANT, FACTORED, Path
from limitframe.analyses.incremental.rates import TINY, Rates
from limitframe.errors import ProofError
from limitframe.numerics.arrays import Bools, Floats, largest

# In radians, or as a strain. Beyond it the theory of moderate rotations means nothing.
_GREATEST_SLOPE = 0.5
# Past this slope, a path is level if doubling its deflections would gain only this share of load.
# An elastic frame stiffens a little after it buckles, so it is allowed more.
_LARGE_SLOPE, _LEVEL, _ELASTIC_LEVEL = 0.03, 1e-3, 5e-3
# To the first order, deflections may be of any size short of this.
_FIRST_ORDER_SLOPE = 1e3
# Rounding can keep a perfect frame from being solved within this share of its critical load.
_BRINK = 1e-4
# As shares of the longest step: the shortest that is tried, the shortest that is bisected, and the
# first one of a frame that is free to move.
_LEAST_REACH, _LEAST_BRACKET, _SETTLING = 1e-14, 1e-9, 0.01
# A step that fails although it is as short as this share of the longest is held up by a hinge.
_STUCK = 1e-3
# The path has stalled if this many steps together gain less than this share of the load.
_STALL_STEPS, _STALL = 6, 1e-5
# A hinge takes part in a mode if it flows at over this share of the fastest.
_TURNING = 1e-6
_MOST_STEPS, _MOST_STEPS_PER_MEMBER = 400, 60
# The descent is shown until the load is down to this share of the peak, or the movement is this
# many times that at the peak.
_DESCENT_LOAD, _DESCENT_MOTION, _MOST_DESCENT_STEPS = 0.75, 2.5, 30
# A hinge may move by two intervals between stations, so the same one is sought further off than in
# a history.
_CONVENTIONS = Conventions(
    same_place=0.1,
    at_node=0.02,
    ends_apart=True,
    numbers_ties=True,
    order={"hinge": 0, "yield": 0, "slack": 0, "unload": 1, "taut": 1},
)


@dataclass(frozen=True, eq=False)
class Station:
    """A state on the path, with the hinges that are active on leaving it."""

    state: Configuration
    hinges: HingeSet
    stage: int
    flowed: tuple[HingeSet, Floats] | None = None
    """The hinges that flowed on the way here, and by how much."""
    leapt: bool = False
    """Whether hinges formed on the way here that have no stations of their own."""

    @property
    def load(self) -> float:
        return float(self.state.factors[self.stage])


@dataclass(frozen=True, eq=False)
class _AtYield:
    influence: HingeInfluence
    loading: LoadResponse
    rates: Rates
    is_mechanism: bool


class SecondOrderPath(Path[_AtYield]):
    """`stations` grows as it is followed, and `peak` is the index of the last that stands.

    `tangent` and the `active` hinges are those of the last station. A path that cannot be followed
    raises ProofError.
    """

    times_events = True
    """If not, a large frame goes on by longer leaps. Its states and its peak are found as finely,
    but a hinge that forms within a leap is listed at the load where that ends."""

    def __init__(
        self, structure: Structure, actions: Sequence[Actions], planes: YieldPlanes
    ) -> None:
        """`actions` are the constant loads, the factored loads and the imperfection."""
        self.structure, self._actions, self.planes = structure, actions, planes
        self.active, self.peak = HingeSet.none(), 0
        unloaded = Configuration.unloaded(structure, np.eye(3)[INITIAL])
        self.stations = [Station(unloaded, self.active, CONSTANT)]
        self.too_far = False
        """Whether it was lost because it deflected beyond the theory."""
        self.mode: Rates | None = None
        """The flows that ended the rise, if any did."""
        self._influence: HingeInfluence | None = None
        self._last_step: NewtonStep | None = None
        self._solved: _AtYield | None = None
        """The rates at the last station, if a leap has found them already."""

    @cached_property
    def stack(self) -> Actions:
        return Actions.stack(*self._actions)

    @cached_property
    def tangent(self) -> TangentStiffness:
        return TangentStiffness(Balance(self.structure, self.stack, self.stations[-1].state))

    @cached_property
    def _yield_values(self) -> YieldValues:
        return YieldValues(self.planes, self.tangent.balance)

    @cached_property
    def _mechanisms(self) -> limit_point.MechanismTest:
        return limit_point.MechanismTest(self.structure, self.planes)

    def rest(self) -> None:
        """Free what can be worked out again from the last station."""
        for name in ("stack", "tangent", "_yield_values", "_mechanisms"):
            vars(self).pop(name, None)
        self._influence = self._last_step = self._solved = None

    def at_yield(self) -> HingeInfluence:
        """Of the active hinges, and then the others at yield."""
        if self._influence is None:
            fresh = self._yield_values.at_yield(self.planes.taken(self.active))
            self._influence = HingeInfluence(self.tangent, self.planes, self.active + fresh)
        return self._influence

    def logged(self) -> EventLog:
        """Up to the peak. Its steps are the stations."""
        log = EventLog(self.structure.statics, _CONVENTIONS)
        marked, active = HingeSet.none(), np.zeros(0, dtype=int)
        for index, station in enumerate(self.stations[: self.peak + 1]):
            if station.flowed and len(station.flowed[0]):
                hinges, flows = station.flowed
                # They are those of the last station, except after a snap.
                if not np.array_equal(hinges.plane, marked.plane):
                    active = log.identify(self._places(log, hinges))
                if station.leapt:
                    log.note(index, active, *_shares(station))
                log.deform(active, flows * np.abs(self.planes.normals(hinges)[1]))
            marked = station.hinges
            active = log.identify(places := self._places(log, marked))
            log.move(active, places)
            log.note(index, active, *_shares(station))
        return log

    def descend(self) -> Iterator[None]:
        """Add stations past the peak. They are only shown, so it ends quietly if lost."""
        top, size, last = self.stations[self.peak], StepSize(), self._last_step
        far = _DESCENT_MOTION * top.state.motion
        with suppress(ProofError, np.linalg.LinAlgError):
            for number in range(_MOST_DESCENT_STEPS):
                here = self.stations[-1]
                if here.load < _DESCENT_LOAD * top.load or here.state.motion > 0.999 * far:
                    return
                step = self._falling(None if number else self.mode, last)
                if step is None or step.start.deflection > _GREATEST_SLOPE:
                    return
                if number:
                    self._mark(step.hinges)
                # Short enough to draw a smooth curve.
                longest = min(far / 8 / step.direction.motion, top.load / 12 / (-step.load or TINY))
                if step.load * longest > _STALL * top.load:
                    return
                self._advance(last := step, size, np.inf, longest=abs(longest))
                yield

    def _begin_stage(self, end: float) -> None:
        self.stations[-1] = replace(self.stations[-1], stage=self.stage)
        self._size, self._rising_loads = StepSize(), self._actions[self.stage]
        self._leaps, self._solved = LeapSize(self.times_events), None
        self._steps_left = _MOST_STEPS + _MOST_STEPS_PER_MEMBER * len(self.structure.length)

    def _may_rise(self, end: float) -> bool:
        if not self._steps_left:
            raise ProofError("It made no headway.")
        self._steps_left, self.peak = self._steps_left - 1, len(self.stations) - 1
        if not self.tangent.stable:
            self.cause = "instability"
        return self.tangent.stable and self.stations[-1].load < end * (1 - LOAD_ROUNDING)

    def _solve_rates(self, end: float) -> _AtYield:
        if known := self._solved:
            self._solved = None
            return known
        structure, influence = self.structure, self.at_yield()
        hinges, earlier = influence.hinges, self.stations[-1 - _STALL_STEPS :]
        recent = [station.load for station in earlier if station.stage == self.stage]
        stalled = len(recent) > _STALL_STEPS and recent[-1] - recent[0] < _STALL * recent[-1]
        mode = self._mechanisms.mode(influence, self._rising_loads, stalled)

        def solved(loading: LoadResponse) -> Rates:
            elastic, ties = loading.elastic_rates(self.planes, influence), self._slack(influence)
            return limit_point.stable_rates(influence.problem, elastic, len(self.active), ties)

        rates = solved(loading := LoadResponse(self.tangent, self.stage))
        if structure.deflected and not structure.shortens.all():
            # Where a member does not shorten, the tangent leaves out how a change in N bends it.
            change = (
                loading.direction(influence, rates.flows, rates.load) if rates.load else loading
            )
            added = change.internal[:, 0] * ~structure.shortens
            rates = solved(loading := LoadResponse(self.tangent, self.stage, added))
        if mode or not rates.load:
            self.mode = rates = mode or rates
            turning = np.flatnonzero(np.abs(rates.flows) > _TURNING * largest(rates.flows))
            self._mark(hinges[np.union1d(np.arange(len(self.active)), turning)])
        return _AtYield(influence, loading, rates, mode is not None)

    def _step_to_next_event(self, hinges: _AtYield, end: float) -> None:
        step = self._step(hinges.loading, hinges.influence, hinges.rates)
        self._mark(step.hinges)
        if self._has_levelled(step):
            self.cause = "instability"
        elif self.structure.statics.free_motions and len(self.stations) == 1:
            self._settle(step, end)
        elif self._leapt(step, hinges.loading, end):
            return
        elif not self._advance(step, self._size, end, watchful=True):
            self.cause = "instability"

    def _spread(self, hinges: HingeSet) -> bool:
        """Where travelling hinges hold up the path, let them spread instead. False if none can.

        Tension makes a dip in the moment at a kink, so that the places on both sides of it come to
        yield. Under an almost level yield value, two hinges may also run into each other. Either
        way no single peak is there to follow, but a hinge in each interval can share the flow.
        """
        if planes := self.planes.spreading(hinges):
            self.planes, self._influence, self._size = planes, None, StepSize()
            self._yield_values = YieldValues(planes, self.tangent.balance)
        return bool(planes)

    def _leapt(self, step: NewtonStep, loading: LoadResponse, end: float) -> bool:
        """Leap over the next events, if the frame then stands and all of its hinges still turn."""
        if len(self.structure.length) < FEWEST_MEMBERS or self._size.is_closing_in:
            return False
        if step.start.deflection > _GREATEST_SLOPE / 2 or self.planes.spreads is not None:
            return False
        found = Leap.tried(self.planes, self._yield_values, loading, step, self._leaps, end)
        if found is None:
            return False
        leap, reached = found
        before = self.tangent, self._influence, self._yield_values, self.active, self.mode
        tangent, count = TangentStiffness(reached.balance), len(self.stations)
        fresh = reached.yield_values.at_yield(self.planes.taken(reached.hinges))
        if influence := self._if_stable(tangent, reached.hinges, fresh):
            self._arrive(reached, tangent, influence)
            after = self._solve_rates(end)
            if self._rises_freely(after):
                self._solved, self._last_step = after, None
                self._leaps.taken()
                self._list_events(leap, reached)
                return True
        self.tangent, self._influence, self._yield_values, self.active, self.mode = before
        del self.stations[count:]
        self._leaps.failed(leap.rise / self.stations[-1].load)
        return False

    def _rises_freely(self, hinges: _AtYield) -> bool:
        rates = hinges.rates
        if not (rates.load and (rates.flows[: len(self.active)] > 0).all()):
            return False
        if self.tangent.balance.deflection < _LARGE_SLOPE:
            return True
        return not self._has_levelled(self._step(hinges.loading, hinges.influence, rates))

    def _list_events(self, leap: Leap, reached: Converged) -> None:
        """Put a station at each event of the leap that has just arrived, if they are timed."""
        last, flowed = self.stations.pop(), np.zeros(len(reached.hinges))
        for event in leap.passed(reached) if self.times_events else ():
            count = len(event.flows)
            since = event.hinges[:count], event.flows - flowed[:count]
            self.stations.append(Station(event.state, event.hinges, self.stage, since))
            flowed[:count] = event.flows
        since = reached.hinges, reached.flows - flowed
        self.stations.append(replace(last, flowed=since, leapt=not self.times_events))

    def _caught_by_a_tie(self, hinges: _AtYield, end: float) -> bool:
        if hinges.is_mechanism:
            return False
        influence, values = hinges.influence, self._yield_values
        reached = limit_point.snap_through(
            self.planes, values, hinges.loading, influence, self._slack(influence), end
        )
        if reached:
            self.mode = self._last_step = None
            self._arrive(reached, TangentStiffness(reached.balance))
        return bool(reached)

    def _fail(self, hinges: _AtYield) -> None:
        # The constant loads may drive a mechanism on which the rising ones do no work.
        found = hinges.is_mechanism or self._mechanisms.mode(
            hinges.influence, self.tangent.balance.actions
        )
        self.cause = "mechanism" if found else "instability"

    def _step(self, loading: LoadResponse, influence: HingeInfluence, rates: Rates) -> NewtonStep:
        return NewtonStep(self.planes, self._yield_values, loading, influence, rates)

    def _slack(self, influence: HingeInfluence) -> Bools:
        """Which of its hinges are ties that hang slack."""
        slack = self.tangent.balance.state.plastic[influence.member, SLACK]
        active = np.arange(len(slack)) < len(self.active)
        return active & (slack > 0) & self.planes.slackens[influence.hinges.plane]

    def _mark(self, hinges: HingeSet) -> None:
        self.stations[-1] = replace(self.stations[-1], hinges=hinges)

    def _arrive(
        self, reached: Converged, tangent: TangentStiffness, influence: HingeInfluence | None = None
    ) -> None:
        self.tangent, self._influence = tangent, influence
        self._yield_values, self.active = reached.yield_values, reached.hinges
        flowed = reached.hinges, reached.flows
        self.stations.append(Station(reached.balance.state, reached.hinges, self.stage, flowed))

    def _settle(self, step: NewtonStep, end: float) -> None:
        """A frame that is free to move is stiff that way only by what a little load gives it."""
        length = _SETTLING / max(step.pace(), 1 / step.next_event(end)[0], np.sqrt(TINY))
        balance = Balance(self.structure, self.stack, step.start.state.plus(step.direction, length))
        self.tangent = TangentStiffness(balance)
        if self.tangent.stable:
            values, flows = YieldValues(self.planes, balance), step.rates * length
            self._arrive(Converged(balance, values, step.hinges, flows, ARC_LENGTH), self.tangent)

    def _has_levelled(self, step: NewtonStep) -> bool:
        """As the path of an all but perfect frame does."""
        bent, load = step.start.deflection, self.stations[-1].load
        if bent < (_LARGE_SLOPE if self.structure.deflected else _FIRST_ORDER_SLOPE):
            return False
        tightening = step.direction.plastic[:, SLACK].min() < 0
        level = _LEVEL if step.hinges else _ELASTIC_LEVEL
        if bent < level * load * step.changes.deflection and not tightening:
            return True
        if bent > _GREATEST_SLOPE:
            self.too_far = True
            raise ProofError(
                f"It still stands there, but a member has turned or stretched by over "
                f"{_GREATEST_SLOPE:g}, beyond the theory. Check ei and ea, and their units."
            )
        return False

    def _advance(
        self,
        step: NewtonStep,
        size: StepSize,
        end: float,
        watchful: bool = False,
        longest: float = np.inf,
    ) -> bool:
        """Take the longest step that can be trusted. If `watchful`, stop at a loss of stability.

        False if that shows itself otherwise than in the tangent reached.
        """
        pace, (to_event, event) = step.pace(), step.next_event(end)
        if not pace and to_event == np.inf:
            raise ProofError("More load deforms nothing.")
        pace, load = pace or 1 / to_event, self.stations[-1].load
        while size.reach > _LEAST_REACH:
            length = min(to_event, longest, size.reach / pace)
            reached = step.take(length, event if length == to_event else ARC_LENGTH, end)
            if reached is None:
                if watchful and length < _BRINK * load < to_event and self._on_brink(step):
                    return False
                size.failed(length * pace)
                if watchful and size.reach < _STUCK and self._spread(step.hinges):
                    return True
                continue
            tangent, influence = TangentStiffness(reached.balance), None
            state, hinges = reached.balance.state, reached.hinges
            if reached.target.taut is not None:
                state.plastic[self.planes.member[hinges.plane[reached.target.taut]], SLACK] = 0.0
            # The tangent misses some limit points of members that do not shorten.
            fell = reached.target is ARC_LENGTH and state.factors[self.stage] < load
            if watchful:
                fresh = reached.yield_values.at_yield(self.planes.taken(hinges))
                influence = self._if_stable(tangent, hinges, fresh)
                if (fell or not influence) and length > BRACKET * max(load, _LEAST_BRACKET / pace):
                    size.overstepped(length * pace)
                    continue
            size.taken(length * pace, load * pace)
            self._last_step = step
            self._arrive(reached, tangent, influence)
            return not fell
        raise ProofError("Its equations could not be solved beyond that.")

    def _if_stable(
        self, tangent: TangentStiffness, active: HingeSet, fresh: HingeSet
    ) -> HingeInfluence | None:
        if not tangent.stable:
            return None
        influence = HingeInfluence(tangent, self.planes, active + fresh)
        problem = influence.problem
        is_stable = problem.pivots is not None or problem.is_stable(np.arange(len(active)))
        return influence if is_stable else None

    def _on_brink(self, step: NewtonStep) -> bool:
        """Whether the frame is unstable once its forces are a trace greater."""
        state = replace(step.start.state, internal=step.start.state.internal * (1 + _BRINK))
        ahead = TangentStiffness(Balance(self.structure, self.stack, state))
        return not self._if_stable(ahead, step.hinges, HingeSet.none())

    def _falling(self, mode: Rates | None, last: NewtonStep | None) -> NewtonStep | None:
        influence, loading = self.at_yield(), LoadResponse(self.tangent, self.stage)
        count, total = len(self.active), len(influence.hinges)
        if not self.tangent.stable or not total:
            # Past a limit point a falling load moves the frame on; past a bifurcation, back.
            if count or last is None or loading.moves @ last.direction.moves >= 0:
                return None
            return self._step(loading, influence, Rates(np.zeros(total), np.zeros(0, int), -1.0))
        elastic, ties = loading.elastic_rates(self.planes, influence), self._slack(influence)
        for guess in [mode] if mode else _drivers(count, total, last):
            if rates := limit_point.falling_rates(influence.problem, elastic, guess, ties):
                return self._step(loading, influence, rates)
        return None

    def _places(self, log: EventLog, hinges: HingeSet) -> Floats:
        planes, geometry = self.planes, self.structure.statics.geometry
        member, share = planes.member[hinges.plane], planes.share(hinges)
        axial, bending = planes.normals(hinges)
        # At a pin, a sloping plane can only stretch its bar.
        pinned = (geometry.released[member] & (share[:, None] == (0, 1))).any(axis=1)
        at, slack = share * geometry.length[member], planes.slackens[hinges.plane]
        return log.places(member, at, axial, bending * ~pinned, slack, planes.within(hinges))


def _shares(station: Station) -> tuple[float, float]:
    """The load factor, and how much of the constant loads is on."""
    share = station.load if station.stage == CONSTANT else 1.0
    return float(station.state.factors[FACTORED]), share


def _drivers(count: int, total: int, last: NewtonStep | None) -> Iterator[Rates]:
    """Guesses at the flow that leads the fall: the briskest so far, then any new hinge."""
    flows = np.zeros(total)
    if last and count and count == len(last.rates):
        flows[:count] = last.rates
        yield Rates(flows, np.arange(count), 0.0, int(np.abs(flows).argmax()))
    for new in range(count, total):
        yield Rates(flows, np.append(np.arange(count), new), 0.0, new)
