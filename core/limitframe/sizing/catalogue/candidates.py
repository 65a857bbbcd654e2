"""The rolled sections that each group may take."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from limitframe.checks.loading.sections import with_rules
from limitframe.checks.members import with_design_strengths
from limitframe.checks.steel.classes import moment_share, slender_plates
from limitframe.checks.steel.coverage import covers
from limitframe.errors import InfeasibleError, InputError
from limitframe.model.brief import GroupBrief
from limitframe.model.cross_section import CrossSection, cross_section
from limitframe.model.frame import Frame
from limitframe.model.haunches import deepened
from limitframe.model.parts import Section
from limitframe.model.rolled import steel_section
from limitframe.model.steel.catalogue import any_profile, families_named, profile_names
from limitframe.model.steel.grades import grade_named, usual_grade
from limitframe.model.steel.profiles import Kind, Profile
from limitframe.model.units import METRES, Units
from limitframe.numerics.arrays import Floats, Ints
from limitframe.sizing.groups import Group, frame_brief, groups_of, size_of
from limitframe.statics.yield_planes import yield_curve
from limitframe.wording import shown

_IMPERIAL = ("in", "ft")
# A depth may pass its limit by this factor, as both are rounded on their way between units.
_DEPTH_ROUNDING = 1 + 1e-9
# A member that rises by more than this share of its length is a column.
_STEEP = 0.9

Choice = tuple[int, ...]
"""The index of a section for each group."""


@dataclass(frozen=True)
class Wishes:
    """The method's options. "auto" and "keep" follow what the frame has already."""

    families: str
    column_families: str
    grade: str
    interaction: str
    to_pass: bool = False
    """Whether the design must pass the verdict, and not only avoid plastic collapse. Then a group
    with no interaction rule takes that of its code, and a section need not be able to hinge."""


@dataclass(frozen=True, eq=False)
class Candidates:
    group: Group
    sections: tuple[Section, ...]
    """From the weakest. A fixed group has only its own."""
    units: Units | None

    @cached_property
    def sizes(self) -> Floats:
        """Mp, or Np for bars. What a fixed section lacks never changes, so 1 will do."""
        return np.array([size_of(section, self.group.key) or 1.0 for section in self.sections])

    @cached_property
    def profiles(self) -> list[CrossSection | None]:
        """None only for a fixed section of bare numbers."""
        return [cross_section(section, self.units) for section in self.sections]

    @cached_property
    def masses(self) -> Floats:
        return (
            np.array([section.mass or 0.0 for section in self.sections]) * self.group.massive_length
        )

    @cached_property
    def costs(self) -> Floats:
        return self.masses * self.group.cost

    @property
    def sizing_direction(self) -> tuple[float, float]:
        """The direction (a, b) in which the sections' reach is their size."""
        return (0.0, 1.0) if self.group.key == "mp" else (1.0 if self.sections[0].np else -1.0, 0.0)

    @cached_property
    def efficient(self) -> Ints:
        """The sections that are the lightest for their size."""
        return np.flatnonzero(self.masses <= np.minimum.accumulate(self.masses[::-1])[::-1])

    def deepened(self, ratio: float) -> "Candidates":
        """As they are at a depth within a haunch."""
        deep = tuple(deepened(section, ratio) for section in self.sections)
        return self if ratio == 1 else replace(self, sections=deep)

    def reach(self, axial: float, bending: float) -> Floats:
        """The most of a N + b M that each section can carry."""
        return np.asarray((self._corners @ (axial, bending)).max(axis=1))

    def mass_at(self, size: float) -> float:
        """For any size, interpolated between the sections that are the lightest for theirs."""
        return float(np.interp(size, self.sizes[self.efficient], self.masses[self.efficient]))

    @cached_property
    def _corners(self) -> Floats:
        curves = [yield_curve(section) for section in self.sections]
        return np.array([np.resize(curve, (max(map(len, curves)), 2)) for curve in curves])


def candidates_of(frame: Frame, wishes: Wishes) -> list[Candidates]:
    if frame.symbols:
        raise InputError(
            "Rolled sections have real sizes, so the frame cannot be in symbols. Give it numbers."
        )
    if frame.units is None:
        raise InputError(
            "Rolled sections have real sizes, so the frame needs units. Give them, such as "
            '{"force": "kN", "length": "m"}.'
        )
    for given in (wishes.families, wishes.column_families):
        if not _is_auto(given):
            families_named(given)
    units = frame.units
    return [
        Candidates(g, (g.section,) if g.fixed else _allowed(frame, units, g, wishes), units)
        for g in groups_of(frame)
    ]


def at_design_strength(frame: Frame, groups: Sequence[Candidates]) -> list[Candidates]:
    """With the factors of the frame's code, as the verdict's check of collapse has them."""
    return [
        replace(group, sections=_changed(frame, group.sections, with_design_strengths))
        if frame.code
        else group
        for group in groups
    ]


def _changed(
    frame: Frame, sections: Sequence[Section], change: Callable[[Frame], Frame]
) -> tuple[Section, ...]:
    """What a change to all of a frame's sections makes of these."""
    named = {str(i): section for i, section in enumerate(sections)}
    changed = change(Frame({}, {}, sections=named, units=frame.units, code=frame.code))
    return tuple(changed.sections.values())


def sections_of(groups: Sequence[Candidates], choice: Sequence[int]) -> dict[str, Section]:
    """Of the groups that are not fixed."""
    pairs = zip(groups, choice, strict=True)
    return {each.group.name: each.sections[i] for each, i in pairs if not each.group.fixed}


def group_of_members(frame: Frame, groups: Sequence[Candidates]) -> Ints:
    index = {member: i for i, each in enumerate(groups) for member in each.group.members}
    return np.array([index[name] for name in frame.members])


