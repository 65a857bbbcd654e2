"""The warnings that stand beside a verdict, less those that one of its checks has voiced."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from limitframe.analyses.collapse import Collapse
from limitframe.caution import Caution, distinct
from limitframe.checks import warnings
from limitframe.checks.loading.imperfections import ImperfectFrame
from limitframe.checks.loading.sections import with_rules
from limitframe.checks.loading.states import loaded_steps, weakest
from limitframe.checks.second_order import second_order_warning_steps
from limitframe.checks.service import service_basis
from limitframe.checks.textbook import is_textbook
from limitframe.checks.verdict.analyses import Analyses
from limitframe.checks.verdict.check import Check
from limitframe.checks.verdict.result import FAILED, PASSED, Finding, NeededRotation, prevents_pass
from limitframe.checks.verdict.rotations import rotation_cautions
from limitframe.errors import LimitframeError
from limitframe.model import completeness
from limitframe.progress import Steps
from limitframe.wording import number

# Below this utilisation no imperfection is tried, unless constant loads hide how near failure is.
_WELL_USED = 0.5


def cautions(
    analyses: Analyses, checks: Sequence[Check], found: list[Finding], hinges: list[NeededRotation]
) -> Steps[list[Caution]]:
    # A textbook frame's findings are not shown, so they voice nothing.
    is_shown = not is_textbook(analyses.frame)
    speaking = {finding.check for finding in found if is_shown and prevents_pass(finding)}
    voiced = {code for check in checks if check.name in speaking for code in check.voices}
    plastic = None
    with suppress(LimitframeError, MemoryError):
        shared = analyses.nominal if analyses.spares_collapse else analyses.collapse
        plastic = yield from shared.steps()
    slow = yield from _of_stability(analyses, plastic, found)
    every = distinct(_every_caution(analyses, plastic, found, hinges, slow))
    return [caution for caution in every if caution.code not in voiced]


def _of_stability(
    analyses: Analyses, plastic: Collapse | None, found: list[Finding]
) -> Steps[list[Caution]]:
    """Those that need an analysis of their own."""
    stability, said = next(finding for finding in found if finding.check == "stability"), []
    if plastic:
        said = yield from second_order_warning_steps(plastic, stability.value)
    if not analyses.imperfect and all(finding.status != FAILED for finding in found):
        said += yield from _if_imperfect(analyses, stability)
    return said


def _every_caution(
    analyses: Analyses,
    plastic: Collapse | None,
    found: list[Finding],
    hinges: list[NeededRotation],
    slow: list[Caution],
) -> Iterator[Caution]:
    frame = analyses.frame
    yield from plastic.warnings if plastic else completeness.cautions(frame)
    yield from slow
    yield from warnings.section_warnings(plastic) if plastic else ()
    yield from rotation_cautions(frame, hinges)
    yield from warnings.model_warnings(frame)
    if any(finding.quantity for finding in found) and (basis := service_basis(frame)):
        yield Caution("service-basis", basis)


def _if_imperfect(analyses: Analyses, stability: Finding) -> Steps[list[Caution]]:
    """Bare numbers have no buckling curve, so they are judged as given. A real strut is weaker."""
    frame = analyses.frame
    held = any(combination.constant for combination in frame.combinations.values())
    may_be_near = held or analyses.spares_peak or (stability.utilisation or 0.0) >= _WELL_USED
    if stability.status != PASSED or not may_be_near:
        return []
    with suppress(LimitframeError, MemoryError):
        imperfect = ImperfectFrame(with_rules(frame), analyses.required)
        states = yield from loaded_steps(imperfect.frame, imperfect.trials, hasty=True)
        if fallen := weakest(states):
            when = f"by a load factor of {number(fallen.load_factor, 3)}"
            text = (
                "Imperfections matter, and sections of bare numbers get only those that the file "
                "gives. With the sway of EN 1993-1-1 and the bows of its curve c, the frame fails "
                f"{when if fallen.load_factor else 'under its constant loads'}. Pick real "
                "sections, or give the imperfections that your code asks for."
            )
            return [Caution("imperfections-matter", text)]
    return []
