"""Local buckling: class 1 where a hinge must turn, and elsewhere the class's own resistance."""

from collections.abc import Iterator

import numpy as np

from limitframe.checks.loading.sections import has_steel, plastic_capacities, steel_members
from limitframe.checks.loading.states import TOLERANCE, Loaded, bending
from limitframe.checks.loading.struts import elastic_limit
from limitframe.checks.steel import classes
from limitframe.checks.steel.coverage import covers
from limitframe.checks.verdict.analyses import Analyses
from limitframe.checks.verdict.check import Check, Findings
from limitframe.checks.verdict.result import FAILED, NOT_CHECKED, PASSED, Finding, status_of
from limitframe.checks.verdict.wording import greatest_of_each, in_members, under, worst
from limitframe.checks.warnings import NO_FORCE
from limitframe.model.cross_section import CrossSection
from limitframe.model.ends import SIDES
from limitframe.model.frame import Frame
from limitframe.model.units import NEWTONS
from limitframe.progress import Progress, Steps
from limitframe.wording import number

Steel = tuple[int, str, CrossSection]
# Compression lowers the limits of a class, so a member's greatest clears all its states. This
# covers the small step up where the two formulas of AISC's limit at a hinge meet.
_MARGIN = 1.02


def _run(analyses: Analyses) -> Findings:
    frame, states = analyses.frame, analyses.states
    bent = {name for _, name in bending(frame, states)}
    known: list[Steel] = []
    unknown: list[Steel] = []
    for member in steel_members(frame):
        _, name, steel = member
        if name not in bent and not any(_compression(frame, s, member) for s in states):
            continue
        has_rule = covers(steel) and classes.moment_share(steel, steel.grade) is not None
        (known if has_rule or (covers(steel) and name not in bent) else unknown).append(member)
    beams = [member for member in known if member[1] in bent]
    found = [
        *_at_hinges(frame, states, beams),
        *(yield from _without_plasticity(frame, states, beams)),
        *_of_bars(frame, states, [member for member in known if member[1] not in bent]),
    ]
    if unknown:
        names = [name for _, name, _ in unknown]
        text = (
            f"Local buckling and shear are not checked in {in_members(names)}: no rule for "
            f"{unknown[0][2].name} is built in. Choose another section, or give its own numbers."
        )
        members = greatest_of_each((name, 1.0 + TOLERANCE) for name in names)
        yield Finding(
            CHECK.name, NOT_CHECKED, text, place=in_members(names), members=members, undecided=True
        )
    elif not found:
        text = "No hinge turns by the required load, and local buckling weakens no section."
        yield Finding(CHECK.name, PASSED, text)
    yield from found


def _compression(frame: Frame, state: Loaded, member: Steel) -> float:
    """The member's greatest, as a share of its squash load."""
    i, _, steel = member
    force = float(state.axial[i, 1]) * NEWTONS[frame.units.force] if frame.units else 0.0
    share = force / (steel.area * steel.fy)
    return share if share > NO_FORCE else 0.0


def _turning(frame: Frame, state: Loaded) -> set[str]:
    """The members in which a hinge has turned. One in a weaker joint or support spares them."""
    found = set()
    for hinge in state.hinges:
        member = frame.members[hinge.member]
        side = round(hinge.at / frame.length(hinge.member))
        at_end = abs(hinge.at - side * frame.length(hinge.member)) < 1e-9 * hinge.at + 1e-12
        parts = (
            member.joints.get(SIDES[side]),
            frame.supports.get((member.start, member.end)[side]),
        )
        limits = [mp for part in parts if at_end and (mp := getattr(part, "mp", None)) is not None]
        if not any(abs(hinge.moment) >= mp * (1 - 10 * TOLERANCE) for mp in limits):
            found.add(hinge.member)
    return found


