"""The second-order step, with the same hinges active: a straight guess, then Newton's method.

The step ends where one more condition holds: a place comes to yield, a tie's slack is taken up,
the load reaches a given value, or the guess's own length is covered (Riks's arc length). The
tangent is that of the step's start throughout, with Anderson acceleration to make up for it.
"""

from dataclasses import dataclass

import numpy as np

from limitframe.analyses.failure.equations import SLACK, Balance, Configuration
from limitframe.analyses.failure.tangent import HingeInfluence, LoadResponse
from limitframe.analyses.failure.yielding import HingeSet, YieldPlanes, YieldValues
from limitframe.analyses.incremental.rates import Rates
from limitframe.numerics import dense
from limitframe.numerics.arrays import Bools, Floats, largest

BRACKET = 2e-6
"""A loss of stability between events is closed in on, to this share of the load factor."""
LOAD_ROUNDING = 1e-12
"""A load factor within this share of its target has reached it."""
# The share of the state by which the last correction may change it.
CONVERGED = 1e-6
# Newton's method is given up if two rounds do not cut the error to this share.
_HEADWAY, _MOST_ROUNDS = 0.7, 16
# How often a step is cut back to an event that its guess did not foresee.
_MOST_CUTS = 4
# A hinge turns at the place where its step began. This much yield value is about 1% of a span's
# travel.
_TRAVEL = 1e-3
# A step in which a hinge turns backwards, by enough to move its yield value this far, is too long.
_REVERSAL = 1e-4
# So is one that ends this many times as far on as was meant, perhaps on another branch.
_STRAYED = 3
# A step may turn a member by this angle plus this share of its slope so far. It may add this much
# to N L² / EI, which is about a third of the Euler load.
TURN, _TURN_SHARE, PUSH = 0.015, 0.2, 3
# Settlement can move a frame with no force at all, and a strut can be pushed with no movement. So
# the size of each is at least this share of the other.
_LEAST_FORCE, _LEAST_MOTION = 1e-3, 1e-4


@dataclass(frozen=True, eq=False)
class StepTarget:
    """At most one is given. With none, the step is of a given length."""

    hinge: HingeSet | None = None
    taut: int | None = None
    """Which of the active hinges."""
    load: float | None = None


ARC_LENGTH = StepTarget()


@dataclass(frozen=True, eq=False)
class Converged:
    balance: Balance
    yield_values: YieldValues
    hinges: HingeSet
    """The active ones, where they are now."""
    flows: Floats
    target: StepTarget


