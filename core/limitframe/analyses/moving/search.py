"""The least collapse factor over all positions and patterns, by branch and bound.

Any one arrangement gives an upper bound: its own proven collapse factor. `SafeFields` gives a
lower bound for a whole region of arrangements. Where the two differ, the LP's dual points at the
arrangement to try next, and at where to cut the pieces or divide the region. A single moving load
needs no dividing, and nor do the patterns of most frames.
"""

import heapq
import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from limitframe.analyses.collapse.analysis import SUSPICIOUS, solving
from limitframe.analyses.collapse.records import Coverage
from limitframe.analyses.collapse.result import Collapse, evidence_behind
from limitframe.analyses.moving.safe_fields import Bound, FreeLoad, SafeFields
from limitframe.errors import (
    ConstantLoadError,
    NeverCollapsesError,
    NoAnswerError,
    ProofError,
    TooLargeError,
)
from limitframe.model.arrangements import (
    Arrangement,
    acting_loads,
    arranged,
    described,
    without_wheels,
)
from limitframe.model.completeness import omissions
from limitframe.model.frame import Frame, free_loads
from limitframe.model.loads import Combination, MovingLoad, at_factor
from limitframe.model.size import FREE_LOADS, MOST_SEARCH_WORK
from limitframe.numerics.arrays import Floats, Ints
from limitframe.progress import Pauses, finished
from limitframe.statics.assembly import LoadSet, Statics
from limitframe.statics.diagnosis import require_stable
from limitframe.statics.train import SAME_PLACE, Train, cut_at

# Bounds that agree to this share have met. With the gap of one arrangement it is within a proof's.
_MET = 5e-7
# A factor must be lower by this share to count as worse, so that rounding does not pick.
_TIE = 1e-9
# And a round position is as bad as the worst if its factor is higher by no more than this.
_AS_BAD = 3e-8
# Pieces are cut, before any region is divided, while they account for this share of the gap.
_WORTH_CUTTING = 0.2
# A load is in more than one state at once when the others have this share of the flow.
_MIXED = 1e-6
# What setting up a region costs, in the units of MOST_SEARCH_WORK.
_WORK_OF_A_REGION = 1500
# That are added in the search for one peak.
_MOST_POINTS = 20


@dataclass(frozen=True, eq=False)
class _Region:
    loads: list[FreeLoad]
    cuts: list[tuple[Ints, Floats]]


def fixed_statics(frame: Frame) -> Statics:
    """That of the frame `without_wheels`, once the frame is known to be complete."""
    for omission in omissions(frame):
        raise omission
    return Statics.of(without_wheels(frame))


def worst_collapse(frame: Frame, statics: Statics, weights: Combination, name: str) -> Collapse:
    """`statics` is from `fixed_statics`. The result is of the worst arrangement."""
    return finished(searching(frame, statics, weights, name))


def searching(
    frame: Frame, statics: Statics, weights: Combination, name: str, method: str = "static"
) -> Pauses[Collapse]:
    """`worst_collapse`, with a pause before each LP."""
    if acting_loads(frame, held := Combination(weights.constant)):
        yield from _require_carried(_Search(frame, statics, held, name))
    search = _Search(frame, statics, weights, name)
    lower = yield from search.lower_bound()
    yield from search.tidy()
    if search.worst is None:
        if lower < search.ceiling * (1 - _MET):
            raise ProofError("No arrangement was found to collapse, nor were all proven safe.")
        raise NeverCollapsesError(
            "The frame never collapses: at every position and in every pattern, its factored loads "
            "go straight to the supports, or through members with no axial limit. Add a factored "
            "load that bends a member, or give np."
        )
    worst, is_exact = search.worst, lower >= search.ceiling * (1 - _MET)
    if method != worst.method:
        worst = yield from solving(Statics.of(worst.frame), weights, name, method)
    acting = tuple(acting_loads(frame, weights))
    return replace(
        worst,
        load_factor=worst.load_factor if is_exact else lower,
        proof=replace(worst.proof, lower_bound=min(lower, worst.load_factor)),
        coverage=Coverage(frame, search.arrangement, acting, is_exact, {name: search.arrangement}),
    )


def unsafe_arrangement(frame: Frame, weights: Combination, factor: float) -> Arrangement | None:
    """One that the frame cannot carry at this load factor, or at none; None if none is found."""
    statics = fixed_statics(frame)
    for by_case in (weights.constant, at_factor(weights, factor)):
        search = _Search(frame, statics, Combination(by_case), "")
        try:
            finished(search.lower_bound(enough=1.0))
        except NoAnswerError:
            return search.arrangement
        if search.ceiling < 1 - _MET / 5:
            return search.arrangement
    return None


