"""Axial force: whether sections with no interaction rule can ignore it, and its limit at hinges."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from limitframe.checks.loading.imperfections import ImperfectFrame
from limitframe.checks.loading.sections import follows_aisc, with_rules
from limitframe.checks.loading.states import bending, weakest
from limitframe.checks.verdict.analyses import Analyses
from limitframe.checks.verdict.check import Check, Findings
from limitframe.checks.verdict.result import FAILED, NOT_CHECKED, PASSED, Finding, status_of
from limitframe.checks.verdict.wording import against, greatest_of_each, in_members, under, worst
from limitframe.checks.warnings import AISC_HINGE_AXIAL, HIGH_AXIAL
from limitframe.model.frozen import FrozenDict
from limitframe.progress import Steps
from limitframe.statics.yield_planes import interacts

_SHARE = "share of the squash load"
_Row = tuple[float, str, str]
"""A share of the squash load, with its member and its combination."""


def _run(analyses: Analyses) -> Findings:
    yield (yield from _interaction(analyses))
    yield from _at_hinges(analyses)


def _interaction(analyses: Analyses) -> Steps[Finding]:
    """Forces within N/Np + M/Mp = 1 suit any section. Others are tried again, with a rule on."""
    states, rows, heavy = analyses.states, list[_Row](), list[_Row]()
    frame = states[0].frame  # in which real sections have their rules
    axial, moment = np.array([s.axial for s in states]), np.array([s.moment for s in states])
    for i, name in bending(frame, states):
        section = frame.section(name)
        if not (section.np and section.mp):
            continue
        shares = (axial[:, i] / (section.np, section.compression or np.inf)).max(axis=1)
        bent = moment[:, i] / min(section.mp, section.hogging or np.inf)
        high = (shares > HIGH_AXIAL) & (shares + bent > 1) & (not interacts(section))
        for found_rows, counted in ((rows, shares), (heavy, np.where(high, shares, -1.0))):
            # Rounded, so that of states that tie the first is named.
            if counted[at := counted.round(6).argmax()] >= 0:
                found_rows.append((float(shares[at]), name, states[at].combination))
    if not rows:
        return Finding(CHECK.name, NOT_CHECKED, CHECK.otherwise, essential=False)
    share, name, combination = worst(heavy or rows, lambda row: row[0])
    place, members = in_members([name]), greatest_of_each((row[1], row[0]) for row in rows)
    reach = f"{share:.0%} of the squash load in {place}{under(frame, combination)}"
    text = f"Axial force reaches {reach}, and leaves enough for bending."
    found = Finding(
        CHECK.name, PASSED, text, _SHARE, share, 1.0, share, place, combination, True, members
    )
    if weakest(states):
        text = f"Axial force is not checked, as the frame fails first. By then it is {reach}."
        found = replace(found, status=NOT_CHECKED, text=text, utilisation=None, essential=False)
    if not heavy:
        return found
    ruled = with_rules(frame)
    trials = ImperfectFrame(ruled, analyses.required).trials if analyses.imperfect else None
    if (fallen := weakest((yield from analyses.load(ruled, trials)))) is None:
        return found
    lead = f"Axial force is high and interaction is off: it reaches {reach}."
    if any(frame.section(row[1]).web_share is None for row in heavy):
        # The linear rule is safe for any shape, so a frame that falls by it may yet stand.
        text = f"{lead} The load factor may be too high: choose an interaction rule."
        return replace(found, status=NOT_CHECKED, text=text, utilisation=None, essential=True)
    factor, required = fallen.load_factor, analyses.required
    used = required / factor if factor else None
    return Finding(
        CHECK.name,
        FAILED,
        f"{lead} With interaction, the frame fails{under(frame, fallen.combination)} at a load "
        f"factor of {against(factor, required, False)}.",
        "load factor with interaction",
        factor,
        required,
        used,
        place,
        fallen.combination,
        members=FrozenDict({**members, **{row[1]: used for row in heavy if used}}),
    )


def _at_hinges(analyses: Analyses) -> Iterator[Finding]:
    """Hinges of the mechanism count, as well as those that turn by the required load."""
    frame, states = analyses.frame, analyses.states
    american = [name for name in frame.members if follows_aisc(frame.section(name), frame)]
    hinged = {hinge.member for state in states for hinge in state.hinges}
    if american and (plastic := analyses.plastic):
        hinged |= {hinge.member for hinge in plastic.hinges}
    hinged.intersection_update(american)
    rows = [
        (float(state.axial[i, 1]) / squash, name, state.combination)
        for i, name in enumerate(frame.members)
        if name in hinged and (squash := frame.section(name).np)
        for state in states
    ]
    if rows:
        share, name, combination = worst(rows, lambda row: row[0])
        yield Finding(
            CHECK.name,
            status_of(share <= AISC_HINGE_AXIAL),
            f"A hinge in {in_members([name])} carries {share:.2f} of the squash load"
            f"{under(frame, combination)}, and AISC 360-16 appendix 1 allows {AISC_HINGE_AXIAL}.",
            f"{_SHARE} at a hinge",
            share,
            AISC_HINGE_AXIAL,
            share / AISC_HINGE_AXIAL,
            in_members([name]),
            combination,
            members=greatest_of_each((row[1], row[0] / AISC_HINGE_AXIAL) for row in rows),
            clause="AISC 360, appendix 1",
        )


CHECK: Check = Check(
    "axial force",
    _run,
    cost=3,
    applies=lambda frame: any(frame.section(name).np for name in frame.members),
    otherwise="No member that bends has np, so axial force is taken not to weaken it.",
    stands_in_for_code=True,
    needs_forces=True,
    voices=("high-axial", "hinge-axial"),
)
