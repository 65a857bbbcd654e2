"""The analyses that the checks of one frame share. Each is run once, and only if it is needed."""

from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from limitframe.analyses.collapse import Collapse
from limitframe.analyses.failure import Failure, failure_steps
from limitframe.analyses.failure.trial import SecondOrderModel
from limitframe.checks.loading.design_load import imperfect_steps, peak_steps, unbowed_steps
from limitframe.checks.loading.imperfections import ImperfectFrame
from limitframe.checks.loading.sections import has_steel
from limitframe.checks.loading.states import Loaded, Trials, loaded_steps, required_factor, weakest
from limitframe.checks.loading.strengths import with_design_strengths
from limitframe.checks.measuring import Measured, measured
from limitframe.checks.textbook import has_stiffness
from limitframe.checks.verdict.collapses import SharedCollapse
from limitframe.checks.verdict.sparing import SkippedError, is_large, require_quick_loading
from limitframe.errors import LimitframeError
from limitframe.model.frame import Frame, combinations_of, free_loads
from limitframe.model.size import require_within
from limitframe.progress import Steps, finished
from limitframe.statics.assembly import assemble

if TYPE_CHECKING:
    from limitframe.checks.loading.situations import Arranged
    from limitframe.checks.members import MemberChecks


def arranging(frame: Frame, plastic: Collapse | None) -> Steps["Arranged | None"]:
    """The slow part of making `Analyses` for moving or pattern loads, which it can be given."""
    if not free_loads(frame := _as_given(frame, plastic)):
        return None
    # Imported here, as few frames have them.
    from limitframe.checks.loading.situations import arranged_steps

    return (yield from arranged_steps(frame, plastic))


def _as_given(frame: Frame, plastic: Collapse | None) -> Frame:
    """A result's own frame is only the worst arrangement for collapse. Another may fail sooner."""
    return (
        plastic.coverage.frame if plastic and plastic.coverage and frame is plastic.frame else frame
    )


