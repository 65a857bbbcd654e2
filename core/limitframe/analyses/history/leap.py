"""A leap: many first-order steps at once, each of which only ends with one more hinge.

The hinges of a large frame form at almost the same loads, and a step for each would spend its time
on the overhead of small array operations. A leap solves the very equations of those steps, but
together. Its *stations* are the states at which they end.

1. Forecast. With every hinge held in place, the order in which the next ones form is that of the
   pivots in a Cholesky factorisation of the influence matrix, A = L L.T. Each step's active hinges
   are then a leading block of A, so the one matrix W = inv(L) solves for all the steps.
2. Settle. Hinges travel, which leaves an excess r of demand over yield at each station. With b the
   elastic rate, u = W r and y = W b, the hinge p that forms there is brought to yield by a change
   of load ds = -u[p] / y[p], and the active ones by the flows W.T (u + y ds), over the rows before
   p. This is repeated until every station is as exact as a single step.
3. Check. Each step is checked on the whole frame. The leap ends before the first in which anything
   else happens, or may happen, and that is left to `LinearStep`.

Arrays here are by (step, hinge), with the active hinges first and then the new ones in order.
"""

from dataclasses import dataclass

import numpy as np

from limitframe.analyses.history.idle import IdleHinges
from limitframe.analyses.history.influence import gradients_at, spread
from limitframe.analyses.history.step import (
    AIMED_TRAVEL,
    AT_YIELD,
    SETTLED_PLACE,
    SETTLED_VALUE,
    Capacities,
    LinearStep,
    Peaks,
    StepEnd,
    climbed,
    concave,
    keys,
)
from limitframe.numerics import cubics, dense
from limitframe.numerics.arrays import Bools, Floats, Ints
from limitframe.statics.assembly import CriticalSections

FEWEST_STEPS = 3
"""A shorter leap takes longer than its steps would."""
# A leap has at most this many steps, and this many steps x limits, which bounds its memory.
_MOST_STEPS, _MOST_ENTRIES = 32, 100_000
# The forecast chooses among this many peaks for each step.
_CANDIDATES = 1.5
_MOST_ROUNDS = 10
# A yield value that would rise by less than this under all the load to come is level.
_LEVEL = 1e-6
# The frame must keep this many times the stiffness at which it would count as a mechanism.
_STIFF = 10.0
# Rates that change by this share of the fastest within a step may be nearing a mechanism.
_STEADY = 0.02


@dataclass(frozen=True, eq=False)
class Leap:
    """Its hinges are those at yield in its last step: the active, as in `end`, then the idle."""

    hinges: CriticalSections
    """Where they are at the start."""
    first_step: Ints
    """Per hinge, the first step in which it flows."""
    t: Floats
    """(steps + 1, hinges): their places at the start, and at each station."""
    flows: Floats
    """(steps, hinges): in each step."""
    rises: Floats
    """Of the load, from the start to each station."""
    deformations: Floats
    shed: Floats
    """Both are from the start to each station: stacks of what they are in `Influence`."""
    end: StepEnd
    """The whole as one step."""


