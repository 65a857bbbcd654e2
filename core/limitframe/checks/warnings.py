"""Plain warnings about what a collapse load leaves out. They need data that a frame may lack."""

from collections.abc import Iterable, Iterator

import numpy as np

from limitframe.analyses.collapse import Collapse, evidence_behind
from limitframe.caution import Caution
from limitframe.checks.eaves import overlong_panels
from limitframe.checks.loading.sections import follows_aisc, steel_members
from limitframe.checks.material import flags_as_springs, implausible_values, mislabelled
from limitframe.checks.second_order import second_order_warnings
from limitframe.checks.steel.classes import requirement, slender_plates
from limitframe.checks.steel.coverage import covers
from limitframe.checks.textbook import has_stiffness
from limitframe.model.frame import Frame, distinct_sections
from limitframe.model.parts import Section
from limitframe.numerics import cubics
from limitframe.numerics.arrays import Floats, largest
from limitframe.statics.yield_planes import interacts
from limitframe.wording import listed, named

NOT_CHECKED = (
    "Without a design code, this is not a code check. Lateral-torsional buckling and buckling out "
    "of the frame's plane are then not checked, and no partial or resistance factor is applied. "
    "Connections are never checked."
)

# Below this share of the squash load an I-section keeps nearly all its plastic moment.
HIGH_AXIAL = 0.15
# AISC 360-16, appendix 1: the most compression in a member with a hinge, over its squash load.
AISC_HINGE_AXIAL = 0.75
NO_FORCE = 1e-4
"""A force below this share of the greatest, or of its capacity, is rounding."""


def steel_warnings(result: Collapse) -> list[Caution]:
    """Second-order effects, high axial force, slender sections and doubtful values."""
    return [
        *second_order_warnings(result),
        *_unchecked_struts(result),
        *section_warnings(result),
        *model_warnings(result.frame),
    ]


def section_warnings(result: Collapse) -> list[Caution]:
    """About the forces at collapse."""
    if not any(section.np or section.compression for section in distinct_sections(result.frame)[0]):
        return []
    try:
        shares = _axial_shares(result)
    except MemoryError:
        text = "The axial forces at collapse are not looked at: there is not enough memory."
        return [Caution("axial-unchecked", text)]
    return [
        *_high_axial(result, shares),
        *_squashed_hinges(result, shares[:, 1]),
        *_slender(result, shares[:, 1]),
    ]


def model_warnings(frame: Frame) -> list[Caution]:
    """Those that need no analysis."""
    return [
        *mislabelled(frame),
        *flags_as_springs(frame),
        *implausible_values(frame),
        *overlong_panels(frame),
    ]


def cannot_buckle(section: Section) -> bool:
    """Whether it has neither ei, nor an np_compression of its own to stand for buckling."""
    return not section.ei and section.compression == section.np


def strut_warning(names: Iterable[str]) -> Caution:
    place = named("bar", names)
    return Caution(
        "struts",
        f"Struts without ei are not checked for buckling: {place}. Give ei, or give the buckling "
        "load as np_compression.",
        place,
    )


def _unchecked_struts(result: Collapse) -> Iterator[Caution]:
    frame, field = result.frame, evidence_behind(result).proven_field
    if has_stiffness(frame):
        names = list(frame.members)
        pushed = field.pieces.member[cubics.peak(-field.axial)[1] > NO_FORCE * largest(field.axial)]
        bars = (names[i] for i in np.unique(pushed) if frame.members[names[i]].release == "both")
        if struts := [name for name in bars if cannot_buckle(frame.section(name))]:
            yield strut_warning(struts)


def _axial_shares(result: Collapse) -> Floats:
    """Per member, its greatest tension and compression at collapse, as shares of capacity."""
    frame, evidence = result.frame, evidence_behind(result)
    sections = [frame.section(name) for name in frame.members]
    capacity = np.array([(s.np or np.inf, s.compression or np.inf) for s in sections])
    # Where the forces are open, the solver's own field may be needlessly high.
    for is_least in (False, True):
        field = evidence.field if is_least else evidence.proven_field
        greatest = np.zeros(capacity.shape)
        peaks = np.column_stack([cubics.peak(sign * field.axial)[1] for sign in (1, -1)])
        np.maximum.at(greatest, field.pieces.member, peaks)
        if (greatest <= 0.02 * capacity).all():
            break
    return greatest / capacity