class Analyses:
    """A `plastic` or `failure` result that is at hand saves its analysis.

    As an `aside` to another answer, the analyses that would take long are skipped, and a large
    frame is only shown to stand at the required load. If `hasty`, any deflected frame is loaded
    only that far, and no further combination once one falls. Those named `first` are tried first.
    """

    def __init__(
        self,
        frame: Frame,
        plastic: Collapse | None = None,
        failure: Failure | None = None,
        *,
        aside: bool = False,
        hasty: bool = False,
        first: Sequence[str] = (),
        arranged: "Arranged | None" = None,
    ) -> None:
        self.given = frame = _as_given(frame, plastic)
        self.arranged = arranged or finished(arranging(frame, plastic))
        """With moving or pattern loads. `frame` then has a combination for each arrangement."""
        if self.arranged:
            frame, plastic, failure = self.arranged.frame, None, None
        self.frame, self.required = frame, required_factor(frame)
        self.aside, self.hasty, self._first = aside, hasty, first
        self._is_followed = bool(failure and self._is_whole(failure))
        self.design_frame = with_design_strengths(frame)
        """What the analyses of strength take: the frame with its code's factors, if it has one."""
        self.failure = failure if self.design_frame is frame else None
        """Of the frame as its file gives it, with no further imperfection."""
        self.states: list[Loaded] = []
        """The deflected frame at the required load. Empty until `loading` has succeeded."""
        self.imperfect: ImperfectFrame | None = None
        """What `states` are of, if the frame has real sections."""
        self.member_states: list[Loaded] = []
        """As `states`, but with no added bows. Empty until `loading_members` has succeeded."""
        self.member_checks: MemberChecks | None = None
        """None until `checking_members` has succeeded."""
        self._is_large = aside and is_large(frame)
        self.spares_peak = self._is_large and not self._is_followed
        """Whether a frame that stands at the required load is followed no further."""
        self.spares_collapse = self._is_large and self.design_frame is not frame
        """Whether the collapse load with the code's strengths is sought only if it may be low."""
        self.nominal = self.collapse = SharedCollapse(frame, plastic, aside=aside)
        """With the strengths that the file gives, and with those of `design_frame`."""
        if self.design_frame is not frame:
            self.collapse = SharedCollapse(self.design_frame, None, aside=aside)
        self._loading_error: Exception | None = None

    @cached_property
    def measured(self) -> Measured | None:
        """The elastic analyses of the service loads, if the frame sets a limit."""
        return measured(self.frame)

    @property
    def plastic(self) -> Collapse | None:
        """The result of `collapse`, or None if that raises."""
        with suppress(LimitframeError, MemoryError):
            return finished(self.collapse.steps())
        return None

    def loading(self) -> Steps[list[Loaded]]:
        """Works out `states`."""
        if self._loading_error:
            raise self._loading_error
        if not self.states:
            try:
                self._require_loadable()
                if has_steel(frame := self.design_frame):
                    self.imperfect, self.states = yield from imperfect_steps(frame, self.load)
                else:
                    self.states = yield from self.load(frame)
            except (LimitframeError, MemoryError) as error:
                self._loading_error = error
                raise
        return self.states

    def try_loading(self) -> Steps[list[Loaded]]:
        """`loading`, or none if that raises."""
        with suppress(LimitframeError, MemoryError):
            return (yield from self.loading())
        return []

    def loading_members(self) -> Steps[list[Loaded]]:
        """Works out `member_states`. Member checks allow for bows, which must not count twice."""
        states = yield from self.loading()
        if not self.member_states:
            bowed, is_cut_short = self.imperfect, self.hasty and weakest(states)
            if bowed and (is_cut_short or any(bowed.bows(s.combination) for s in states)):
                states = yield from unbowed_steps(bowed, [] if is_cut_short else states, self.load)
            order = list(combinations_of(self.frame))
            self.member_states = sorted(states, key=lambda state: order.index(state.combination))
        return self.member_states

    def checking_members(self) -> Steps["MemberChecks"]:
        """Works out `member_checks`, for a frame with a code."""
        # Imported here, as a frame with no code needs none of it.
        from limitframe.checks.members import member_check_steps

        if self.member_checks is None:
            states = yield from self.loading_members()
            self.member_checks = yield from member_check_steps(self.frame, states)
        return self.member_checks

    def restrained(self, frame: Frame) -> "Analyses":
        """For the same frame with other restraints, which change none of the analyses."""
        other = copy(self)
        other.given, other.member_checks = frame, None
        other.frame = replace(self.frame, members=frame.members) if self.arranged else frame
        return other

    def as_given(self) -> "Analyses":
        """For a check that takes moving and pattern loads as they are."""
        other = copy(self)
        other.frame, other.design_frame = self.given, with_design_strengths(self.given)
        return other

    def load(self, frame: Frame, trials: Trials | None = None) -> Steps[list[Loaded]]:
        """A variant of the frame, loaded in the same way; by default as its file has it."""
        trials = trials or SecondOrderModel(assemble(frame)).trials
        return loaded_steps(
            frame, trials, hasty=self.hasty, first=self._first, times_events=not self._is_large
        )

    def following(self) -> Steps[Failure]:
        """On from `states` to the lowest peak. The other combinations' may not be found."""
        known = self.failure if self.failure and self._is_whole(self.failure) else None
        if not self.imperfect and (known or len(combinations_of(self.frame)) == 1):
            # The whole of `failure` costs little more, and the caller may show it.
            self.failure = known or (yield from failure_steps(self.design_frame))
            return self.failure
        frame = self.imperfect.frame if self.imperfect else self.design_frame
        plastic = self.collapse.known or self.nominal.known
        return (yield from peak_steps(frame, self.states, plastic.load_factors if plastic else {}))

    def _is_whole(self, result: Failure) -> bool:
        return len(result.load_factors) == len(combinations_of(self.frame))

    def _require_loadable(self) -> None:
        frame = self.frame
        if self.arranged and self.arranged.problem:
            raise SkippedError("as the critical positions and patterns could not be found.")
        if not has_stiffness(frame):
            raise SkippedError("as the frame gives no stiffness. Give ei, or rolled sections.")
        if self.aside and not self._is_followed:
            require_quick_loading(frame)
        require_within(frame, "second-order" if self.hasty else "failure")