def _require_carried(alone: "_Search") -> Pauses[None]:
    """Factored loads that oppose the constant ones could hide a frame that has already fallen."""
    if (yield from alone.lower_bound(enough=1.0)) >= 1 - _MET:
        return
    if alone.worst is None or alone.worst.load_factor > 1:
        raise ProofError("The constant loads could not be proven safe in every arrangement.")
    raise ConstantLoadError(
        f"The constant loads alone collapse the frame, at {alone.worst.load_factor:.4g} times "
        f"their value, with {alone.words(alone.arrangement)}. Strengthen the frame, or reduce "
        "those loads."
    )


class _Search:
    def __init__(self, frame: Frame, statics: Statics, weights: Combination, name: str) -> None:
        self._frame, self._statics, self._weights, self._name = frame, statics, weights, name
        self._loads = [self._free_load(index) for index in acting_loads(frame, weights)]
        sets = sum(len(load.cells) * (2 if load.train else 1) for load in self._loads)
        FREE_LOADS.require(sets * len(frame.members))
        self._factors: dict[Arrangement, float] = {}
        self._slid_to: dict[tuple[int, Arrangement, float], float] = {}
        self._work = 0.0
        self.worst: Collapse | None = None
        self.arrangement = Arrangement()
        self.ceiling = math.inf
        """The least factor so far, or one so great that it stands for never."""

    def lower_bound(self, enough: float = math.inf) -> Pauses[float]:
        """For every arrangement. It meets `ceiling`, or `enough`, unless the work runs out."""
        yield from self._try_likely()
        if not self._loads:
            with suppress(NeverCollapsesError):
                return (yield from self._solved(Arrangement())).load_factor
            return math.inf
        if self.worst is None:
            self.ceiling = SUSPICIOUS / (self._load_size() or 1.0)
        order = count()
        waiting = [(0.0, next(order), _Region(self._loads, []))]
        while waiting[0][0] < min(self.ceiling, enough) * (1 - _MET):
            known, _, region = heapq.heappop(waiting)
            before, region = self.ceiling, self._cut_at_worst(region)
            try:
                self._spend(_WORK_OF_A_REGION)
                bound = yield from self._bound(region, min(before, enough), known)
            except TooLargeError:
                if not known:
                    raise
                return known
            parts = [region]
            if bound.factor < min(before, enough) * (1 - _MET):
                yield from self._try_from(self._suspect(region, bound))
                if self.ceiling > before * (1 - _MET):
                    parts = self._refined(region, bound)
            for part in parts:
                heapq.heappush(waiting, (max(known, bound.factor), -next(order), part))
        return waiting[0][0]

    def words(self, arrangement: Arrangement) -> str:
        return described(self._frame, arrangement, (load.index for load in self._loads))

    def _free_load(self, index: int) -> FreeLoad:
        load, weights = self._frame.loads[index], self._weights
        factored, constant = (w.get(load.case, 0.0) for w in (weights.factored, weights.constant))
        if not isinstance(load, MovingLoad):
            require_stable(self._statics, self._unit(index))
            return FreeLoad(index, factored, constant, None, np.zeros((1, 2)))
        train = Train.of(self._frame, self._statics.geometry, load)
        return FreeLoad(index, factored, constant, train, train.cells())

    def _unit(self, index: int) -> LoadSet:
        return self._statics.weighted(1.0 * (np.arange(len(self._frame.loads)) == index))

    def _load_size(self) -> float:
        wheels = (
            abs(load.train.forces).sum() * abs(load.factored) for load in self._loads if load.train
        )
        fixed = self._statics.load_set(self._weights.factored).size
        patterns = sum(self._unit(load.index).size * abs(load.factored) for load in self._loads)
        return float(fixed + patterns + sum(wheels) / self._statics.force_units[0])

    # Upper bounds

    def _factor(self, arrangement: Arrangement) -> Pauses[float]:
        if arrangement not in self._factors:
            try:
                result = yield from self._solved(arrangement)
            except (NeverCollapsesError, ProofError):
                # A wheel all but on a support can defeat the proof. The lower bound covers it.
                self._factors[arrangement] = math.inf
                return math.inf
            except NoAnswerError as error:
                self.arrangement = arrangement
                if words := self.words(arrangement):
                    error.args = (f"With {words}: {error}",)
                raise
            self._factors[arrangement] = result.load_factor
            if result.load_factor < self.ceiling * (1 - _TIE):
                self.worst, self.arrangement, self.ceiling = result, arrangement, result.load_factor
        return self._factors[arrangement]

    def _try_likely(self) -> Pauses[None]:
        start = Arrangement(on=frozenset(load.index for load in self._loads if not load.train))
        yield from self._factor(start)
        for load in self._loads:
            if load.train:
                trials = [start.moved(load.index, s) for s in load.cells.mean(axis=1)]
                for trial in trials:
                    yield from self._factor(trial)
                start = min(trials, key=self._factors.__getitem__)
        yield from self._try_from(start)

    def _try_from(self, arrangement: Arrangement) -> Pauses[None]:
        """Slide each moving load within its cell, and keep the patterns that do work."""
        if (yield from self._factor(arrangement)) > 1.05 * self.ceiling:
            return
        for load in self._loads:
            if load.train and load.index in dict(arrangement.positions):
                arrangement = yield from self._slid(arrangement, load, load.train)
        patterns = [load for load in self._loads if not load.train]
        while patterns and self.worst:
            mechanism, before = evidence_behind(self.worst).mechanism, self.arrangement
            work = mechanism.load_work(self._statics.geometry, self._statics.loading)
            on = (
                p for p in patterns if work[p.index] * (p.constant + self.ceiling * p.factored) > 0
            )
            yield from self._factor(replace(before, on=frozenset(load.index for load in on)))
            if self.arrangement == before:
                break

    def _slid(self, arrangement: Arrangement, load: FreeLoad, train: Train) -> Pauses[Arrangement]:
        position = dict(arrangement.positions)[load.index]
        outside = abs(load.cells.mean(axis=1) - position) - np.diff(load.cells)[:, 0] / 2
        first, last = load.cells[outside.argmin()].tolist()
        key = load.index, arrangement.moved(load.index, None), first
        factor = yield from self._factor(arrangement)
        if factor >= self._slid_to.get(key, math.inf) * (1 - _MET):
            return arrangement

        def severity(position: float) -> Pauses[float]:
            return 1 / (yield from self._factor(arrangement.moved(load.index, position)))

        best = yield from _highest(severity, *_inside(train, first, last), position)
        self._slid_to[key] = yield from self._factor(arrangement.moved(load.index, best))
        return arrangement.moved(load.index, best)

    def tidy(self) -> Pauses[None]:
        """Move the worst positions to a node or to round numbers, where those are as bad."""
        for load in self._loads:
            position = dict(self.arrangement.positions).get(load.index)
            if position is None or not load.train:
                continue
            edges, figures = load.cells.ravel(), -math.floor(math.log10(load.train.length))
            rounded = (round(position, figures + more) + 0.0 for more in (3, 4))
            for neat in (float(edges[abs(edges - position).argmin()]), *rounded):
                moved = self.arrangement.moved(load.index, neat)
                is_near = abs(neat - position) < 1e-4 * load.train.length
                if is_near and (yield from self._factor(moved)) <= self.ceiling * (1 + _AS_BAD):
                    self.worst, self.arrangement = (yield from self._solved(moved)), moved
                    break

    def _solved(self, arrangement: Arrangement) -> Pauses[Collapse]:
        return solving(Statics.of(arranged(self._frame, arrangement)), self._weights, self._name)

    # Lower bounds

    def _spend(self, work: float) -> None:
        self._work += work
        if self._work > MOST_SEARCH_WORK:
            raise TooLargeError(
                "The frame has too many positions and patterns of its loads for any factor to be "
                f"proven for them all. {FREE_LOADS.mend}."
            )

    def _cut_at_worst(self, region: _Region) -> _Region:
        """Coefficients are exact at the ends of pieces and cells, so the worst is put there."""
        positions = dict(self.arrangement.positions)
        loads = [
            replace(load, cells=load.train.divided(load.cells, np.array([positions[load.index]])))
            if load.train and load.index in positions
            else load
            for load in region.loads
        ]
        return replace(region, loads=loads)

    def _bound(self, region: _Region, ceiling: float, known: float) -> Pauses[Bound]:
        cuts = [load.train.stations(load.cells) for load in region.loads if load.train]
        if self.worst:
            mechanism = evidence_behind(self.worst).mechanism
            cuts.append((mechanism.member, mechanism.at))
        statics = cut_at(self._statics, cuts + region.cuts)
        fixed = np.ones(len(self._frame.loads))
        fixed[list(free_loads(self._frame))] = 0.0
        factored, constant = (
            statics.weighted(statics.loading.weights(by_case) * fixed)
            for by_case in (self._weights.factored, self._weights.constant)
        )
        if region.loads:
            fields = SafeFields(statics, factored, constant, region.loads)
            return (yield from fields.bound(ceiling, known, self._spend))
        factor = ceiling
        with suppress(NeverCollapsesError):
            factor = min((yield from self._solved(Arrangement())).load_factor, ceiling)
        return Bound(factor, [], [], 0.0, (np.zeros(0, dtype=int), np.zeros(0)))

    def _suspect(self, region: _Region, bound: Bound) -> Arrangement:
        """Each load in the state that has most of the flow."""
        found = Arrangement()
        for load, shares, positions in zip(
            region.loads, bound.shares, bound.positions, strict=True
        ):
            if load.may_be_off and shares.max() < 1 - shares.sum():
                continue
            if not load.train:
                found = replace(found, on=found.on | {load.index})
                continue
            first, last = _inside(load.train, *load.cells[shares.argmax()].tolist())
            position = min(max(positions[shares.argmax()], first), last)
            found = found.moved(load.index, position)
        return found

    def _refined(self, region: _Region, bound: Bound) -> list[_Region]:
        """The region with shorter pieces or cells, or else its two halves."""
        if not region.loads:
            return [region]
        if bound.lost > _WORTH_CUTTING * (self.ceiling - bound.factor):
            return [_Region(_with_shorter_cells(region, bound), [*region.cuts, bound.cuts])]
        states = [np.append(shares, 1 - shares.sum()) for shares in bound.shares]
        number = int(np.argmin([shares.max() for shares in states]))
        if states[number].max() > 1 - _MIXED:
            return [_Region(_with_shorter_cells(region, bound), [*region.cuts, bound.cuts])]
        load, before, after = (
            region.loads[number],
            region.loads[:number],
            region.loads[number + 1 :],
        )
        cut = int(abs(np.cumsum(states[number])[:-1] - 0.5).argmin()) + 1
        halves = [
            replace(load, cells=load.cells[:cut], may_be_off=False),
            replace(load, cells=load.cells[cut:]),
        ]
        return [
            replace(region, loads=[*before, *[half] * bool(len(half.cells)), *after])
            for half in halves
        ]