class NewtonStep:
    """`hinges` are the active ones, and `rates` their rates. `changes` has the rates of force."""

    def __init__(
        self,
        planes: YieldPlanes,
        yield_values: YieldValues,
        loading: LoadResponse,
        influence: HingeInfluence,
        rates: Rates,
    ) -> None:
        self._planes, self._yield_values, self._loading = planes, yield_values, loading
        self._tangent, self.start = influence.tangent, influence.tangent.balance
        active = rates.active
        self.hinges, self.rates, self.load = (
            influence.hinges[active],
            rates.flows[active],
            rates.load,
        )
        self.direction = loading.direction(influence, rates.flows, rates.load)
        self.changes = Balance(self.start.structure, self.start.stack, self.direction, self.start)
        self._taken = planes.taken(self.hinges)
        self._member, self._slackening = influence.member[active], influence.flow[active, SLACK]
        self._moves = influence.moves[:, active]
        self._turning = np.hypot(*influence.normals)[active]
        self._stiffness = np.abs(influence.problem.influence.diagonal()[active])

    def pace(self) -> float:
        """The inverse of the longest step that is worth a try."""
        structure, tension = self.start.structure, self.start.tension[:, 0].min(axis=1)
        euler = structure.length**2 / structure.ei
        pushed = -self.changes.tension[:, 0].min(axis=1) * euler
        turned = self.changes.deflection / (TURN + _TURN_SHARE * self.start.deflection)
        return max(turned, float((pushed / (PUSH + np.maximum(tension, 0.0) * euler)).max()))

    def next_event(self, end: float) -> tuple[float, StepTarget]:
        """The length of step to the first thing that will happen, and that thing."""
        length, hinge = self._yield_values.next_yield(self.changes, self._taken)
        events = [(length, StepTarget(hinge=hinge))]
        if self.load > 0:
            left = end - self.start.state.factors[self._loading.stage]
            events.insert(0, (left / self.load, StepTarget(load=end)))
        for i in np.flatnonzero(self._slackening * self.rates < 0).tolist():
            slack = self.start.state.plastic[self._member[i], SLACK]
            events.append((slack / -(self._slackening * self.rates)[i], StepTarget(taut=i)))
        return min(events, key=lambda event: event[0])

    def take(self, length: float, target: StepTarget, end: float) -> Converged | None:
        """None if the step is too long to be trusted."""
        state, flows = self.start.state.plus(self.direction, length), self.rates * length
        for _ in range(_MOST_CUTS):
            try:
                reached = self._corrected(state, flows, length, target)
            except np.linalg.LinAlgError:
                return None
            if reached is None:
                return None
            share, earlier = self._passed(reached.balance.state, reached.yield_values, end)
            if earlier is None:
                return reached
            state = self.start.state.towards(reached.balance.state, share)
            flows, target = reached.flows * share, earlier
        return None

    def closed(self, target: StepTarget, new: Bools) -> Converged | None:
        """The whole `direction`, whatever yields on the way. `new` hinges may flow either way."""
        self._stiffness = self._stiffness * ~new
        return self._corrected(self.start.state.plus(self.direction), self.rates, 1.0, target)

    def ahead(self, length: float) -> Balance:
        """The straight guess."""
        start = self.start
        return Balance(start.structure, start.stack, start.state.plus(self.direction, length))

    def with_places(self, places: HingeSet) -> HingeInfluence:
        """Among the active hinges, and then these."""
        return HingeInfluence(self._tangent, self._planes, self.hinges + places, self._moves)

    def _passed(
        self, state: Configuration, values: YieldValues, end: float
    ) -> tuple[float, StepTarget | None]:
        """What happened first, unforeseen, on the way to a state, and at what share of the way."""
        share, hinge = self._yield_values.overshot(values, self._taken)
        events = [(share, StepTarget(hinge=hinge) if hinge else None)]
        before, after = (s.factors[self._loading.stage] for s in (self.start.state, state))
        if after > end * (1 + LOAD_ROUNDING):
            events.append(((end - before) / (after - before), StepTarget(load=end)))
        had, has = (s.plastic[self._member, SLACK] for s in (self.start.state, state))
        overdrawn = (has < -CONVERGED * had) & (had > 0) & (self._slackening > 0)
        for i in np.flatnonzero(overdrawn).tolist():
            events.append((had[i] / (had[i] - has[i]), StepTarget(taut=i)))
        return min(events, key=lambda event: (event[1] is None, event[0]))

    def _corrected(
        self, state: Configuration, flows: Floats, length: float, target: StepTarget
    ) -> Converged | None:
        """Each round cancels the residuals elastically. It then finds the flows and the load that
        bring the active hinges back to yield, a row for each, and meet the target, in a last row.

        Hinges at their members' ends are taken to stay there, until the result shows otherwise.
        Their demands are linear, so the first round brings them to yield for good.
        """
        planes, start, loading, count = self._planes, self.start, self._loading, len(self.hinges)
        hinges = self.hinges + target.hinge if target.hinge else self.hinges
        influence = HingeInfluence(self._tangent, planes, hinges, self._moves)
        matrix = np.zeros((count + 1, count + 1))
        matrix[: len(hinges), :count] = influence.problem.influence[:, :count]
        matrix[: len(hinges), count] = -loading.elastic_rates(planes, influence)
        on_moves, on_flows, on_load = self._arc_weights(length)
        if target.load is not None:
            matrix[count, count] = 1.0
        elif target.taut is not None:
            matrix[count, target.taut] = self._slackening[target.taut]
        elif target.hinge is None:
            matrix[count, :count] = on_flows + on_moves @ influence.moves
            matrix[count, count] = on_load + on_moves @ loading.moves
        inverse, errors, anderson = dense.inverse(matrix), [np.inf, np.inf], Anderson()
        flowing = np.arange(len(hinges)) < count
        eager, barred = ~flowing, self._taken if target.hinge else None
        may_travel, moved = influence.has_kinks, hinges
        gained: Floats = np.zeros(0)
        for round_number in range(_MOST_ROUNDS):
            balance = Balance(start.structure, start.stack, state)
            moves, internal = self._tangent.cancelling(*balance.residuals())
            excess: Floats = np.zeros(len(hinges))
            if may_travel:
                moved, values, gained = planes.climbed(balance, hinges, eager, barred)
                excess, eager = values - hinges.level, eager | (gained > 0)
            elif not round_number:
                excess = planes.excess(balance, hinges)
            wanted = np.zeros(count + 1)
            wanted[: len(hinges)] = excess + influence.demand(moves, internal)
            if target.load is not None:
                wanted[count] = target.load - state.factors[loading.stage]
            elif target.taut is not None:
                wanted[count] = -state.plastic[self._member[target.taut], SLACK]
            elif target.hinge is None:
                wanted[count] = -on_moves @ moves
            solved = inverse.dot(wanted)
            load, more = solved[count], solved[: len(hinges)] * flowing
            moves, internal = moves + load * loading.moves, internal + load * loading.internal
            change = influence.change(moves, internal, more, load * loading.factors)
            error = max(relative_change(change, state), largest(excess))
            if error < CONVERGED and (target.load is None or round_number):
                reached = YieldValues(planes, balance)
                if may_travel or reached.have_stayed(hinges):
                    break
                may_travel, errors, anderson = True, [np.inf, np.inf], Anderson()
                continue
            if not error < _HEADWAY * errors[-2]:
                return None
            errors.append(error)
            state, flows = anderson.mixed(change, state.plus(change), flows + solved[:count])
        else:
            return None
        gone = state.plus(start.state, -1.0)
        covered = on_moves @ gone.moves + on_flows @ flows + on_load * gone.factors[loading.stage]
        meant = on_moves @ self.direction.moves + on_flows @ self.rates + on_load * self.load
        slop = CONVERGED * np.sqrt(meant * length)
        reversed_by = -flows * self._stiffness * (start.state.plastic[self._member, SLACK] <= 0)
        if (
            not -slop <= covered <= _STRAYED * meant * length + slop
            or largest(gained[:count]) > _TRAVEL
            or reversed_by.max(initial=0.0) > _REVERSAL
        ):
            return None
        return Converged(balance, reached, moved[:count], flows, target)

    def _arc_weights(self, length: float) -> tuple[Floats, Floats, float]:
        """Weights on the moves, flows and load that measure progress, each against its own size."""
        state, direction = self.start.state, self.direction
        moves, turns = direction.moves * length, self.rates * self._turning * length
        motion = sum(p @ p for p in (state.moves, moves, turns)) + (state.plastic[:, :3] ** 2).sum()
        load = self.load * length
        loaded = (abs(state.factors[self._loading.stage]) + abs(load)) ** 2
        motion, loaded = motion or 1.0, loaded or 1.0
        return moves / motion, turns * self._turning / motion, load / loaded


