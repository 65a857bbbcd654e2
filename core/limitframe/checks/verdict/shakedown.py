"""Loads that vary and repeat: the frame must shake down, and carry each extreme load once."""

from collections.abc import Sequence
from dataclasses import replace

from limitframe.analyses.collapse.proof import GAP_TOLERANCE
from limitframe.checks.loading.extremes import extreme_loads, tries_every_extreme
from limitframe.checks.textbook import has_stiffness, is_textbook
from limitframe.checks.verdict.analyses import Analyses
from limitframe.checks.verdict.check import Check, Findings, findings_of
from limitframe.checks.verdict.result import NOT_CHECKED, PASSED, Finding, prevents_pass, status_of
from limitframe.checks.verdict.sparing import too_long
from limitframe.checks.verdict.wording import against, in_members
from limitframe.errors import NeverCollapsesError
from limitframe.model.frame import Frame
from limitframe.model.frozen import FrozenDict
from limitframe.model.ranges import Ranges
from limitframe.model.size import ASIDE_SHAKEDOWN_MEMBERS
from limitframe.progress import Steps

SHAKEDOWN = "shakedown"
_TOO_MANY = (
    "But its extreme loads are too many to try each on the deflected frame. It stands with the "
    "cases all at their lower limits, and all at their upper ones; the other mixes are not "
    "checked. Give ranges to fewer cases, or list those that never act together as exclusive."
)


def check(at_extremes: Sequence[Check]) -> Check:
    """Shakedown is of the first order, so each extreme load must also pass `at_extremes`."""

    def run(analyses: Analyses) -> Findings:
        found, frame = (yield from _shakedown(analyses)), analyses.frame
        if found.status == PASSED and frame.ranges and has_stiffness(frame):
            found = (yield from _at_extremes(frame, frame.ranges, at_extremes)) or found
            if found.status == PASSED and not tries_every_extreme(frame, frame.ranges):
                found = replace(found, status=NOT_CHECKED, text=f"{found.text} {_TOO_MANY}")
        yield found

    return Check(SHAKEDOWN, run, cost=5, applies=_has_ranges)


def _has_ranges(frame: Frame) -> bool:
    return bool(frame.ranges and any(map(any, frame.ranges.cases.values())))


def _shakedown(analyses: Analyses) -> Steps[Finding]:
    frame, required = analyses.frame, analyses.required
    lead = "Loads that vary and repeat are not checked"
    if is_textbook(frame):
        text = f"{lead} here. Ask for the shakedown factor."
        return Finding(SHAKEDOWN, NOT_CHECKED, text, essential=False)
    if analyses.aside and len(frame.members) > ASIDE_SHAKEDOWN_MEMBERS:
        return Finding(SHAKEDOWN, NOT_CHECKED, f"{lead} in the verdict, {too_long(frame)}.")
    # Imported here, as few frames have ranges.
    from limitframe.analyses.shakedown import has_slack_ties, shakedown_steps

    try:
        result = yield from shakedown_steps(analyses.design_frame)
    except NeverCollapsesError:
        return Finding(SHAKEDOWN, PASSED, "The frame shakes down at any factor.")
    passes = result.lower_bound >= required * (1 - GAP_TOLERANCE)
    factor = result.lower_bound if passes else result.upper_bound
    yielding = [place.member for place in result.places]
    if has_slack_ties(result) and not passes and factor >= required * (1 - GAP_TOLERANCE):
        text = (
            f"{lead}: with ties that go slack, shakedown is proven only up to a load factor of "
            f"{against(result.lower_bound, required, False)}."
        )
        short = FrozenDict(dict.fromkeys(yielding, required / result.lower_bound))
        return Finding(SHAKEDOWN, NOT_CHECKED, text, limit=required, members=short, undecided=True)
    used = required / factor
    bound = ("at least " if passes else "at most ") * has_slack_ties(result)
    return Finding(
        SHAKEDOWN,
        status_of(passes),
        f"Under its ranges of load, the frame shakes down up to a load factor of {bound}"
        f"{against(factor, required, passes)} (proven, to the first order).",
        "load factor",
        factor,
        required,
        used,
        in_members(yielding),
        members=FrozenDict(dict.fromkeys(yielding, used)),
        whole_frame=True,
    )


def _at_extremes(frame: Frame, ranges: Ranges, checks: Sequence[Check]) -> Steps[Finding | None]:
    """The first finding that prevents a pass, with each extreme load as a combination."""
    extremes = Analyses(extreme_loads(frame, ranges), hasty=True)
    for each in checks:
        for found in filter(prevents_pass, (yield from findings_of(each, extremes))):
            return replace(
                found,
                check=SHAKEDOWN,
                text=f"One load within its ranges is too much, or cannot be checked. {found.text}",
                combination=None,
                undecided=found.undecided or (each is checks[0] and found.status == NOT_CHECKED),
            )
    return None