def leap(step: LinearStep, soonest: Ints, idle: IdleHinges, most: float) -> Leap | None:
    """Over a rise of the load under `most`. `soonest` has the keys of the peaks next to yield.

    No hinge at yield may be a tie.
    """
    count = min(_MOST_STEPS, _MOST_ENTRIES // len(step.demand))
    try:
        forecast = _forecast(step, soonest[: int(_CANDIDATES * count)], most, count)
    except np.linalg.LinAlgError:
        return None
    if forecast is None:
        return None
    # Stations that run away hold no numbers, and so fail their checks.
    with np.errstate(all="ignore"):
        stations = _Stations(step, forecast)
        return stations.checked(stations.settle(), idle, most)


@dataclass(frozen=True, eq=False)
class _Forecast:
    hinges: CriticalSections
    """The active ones, then the one that forms at each station."""
    inverse: Floats
    """W. The last hinge never flows, so the scale of its row does not matter."""
    pattern_rates: Floats
    """y."""
    rises: Floats
    rates: Floats
    """(steps, hinges): of flow."""


def _forecast(step: LinearStep, soonest: Ints, most: float, count: int) -> _Forecast | None:
    """It ends with the first hinge whose forming unloads another."""
    frame, active, new = step.frame, len(step.active), step.peaks.sections(soonest)
    hinges = step.active + new
    normals = frame.normals(hinges)
    matrix, elastic = frame.matrix(normals, normals), hinges.values(frame.load_rate)
    leading = dense.lower_inverse(dense.cholesky(matrix[:active, :active]))
    coupling, size = leading @ matrix[:active, active:], step.limits.size[new.limit]
    order, rises, factor = _pivots(
        matrix[active:, active:] - coupling.T @ coupling,
        -step.peaks.yield_value[soonest] * size,
        elastic[active:] - (leading @ elastic[:active]) @ coupling,
        size,
        step.influence.negligible(new),
        most,
        count,
    )
    if len(order) < FEWEST_STEPS:
        return None
    chosen, trailing = np.append(np.arange(active), active + order), np.tril(dense.inverse(factor))
    inverse = np.zeros((len(chosen), len(chosen)))
    inverse[:active, :active], inverse[active:, active:] = leading, trailing
    inverse[active:, :active] = -trailing @ (coupling[:, order].T @ leading)
    pattern_rates = inverse @ elastic[chosen]
    rates = (np.tri(len(order), len(chosen), active - 1) * pattern_rates) @ inverse
    plastic = normals.gradients[chosen].T * rates[:, None]
    condensed = frame.condensed_flows(spread(plastic, normals.columns[chosen].T, normals.size), 1.0)
    steps = _leading((rates >= 0).all(axis=1) & (condensed >= 0).all(axis=1))
    if not steps:
        return None
    kept = slice(active + steps)
    return _Forecast(
        hinges[chosen[kept]],
        inverse[kept, kept],
        pattern_rates[kept],
        rises[:steps],
        rates[:steps, kept],
    )


def _pivots(
    matrix: Floats,
    spare: Floats,
    growth: Floats,
    size: Floats,
    negligible: Floats,
    most: float,
    count: int,
) -> tuple[Ints, Floats, Floats]:
    """The order in which peaks yield, the rise of the load at each, and their block of L.

    All is with the active hinges flowing: `matrix` is the influence among the peaks, `spare` how
    far each demand is from yield, and `growth` how fast it rises.
    """
    order: list[int] = []
    rises, columns = [0.0], np.ones((count, len(spare)))
    level, at_yield = _LEVEL * size / most, AT_YIELD * size
    while len(order) < count and (rising := growth > level).any():
        waits = np.divide(spare, growth, out=np.full(len(spare), np.inf), where=rising)
        peak, done = int(waits.argmin()), columns[: len(order)]
        if spare[peak] <= at_yield[peak] or rises[-1] + waits[peak] >= most:
            break
        order.append(peak)
        rises.append(rises[-1] + waits[peak])
        column = matrix[peak] - done[:, peak] @ done
        if column[peak] <= _STIFF * negligible[peak]:
            break
        columns[len(done)] = column / np.sqrt(column[peak])
        spare = spare - waits[peak] * growth
        growth = growth - column * (growth[peak] / column[peak])
        level[peak] = np.inf
    return np.array(order, dtype=int), np.array(rises[1:]), np.tril(columns[: len(order), order].T)


class _Stations:
    """The equations of all the steps. Deformations are by (step, component, hinge)."""

    def __init__(self, step: LinearStep, forecast: _Forecast) -> None:
        self._step, self._forecast = step, forecast
        hinges, self._active = forecast.hinges, len(step.active)
        self._normals = step.frame.normals(hinges)
        self._columns = self._normals.columns.T.ravel()
        self._among = step.frame.among(self._columns)
        self._gradient = step.influence.gradient_powers(hinges.limit)
        self._demand, self._rate = step.demand[hinges.limit], step.frame.load_rate[hinges.limit]
        self._flowing = np.tri(len(forecast.rises), len(hinges), self._active - 1, dtype=bool)
        self._rises = forecast.rises
        self._flows = forecast.rates * np.diff(self._rises, prepend=0.0)[:, None]
        """In each step."""
        self._t = np.tile(hinges.t, (len(self._rises) + 1, 1))
        """At the start, and at each station."""
        self._laid = self._t[1:].copy()
        """Where each step lays its flows down."""

    def settle(self) -> Bools:
        """Returns which stations have settled."""
        limits, hinges, active = self._step.limits, self._forecast.hinges, self._active
        inverse, pattern_rates = self._forecast.inverse, self._forecast.pattern_rates
        t, size = self._t, limits.size[hinges.limit]
        held = cubics.value(self._demand, hinges.t)
        held[active:] = limits.capacity[hinges.limit[active:]]
        at_yield = np.tri(len(self._rises), len(hinges), active, dtype=bool)
        mobile = np.flatnonzero(concave(self._demand, hinges.t) | concave(self._rate, hinges.t))
        start = np.tile(hinges.t[mobile], len(self._rises))
        for rounds_left in reversed(range(_MOST_ROUNDS)):
            # (power of t, station, hinge)
            demand = (
                self._demand.T.copy()[:, None] + self._rate.T.copy()[:, None] * self._rises[:, None]
            )
            fall = self._fall(self._plastic(self._laid, self._flows).cumsum(axis=0))
            demand[: len(self._gradient)] -= np.einsum("pch,sch->psh", self._gradient, fall)
            curves = demand.take(mobile, 2).reshape(4, -1).T
            t[1:, mobile] = climbed(curves, start).reshape(len(fall), -1)
            heights = cubics.value(demand.reshape(4, -1).T, t[1:].ravel()).reshape(t[1:].shape)
            excess, middle = (heights - held) * at_yield, (t[:-1] + t[1:]) / 2
            placed = np.abs(middle - self._laid) * self._flowing < SETTLED_PLACE
            settled = (placed & (np.abs(excess) < SETTLED_VALUE * size)).all(axis=1)
            if settled.all() or not rounds_left:
                break
            shift = self._plastic(middle, self._flows) - self._plastic(self._laid, self._flows)
            excess -= self._felt(shift.cumsum(axis=0)) * at_yield
            patterns = excess @ inverse.T
            more = -patterns.diagonal(active) / pattern_rates[active:]
            flows = ((patterns + more[:, None] * pattern_rates) * self._flowing) @ inverse
            self._flows += flows
            self._flows[1:] -= flows[:-1]
            self._rises, self._laid = self._rises + more, middle
        return np.asarray(settled)

    def checked(self, settled: Bools, idle: IdleHinges, most: float) -> Leap | None:
        """The steps before the first that is not just what a single step would be."""
        step, hinges, t, rises = self._step, self._forecast.hinges, self._t, self._rises
        frame, lengths = step.frame, np.diff(rises, prepend=0.0)
        plastic = self._spread(self._plastic(self._laid, self._flows).cumsum(axis=0))
        shed, condensed = frame.respond(plastic, rises[:, None])
        flows = np.hstack([self._flows, np.diff(condensed, axis=0, prepend=0.0)])
        rates, steady = self._final_rates(flows / lengths[:, None])
        count = _leading(settled & steady & self._stay_near(idle) & (lengths > 0) & (rises < most))
        if not count:
            return None

        every, first_step = hinges + frame.condensed, np.zeros(flows.shape[1], dtype=int)
        first_step[self._active : len(hinges)] = 1 + np.arange(len(rises))
        demand, peaks = _whole_frame(step, rises[:count], shed[:count])
        values = peaks.yield_value.reshape(count, -1)
        # No peak may be at yield before its turn, and the idle ones must stay there.
        foreseen = values < -AT_YIELD
        foreseen[:, keys(every)] |= first_step <= 1 + np.arange(count)[:, None]
        foreseen[:, idle.keys] = np.abs(values[:, idle.keys]) <= AT_YIELD
        count = _leading(np.asarray(foreseen.all(axis=1)))
        if not count:
            return None

        last, flowed = count - 1, first_step < count
        end = StepEnd(
            float(rises[last]),
            CriticalSections(hinges.limit, t[count])[: self._active + last],
            flows[:count].sum(axis=0)[flowed],
            rates[last, flowed],
            shed[last],
            demand[:, last].T.copy(),
            Peaks(peaks.t.reshape(values.shape)[last].copy(), values[last].copy()),
        )
        every, first_step = every[flowed] + step.peaks.sections(idle.keys), first_step[flowed]
        flows = idle.least_flows(flows[:count, flowed], first_step == 0)
        places = np.tile(every.t, (count + 1, 1))
        places[:, : len(end.moved)] = t[: count + 1, : len(end.moved)]
        laid = (places[:-1] + places[1:]) / 2
        plastic = step.influence.deformations_along(every.limit, laid, flows)
        first_step = np.append(first_step, np.zeros_like(idle.keys))
        return Leap(every, first_step, places, flows, rises[:count], plastic, shed[:count], end)

    def _stay_near(self, idle: IdleHinges) -> Bools:
        """Per step: no hinge travels far or to another peak, nor at all if an idle one needs it."""
        t, reach = self._t, self._step.limits.reach[self._forecast.hinges.limit]
        travel = np.abs(np.diff(t, axis=0)) * self._flowing * reach
        near = ((t[1:] > 0) == (t[0] > 0)) & ((t[1:] < 1) == (t[0] < 1)) & (travel < AIMED_TRAVEL)
        partners = np.flatnonzero(idle.partners[: self._active])
        near[:, partners] = t[1:, partners] == t[0, partners]
        return np.asarray(near.all(axis=1))

    def _final_rates(self, mean: Floats) -> tuple[Floats, Bools]:
        """The rates at the end of each step, from its mean rates and with the condensed hinges'.

        Also whether the step is clear of any unloading and of a mechanism. A rate is as far from
        the mean at the start as at the end, so none reverses if the mean is twice that.
        """
        frame, hinges, inverse = self._step.frame, self._forecast.hinges, self._forecast.inverse
        t, rates = self._t[1:], mean[:, : len(hinges)]
        elastic = cubics.value(np.tile(self._rate, (len(t), 1)), t.ravel()).reshape(t.shape)
        growth = elastic - self._felt(self._plastic(t, rates))
        rates = rates + ((growth @ inverse.T) * self._flowing) @ inverse
        work = (rates * elastic).sum(axis=1)
        rates = np.hstack(
            [rates, frame.condensed_flows(self._spread(self._plastic(t, rates)), 1.0)]
        )
        change = np.abs(rates - mean)
        steady = (mean >= 2 * change).all(axis=1) & (
            change.max(axis=1) <= _STEADY * mean.max(axis=1)
        )
        return rates, steady & (work >= _STIFF * (rates**2 @ frame.negligible(hinges)))

    def _plastic(self, t: Floats, flows: Floats) -> Floats:
        return gradients_at(self._gradient, t) * flows[:, None]

    def _fall(self, plastic: Floats) -> Floats:
        """What these deformations make each hinge's member shed."""
        return (plastic.reshape(len(plastic), -1) @ self._among).reshape(plastic.shape)

    def _felt(self, plastic: Floats) -> Floats:
        """How far they lower the demand at each hinge, where it is at the station."""
        return np.asarray(
            (gradients_at(self._gradient, self._t[1:]) * self._fall(plastic)).sum(axis=1)
        )

    def _spread(self, plastic: Floats) -> Floats:
        """As `CondensedFrame` takes them."""
        return spread(plastic, self._columns, self._normals.size)


def _whole_frame(step: LinearStep, rises: Floats, shed: Floats) -> tuple[Floats, Peaks]:
    """The demand by (power of t, station, limit), and the peaks of one station after another."""
    demand, limits = step.influence.demands(shed), step.limits
    demand += step.demand.T.copy()[:, None] + step.elastic_rate.T.copy()[:, None] * rises[:, None]
    repeated = (np.tile(row, len(rises)) for row in (limits.capacity, limits.size, limits.reach))
    curves = demand.reshape(4, -1).T
    return demand, Peaks.of(Capacities(*repeated), curves, curves)


def _leading(passed: Bools) -> int:
    """How many pass before the first that does not."""
    return len(passed) if passed.all() else int(passed.argmin())
