"""From the plastic optimum upward, to the lightest choice whose whole verdict passes.

Each trial leaves cuts. The next is the choice with the greatest saving times its chance by those
cuts. Only a valid cut or a trial of its own rules a choice out, since a stiffer member can attract
load; so the bound rises as the list of all lighter choices shrinks, or else by branch and bound.
"""

import math
from collections.abc import Sequence

import numpy as np

from limitframe.checks.verdict import Finding
from limitframe.numerics.arrays import Floats, Ints
from limitframe.progress import Progress, Steps
from limitframe.sizing.catalogue.assessment import Assessment, Assessor
from limitframe.sizing.catalogue.budget import Budget, Ending, shown_as
from limitframe.sizing.catalogue.candidates import (
    Candidates,
    Choice,
    cost_of_choice,
    enlarged,
    mass_of,
    strongest_choice,
)
from limitframe.sizing.catalogue.cuts import Cuts
from limitframe.sizing.catalogue.enumeration import cost_of, every_choice, promising_choices
from limitframe.sizing.catalogue.lower_bound import MOST_GROUPS, LowerBound
from limitframe.sizing.catalogue.plastic_search import Incumbent
from limitframe.sizing.catalogue.program import GAP
from limitframe.sizing.catalogue.regression import Utilisations
from limitframe.wording import number

# The estimated excess that divides a choice's odds by e, and that at which it is not worth learning
# from, or trying at all unless every lighter choice can be tried.
_SPREAD, _UNLIKELY = 0.02, 0.08
# Until a choice passes, each trial aims further below the limits than the last, by these margins.
_MARGINS = (0.02, 0.04, 0.06, 0.1, 0.15, 0.2, 0.3, 0.45, 0.7, 1.0)
# Once one has passed, an uncertain estimate is lowered by so many standard deviations.
_OPTIMISM = 0.7
# Of the beam search. The wider one is a last look.
_NARROW, _WIDE = 20, 250
# The work of choosing a trial, and of a beam search for each group and unit of width.
_TRIAL_WORK, _BEAM_WORK = 3.0, 0.06
# Every lighter choice is tried while less than the first share of the budget is spent, as their
# mechanisms shorten the list; and after that only if the list should end within the second.
_PROBE_SHARE, _PROOF_SHARE = 0.06, 0.4
# In that projection, each earlier trial counts for this share of the next.
_MEMORY = 0.85
# The share of the budget that is added for raising the bound.
_BOUND_SHARE = 0.15

Proposal = tuple[Choice, float]
"""A choice, with its estimated excess."""