class StepSize:
    """Longer while steps succeed, and by halves up to a loss of stability.

    Lengths are multiplied by the step's pace. `reach` is the next step's.
    """

    def __init__(self) -> None:
        self.reach, self._barrier = 1.0, np.inf

    @property
    def is_closing_in(self) -> bool:
        """On a loss of stability."""
        return self._barrier < np.inf

    def failed(self, length: float) -> None:
        self.reach = length / 2.5

    def overstepped(self, length: float) -> None:
        """The step ended on an unstable frame."""
        self._barrier, self.reach = length, length / 2

    def taken(self, length: float, load: float) -> None:
        self._barrier -= length
        if self._barrier <= 0:
            self._barrier, self.reach = np.inf, 2 * self.reach
        elif self._barrier < np.inf:
            # Once the loss is bracketed, step just over it.
            self.reach = self._barrier * (1.001 if self._barrier <= BRACKET * load else 0.5)
        else:
            self.reach = min(2 * self.reach, 1.0)


class Anderson:
    """Mixes each iterate with the last, in the proportion that leaves the least correction."""

    def __init__(self) -> None:
        self._last: tuple[Floats, Configuration, Floats] | None = None

    def mixed(
        self, change: Configuration, state: Configuration, flows: Floats
    ) -> tuple[Configuration, Floats]:
        now = np.concatenate([change.moves, change.internal.ravel()])
        last, self._last = self._last, (now, state, flows)
        if last is None:
            return state, flows
        difference = now - last[0]
        share = float(difference @ now / (difference @ difference or 1.0))
        return state.towards(last[1], share), flows + share * (last[2] - flows)


def relative_change(change: Configuration, state: Configuration) -> float:
    internal, moves = largest(state.internal), largest(state.moves)
    forces = max(internal, _LEAST_FORCE * moves)
    motion = max(moves, largest(state.plastic), _LEAST_MOTION * internal)
    moved = max(largest(change.moves), largest(change.plastic))
    return max(largest(change.internal) / (forces or 1.0), moved / (motion or 1.0))
