"""A lower bound on the cost where the lighter choices are too many to list, by branch and bound.

A *box* allows each group some of its sections. A valid cut has Σ terms <= 0 for any choice that
passes, so adding any positive multiple of it to the costs makes no such choice dearer. The sum of
each group's least *priced* cost is then a bound on the box (Lagrangian relaxation). Mass grows less
than stiffness does, so that is weak in a wide box, and the box with the least bound is halved.

Only collapse and the limits on movement give valid cuts. Stability gives none: hinges that form on
the way may lean the frame either way, so statics does not say how much sway adds to the moments.
"""

import heapq
from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from itertools import count

import numpy as np

from limitframe.checks.measuring import measured
from limitframe.checks.service import TOLERANCE
from limitframe.errors import LimitframeError
from limitframe.numerics.arrays import Bools, Floats
from limitframe.sizing.catalogue.assessment import Assessor
from limitframe.sizing.catalogue.budget import Budget
from limitframe.sizing.catalogue.candidates import (
    Candidates,
    Choice,
    cost_of_choice,
    padded,
    strongest_choice,
)
from limitframe.sizing.catalogue.cuts import VIOLATED, Cuts
from limitframe.sizing.catalogue.movement_cuts import MovementCuts

# With more, the boxes that there is time for raise no bound.
MOST_GROUPS = 30
# The boxes halved in one step have about so many entries together. The most boxes kept waiting.
_STEP_ENTRIES, _MOST_BOXES = 60_000, 200_000
# A box is cut at this share of its widest range of cost, since costs rise in growing steps.
_SPLIT = 0.4
# The most cuts that are priced into a box, besides that of the movements.
_ASCENTS = 4
# A multiplier's logarithm is sought by bisection from here, with these steps.
_LOG_START, _LOG_STEPS = -2.0, 3 / 2 ** np.arange(8)
# The work of a step; of pricing a cut in, for each entry of a box; of the Ritz analyses of a box,
# for each pair of groups; and of checking the service limits, for each member.
_STEP_WORK, _PRICING_WORK, _RITZ_WORK, _SERVICE_WORK = 2.5, 3e-5, 4e-4, 0.15


