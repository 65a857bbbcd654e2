"""A document as far as it can be understood, and what its analysis gives."""

import json
import math
import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from limitframe.analyses.collapse import Collapse, Memory, collapse_steps
from limitframe.caution import Caution
from limitframe.checks.textbook import is_textbook
from limitframe.errors import InputError, LimitframeError, NeverCollapsesError, explaining_memory
from limitframe.files.document import Document
from limitframe.files.reading import salvage
from limitframe.model.completeness import omissions
from limitframe.model.contacts import Contact, contacts
from limitframe.model.frame import Frame
from limitframe.progress import Steps

if TYPE_CHECKING:
    from limitframe.analyses.failure import Failure
    from limitframe.checks.verdict import Analyses, Verdict

TITLE_BLOCK = "title_block"


def untitled(document: Document) -> Document:
    """Without its title block, which names people."""
    return {key: part for key, part in document.items() if key != TITLE_BLOCK}


@dataclass(eq=False)
class Outcome:
    """A result, or the reasons why there is none. Neither while solving is paused or pending."""

    frame: Frame
    """With the sliders applied."""
    result: Collapse | None = None
    problems: tuple[LimitframeError, ...] = ()
    is_pending: bool = False
    """Whether the analysis was too long to wait for, and has yet to be done in steps."""
    verdict: "Verdict | None" = None
    """None until `judging` has run."""
    analyses: "Analyses | None" = None
    """Those behind the verdict."""
    failure: "Failure | None" = None
    """Over every combination. For bare numbers, the verdict and the Failure tab share it."""
    is_followed: bool = False
    """Whether the Failure tab is finding `failure`, which the verdict then waits for."""

    @cached_property
    def wants_verdict(self) -> bool:
        """A frame that never collapses may yet buckle, or pass a service limit."""
        endless = any(isinstance(problem, NeverCollapsesError) for problem in self.problems)
        return bool(self.result or (endless and self.frame.loads)) and not is_textbook(self.frame)

    @cached_property
    def cautions(self) -> list[Caution]:
        """Those that are shown at once. The slower ones wait for the verdict."""
        from limitframe.checks.warnings import cautions_of

        if self.result is None:
            return []
        return list(self.result.warnings) if self.wants_verdict else cautions_of(self.result)

    def judging(self) -> Steps[None]:
        from limitframe.checks.verdict import analysed_verdict_steps

        steps = analysed_verdict_steps(self.frame, self.result, self.failure, aside=True)
        self.verdict, self.analyses = yield from steps
        self.failure = (self.analyses.failure if self.analyses else None) or self.failure

    def following(self, combination: str | None) -> Steps["Failure"]:
        """Over every combination, this reopens a verdict that had skipped it for its time."""
        from limitframe.analyses.failure import failure_steps

        if combination is not None:
            return (yield from failure_steps(self.frame, combination))
        if self.failure is None:
            self.failure = yield from failure_steps(self.frame)
            is_spared = self.analyses and self.analyses.spares_peak
            if self.verdict and (self.verdict.status == "incomplete" or is_spared):
                self.verdict = None
        return self.failure


class Draft:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.frame, self.faults = salvage(document)
        if self.frame.title_block:
            # It is read from the document, so that typing in it leaves every result in place.
            self.frame = replace(self.frame, title_block=None)
        self._memory: Memory = {}

    def after(self, document: Document) -> "Draft":
        """The draft of an edited document: this one, if only the title block has changed."""
        if self.faults or self.document.get(TITLE_BLOCK) == document.get(TITLE_BLOCK):
            return Draft(document)
        if json.dumps(untitled(document)) != json.dumps(untitled(self.document)):
            return Draft(document)
        self.document = document
        return self

    @cached_property
    def problems(self) -> tuple[InputError, ...]:
        """What is wrong or missing. A faulty item is left out, which would read as omissions."""
        return tuple(self.faults or omissions(self.frame))

    @cached_property
    def contacts(self) -> list[Contact]:
        return contacts(self.frame)

    def outcome(
        self, sliders: Mapping[str, float], combination: str | None, patience: float = math.inf
    ) -> Outcome:
        """A pending one, if a further LP is due `patience` seconds after the first was."""
        steps, deadline = self.solving(sliders, combination), None
        try:
            while True:
                next(steps)
                deadline = deadline or time.monotonic() + patience
                if time.monotonic() >= deadline:
                    return Outcome(self.scaled(sliders), is_pending=True)
        except StopIteration as stop:
            outcome: Outcome = stop.value
            return outcome

    def solving(self, sliders: Mapping[str, float], combination: str | None) -> Steps[Outcome]:
        frame = self.frame
        try:
            frame = self.scaled(sliders)
            if self.problems:
                return Outcome(frame, problems=self.problems)
            with explaining_memory():
                return Outcome(frame, (yield from collapse_steps(frame, combination, self._memory)))
        except LimitframeError as error:
            return Outcome(frame, problems=(error,))

    def scaled(self, sliders: Mapping[str, float]) -> Frame:
        moved = {case: sliders[case] for case in self.frame.cases if sliders.get(case, 1) != 1}
        return self.frame.scaled(moved) if moved else self.frame
