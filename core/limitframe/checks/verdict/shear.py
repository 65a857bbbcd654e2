"""Shear in the webs of steel sections: their yield, their buckling, and what they take from Mp."""

from limitframe.checks.loading.sections import has_steel
from limitframe.checks.loading.webs import web_steps
from limitframe.checks.steel.shear import HARMLESS, buckling_resistance, yield_resistance
from limitframe.checks.verdict.analyses import Analyses
from limitframe.checks.verdict.check import Check, Findings
from limitframe.checks.verdict.result import Finding, status_of
from limitframe.checks.verdict.wording import greatest_of_each, in_members, under, worst
from limitframe.model.cross_section import cross_section


def _run(analyses: Analyses) -> Findings:
    """Nothing is listed unless a web is more than half used."""
    frame = analyses.frame
    found = yield from web_steps(frame, analyses.states)
    if not any(web.shear > HARMLESS for web in found):
        return
    web = worst(found, lambda web: web.utilisation)
    steel = cross_section(frame.section(web.member), frame.units)
    assert steel
    buckles = buckling_resistance(steel, steel.grade) < yield_resistance(steel, steel.grade)
    text = (
        f"The shear force in {in_members([web.member])} is {web.shear:.0%} of its web's resistance"
        f"{' to buckling' * buckles}{under(frame, web.combination)}."
    )
    measure, used = "share of the web's resistance", web.shear
    clause = "EN 1993-1-5, 5.2" if buckles else "EN 1993-1-1, 6.2.6"
    if web.shear <= 1 and web.bending > web.shear:
        text += f" That lowers the plastic moment, and the moment is {web.bending:.0%} of the rest."
        measure, used, clause = "share of Mp under shear", web.bending, "EN 1993-1-1, 6.2.8"
    yield Finding(
        CHECK.name,
        status_of(web.passes),
        text,
        measure,
        used,
        1.0,
        used,
        in_members([web.member]),
        web.combination,
        members=greatest_of_each((web.member, web.utilisation) for web in found),
        clause="AISC 360, G2.1" if steel.grade.american else clause,
    )


CHECK: Check = Check(
    "shear", _run, cost=3, applies=has_steel, stands_in_for_code=True, needs_forces=True
)
