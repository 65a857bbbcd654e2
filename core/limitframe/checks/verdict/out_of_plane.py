"""The reminder that a pass is in the frame's plane only."""

from limitframe.checks.textbook import has_stiffness
from limitframe.checks.verdict.analyses import Analyses
from limitframe.checks.verdict.check import Check, Findings
from limitframe.checks.verdict.result import NOT_CHECKED, OUT_OF_PLANE, Finding


def _run(analyses: Analyses) -> Findings:
    text = (
        "Out-of-plane buckling, lateral-torsional buckling among it, is not checked: the members "
        "and their hinges are taken to be restrained."
    )
    if any(member.restraints for member in analyses.frame.members.values()):
        text += " The restraints that are given count only once the frame has a code."
    yield Finding(OUT_OF_PLANE, NOT_CHECKED, text, essential=False)


CHECK: Check = Check(OUT_OF_PLANE, _run, cost=0, applies=has_stiffness, stands_in_for_code=True)