class SectionSearch:
    def __init__(
        self, assessor: Assessor, groups: Sequence[Candidates], least: float, budget: Budget
    ) -> None:
        """No choice that costs under `least` can pass."""
        self.assessor, self._groups, self._least, self._budget = assessor, groups, least, budget
        self._costs = [group.costs for group in groups]
        self.cuts = Cuts([len(costs) for costs in self._costs])
        self._utilisations = Utilisations(groups)
        self._latest: Choice = ()
        """The last choice to be learnt from. The next is sought near it and near the best."""
        self._listed: Ints | None = None
        """Every choice that may yet be lighter, once they are few enough."""
        self._excess: Floats = np.zeros(0)
        """Of those, over all the cuts but the groups' rows, which change."""
        self._misses = 0
        """Trials since the best was last bettered."""
        self._recent_work = self._recent_removals = 0.0
        """What the latest trials that failed have cost, and how far they shortened the list."""
        self.tried: dict[Choice, Assessment] = {}
        self.passed: list[Choice] = []
        """From the heaviest."""

    @property
    def best(self) -> Incumbent:
        choice = self.passed[-1] if self.passed else None
        cost = cost_of_choice(self._groups, choice) if choice else math.inf
        bound = self._least
        if self._listed is not None:
            bound = max(bound, cost_of(self._costs, self._listed).min(initial=cost))
        return Incumbent(choice, cost, min(bound, cost))

    @property
    def closest(self) -> Choice:
        """Of those tried, the one that seems to fall least short."""
        tried = list(self.tried)
        return tried[int(self.cuts.worst(np.array(tried)).argmin())]

    def holding_back(self, choice: Choice) -> list[int]:
        """The groups that the choice's worst estimate owes most to."""
        excess = self.cuts.excess(np.array([choice]))[0]
        weights = self.cuts.weights[excess.argmax()] * (excess.max() > 0)
        return np.flatnonzero(weights > 0.5 * weights.max()).tolist()

    def lighter(self, choice: Choice, group: int) -> Choice | None:
        """With the strongest of the sections that are lighter than the group's."""
        costs = self._costs[group]
        lighter = np.flatnonzero(costs < costs[choice[group]] * (1 - GAP))
        return (*choice[:group], int(lighter[-1]), *choice[group + 1 :]) if len(lighter) else None

    @property
    def untried_neighbours(self) -> list[Choice]:
        """The best choice with one group a step lighter."""
        steps = (self.lighter(best, i) for best in self.passed[-1:] for i in range(len(best)))
        return [choice for choice in steps if choice and choice not in self.tried]

    def find_first(self, start: Choice | None) -> Steps[None]:
        """Rise from `start` until a choice passes, whatever the budget: there must be a design."""
        if start:
            yield from self._try(start)
            for margin in _MARGINS:
                if not self.passed:
                    yield from self._try(self._with_margin(start, margin))
        if not self.passed:
            yield from self._try(strongest_choice(self._groups))

    def improve(self) -> Steps[Ending]:
        while not self.best.optimal:
            if ending := self._budget.ending:
                return ending
            if (proposal := self._proposal()) is None:
                break
            yield from self._try(*proposal)
        return Ending.COMPLETE

    def raise_bound(self, *, with_trials: bool) -> Steps[None]:
        """Where the lighter choices are too many to list.

        `with_trials`, the rest of the budget goes on the cheapest that no cut rules out. Only a
        search that has ended by itself may do that, or less effort could give a lighter design.
        """
        budget = self._budget
        is_open = self.passed and self._listed is None and not self.best.optimal
        if not is_open or len(self._groups) > MOST_GROUPS or budget.seconds_left <= 0:
            return
        end = max(budget.spent + _BOUND_SHARE * budget.work, with_trials * budget.work)
        tree = LowerBound(self.assessor, self._groups, self.passed[-1], self.cuts, budget)
        for bound, cheapest in tree.steps(self.tried):
            self._least = max(self._least, bound)
            if self.best.optimal or budget.spent >= end or budget.seconds_left <= 0:
                return
            if cheapest and with_trials:
                yield from self._try(cheapest, math.inf)
            yield self._progress

    def explain(self) -> Steps[None]:
        """Once the best is proven, try its neighbours too, so that each group can say why not."""
        for choice in self.untried_neighbours if self.best.optimal else ():
            if self._budget.seconds_left > 0:
                yield from self._try(choice, math.inf)

    def withdraw(self, finding: Finding) -> None:
        """The best choice has not passed the full verdict after all."""
        self.tried[self.passed.pop()], self._listed = Assessment(finding=finding), None

    def _try(self, choice: Choice, excess: float = 0.0) -> Steps[None]:
        if choice in self.tried:
            return
        progress, known, spent = self._progress, len(self.cuts), self._budget.spent
        learn = excess < _UNLIKELY
        found = yield from shown_as(progress, self.assessor.assess(choice, learn=learn))
        self.tried[choice] = found
        self.cuts.add(found.cuts)
        self._utilisations.record(choice, found.to_regress)
        self._misses += 1
        self._budget.spent += _TRIAL_WORK
        if found.passes and cost_of_choice(self._groups, choice) < self.best.cost:
            self.passed.append(choice)
            self.cuts.allow(np.array(choice))
            known, self._misses, learn = 0, 0, True
        if not self._latest or (learn and (found.finding or found.passes or not self.passed)):
            self._latest = choice
        if learn:
            self._refit()
        removed = self._update_list(choice, known)
        if not found.passes:
            self._recent_work = _MEMORY * self._recent_work + self._budget.spent - spent
            self._recent_removals = _MEMORY * self._recent_removals + max(removed, 1)
        yield self._progress

    def _refit(self) -> None:
        near, optimism = (self.passed[-1], _OPTIMISM) if self.passed else (self._latest, 0.0)
        for group, estimates in self._utilisations.estimates(near, optimism).items():
            self.cuts.set_group_row(group, estimates)

    def _with_margin(self, start: Choice, margin: float) -> Choice:
        """The cheapest that is estimated to pass by the margin, with no group weaker than before.

        Every group grows by the margin too, since estimates know only the failures met so far.
        """
        least = np.maximum(self._latest, enlarged(self._groups, start, 1 + margin))
        choices = self._untried(self._beam(least[None], _NARROW, margin))
        if not len(choices):
            return enlarged(self._groups, self._latest, 1 + margin)
        shortfall = (self.cuts.excess(choices) + margin * ~self.cuts.valid).max(axis=1).clip(0.0)
        best = np.lexsort((cost_of(self._costs, choices), shortfall))[0]
        return tuple(choices[best].tolist())

    def _proposal(self) -> Proposal | None:
        """The most promising choice, or a neighbour of the best, or one that the proof needs."""
        neighbours = self.untried_neighbours
        if not (neighbours and self._misses > len(self._groups)):
            likely = self._most_promising(_NARROW)
            if likely and likely[1] < _UNLIKELY * (1 if self.passed else 3):
                return likely
        if neighbours:
            excess = self.cuts.worst(np.array(neighbours))
            return neighbours[int(excess.argmin())], float(excess.min())
        if self._listed is None:
            likely = self._most_promising(_WIDE)
            return likely if likely and likely[1] < _UNLIKELY else None
        spent, work = self._budget.spent, self._budget.work
        at_its_end = spent + len(self._listed) * self._recent_work / max(self._recent_removals, 1)
        return likely if spent < _PROBE_SHARE * work or at_its_end < _PROOF_SHARE * work else None

    def _most_promising(self, width: int) -> Proposal | None:
        ceiling, groups = self._ceiling, len(self._groups)
        if (
            self._listed is None
            and (every := every_choice(self._costs, self.cuts, ceiling)) is not None
        ):
            every = self._untried(every)
            self._listed = every[cost_of(self._costs, every) >= self._least * (1 - 10 * GAP)]
            self._excess = self.cuts.worst(self._listed, groups)
        if self._listed is None:
            choices = self._untried(self._beam(np.array([self._latest, *self.passed[-1:]]), width))
            choices = choices[cost_of(self._costs, choices) < ceiling]
            excess = self.cuts.worst(choices)
        else:
            choices = self._listed
            excess = np.maximum(self._excess, self.cuts.worst(choices, 0, groups))
        if not np.isfinite(excess).any():
            return None
        saving = ceiling - cost_of(self._costs, choices)
        best = int((np.log(saving) - np.logaddexp(0.0, excess / _SPREAD)).argmax())
        return tuple(choices[best].tolist()), float(excess[best])

    def _beam(self, starts: Ints, width: int, margin: float = 0.0) -> Ints:
        self._budget.spent += _BEAM_WORK * width * len(self._groups)
        return promising_choices(self._costs, self.cuts, starts, width, margin)

    def _update_list(self, tried: Choice, known: int) -> int:
        """Returns how many it drops. It has seen `known` cuts: 0 if they have all changed."""
        if self._listed is None:
            return 0
        excess = self.cuts.worst(self._listed, known or len(self._groups))
        excess = np.maximum(self._excess, excess) if known else excess
        kept = np.isfinite(excess) & (self._listed != tried).any(axis=1)
        kept &= cost_of(self._costs, self._listed) < self._ceiling
        self._listed, self._excess = self._listed[kept], excess[kept]
        return int((~kept).sum())

    def _untried(self, choices: Ints) -> Ints:
        return choices[[tuple(choice) not in self.tried for choice in choices.tolist()]]

    @property
    def _ceiling(self) -> float:
        """What a choice must cost less than, to be of use."""
        if self.passed:
            return cost_of_choice(self._groups, self.passed[-1]) * (1 - GAP)
        return 1.01 * sum(float(costs.max()) for costs in self._costs)

    @property
    def _progress(self) -> Progress:
        done = self._budget.share_spent
        if not self.passed:
            return Progress("Searching for sections that pass", done)
        mass = number(mass_of(self._groups, self.passed[-1]))
        text = f"{mass} kg passes, with a gap of {self.best.gap:.1%}. Searching for less"
        return Progress(text, done, stoppable=True)