def _with_shorter_cells(region: _Region, bound: Bound) -> list[FreeLoad]:
    loads = []
    for load, shares, positions in zip(region.loads, bound.shares, bound.positions, strict=True):
        if load.train:
            first, last = load.cells[shares > _MIXED].T
            share = ((positions[shares > _MIXED] - first) / (last - first)).clip(0.2, 0.8)
            load = replace(
                load, cells=load.train.divided(load.cells, first + share * (last - first))
            )
        loads.append(load)
    return loads


def _inside(train: Train, first: float, last: float) -> tuple[float, float]:
    """Just within a cell: the factor jumps at its end if a wheel rolls on or off there."""
    margin = min(100 * SAME_PLACE * train.length, (last - first) / 2)
    return first + margin, last - margin


def _highest(
    height: Callable[[float], Pauses[float]], first: float, last: float, start: float
) -> Pauses[float]:
    """A local maximum, by parabolas through the best point and its neighbours."""
    near = (start + share * (last - first) for share in (-0.03, 0.0, 0.04))
    points = {first, last, *(min(max(x, first), last) for x in near)}
    heights: dict[float, float] = {}
    for added in count():
        xs = sorted(points)
        for x in xs:
            heights[x] = yield from height(x)
        best = max(range(len(xs)), key=lambda i: heights[xs[i]])
        if len(xs) == 1 or added == _MOST_POINTS:
            break
        if best in (0, len(xs) - 1):
            gap = xs[1 if best == 0 else -2] - xs[best]
            if abs(gap) < 0.01 * (last - first):
                break
            points.add(xs[best] + gap / 8)
            continue
        x, (left, right) = xs[best], (xs[best - 1] - xs[best], xs[best + 1] - xs[best])
        drop_left, drop_right = (heights[x] - heights[xs[best + side]] for side in (-1, 1))
        curve = drop_left * right - drop_right * left
        step = (drop_left * right**2 - drop_right * left**2) / (2 * curve) if curve > 0 else 0.0
        if abs(step) < 1e-6 * (last - first):
            break
        points.add(x + step)
    return xs[best]
