"""Puts one choice of sections through the verdict's list of checks, and learns from their findings.

Collapse, stability and the service limits have exact sensitivities, and so give cuts. Every other
check steers the search through its members' utilisations alone, so a new one needs nothing here.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from limitframe.checks.loading.states import Loaded, weakest
from limitframe.checks.verdict import (
    CHECKS,
    FAILED,
    NOT_CHECKED,
    Analyses,
    Check,
    Finding,
    collapse,
    findings_of,
    prevents_pass,
    service,
    stability,
    trial_verdict,
)
from limitframe.errors import LimitframeError
from limitframe.model.frame import Frame, all_combinations, combinations_of
from limitframe.progress import Steps
from limitframe.sizing.catalogue.budget import Budget
from limitframe.sizing.catalogue.candidates import (
    Candidates,
    Choice,
    at_design_strength,
    sections_of,
    strongest_choice,
)
from limitframe.sizing.catalogue.cuts import Cut
from limitframe.sizing.catalogue.linearisation import Linearisation
from limitframe.sizing.catalogue.mechanism_cuts import MechanismCuts
from limitframe.sizing.catalogue.stiffness_cuts import StiffnessCuts
from limitframe.sizing.groups import with_sections
from limitframe.sizing.task import DesignTask

# With so few, every lighter choice may come to be tried, and each mechanism saves many trials.
_FEW_GROUPS = 4
# At most one combination in so many is tried ahead of the others.
_SCREENED = 4
# A frame's size is its number of members and this many more. For each unit of size, these are the
# work of a check under one combination, by the check's cost, and that of each loading of the
# deflected frame and of each event in it.
_OVERHEAD = 40
_CHECK_WORK = (0.0, 0.05, 0.0, 0.02, 0.25, 1.0)
_LOADING_WORK, _EVENT_WORK = 0.3, 0.05
_FROM_STABILITY = range(stability.CHECK.cost, len(_CHECK_WORK))


@dataclass(eq=False)
class Assessment:
    passes: bool = False
    finding: Finding | None = None
    """Why it does not pass. None if a mechanism has ruled it out."""
    cuts: list[Cut] = field(default_factory=list)
    to_regress: list[Finding] = field(default_factory=list)
    """The findings that give no cuts, and that pass or bar the choice."""
    states: list[Loaded] = field(default_factory=list)
    """Of a choice that passes."""


class Assessor:
    def __init__(
        self, frame: Frame, task: DesignTask, groups: Sequence[Candidates], budget: Budget
    ) -> None:
        self._frame, self._groups, self._budget = frame, groups, budget
        self.mechanisms = MechanismCuts(task, at_design_strength(frame, groups), budget)
        self._linearisation = Linearisation(frame, groups)
        self._stiffness = StiffnessCuts(frame, groups)
        self._free = {
            name for each in groups if not each.group.fixed for name in each.group.members
        }
        self._critical: list[str] = []
        """The combinations that have failed a choice, the latest first."""
        self._never_made: set[str] | None = None
        """The checks that cannot be made even with the strongest sections, once that is known."""

    def frame_with(self, choice: Choice) -> Frame:
        return with_sections(self._frame, sections_of(self._groups, choice))

    def assess(self, choice: Choice, *, learn: bool) -> Steps[Assessment]:
        """Without `learn` it is expected to fail, and gives no estimates."""
        if cut := self.mechanisms.cut(choice, thorough=False):
            return Assessment(cuts=[cut])
        frame, found = self.frame_with(choice), Assessment()
        whole = Analyses(frame, hasty=True, first=self._critical)
        failed = yield from self._first_to_bar(whole, found, range(stability.CHECK.cost))
        analyses = whole
        if not failed and (few := self._under_critical(frame)):
            failed = yield from self._first_to_bar(few, found, _FROM_STABILITY)
            analyses = few if failed else whole
        if not failed:
            failed = yield from self._first_to_bar(whole, found, _FROM_STABILITY)
        fallen = weakest(analyses.states)
        # This is the check of collapse, by an LP that is warm from the last choice.
        if not failed or (learn and fallen and len(choice) <= _FEW_GROUPS):
            found.cuts += filter(None, [self.mechanisms.cut(choice, thorough=True)])
        if not (failed or found.cuts):
            found.passes, found.states = True, whole.states
        with suppress(LimitframeError):
            if failed is service.CHECK:
                found.cuts += self._stiffness.cuts(choice, whole.measured)
            if learn and whole.measured:
                found.cuts += self._linearisation.service(choice, whole.measured)
        with suppress(np.linalg.LinAlgError):
            if learn and fallen:
                found.cuts.append(self._linearisation.failure(choice, fallen.trial, whole.required))
        return found

    def bars(self, finding: Finding) -> Steps[bool]:
        """A check that no choice would let be made is passed over. The verdict will say so."""
        if not prevents_pass(finding):
            return False
        if finding.status == FAILED or any(
            used > 1 for name, used in finding.members.items() if name in self._free
        ):
            return True
        if self._never_made is None:
            analyses = Analyses(self.frame_with(strongest_choice(self._groups)), hasty=True)
            found = []
            for check in CHECKS:
                found += yield from self._run(check, analyses)
            self._never_made = {f.check for f in found if prevents_pass(f) and f.status != FAILED}
        return finding.check not in self._never_made

    def why_not(self, choice: Choice, found: Assessment) -> Finding:
        return found.finding or trial_verdict(self.frame_with(choice)).checks[0]

    def _first_to_bar(
        self, analyses: Analyses, found: Assessment, costs: range
    ) -> Steps[Check | None]:
        """Of the checks of these costs, from the cheapest. Their findings go into `found`."""
        for check in sorted(CHECKS, key=lambda check: check.cost):
            if check.cost not in costs or check is collapse.CHECK:
                continue
            for finding in (yield from self._run(check, analyses)):
                if barred := (yield from self.bars(finding)):
                    found.finding = found.finding or finding
                    self._note_critical(finding)
                has_cuts = check in (stability.CHECK, service.CHECK)
                if barred if finding.status == NOT_CHECKED else not has_cuts:
                    found.to_regress.append(finding)
            if found.finding:
                return check
        return None

    def _note_critical(self, finding: Finding) -> None:
        if finding.combination and finding.combination in combinations_of(self._frame):
            self._critical = list(dict.fromkeys([finding.combination, *self._critical]))

    def _under_critical(self, frame: Frame) -> Analyses | None:
        """A choice that fails under a few of many combinations need not be tried under the rest."""
        every = combinations_of(frame)
        few = {name: every[name] for name in self._critical[: len(every) // _SCREENED]}
        if not few:
            return None
        return Analyses(replace(frame, combinations=few, service=None, ranges=None), hasty=True)

    def _run(self, check: Check, analyses: Analyses) -> Steps[list[Finding]]:
        loaded = len(analyses.states)
        findings = yield from findings_of(check, analyses)
        made = any(finding.status != NOT_CHECKED for finding in findings)
        work = made * _CHECK_WORK[check.cost] * len(all_combinations(analyses.frame))
        work += sum(_LOADING_WORK + _EVENT_WORK * len(s.events) for s in analyses.states[loaded:])
        self._budget.spent += work * (len(self._frame.members) + _OVERHEAD)
        return findings
