"""A section's yield condition, as planes a N + b M <= c."""

from functools import lru_cache
from itertools import combinations

import numpy as np

from limitframe.arrays import Floats, Ints, matches
from limitframe.model.frame import Frame
from limitframe.model.parts import Section


def planes(section: Section) -> list[tuple[float, float, float]]:
    """Rows (a, b, c). Bending and axial force are limited independently."""
    limits = [
        (0.0, 1.0, section.mp),
        (0.0, -1.0, section.mp),
        (1.0, 0.0, section.np),
        (-1.0, 0.0, section.compression),
    ]
    return [(a, b, c) for a, b, c in limits if c is not None]


def member_sections(frame: Frame) -> tuple[list[Section], Ints]:
    """The distinct sections, and the index among them of each member's."""
    index: dict[str | Section, int] = {}
    of_member = [index.setdefault(m.section, len(index)) for m in frame.members.values()]
    sections = [frame.sections[s] if isinstance(s, str) else s for s in index]
    return sections, np.array(of_member, dtype=int)


def planes_along(frame: Frame, members: Ints) -> tuple[Ints, Floats]:
    """Every plane of every listed member: the index into `members`, and (a, b, c)."""
    sections, of_member = member_sections(frame)
    rows = [(i, *plane) for i, section in enumerate(sections) for plane in planes(section)]
    table = np.array(rows, dtype=float).reshape(-1, 4)
    listed, row = matches(of_member[members], table[:, 0].astype(int))
    return listed, table[row, 1:]


def plastic_work(section: Section, extension: Floats, rotation: Floats) -> Floats:
    """The most that forces within yield can do on each deformation; infinite if unlimited."""
    corners, unlimited = _outline(section)
    deformation = np.column_stack([extension, rotation])
    work = (deformation @ corners.T).max(axis=1)
    return np.where((deformation @ unlimited.T > 0).any(axis=1), np.inf, work)


@lru_cache(maxsize=1024)
def _outline(section: Section) -> tuple[Floats, Floats]:
    """The corners of the yield polygon, closed at zero in its unlimited directions."""
    sides = planes(section)
    unlimited = [
        (n, m)
        for n, m in ((1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0))
        if not any(a * n + b * m > 0 for a, b, _ in sides)
    ]
    sides += [(n, m, 0.0) for n, m in unlimited]
    corners = []
    for (a1, b1, c1), (a2, b2, c2) in combinations(sides, 2):
        if determinant := a1 * b2 - a2 * b1:
            n, m = (c1 * b2 - c2 * b1) / determinant, (a1 * c2 - a2 * c1) / determinant
            if all(a * n + b * m <= c * (1 + 1e-12) for a, b, c in sides):
                corners.append((n, m))
    return np.array(corners), np.array(unlimited).reshape(-1, 2)