class LowerBound:
    """Boxes are by (box, group, section), and costs are shares of that of `best`, which passes."""

    def __init__(
        self,
        assessor: Assessor,
        groups: Sequence[Candidates],
        best: Choice,
        known: Cuts,
        budget: Budget,
    ) -> None:
        self._assessor, self._groups, self._budget = assessor, groups, budget
        self._unit = cost_of_choice(groups, best)
        self._costs = padded([group.costs for group in groups]) / self._unit
        counts = np.array([len(group.sections) for group in groups])
        self._possible: Bools = np.arange(counts.max()) < counts[:, None]
        """The sections that no cut rules out, whatever the other groups take."""
        self._cuts: Floats = np.zeros((*self._costs.shape, 0))
        """By (group, section, cut). A choice's terms add up to over 0 if it is ruled out."""
        self._add(known.base[known.valid], [table[:, known.valid] for table in known.tables])
        self._movements = MovementCuts(groups)
        self._fails_in_service(best)
        self._safe: set[Choice] = set()
        """Those found not to collapse."""
        self._waiting: list[tuple[float, int, bytes]] = []
        """A heap of each box's bound, its number and its bits."""
        self._numbers = count()
        self._keep(np.zeros(1), self._possible[None])

    def steps(self, tried: Container[Choice]) -> Iterator[tuple[float, Choice | None]]:
        """Yields a cost that no passing choice is under, and the cheapest that is left, if known.

        Only a trial can rule that one out, and it must be among the `tried` to go on.
        """
        for _ in self._drop_weakest():
            yield 0.0, None
        while 0 < len(self._waiting) < _MOST_BOXES:
            bound, box = self._waiting[0][0], self._unpacked([self._waiting[0][2]])[0]
            # The box's weakest choice is the likeliest to show a new mechanism.
            choice = tuple(box.argmax(axis=1).tolist())
            is_out = choice in tried or self._collapses(choice)
            if box.sum() == len(box):
                if not (is_out or self._fails_in_service(choice)):
                    yield bound * self._unit, choice
                    if choice not in tried:
                        return
                heapq.heappop(self._waiting)
            self._branch()
            yield (self._waiting[0][0] if self._waiting else 1.0) * self._unit, None

    def _drop_weakest(self) -> Iterator[None]:
        """Find the sections that collapse even with the strongest in every other group."""
        strongest = strongest_choice(self._groups)
        for group, possible in enumerate(self._possible):
            for section in range(strongest[group]):
                if possible[section]:
                    yield
                    if not self._collapses((*strongest[:group], section, *strongest[group + 1 :])):
                        break

    def _collapses(self, choice: Choice) -> bool:
        if self._cuts[np.arange(len(choice)), choice].sum(axis=0).max(initial=0.0) > 0:
            return True
        if choice not in self._safe:
            if cut := self._assessor.mechanisms.cut(choice, thorough=True):
                self._add(np.array([cut.excess]), [change[:, None] for change in cut.changes])
                return True
            self._safe.add(choice)
        return False

    def _fails_in_service(self, choice: Choice) -> bool:
        frame = self._assessor.frame_with(choice)
        with suppress(LimitframeError, np.linalg.LinAlgError):
            if found := measured(frame):
                self._budget.spent += _SERVICE_WORK * len(frame.members)
                self._movements.learn(choice, found)
                return found.readings.worst > 1 + TOLERANCE
        return False

    def _add(self, excess: Floats, changes: Sequence[Floats]) -> None:
        """`changes` are per group, by (section, cut)."""
        terms = padded(changes) + (excess - VIOLATED) / len(changes)
        self._cuts = np.concatenate([self._cuts, terms], axis=2)
        at_best = _with_least_of_others(np.where(self._possible, terms.transpose(2, 0, 1), np.inf))
        self._possible &= (at_best <= 0).all(axis=0)

    def _branch(self) -> None:
        """Halve the boxes with the least bounds, and bound the halves."""
        most = min(len(self._waiting), _STEP_ENTRIES // self._costs.size + 1)
        taken = [heapq.heappop(self._waiting) for _ in range(most)]
        boxes = self._unpacked([bits for *_, bits in taken]) & self._possible
        halves = np.concatenate(self._halves(boxes))
        filled = np.all(halves.any(axis=2), axis=1)
        self._budget.spent += _STEP_WORK
        if filled.any():
            floors = self._floors(halves[filled])
            inherited = np.tile([bound for bound, *_ in taken], 2)[filled]
            self._keep(np.maximum(inherited, floors.min(axis=2).max(axis=1)), floors < 1)

    def _halves(self, boxes: Bools) -> tuple[Bools, Bools]:
        """The first is empty for a box of one choice."""
        each, dear = np.arange(len(boxes)), np.where(boxes, self._costs, -1.0)
        least = np.where(boxes, self._costs, np.inf).min(axis=2)
        spread = np.where(boxes.sum(axis=2) > 1, dear.max(axis=2) - least, -1.0)
        group = spread.argmax(axis=1)
        cheap = self._costs[group] <= (least + _SPLIT * spread)[each, group, None]
        cheap[each, dear[each, group].argmax(axis=1)] = False
        lower, upper = boxes.copy(), boxes.copy()
        lower[each, group] &= cheap
        upper[each, group] &= ~cheap
        return lower, upper

    def _floors(self, boxes: Bools) -> Floats:
        """For each section of each box, a cost that no passing choice with it is under."""
        priced, groups = np.where(boxes, self._costs, np.inf), np.arange(len(self._costs))
        floors = _with_least_of_others(priced)
        if model := self._movements.model:
            self._budget.spent += _RITZ_WORK * len(boxes) * len(groups) ** 2
            with suppress(np.linalg.LinAlgError):
                priced = self._priced(priced, model.cuts(self._costs, boxes))
                floors = np.fmax(floors, _with_least_of_others(priced))
        for _ in range(_ASCENTS if self._cuts.size else 0):
            excess = self._cuts[groups, priced.argmin(axis=2)].sum(axis=1)  # by (box, cut)
            over = excess.max(axis=1) > 0
            worst = self._cuts[:, :, excess[over].argmax(axis=1)].transpose(2, 0, 1)
            priced[over] = self._priced(priced[over], worst)
            floors[over] = np.fmax(floors[over], _with_least_of_others(priced[over]))
        return floors

    def _priced(self, costs: Floats, cuts: Floats) -> Floats:
        """Each box's costs plus its cut, times about the least for which the cheapest meets it."""
        self._budget.spent += _PRICING_WORK * costs.size
        cuts, log = np.ascontiguousarray(cuts), np.full((len(costs), 1, 1), _LOG_START)
        each, groups = np.ogrid[: len(costs), : len(self._costs)]
        for step in _LOG_STEPS:
            cheapest = (costs + np.exp(log) * cuts).argmin(axis=2)
            log[:, 0, 0] += np.where(cuts[each, groups, cheapest].sum(axis=1) > 0, step, -step)
        return np.asarray(costs + np.exp(log) * cuts)

    def _keep(self, bounds: Floats, boxes: Bools) -> None:
        bounds = np.maximum(bounds, np.where(boxes, self._costs, np.inf).min(axis=2).sum(axis=1))
        kept = bounds < 1
        bits = np.packbits(boxes[kept].reshape(-1, self._costs.size), axis=1)
        for bound, row in zip(bounds[kept].tolist(), bits, strict=True):
            heapq.heappush(self._waiting, (bound, next(self._numbers), row.tobytes()))

    def _unpacked(self, bits: Sequence[bytes]) -> Bools:
        size = self._costs.size
        rows = np.frombuffer(b"".join(bits), np.uint8).reshape(-1, (size + 7) // 8)
        return np.unpackbits(rows, axis=1, count=size).reshape(-1, *self._costs.shape) == 1


def _with_least_of_others(terms: Floats) -> Floats:
    """Each term plus the least of every other group, by (any, group, section)."""
    least = terms.min(axis=2, keepdims=True)
    return np.asarray(terms + (least.sum(axis=1, keepdims=True) - least))