def _high_axial(result: Collapse, shares: Floats) -> Iterator[Caution]:
    frame, greatest = result.frame, shares.max(axis=1).tolist()
    high = {
        name: share
        for name, share in zip(frame.members, greatest, strict=True)
        if share > HIGH_AXIAL and not interacts(frame.section(name))
    }
    if names := sorted(_bending(result, list(high)), key=lambda name: -high[name]):
        yield Caution(
            "high-axial",
            f"Axial force is high and interaction is off: it reaches {high[names[0]]:.0%} of the "
            f"squash load in {named('member', names[:3])}"
            f"{f' and {len(names) - 3} more' * (len(names) > 3)}. The load factor may be too high: "
            "choose an interaction rule for the section.",
            named("member", names),
        )


def _squashed_hinges(result: Collapse, compression: Floats) -> Iterator[Caution]:
    frame, hinged = result.frame, {hinge.member for hinge in result.hinges}
    high = {
        name: share
        for name, share in zip(frame.members, compression.tolist(), strict=True)
        if share > AISC_HINGE_AXIAL and name in hinged and follows_aisc(frame.section(name), frame)
    }
    if high:
        yield Caution(
            "hinge-axial",
            f"At collapse, a hinge in {named('member', high)} carries {max(high.values()):.2f} of "
            f"the squash load, and AISC 360-16 appendix 1 allows {AISC_HINGE_AXIAL}.",
            named("member", high),
        )


def _slender(result: Collapse, compression: Floats) -> Iterator[Caution]:
    """Of the members in which the mechanism has a hinge."""
    frame, hinged = result.frame, {hinge.member for hinge in result.hinges}
    found: dict[tuple[str, str, str, str], list[str]] = {}
    for i, name, steel in steel_members(frame):
        grade = steel.grade
        if name in hinged and covers(steel):
            plates = slender_plates(steel, grade, float(compression[i]))
            cause = " and ".join(plates)
            if plates != slender_plates(steel, grade):
                cause += ", under its axial force"
            if plates:
                key = steel.name, grade.name, requirement(grade), cause
                found.setdefault(key, []).append(name)
    if len(found) > 2:
        place = named("member", [name for names in found.values() for name in names])
        yield Caution(
            "slender-section",
            f"Sections {listed(dict.fromkeys(key[0] for key in found))} are too slender to form a "
            f"plastic hinge (not class 1, or not compact, under their axial force) in {place}. "
            "The collapse load may be too high.",
            place,
        )
        return
    for (profile, grade_name, needed, cause), names in found.items():
        yield Caution(
            "slender-section",
            f"{profile} in {grade_name} is not {needed} ({cause}), so it is too slender to form a "
            f"plastic hinge in {named('member', names)}. The collapse load may be too high.",
            named("member", names),
        )


def _bending(result: Collapse, names: list[str]) -> list[str]:
    """Those that are no mere bars."""
    frame, evidence = result.frame, evidence_behind(result)
    field, index = evidence.proven_field, evidence.checker.geometry.member_index
    bent = set(field.pieces.member[field.moment.any(axis=1)].tolist())
    return [n for n in names if frame.members[n].release != "both" or index[n] in bent]


def cautions_of(result: Collapse) -> list[Caution]:
    """The result's own warnings, and those on stability, axial force and slender sections.

    Parameters
    ----------
    result
        From `collapse`.

    Returns
    -------
    list[Caution]
        Texts, each with a `code` and a `place`. None of them needs a second-order analysis.

    Examples
    --------
    >>> frame = lf.Frame(
    ...     {"A": (0, 0), "B": (0, 4)}, {"post": lf.Member("A", "B", lf.Section(60, ei=5000))},
    ...     supports={"A": "fixed"}, loads=[lf.NodeLoad("B", fx=5, fy=-300)])
    >>> len(lf.cautions(lf.collapse(frame))) > 0  # it buckles before it collapses
    True
    """
    return [*result.warnings, *steel_warnings(result)]
