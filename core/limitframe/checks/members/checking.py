"""From a frame and its states at the design load to the checks of its members."""

from collections.abc import Collection, Iterator, Sequence
from itertools import chain

from limitframe.checks.loading.states import Loaded, required_factor
from limitframe.checks.members.aisc360.rules import Aisc360
from limitframe.checks.members.buckling import Hold
from limitframe.checks.members.critical_sections import section_outcomes
from limitframe.checks.members.demands import CROSS_SECTION, Applied, AppliedRule, Rules
from limitframe.checks.members.en1993.rules import En1993
from limitframe.checks.members.forces import Forces, alike_groups
from limitframe.checks.members.lines import Line, Part, lines_of
from limitframe.checks.members.result import (
    FAILED,
    NOT_CHECKED,
    PASSED,
    ClauseCheck,
    MemberChecks,
    Segment,
    worst_first,
)
from limitframe.checks.members.sections import CODE_UNITS, require_code
from limitframe.checks.members.segments import stability_outcomes
from limitframe.checks.members.stations import Stations
from limitframe.checks.status import Status
from limitframe.model.design_code import CODE_TITLES
from limitframe.model.frame import Frame
from limitframe.model.frozen import FrozenDict
from limitframe.model.geometry import Geometry
from limitframe.progress import Progress, Steps, finished

# A hinge's section is at its strength only as nearly as the analysis follows the yield curve.
_AT_A_HINGE = 1e-3
_FALLEN = "The frame fails before the design load, so these forces are scaled up from its failure."


def check_members(
    frame: Frame, states: Sequence[Loaded], members: Collection[str] | None = None
) -> MemberChecks:
    """Check the members to the frame's code, under the forces of those `states`.

    The frame has its nominal strengths, and the states are of `with_design_strengths(frame)`. They
    may be of a frame with other sections or restraints, for a forecast. Given `members`, only the
    straight lines that hold them are checked.

    Raises InputError if the frame has no code, or a section does not suit it.
    """
    return finished(member_check_steps(frame, states, members))


def member_check_steps(
    frame: Frame, states: Sequence[Loaded], members: Collection[str] | None = None
) -> Steps[MemberChecks]:
    """`check_members` as a generator of its progress."""
    for loaded in states:
        if not loaded.is_worked_out:
            yield Progress("Checking the members", 0.0)
            loaded.work_out()
    checker, segments = MemberChecker(frame, states), {}
    for done, line in enumerate(checker.lines):
        yield Progress("Checking the members", done / len(checker.lines))
        if members is None or any(part.name in members for part in line.parts):
            segments.update(checker.segments(line))
    junctions = (junction for line in checker.lines for junction in line.junctions)
    held = {junction.node for junction in junctions if junction.held} - set(frame.supports)
    return MemberChecks(
        checker.title,
        FrozenDict({name: segments[name] for name in frame.members if name in segments}),
        tuple(node for node in frame.nodes if node in held),
    )


def passes(outcome: AppliedRule) -> bool:
    most = 1 + _AT_A_HINGE * (outcome.check == CROSS_SECTION)
    return outcome.utilisation is not None and outcome.utilisation <= most


class MemberChecker:
    """What the lines of one frame share."""

    def __init__(self, frame: Frame, states: Sequence[Loaded]) -> None:
        self.frame, self._code = frame, require_code(frame)
        self.title, self._units = CODE_TITLES[self._code.name], CODE_UNITS[self._code.name]
        self.rules: Rules = (En1993 if self._code.name == "en1993" else Aisc360)(self._code)
        self.lines = lines_of(frame, Geometry.of(frame), self._code)
        self._forces = self._grouped(states)

    def stations(self, line: Line, states: Sequence[Loaded] | None = None) -> list[Stations]:
        """For each group of like states: of these, or else of all."""
        groups = self._forces if states is None else self._grouped(states)
        return [Stations(self.frame, line, forces, self._units) for forces in groups]

    def segments(self, line: Line) -> dict[str, tuple[Segment, ...]]:
        # By segment, by member or None for all, and by check: its rank, and what was found.
        worst: dict[int, dict[str | None, dict[str, tuple[float, Stations, Applied]]]] = {}
        for stations in self.stations(line):
            for found in chain(
                section_outcomes(self.frame, stations, self.rules),
                stability_outcomes(line, stations, self.rules),
            ):
                segment, state, outcome, station = found
                member = None if station is None else stations.parts[station].name
                checks = worst.setdefault(segment, {}).setdefault(member, {})
                # What is not checked ranks above a pass, and below a failure.
                rank = outcome.utilisation
                if rank is None or (rank <= 1 and not stations.forces.states[state].carried):
                    rank = 1 + _AT_A_HINGE * (1 + (rank or 0.0) * 1e-3)
                if outcome.check not in checks or rank > checks[outcome.check][0] * (1 + 1e-9):
                    checks[outcome.check] = rank, stations, found
        return {part.name: tuple(self._of_member(line, part, worst)) for part in line.parts}

    def _grouped(self, states: Sequence[Loaded]) -> list[Forces]:
        required, height = required_factor(self.frame), self._code.load_height
        return [Forces(group, required, self._units, height) for group in alike_groups(states)]

    def _of_member(
        self,
        line: Line,
        part: Part,
        worst: dict[int, dict[str | None, dict[str, tuple[float, Stations, Applied]]]],
    ) -> Iterator[Segment]:
        for segment in sorted(worst)[:: part.direction]:
            if part.name in (by_member := worst[segment]):
                rows = chain(by_member[part.name].values(), by_member.get(None, {}).values())
                checks = (self._clause_check(part, stations, found) for _, stations, found in rows)
                near, far = line.holds[segment : segment + 2][:: part.direction]
                yield Segment(
                    part.name,
                    line.along_member(part, near.at),
                    line.along_member(part, far.at),
                    abs(far.at - near.at) / line.scale,
                    (_flange(near), _flange(far)),
                    tuple(sorted(checks, key=worst_first)),
                )

    def _clause_check(self, part: Part, stations: Stations, found: Applied) -> ClauseCheck:
        outcome, loaded, at = found.outcome, stations.forces.states[found.state], None
        status: Status = PASSED if passes(outcome) else FAILED
        if outcome.utilisation is None or (status == PASSED and not loaded.carried):
            status = NOT_CHECKED
        if found.station is not None:
            at = round(stations.line.along_member(part, float(stations.x[found.station])), 6)
        return ClauseCheck(
            outcome.check,
            f"{self.title}, {outcome.clause}" if outcome.clause else self.title,
            status,
            outcome.utilisation,
            loaded.combination,
            at,
            outcome.remark or ("" if loaded.carried else _FALLEN),
            (outcome.working, outcome.steps, self._units) if outcome.working else None,
        )


def _flange(hold: Hold) -> str:
    return ("none", "bottom", "top", "both")[2 * hold.top + hold.bottom]
