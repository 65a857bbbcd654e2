"""Drawings of a design: its sizes, its Foulkes mechanisms, and any of the method's own."""

import numpy as np

from limitframe.drawing import motion
from limitframe.drawing.figures import Panel
from limitframe.drawing.forces import loads
from limitframe.drawing.marks import member_notes
from limitframe.drawing.markup import segments
from limitframe.drawing.sheet import Layer, Sheet
from limitframe.drawing.structure import structure
from limitframe.drawing.style import ACCENT
from limitframe.model.frame import combinations_of
from limitframe.model.loads import cases_in
from limitframe.model.units import unit_label
from limitframe.sizing.foulkes import FoulkesMechanism
from limitframe.sizing.result import Design
from limitframe.wording import number

_THICKEST = 15.0  # pixels


def design_panels(design: Design) -> dict[str, Panel]:
    """By a short name for each."""
    panels = {"Sizes": sizes_panel(design)}
    for part in design.proof.mechanisms if design.proof else ():
        name = f"Mechanism: {part.combination}" if design.frame.combinations else "Mechanism"
        panels[name] = _mechanism_panel(design, part)
    return panels | dict(design.panels)


def sizes_panel(design: Design) -> Panel:
    groups = [group for group in design.groups.values() if group.size is not None]
    keys = sorted({group.key for group in groups})
    notes = {
        member: group.label or f"{'Np ' * (group.key != keys[0])}{number(group.size or 0.0)}"
        for group in groups
        for member in group.members
    }
    units = design.frame.units
    what = " and ".join(
        key.capitalize() + (f" in {unit_label(units, key)}" if units else "") for key in keys
    )
    lead = "Sections" if any(group.label for group in groups) else what
    caption = f"{lead}. Thicker members are stronger."
    return caption, [_thickness(design), structure(), member_notes(notes)]


def _thickness(design: Design) -> Layer:
    def draw(sheet: Sheet) -> None:
        groups = [group for group in design.groups.values() if group.size]
        greatest = {
            key: max((g.size or 0.0) * (g.key == key) for g in groups)
            for key in {g.key for g in groups}
        }
        by_width: dict[float, list[int]] = {}
        for group in groups:
            width = sheet.zoom * (3 + (_THICKEST - 3) * (group.size or 0.0) / greatest[group.key])
            own = (sheet.geometry.member_index[member] for member in group.members)
            by_width.setdefault(round(width, 1), []).extend(own)
        for width, members in by_width.items():
            data = segments(*sheet.nodes[sheet.geometry.ends[np.array(members)].T])
            sheet.add(
                f'<path d="{data}" stroke="{ACCENT}" stroke-opacity=".35" '
                f'stroke-width="{width}" stroke-linecap="butt"/>'
            )

    return draw


def _mechanism_panel(design: Design, part: FoulkesMechanism) -> Panel:
    weights = combinations_of(design.frame).get(part.combination)
    cases = cases_in(weights) if weights else None
    under = f" of {part.combination}" if design.frame.combinations else ""
    caption = f"Foulkes mechanism{under}. Over all, each group's rotations add up to its length."
    return caption, [structure(faint=True), loads(cases), motion.mechanism(part._mechanism)]
