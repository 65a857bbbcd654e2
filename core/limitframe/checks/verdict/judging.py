"""The list of checks, and from a frame to its verdict."""

from limitframe.analyses.collapse import Collapse
from limitframe.analyses.failure import Failure
from limitframe.checks.verdict import (
    arrangements,
    axial,
    buckling,
    collapse,
    material,
    members,
    out_of_plane,
    section_class,
    service,
    shakedown,
    shear,
    springs,
    stability,
    struts,
)
from limitframe.checks.verdict.analyses import Analyses, arranging
from limitframe.checks.verdict.cautions import cautions
from limitframe.checks.verdict.check import Check, findings_of
from limitframe.checks.verdict.result import FAILED, NOT_CHECKED, Finding, Verdict, verdict_of
from limitframe.checks.verdict.rotations import needed_rotations
from limitframe.checks.warnings import cautions_of
from limitframe.model.frame import Frame, require_frame
from limitframe.progress import Enough, Progress, Steps, finished

_OF_THE_DEFLECTED_FRAME = (
    stability.CHECK,
    buckling.CHECK,
    struts.CHECK,
    section_class.CHECK,
    shear.CHECK,
    axial.CHECK,
    members.CHECK,
    springs.CHECK,
)
_SHAKEDOWN = shakedown.check(at_extremes=_OF_THE_DEFLECTED_FRAME)
CHECKS = (
    arrangements.check(_SHAKEDOWN),
    collapse.CHECK,
    *_OF_THE_DEFLECTED_FRAME,
    out_of_plane.CHECK,
    material.CHECK,
    service.CHECK,
    service.COLLAPSE_IN_SERVICE,
    _SHAKEDOWN,
)
"""Findings that tie are listed in this order."""

_STOPPED = "The checks were stopped before they were all made."
_IN_SYMBOLS = Finding("collapse", NOT_CHECKED, "A frame in symbols has no load to be checked for.")


def verdict(frame: Frame) -> Verdict:
    """Say whether the frame stands, over all its combinations.

    It checks collapse, stability, service limits, section class, axial force, shear, and shakedown
    if the frame has ranges. With a `code`, its factors apply, and every member is checked to it,
    out of the plane too. A frame of real sections is given its code's imperfections. A frame that
    cannot stand fails, and a check that cannot be made says why. Neither is an error.

    Parameters
    ----------
    frame
        The required load factor is its design block's, or else 1.

    Returns
    -------
    Verdict
        "pass", "fail" or "incomplete", with what each check found.

    Raises
    ------
    InputError
        If the argument is not a frame.

    Examples
    --------
    >>> frame = lf.Frame(
    ...     {"A": (0, 0), "B": (0, 4)}, {"post": lf.Member("A", "B", lf.Section(60, ei=5000))},
    ...     supports={"A": "fixed"}, loads=[lf.NodeLoad("B", fx=5, fy=-300)])
    >>> lf.verdict(replace(frame, design=lf.Brief(factor=2))).status  # it fails at 1.45
    'fail'
    """
    return finished(verdict_steps(frame, aside=False))


def verdict_steps(
    frame: Frame,
    plastic: Collapse | None = None,
    failure: Failure | None = None,
    *,
    aside: bool = True,
) -> Steps[Verdict]:
    """`verdict` as a generator of its progress. Results that are at hand save their analyses.

    As an `aside` to another answer, it skips the analyses that would take long, and says so.
    """
    require_frame(frame)
    if frame.symbols:
        return verdict_of(frame, [_IN_SYMBOLS], cautions_of(plastic) if plastic else ())
    return (yield from analysed_verdict_steps(frame, plastic, failure, aside=aside))[0]


def analysed_verdict_steps(
    frame: Frame, plastic: Collapse | None, failure: Failure | None, *, aside: bool
) -> Steps[tuple[Verdict, Analyses | None]]:
    """With its analyses, unless it is stopped before it has any."""
    try:
        arranged = yield from arranging(frame, plastic)
    except Enough:
        if not aside:
            raise
        return _stopped(frame, frame, [], list(CHECKS)), None
    analyses = Analyses(frame, plastic, failure, aside=aside, arranged=arranged)
    return (yield from judging_steps(analyses)), analyses


def judging_steps(analyses: Analyses) -> Steps[Verdict]:
    """For a caller that goes on to use the analyses.

    As an aside, it ends on `Enough` with what it has found, which is then no pass.
    """
    found: list[Finding] = []
    waiting = list(CHECKS)
    try:
        while waiting:
            yield Progress(f"Checking {waiting[0].name}")
            found += yield from findings_of(waiting[0], analyses)
            del waiting[0]
        yield Progress("Checking the model")
        hinges = yield from needed_rotations(analyses)
        said = yield from cautions(analyses, CHECKS, found, hinges)
    except Enough:
        if not analyses.aside:
            raise
        return _stopped(analyses.given, analyses.frame, found, waiting)
    return verdict_of(analyses.given, found, said, hinges)


def _stopped(given: Frame, frame: Frame, found: list[Finding], waiting: list[Check]) -> Verdict:
    """One finding prevents a pass, and the checks after it are only listed."""
    names = [check.name for check in waiting if check.applies(frame)] or ["model"]
    unmade = [Finding(name, NOT_CHECKED, _STOPPED, essential=name == names[0]) for name in names]
    return verdict_of(given, [*found, *unmade])


def trial_verdict(frame: Frame, plastic: Collapse | None = None) -> Verdict:
    """A quick verdict, with the cheapest checks first and none after one that fails.

    A stability check that passes has no value, and there are no cautions.
    """
    analyses, found = Analyses(frame, plastic, hasty=True), []
    for check in sorted(CHECKS, key=lambda check: check.cost):
        found += finished(findings_of(check, analyses))
        if any(finding.status == FAILED for finding in found):
            break
    return verdict_of(frame, found)
