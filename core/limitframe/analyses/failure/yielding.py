"""Where the deflected frame is at yield, and where it will be next.

A *plane* here is one yield plane along a whole member. It strings together one of the assembly's
limits from each interval, so that a hinge can travel along it. Each is divided by its capacity, so
that demands and yield values are shares of that.
"""

from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from limitframe.analyses.failure.equations import Balance
from limitframe.analyses.failure.structure import Structure
from limitframe.numerics import cubics
from limitframe.numerics.arrays import Bools, Floats, Ints, largest
from limitframe.statics.end_limits import MEMBER
from limitframe.statics.limits import CriticalSections

AT_YIELD = 1e-5
"""A yield value this near 0 counts as at yield. It is ten times what Newton's method leaves."""
# A gain in yield value that is only rounding.
_NO_GAIN = 1e-9
# One that is more than Newton's method leaves.
_SOME_GAIN = 1e-6
# An interval's true peak is sought only if one of its samples has a yield value above this.
_WORTH_A_LOOK = -0.25
_SAMPLES = np.array([0.0, 0.5, 1.0])
_POWERS = _SAMPLES[:, None] ** np.arange(4)
# A hinge may travel in one step within its own interval and those beside it.
_WINDOW = np.array([0, -1, 1])
_UNLIMITED = 1e30
IN_SPAN = 0.5 - 1e-9
"""A place this near its member's middle, as a share of the length, is not at an end."""


@dataclass(eq=False, slots=True)
class HingeSet:
    plane: Ints
    interval: Ints
    t: Floats
    level: Floats
    """The yield value that each is held at: the one it came to yield with."""

    @staticmethod
    def none() -> "HingeSet":
        return HingeSet(np.zeros(0, int), np.zeros(0, int), np.zeros(0), np.zeros(0))

    def __len__(self) -> int:
        return len(self.plane)

    def __getitem__(self, which: np.ndarray | slice) -> "HingeSet":
        return HingeSet(self.plane[which], self.interval[which], self.t[which], self.level[which])

    def __add__(self, other: "HingeSet") -> "HingeSet":
        return HingeSet(
            np.concatenate([self.plane, other.plane]),
            np.concatenate([self.interval, other.interval]),
            np.concatenate([self.t, other.t]),
            np.concatenate([self.level, other.level]),
        )


