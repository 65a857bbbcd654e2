"""A section's yield condition, as planes a N + b M <= c."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from limitframe.model.frame import Frame, distinct_sections
from limitframe.model.geometry import Geometry
from limitframe.model.interaction import even_lines, is_lopsided, signed_lines
from limitframe.model.parts import Section
from limitframe.numerics.arrays import Floats, Ints, matches
from limitframe.statics.end_limits import EndLimits
from limitframe.statics.field import Pieces
from limitframe.statics.growth import Growth
from limitframe.statics.limits import Limits
from limitframe.statics.taper import MOST_WEB_SHARE, tapered

Plane = tuple[float, float, float]

# Sides of the parabola's polygons in each quadrant. They miss it by 1 / (4 x 8²) of Mp at most.
PARABOLA_SIDES = 8
# A crossing of two sides that passes a third by this share is still a corner.
_ROUNDING = 1e-12


def planes(section: Section) -> list[Plane]:
    """Rows (a, b, c), in which b is 1 for sagging, -1 for hogging, or 0."""
    mp, sides = section.mp, ((1.0, section.np), (-1.0, section.compression))
    senses = [] if mp is None else [(1.0, mp), (-1.0, section.hogging or 0.0)]
    bending = [(0.0, b, moment) for b, moment in senses]
    if not (mp and interacts(section)):
        return bending + [(sign, 0.0, squash) for sign, squash in sides if squash is not None]
    if is_lopsided(section):
        arm = mp / (section.np or 1.0)
        signed = signed_lines(section)
        return [(b * slope * arm, b, height * mp) for slope, height in signed for b, _ in senses]
    lines = _curve_lines(section)
    flat_top = any(slope == 0 for slope, _ in lines) or not section.compression
    rows = bending if flat_top else []
    for sign, squash in sides:
        if not squash:
            rows.append((sign, 0.0, 0.0))
            continue
        rows += [
            (sign * slope * moment / squash, b, height * moment)
            for slope, height in lines
            if slope
            for b, moment in senses
        ]
    return rows if section.hogging else list(dict.fromkeys(rows))


def interacts(section: Section) -> bool:
    """Whether axial force reduces the section's plastic moment."""
    return bool(section.interaction and section.mp and section.np)


def interacting_members(frame: Frame) -> list[str]:
    return [name for name in frame.members if interacts(frame.section(name))]


def _curve_lines(section: Section) -> Sequence[tuple[float, float]]:
    """The curve as lines m <= height - slope x n, where m = |M| / Mp and n = |N| / Np."""
    steps = [k / PARABOLA_SIDES for k in range(PARABOLA_SIDES + 1)]
    match section.interaction:
        case "en1993":  # EN 1993-1-1, equation 6.36
            slope = 1 / (1 - min(section.web_share or 0.0, MOST_WEB_SHARE) / 2)
            return [(0.0, 1.0), (slope, slope)]
        case "aisc":  # AISC 360, equations H1-1b and H1-1a
            return [(1 / 2, 1.0), (9 / 8, 9 / 8)]
        case "parabola-inner":  # chords of m = 1 - n²
            return [(n1 + n2, 1 + n1 * n2) for n1, n2 in pairwise(steps)]
        case "parabola-outer":  # its tangents
            return [(2 * n, 1 + n * n) for n in steps]
        case "shape":
            return even_lines(section)
    return [(1.0, 1.0)]


def member_sections(frame: Frame) -> tuple[list[Section], Ints]:
    """The distinct sections, and the index among them of each member's."""
    sections, of_member = distinct_sections(frame)
    return sections, np.array(of_member, dtype=int)


def limits_of(
    frame: Frame, geometry: Geometry, pieces: Pieces, ends: EndLimits, growth: Growth | None
) -> Limits:
    """Every plane of every piece, in order and in the frame's units, with b in the sign of M."""
    sections, of_member = member_sections(frame)
    listed = [(i, *plane) for i, section in enumerate(sections) for plane in planes(section)]
    table = np.array(listed, dtype=float).reshape(-1, 4)
    piece, row = matches(of_member[pieces.member], table[:, 0].astype(int))
    rows, member = table[row, 1:], pieces.member[piece]
    if any(unequal := [s.hogging != s.mp or is_lopsided(s) for s in sections]):
        flips = np.array(unequal)[of_member[member]]
        rows[flips, 1] *= geometry.sagging[member[flips]]
    limits = Limits.prismatic(piece, member, rows)
    if growth:
        shares = np.array([_web_share(section) for section in sections])[of_member[member]]
        shares[(rows[:, :2] == 0).any(axis=1)] = np.nan
        limits = tapered(limits, growth, shares)
    if len(ends):
        piece = np.where(ends.side, pieces.last[ends.member], pieces.first[ends.member])
        for sense in (1.0, -1.0):
            rows = np.column_stack([0 * ends.mp, sense + 0 * ends.mp, ends.mp])
            at_ends = Limits.prismatic(piece, ends.member, rows)
            limits += replace(at_ends, within=ends.within, side=ends.side)
    return limits[np.argsort(limits.piece, kind="stable")] if growth or len(ends) else limits


def _web_share(section: Section) -> float:
    """NaN unless the yield curve depends on it."""
    return section.web_share or 0.0 if section.interaction == "en1993" else np.nan


@lru_cache(maxsize=1024)
def yield_curve(section: Section) -> Floats:
    """The corners (N, M) of the yield polygon, anticlockwise, closed at zero where unlimited."""
    sides = planes(section)
    sides += [
        (n, m, 0.0)
        for n, m in ((1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0))
        if not any(a * n + b * m > 0 for a, b, _ in sides)
    ]
    table = np.array(sides)
    (a1, b1, c1), (a2, b2, c2) = (table[side].T for side in np.triu_indices(len(table), 1))
    determinant = a1 * b2 - a2 * b1
    crossing = determinant != 0
    crossings = np.column_stack([c1 * b2 - c2 * b1, a1 * c2 - a2 * c1])[crossing]
    crossings /= determinant[crossing, None]
    corners = crossings[(crossings @ table[:, :2].T <= table[:, 2] * (1 + _ROUNDING)).all(axis=1)]
    scaled = corners / np.maximum(np.abs(corners).max(axis=0), np.finfo(float).tiny)
    # About the middle, since a tie has a corner at the origin, which has no angle about itself.
    angles = np.arctan2(*((scaled - scaled.mean(axis=0)).round(9) + 0.0).T[::-1])
    corners = corners[np.unique(angles, return_index=True)[1]]
    corners.flags.writeable = False
    return np.asarray(corners)
