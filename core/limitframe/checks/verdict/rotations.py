"""How far the hinges must turn by the required load, against what a stocky section can give."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache

import numpy as np

from limitframe.analyses.elastic import Elastic, elastic
from limitframe.analyses.failure.trial import HingeRotation
from limitframe.caution import Caution
from limitframe.checks.loading.states import Loaded, weakest
from limitframe.checks.verdict.analyses import Analyses
from limitframe.checks.verdict.result import NeededRotation
from limitframe.checks.verdict.wording import in_members, under
from limitframe.errors import LimitframeError
from limitframe.model.frame import Frame
from limitframe.model.geometry import Geometry
from limitframe.model.haunches import section_at
from limitframe.model.runs import runs_of
from limitframe.progress import Progress, Steps
from limitframe.wording import number

# The limits of class 1 and of compact sections were set for a plastic rotation of three times the
# elastic rotation at Mp (AISC 360, commentary on B4.1).
_ROTATION_CAPACITY = 3.0
# EN 1994-1-1, table 5.1: the most that a class 1 beam's moment is taken to shed.
_MOST_REDISTRIBUTION = 0.4
# Hinges within this share of a member's length are one.
_SAME_PLACE = 0.05


def needed_rotations(analyses: Analyses) -> Steps[list[NeededRotation]]:
    """None for a frame that falls first."""
    frame, states = analyses.frame, analyses.states
    if weakest(states) or not any(state.hinges for state in states):
        return []

    @cache
    def if_elastic(combination: str) -> Elastic:
        return elastic(frame, combination, load_factor=analyses.required)

    spans, rows = _Spans(frame), []
    for state in (state for state in states if state.hinges):
        yield Progress("Checking the hinges")
        for hinge in state.hinges:
            shed = 0.0
            with suppress(LimitframeError):
                moment = if_elastic(state.combination).moment(hinge.member, hinge.at)
                shed = max(1 - abs(hinge.moment / moment), 0.0) if moment else 0.0
            figures = abs(hinge.rotation), spans.capacity(state, hinge), shed
            rows.append(NeededRotation(hinge.member, hinge.at, state.combination, *figures))
    found: list[NeededRotation] = []
    for row in sorted(rows, key=lambda row: -round(_demand(row), 6)):
        near = _SAME_PLACE * frame.length(row.member)
        if not any(f.member == row.member and abs(f.at - row.at) < near for f in found):
            found.append(row)
    return found


def rotation_cautions(frame: Frame, hinges: list[NeededRotation]) -> Iterator[Caution]:
    if beyond := [hinge for hinge in hinges if _demand(hinge) > 1]:
        hinge, place = beyond[0], in_members(hinge.member for hinge in beyond)
        yield Caution(
            "hinge-rotation",
            f"The frame needs more hinge rotation than a class 1 section is known to give, in "
            f"{place}. The worst hinge turns by {number(hinge.rotation, 2)} rad"
            f"{under(frame, hinge.combination)} and sheds {hinge.redistribution:.0%} of its "
            f"elastic moment; the known limits are {number(hinge.capacity, 2)} rad and a "
            f"redistribution of {_MOST_REDISTRIBUTION:.0%}. Strengthen it, or show that it can "
            "turn so far.",
            place,
        )


def _demand(hinge: NeededRotation) -> float:
    turned = hinge.rotation / hinge.capacity if hinge.capacity else 0.0
    return max(turned, hinge.redistribution / _MOST_REDISTRIBUTION)


class _Spans:
    """The straight runs, however many members each is drawn as."""

    def __init__(self, frame: Frame) -> None:
        self._frame, self._geometry = frame, Geometry.of(frame)
        runs = runs_of(self._geometry, np.ones(len(frame.nodes), bool))
        self._ends = {member: run.ends for run in runs for member in run.members}

    def capacity(self, loaded: Loaded, hinge: HingeRotation) -> float:
        """On each side, the elastic rotation is Mp ℓ / 2EI, with ℓ the way to zero moment."""
        geometry, section = self._geometry, section_at(self._frame, hinge.member, hinge.at)
        member, at = geometry.place(self._frame, hinge.member, hinge.at)
        ends = geometry.xy[list(self._ends[int(member[0])])]
        to_ends = np.hypot(*(ends - geometry.position(member, at)).T)
        shear = abs(loaded.state.shear(hinge.member, hinge.at))
        reach = np.minimum(to_ends, abs(hinge.moment) / shear if shear else np.inf).sum()
        return float(
            _ROTATION_CAPACITY * (section.mp or 0.0) * reach / (2 * (section.ei or np.inf))
        )