class YieldPlanes:
    """`member` and `slackens` are by plane, and the other arrays by (plane, interval)."""

    def __init__(self, structure: Structure, uniform: Bools, slack_only: bool = False) -> None:
        """`uniform` marks the members whose axial force is the same all along."""
        self.grid, self._limits = structure.grid, (limits := structure.regridded.limits)
        member, limit = structure.strung_limits
        present, capacity = limit >= 0, limits.capacity[limit]
        unbent = ~(present & (limits.bending[limit] != 0)).any(axis=1)
        slackens = unbent & ~(present & (capacity > 0)).any(axis=1)
        # One hinge speaks for the whole of a bar whose force is uniform.
        present[unbent & uniform[member] & ~np.isin(member, limits.member[limits.tapered]), 1:] = 0
        kept = slackens if slack_only else slice(None)
        self.member, self.slackens = member[kept], slackens[kept]
        self.spreads: Bools | None = None
        """Per plane, whether its hinges keep to their own intervals, so that several may flow."""
        self._limit, present, capacity = limit[kept], present[kept], capacity[kept]

        limit, units = self._limit, structure.statics.unit_moment / structure.unit_moment
        size = limits.size[limit] * units
        size = np.where(capacity > 0, size, np.minimum(size, 1.0))
        self._axial = present * limits.axial[limit] / size
        self._bending = present * limits.bending[limit] / size
        self._capacity = np.where(present, capacity * units / size, _UNLIMITED)
        self._side = None
        """The t of a joint's or a support's limit, which holds only there; otherwise −1."""
        if len(limits.at_ends):
            self._side = np.where(
                present & (limits.within[limit] != MEMBER), limits.side[limit], -1
            )
        self._sampled_axial, self.sampled_capacity = self._axial, self._capacity
        if len(limits.tapered):
            self._sampled_axial, self.sampled_capacity = (
                plain * (1 + np.moveaxis(gain[limit] @ _POWERS.T, 2, 0))
                for plain, gain in (
                    (self._axial, limits.axial_gain),
                    (self._capacity, limits.capacity_gain),
                )
            )

    def spreading(self, hinges: HingeSet) -> "YieldPlanes | None":
        """With the planes of those in a span made to spread; None if they all do already."""
        before = np.zeros(len(self.member), dtype=bool) if self.spreads is None else self.spreads
        other = copy(self)
        other.spreads = before.copy()
        other.spreads[hinges.plane[self.in_span(hinges)]] = True
        return other if (other.spreads != before).any() else None

    def normals(self, hinges: HingeSet) -> tuple[Floats, Floats]:
        """a and b: the plastic extension and the rotation of unit flow at each hinge."""
        place = hinges.plane, hinges.interval
        axial = self._axial[place]
        if len(self._limits.tapered):
            axial = axial * (
                1 + cubics.value(self._limits.axial_gain[self._limit[place]], hinges.t)
            )
        return axial, self._bending[place]

    def capacity(self, hinges: HingeSet) -> Floats:
        place = hinges.plane, hinges.interval
        sections = CriticalSections(self._limit[place], hinges.t)
        return np.asarray(self._capacity[place] * self._limits.growth_at(sections))

    def within(self, hinges: HingeSet) -> Ints:
        """MEMBER, JOINT or SUPPORT."""
        return self._limits.within[self._limit[hinges.plane, hinges.interval]]

    def along(self, hinges: HingeSet) -> Floats:
        """How far along its interval each hinge is."""
        if self._side is None:
            return hinges.t
        side = self._side[hinges.plane, hinges.interval]
        return np.where(side < 0, hinges.t, side)

    def share(self, hinges: HingeSet) -> Floats:
        """How far along its member each hinge is."""
        place = self.member[hinges.plane], hinges.interval
        return self.grid.start[place] + self.along(hinges) * self.grid.share[place]

    def in_span(self, hinges: HingeSet) -> Bools:
        return np.abs(self.share(hinges) - 0.5) < IN_SPAN

    def demand(self, balance: Balance, hinges: HingeSet) -> Floats:
        if not hinges:
            return hinges.t
        return cubics.value(self._demands(balance, hinges.plane, hinges.interval), hinges.t)

    def excess(self, balance: Balance, hinges: HingeSet) -> Floats:
        """Each hinge's yield value, over that at which it is held."""
        values = self.yield_cubics(balance, hinges.plane, hinges.interval)
        return cubics.value(values, hinges.t) - hinges.level

    def taken(self, hinges: HingeSet) -> Bools:
        """The intervals within which these hinges travel."""
        taken = np.zeros(self._capacity.shape, dtype=bool)
        taken[hinges.plane[:, None], self.windows(hinges)] = True
        return taken

    def climbed(
        self, balance: Balance, hinges: HingeSet, eager: Bools, barred: Bools | None = None
    ) -> tuple[HingeSet, Floats, Floats]:
        """Each hinge at the highest place near it, its yield value there, and what the move gained.

        Unless `eager`, a hinge moves only for a real gain, or it would wander under a level moment.
        The last hinge keeps out of the `barred` intervals.
        """
        if not hinges:
            return hinges, hinges.t, hinges.t
        windows, each = self.windows(hinges), np.arange(len(hinges))
        values = self.yield_cubics(balance, hinges.plane.repeat(3), windows.ravel())
        t, heights = (part.reshape(-1, 3) for part in cubics.peak(values))
        if barred is not None:
            heights[-1, barred[hinges.plane[-1], windows[-1]]] = -np.inf
        best, here = heights.argmax(axis=1), cubics.value(values[::3], hinges.t)
        gain = heights[each, best] - here
        moves = gain > np.where(eager, _NO_GAIN, 2 * AT_YIELD)
        if not moves.any():
            return hinges, here, 0.0 * gain
        interval = np.where(moves, windows[each, best], hinges.interval)
        moved = replace(hinges, interval=interval, t=np.where(moves, t[each, best], hinges.t))
        return moved, here + gain * moves, gain * moves

    def climbed_between(
        self, start: Balance, end: Balance, places: HingeSet, shares: Floats
    ) -> HingeSet:
        """Each place at the highest point near it, at its own share of the way between states."""
        windows, each = self.windows(places), np.arange(len(places))
        before, after = (
            self.yield_cubics(balance, places.plane.repeat(3), windows.ravel())
            for balance in (start, end)
        )
        peaks = cubics.peak(before + shares.repeat(3)[:, None] * (after - before))
        t, heights = (part.reshape(-1, 3) for part in peaks)
        best = heights.argmax(axis=1)
        return replace(places, interval=windows[each, best], t=t[each, best])

    def sampled_demand(self, balance: Balance) -> Floats:
        """At the start, middle and end of every interval: (3, plane, interval)."""
        sampled = (_POWERS @ balance.field.reshape(2, 4, -1)).reshape(2, 3, -1, self.grid.count)
        axial, moment = sampled.take(self.member, axis=2)
        if self._side is not None:
            moment = np.where(self._side < 0, moment, np.where(self._side, moment[-1], moment[0]))
        return self._sampled_axial * axial + self._bending * moment

    def yield_cubics(self, balance: Balance, plane: Ints, interval: Ints) -> Floats:
        """The yield value along each of these intervals."""
        values, capacity = self._demands(balance, plane, interval), self._capacity[plane, interval]
        values[:, 0] -= capacity
        if len(self._limits.tapered):
            values -= capacity[:, None] * self._limits.capacity_gain[self._limit[plane, interval]]
        return values

    def windows(self, hinges: HingeSet) -> Ints:
        """(hinge, 3): the intervals that each can reach in a step, its own first."""
        window = _WINDOW if self.spreads is None else _WINDOW * ~self.spreads[hinges.plane, None]
        return np.minimum(np.maximum(hinges.interval[:, None] + window, 0), self.grid.count - 1)

    def _demands(self, balance: Balance, plane: Ints, interval: Ints) -> Floats:
        piece = self.member[plane] * self.grid.count + interval
        axial, moment = balance.field.reshape(2, 4, -1).take(piece, axis=2)
        pushed = (self._axial[plane, interval] * axial).T
        if len(self._limits.tapered):
            gain = self._limits.axial_gain[self._limit[plane, interval]]
            pushed = pushed + cubics.through(cubics.at_nodes(pushed) * cubics.at_nodes(gain))
        demand: Floats = pushed + (self._bending[plane, interval] * moment).T
        if self._side is not None:
            side = self._side[plane, interval]
            demand[side >= 0] = cubics.value(demand, 1.0 * side)[side >= 0, None] * _POWERS[0]
        return demand