def mass_of(groups: Sequence[Candidates], choice: Choice) -> float:
    return float(sum(group.masses[i] for group, i in zip(groups, choice, strict=True)))


def cost_of_choice(groups: Sequence[Candidates], choice: Choice) -> float:
    return float(sum(group.costs[i] for group, i in zip(groups, choice, strict=True)))


def padded(tables: Sequence[Floats]) -> Floats:
    """Each group's table by section, as one array. A short one repeats its last section."""
    sections = np.arange(max(map(len, tables)))
    return np.array([table[np.minimum(sections, len(table) - 1)] for table in tables])


def enlarged(groups: Sequence[Candidates], choice: Choice, factor: float) -> Choice:
    """In each group, the cheapest section of `factor` times the size, or else the strongest."""
    larger = []
    for group, index in zip(groups, choice, strict=True):
        enough = group.efficient[group.sizes[group.efficient] >= factor * group.sizes[index]]
        larger.append(int(enough[0]) if len(enough) else len(group.sections) - 1)
    return choice if factor == 1 else tuple(larger)


def strongest_choice(groups: Sequence[Candidates]) -> Choice:
    return tuple(len(group.sections) - 1 for group in groups)


def _allowed(frame: Frame, units: Units, group: Group, wishes: Wishes) -> tuple[Section, ...]:
    present, asked = group.section, frame_brief(frame).groups.get(group.name, GroupBrief())
    families, sections = asked.families or _families(frame, group, wishes), []
    shallowest = (asked.min_depth or 0.0) * METRES[units.length] / _DEPTH_ROUNDING
    deepest = (asked.max_depth or math.inf) * METRES[units.length] * _DEPTH_ROUNDING
    for profile in _profiles(frame, group, families):
        usual = present.grade or usual_grade(profile.family)
        grade = grade_named(usual if _is_auto(wishes.grade) else wishes.grade)
        rule = present.interaction if wishes.interaction == "keep" else wishes.interaction
        section = steel_section(profile.name, grade.name, units, interaction=rule)
        if group.key == "mp" and not _may_bend(cross_section(section, units), wishes):
            continue
        section = _with_same_asymmetry(section, present)
        size = size_of(section, group.key) or 0.0
        if shallowest <= profile.depth <= deepest and group.lower <= size <= group.upper:
            sections.append(section)
    if not sections:
        depths = f" Its depths are in {units.length}." * bool(asked.min_depth or asked.max_depth)
        able = "is stocky enough to bend" if wishes.to_pass else "can form a hinge"
        raise InfeasibleError(
            f"No section of {families} that {able} lies within the bounds of group "
            f"{shown(group.name)}. Widen the bounds, or add a family.{depths}",
            [("member", member) for member in group.members],
        )
    if wishes.to_pass and 0 not in (present.np, present.np_compression):
        judged = _changed(frame, sections, lambda holder: with_rules(with_design_strengths(holder)))
        pairs = zip(sections, judged, strict=True)
        sections = [replace(section, interaction=ruled.interaction) for section, ruled in pairs]
    return tuple(sorted(sections, key=lambda section: size_of(section, group.key) or 0.0))


def _profiles(frame: Frame, group: Group, families: str) -> list[Profile]:
    """Tubes are hot-finished, unless the group's is cold-formed now or a family has no other."""
    listed = [any_profile(name) for name in profile_names(families)]
    if any(frame.members[name].haunches for name in group.members):
        listed = [profile for profile in listed if profile.kind is Kind.ROLLED_I]
        if not listed:
            raise InfeasibleError(
                f"Group {shown(group.name)} has a haunch, which no section of {families} can "
                "take. Add a family of I-sections.",
                [("member", member) for member in group.members],
            )
    cold = bool(group.section.profile and any_profile(group.section.profile).cold_formed)
    matched = {profile.family for profile in listed if profile.cold_formed == cold}
    return [p for p in listed if p.cold_formed == cold or p.family not in matched]


def _may_bend(steel: CrossSection | None, wishes: Wishes) -> bool:
    if not (steel and covers(steel)):
        return False
    if wishes.to_pass:
        return moment_share(steel, steel.grade) is not None
    return not slender_plates(steel, steel.grade)


def _with_same_asymmetry(section: Section, present: Section) -> Section:
    """A tie stays a tie, and a strut keeps its allowance for buckling, as a share of np.

    A weaker hogging capacity keeps its share of mp. A rolled section has none stronger.
    """
    if (
        present.mp
        and section.mp
        and present.mp_hogging is not None
        and present.mp_hogging < present.mp
    ):
        section = replace(section, mp_hogging=section.mp * present.mp_hogging / present.mp)
    if present.np_compression is None:
        return section
    if present.np == 0:
        return replace(section, np=0.0, np_compression=section.np)
    if present.np is None and present.np_compression:
        return replace(section, np_compression=min(present.np_compression, section.np or 0.0))
    return replace(
        section, np_compression=(section.np or 0) * present.np_compression / (present.np or 1)
    )


def _families(frame: Frame, group: Group, wishes: Wishes) -> str:
    if not _is_auto(wishes.column_families) and all(_is_column(frame, m) for m in group.members):
        return wishes.column_families
    if not _is_auto(wishes.families):
        return wishes.families
    if group.section.profile:
        return any_profile(group.section.profile).family
    american = frame.units and frame.units.length in _IMPERIAL
    return "W" if (frame.code.name == "aisc360" if frame.code else american) else "IPE, HEA, HEB"


def _is_column(frame: Frame, name: str) -> bool:
    member = frame.members[name]
    return abs(frame.nodes[member.end][1] - frame.nodes[member.start][1]) > _STEEP * frame.length(
        name
    )


def _is_auto(given: str) -> bool:
    return given.strip().lower() in ("", "auto")
