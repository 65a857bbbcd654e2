"""Where a design's limits are reached, after figure 14 of the paper."""

import numpy as np

from limitframe.arrays import Floats
from limitframe.drawing.figures import Panel
from limitframe.drawing.markup import circles, path
from limitframe.drawing.sheet import Sheet
from limitframe.drawing.structure import structure
from limitframe.sizing.elastic_plastic.outcome import Outcome

_CAPTION = "Dot: yields at collapse. Ring: stress at its limit. Square: movement at its limit."
_BESIDE = np.array([0.7, -0.7])


def active_panel(outcome: Outcome) -> Panel:
    checks = [own.check for own in outcome.active]
    yielding = [place for own in outcome.collapses for place in own.places]

    def draw(sheet: Sheet) -> None:
        size, said = max(8 * sheet.zoom, 4.0), set()
        for check in checks:
            member = check.item if check.is_stress else None
            at = _centre(sheet, member, check.x, check.y, size)
            if check.is_stress:
                text, tone, outline = "stress", "accent", circles(at[None], size)
            else:
                text, tone = check.kind + " limit" * (len(check.kind) == 1), "caution"
                (x, y), side = at - size, 2 * size
                outline = f"M{x:.1f} {y:.1f}h{side:.1f}v{side:.1f}h{-side:.1f}z"
            if (text, *at.round()) not in said:
                said.add((text, *at.round()))
                sheet.add(path(outline, f"ring {tone}"))
                sheet.label(text, at, _BESIDE, f"strong {tone}", size + 3, rank=5)
        dots = np.array([_centre(sheet, *place, size) for place in yielding]).reshape(-1, 2)
        sheet.add(path(circles(dots, 0.65 * size), "dot alert"))

    return _CAPTION, [structure(), draw]


def _centre(sheet: Sheet, member: str | None, x: float, y: float, size: float) -> Floats:
    """A mark at a member's end moves off the joint, which shows whose it is."""
    at = sheet.camera.to_pixels(np.array([x, y]))
    if member is None:
        return at
    index = sheet.geometry.member_index[member]
    start, end = np.hypot(*(sheet.nodes[sheet.geometry.ends[index]] - at).T) < 0.5
    return np.asarray(at + sheet.tangent[index] * (size + 3) * (int(start) - int(end)))