class YieldValues:
    """Everywhere in one state, by (plane, interval). `height` is each one's greatest, at `t`."""

    def __init__(self, planes: YieldPlanes, balance: Balance) -> None:
        self._planes = planes
        self.samples = planes.sampled_demand(balance) - planes.sampled_capacity
        self.height = self.samples.max(axis=0)
        self.t = np.zeros(self.height.shape)
        close = (self.height > _WORTH_A_LOOK).nonzero()
        self.t[close], self.height[close] = cubics.peak(planes.yield_cubics(balance, *close))
        creep = np.maximum(self.height, 0.0) + AT_YIELD
        self.trigger = np.where(self.height < -AT_YIELD, 0.0, creep)
        """The value at which a step must end. Those at yield already may creep a little."""

    def have_stayed(self, hinges: HingeSet) -> bool:
        """Whether each is at its level, with no higher place within its reach."""
        near = self.height[hinges.plane[:, None], self._planes.windows(hinges)].max(axis=1)
        return largest(near - hinges.level) < _SOME_GAIN

    def at_yield(self, taken: Bools) -> HingeSet:
        """The highest place of each stretch that is at yield and not taken."""
        place = _summits(self.height, (self.height >= -AT_YIELD) & ~taken)
        return HingeSet(*place, self.t[place], np.minimum(self.height[place], 3 * AT_YIELD))

    def passed_by(self, end: "YieldValues", taken: Bools) -> HingeSet:
        """The highest place of each stretch that is past yield at `end`, and not taken."""
        place = _summits(end.height, (end.height > self.trigger + AT_YIELD) & ~taken)
        return HingeSet(*place, end.t[place], self.trigger[place])

    def nearest(self, rates: Balance, active: HingeSet, length: float) -> tuple[HingeSet, Floats]:
        """The first place to yield of each stretch that does within `length` at these rates, and
        how far off that is; the soonest first."""
        paces = self._planes.sampled_demand(rates) / (self.trigger - self.samples)
        pace = paces.max(axis=0)
        plane, interval = _summits(pace, (pace * length > 1) & ~self._planes.taken(active))
        order = np.argsort(-pace[plane, interval], kind="stable")
        plane, interval = place = plane[order], interval[order]
        t = _SAMPLES[paces[:, plane, interval].argmax(axis=0)]
        return HingeSet(plane, interval, t, self.trigger[place]), 1 / pace[place]

    def next_yield(self, rates: Balance, taken: Bools) -> tuple[float, HingeSet | None]:
        """How far at these rates to the next place that yields, and that place."""
        pace = self._planes.sampled_demand(rates) / (self.trigger - self.samples) * ~taken
        if not (pace.size and (fastest := pace.item(first := pace.argmax())) > 0):
            return np.inf, None
        sample, plane, interval = np.unravel_index(first, pace.shape)
        return 1 / fastest, self._hinge(plane, interval, _SAMPLES[sample])

    def overshot(self, end: "YieldValues", taken: Bools) -> tuple[float, HingeSet | None]:
        """The share of the way to `end` at which the first place passes yield, and that place."""
        plane, interval = place = np.nonzero((end.height > self.trigger + AT_YIELD) & ~taken)
        if not len(plane):
            return 1.0, None
        shares = (self.trigger - self.height)[place] / (end.height - self.height)[place]
        first = shares.argmin()
        return float(shares[first]), self._hinge(plane[first], interval[first], end.t[place][first])

    def _hinge(self, plane: np.intp, interval: np.intp, t: float) -> HingeSet:
        level = self.trigger[plane, interval]
        return HingeSet(np.array([plane]), np.array([interval]), np.array([t]), np.array([level]))


def _summits(height: Floats, chosen: Bools) -> tuple[Ints, Ints]:
    """The plane and the interval of the highest in each unbroken stretch of chosen intervals."""
    plane, interval = np.nonzero(chosen)
    if len(plane) < 2:
        return plane, interval
    stretch = np.cumsum(np.diff(plane * (chosen.shape[1] + 1) + interval, prepend=-2) != 1)
    order = np.lexsort((-height[plane, interval].round(10), stretch))
    best = order[np.diff(stretch[order], prepend=0) != 0]
    return plane[best], interval[best]
