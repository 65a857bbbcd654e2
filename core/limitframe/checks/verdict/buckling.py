"""Each member that buckles in the plane, against its buckling curve at the frame's critical load.

The imperfect frame's analysis agrees with the curves for pinned struts and for the modes that it is
given. This holds cantilevers, fixed-ended struts and the columns of sway frames to them too.
"""

from limitframe.checks.loading.sections import has_steel
from limitframe.checks.loading.states import TOLERANCE
from limitframe.checks.steel.buckling_curves import AISC_CURVE
from limitframe.checks.verdict.analyses import Analyses
from limitframe.checks.verdict.check import Check, Findings
from limitframe.checks.verdict.result import Finding, status_of
from limitframe.checks.verdict.wording import greatest_of_each, in_members, under, worst
from limitframe.wording import number

# Below this utilisation, the check would only lengthen the list.
_WORTH_LISTING = 0.5


def _run(analyses: Analyses) -> Findings:
    frame, imperfect, rows = analyses.frame, analyses.imperfect, []
    names = list(frame.members)
    # The strengths have been divided by γM0, and buckling takes γM1.
    further = frame.code.gamma_m0 / frame.code.gamma_m1 if frame.code else 1.0
    for combination in dict.fromkeys(state.combination for state in analyses.states):
        for member, force, critical in imperfect.buckled(combination) if imperfect else ():
            if imperfect and (strut := imperfect.strut(member)) and strut.steel:
                used = force / (strut.resistance(critical) * further)
                rows.append((used, names[member], combination, strut, force, critical))
    if not any(row[0] > _WORTH_LISTING for row in rows):
        return
    used, name, combination, strut, force, critical = worst(rows, lambda row: row[0])
    is_american = strut.curve == AISC_CURVE
    unit = f" {frame.units.force}" if frame.units else ""
    yield Finding(
        CHECK.name,
        status_of(used <= 1 + TOLERANCE),
        f"The compression in {in_members([name])} is {number(force)}{unit}"
        f"{under(frame, combination)}. It resists {number(force / used)}{unit} in the frame's "
        f"plane, at a slenderness of {number(strut.slenderness(critical), 3)}"
        f"{'' if is_american else f' on curve {strut.curve}'}.",
        "compression",
        force,
        force / used,
        used,
        in_members([name]),
        combination,
        members=greatest_of_each((row[1], row[0]) for row in rows),
        clause="AISC 360, E3" if is_american else "EN 1993-1-1, 6.3.1",
    )


CHECK: Check = Check("buckling", _run, cost=3, applies=has_steel, needs_forces=True)
