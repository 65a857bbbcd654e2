"""The proven rigid-plastic collapse load, against the required load factor."""

from limitframe.analyses.collapse import evidence_behind
from limitframe.analyses.collapse.proof import GAP_TOLERANCE
from limitframe.checks.verdict.analyses import Analyses
from limitframe.checks.verdict.check import Check, Findings
from limitframe.checks.verdict.collapses import doubtful_collapse_steps
from limitframe.checks.verdict.result import NOT_CHECKED, PASSED, Finding, status_of
from limitframe.checks.verdict.sparing import too_long_for_all
from limitframe.checks.verdict.wording import against, in_members, under
from limitframe.errors import NeverCollapsesError
from limitframe.model.frozen import FrozenDict
from limitframe.wording import number


def _run(analyses: Analyses) -> Findings:
    frame, required = analyses.frame, analyses.required
    try:
        result = yield from (
            doubtful_collapse_steps(analyses.design_frame, required)
            if analyses.spares_collapse and frame.loads
            else analyses.collapse.steps()
        )
    except NeverCollapsesError:
        if frame.loads:
            yield Finding(CHECK.name, PASSED, "No multiple of the loads makes a mechanism.")
        else:
            yield Finding(CHECK.name, NOT_CHECKED, "The frame has no loads to be checked for.")
        return
    passes = result is None or result.load_factor >= required * (1 - GAP_TOLERANCE)
    if result is None or (passes and analyses.spares_collapse):
        text = (
            f"The frame does not collapse plastically by the required load factor of "
            f"{number(required)}, under any combination (proven; with the design strengths of its "
            f"code). The factor at which it does is not sought, {too_long_for_all(frame)}."
        )
        yield Finding(CHECK.name, PASSED, text, "load factor", limit=required, whole_frame=True)
        return
    factor, names = result.load_factor, list(frame.members)
    yielding = [names[i] for i in sorted(set(evidence_behind(result).mechanism.member.tolist()))]
    basis = "" if analyses.design_frame is frame else "; with the design strengths of its code"
    yield Finding(
        CHECK.name,
        status_of(passes),
        f"The frame collapses plastically{under(frame, result.combination)} at a load factor of "
        f"{against(factor, required, passes)} (proven{basis}).",
        "load factor",
        factor,
        required,
        required / factor if factor else None,
        in_members(yielding),
        result.combination,
        members=FrozenDict(dict.fromkeys(yielding if factor else (), required / (factor or 1.0))),
        whole_frame=True,
    )


# Collapse is slow to prove, and seldom fails a frame that stands when deflected.
CHECK: Check = Check("collapse", _run, cost=4)