def _at_hinges(frame: Frame, states: list[Loaded], members: list[Steel]) -> Iterator[Finding]:
    rows = []
    for state in states:
        turning = _turning(frame, state)
        for member in (member for member in members if member[1] in turning) if turning else ():
            _, name, steel = member
            share = _compression(frame, state, member)
            for plate, (ratio, most) in classes.plate_slenderness(
                steel, steel.grade, share
            ).items():
                rows.append((ratio / most, name, steel, plate, ratio, most, state.combination))
    if not rows:
        return
    used, name, steel, plate, ratio, most, combination = worst(rows, lambda row: row[0])
    kind, needed = f"{steel.name} in {steel.grade.name}", classes.requirement(steel.grade)
    figures = f"{number(ratio, 3)}, against a limit of {number(most, 3)}"
    slender = greatest_of_each((row[1], row[0]) for row in rows if row[0] > 1)
    text = (
        f"Every section in which a hinge turns is {needed}. The nearest to its limit is the "
        f"{plate} of {kind}, with a slenderness of {figures}."
    )
    if slender:
        squeezed = plate not in classes.slender_plates(steel, steel.grade)
        text = (
            f"A hinge must turn in {in_members([name, *slender])}{under(frame, combination)}, but "
            f"{kind} is not {needed} ({plate}{', under its axial force' * squeezed}): its "
            f"slenderness is {figures}. Choose a stockier or a stronger section."
        )
    # A class is met or not, so one that is met has no utilisation.
    yield Finding(
        CHECK.name,
        FAILED if slender else PASSED,
        text,
        f"{plate} slenderness",
        ratio,
        most,
        used if slender else None,
        in_members([name]),
        combination,
        members=slender,
        clause="AISC 360, appendix 1" if steel.grade.american else "EN 1993-1-1, 5.6",
    )


def _without_plasticity(
    frame: Frame, states: list[Loaded], members: list[Steel]
) -> Steps[list[Finding]]:
    """The analysis holds a section to its plastic yield curve, which these do not reach."""
    squeezed, slender = np.argmax([state.axial[:, 1] for state in states], axis=0), []
    for member in members:
        i, _, steel = member
        most = _MARGIN * _compression(frame, states[squeezed[i]], member)
        if classes.section_class(steel, steel.grade, most) > (1 if steel.grade.american else 2):
            slender.append(member)
    rows = []
    for done, state in enumerate(states if slender else ()):
        yield Progress(f"Checking {CHECK.name}", done / len(states))
        for member, forces in zip(slender, state.stations([m[0] for m in slender]), strict=True):
            i, name, steel = member
            share = _compression(frame, state, member)
            if limit := elastic_limit(steel, share):
                squash, moment = plastic_capacities(frame, name, forces.at)
                shares = np.abs(forces.axial) / squash, np.abs(forces.moment) / moment
                used = float(limit.utilisation(*shares).max())
                rows.append((used, name, steel, share, state.combination, i))
    if not rows:
        return []
    rows.sort(key=lambda row: row[-1])
    used, name, steel, share, combination, _ = worst(rows, lambda row: row[0])
    kind = f"class {classes.section_class(steel, steel.grade, share)}"
    found = Finding(
        CHECK.name,
        status_of(used <= 1 + TOLERANCE),
        f"{steel.name} in {steel.grade.name} is {'not compact' if steel.grade.american else kind}"
        f", so its plates may buckle before it is fully plastic. The forces in "
        f"{in_members([name])} are {used:.0%} of the resistance that they allow"
        f"{under(frame, combination)}.",
        "share of the class's resistance",
        used,
        1.0,
        used,
        in_members([name]),
        combination,
        members=greatest_of_each((row[1], row[0]) for row in rows),
        clause="AISC 360, F3 and H1" if steel.grade.american else "EN 1993-1-1, 6.2.9",
    )
    return [found]


def _of_bars(frame: Frame, states: list[Loaded], members: list[Steel]) -> Iterator[Finding]:
    """A bar forms no hinge, but a slender plate buckles locally short of the squash load."""
    rows = []
    for member in members:
        _, name, steel = member
        if (most := classes.effective_share(steel, steel.grade)) < 1:
            for state in states:
                share = _compression(frame, state, member)
                rows.append((share / most, name, steel, share, most, state.combination))
    if not rows:
        return
    used, name, steel, share, most, combination = worst(rows, lambda row: row[0])
    yield Finding(
        CHECK.name,
        status_of(used <= 1),
        f"{steel.name} is slender in compression, which leaves {most:.1%} of its squash load, and "
        f"{in_members([name])} carries {share:.1%}{under(frame, combination)}.",
        "share of a slender strut's squash load",
        share,
        most,
        used,
        in_members([name]),
        combination,
        members=greatest_of_each((row[1], row[0]) for row in rows),
        clause="AISC 360, E7" if steel.grade.american else "EN 1993-1-5, 4.4",
    )


CHECK: Check = Check(
    "section class",
    _run,
    cost=3,
    applies=has_steel,
    otherwise="No section is a profile or a shape. Bare numbers are taken to form hinges.",
    stands_in_for_code=True,
    needs_forces=True,
    voices=("slender-section",),
)
