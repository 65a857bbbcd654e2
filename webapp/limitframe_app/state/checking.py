"""The member checks of the work on the bench, and placing its stays."""

from dataclasses import replace

from limitframe.checks.design_check import DesignCheck, design_check_steps, require_checkable
from limitframe.checks.staying import StayLayout, stay_steps
from limitframe.checks.verdict import Analyses, analysed_verdict_steps, judging_steps
from limitframe.model.frame import Frame
from limitframe.progress import Steps
from limitframe_app.state import restraints
from limitframe_app.state.bench import Bench
from limitframe_app.state.draft import Outcome


def checking_steps(outcome: Outcome, earlier: Analyses | None) -> Steps[DesignCheck]:
    """It also gives the outcome its verdict, so that the headline and the members agree.

    Restraints change no force, so the `earlier` analyses serve if nothing else has changed.
    """
    frame = outcome.frame
    require_checkable(frame)
    analyses, verdict = outcome.analyses, outcome.verdict
    if not (verdict and analyses and (analyses.member_checks if frame.code else analyses.states)):
        if (
            earlier
            and earlier.member_checks
            and _unrestrained(earlier.frame) == _unrestrained(frame)
        ):
            analyses = earlier.restrained(frame)
            verdict = yield from judging_steps(analyses)
        else:
            steps = analysed_verdict_steps(frame, outcome.result, outcome.failure, aside=False)
            verdict, analyses = yield from steps
            assert analyses  # only one that is made aside can be stopped without them
        outcome.analyses, outcome.verdict = analyses, verdict
    return (yield from design_check_steps(analyses, verdict))


def placing_steps(bench: Bench) -> Steps[StayLayout]:
    """Ends by adding the stays as one undo step. Drop it if the work changes meanwhile."""
    frame, known = bench.frame, bench.outcome.analyses
    # Those made beside the headline may have skipped a long check, which stays cannot do without.
    layout = yield from stay_steps(frame, known if known and not known.aside else None)

    def stayed(name: str, holding: restraints.Holding) -> restraints.Holding:
        added = (stay.at for stay in layout.stays if stay.member == name)
        return replace(holding, stays=(*holding.stays, *added))

    with bench.edit(keep_window=True) as document:
        restraints.change(document, frame, frame.members, stayed)
    return layout


def remove_stays(bench: Bench) -> None:
    frame = bench.draft.frame
    with bench.edit(keep_window=True) as document:
        restraints.change(document, frame, frame.members, lambda n, h: h.unstayed(frame.length(n)))


def _unrestrained(frame: Frame) -> Frame:
    return replace(frame, members={n: replace(m, restraints=()) for n, m in frame.members.items()})
