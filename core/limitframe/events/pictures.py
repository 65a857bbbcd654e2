"""Drawings of a frame part of the way to collapse."""

import numpy as np

from limitframe.drawing import marks, motion
from limitframe.drawing.camera import flipped
from limitframe.drawing.figures import Panel, field_panel
from limitframe.drawing.markup import circles, path
from limitframe.drawing.sheet import Layer, Sheet
from limitframe.elasticity.pictures import magnification, shape_panel
from limitframe.elasticity.shape import Shape
from limitframe.events.result import History

PICTURES = ("moment", "shear", "axial", "shape")


def history_panel(result: History, load_factor: float, picture: str = "moment") -> Panel:
    """One of PICTURES, to the scale that it has at collapse, with the hinges so far."""
    timeline = result._timeline
    time = timeline.time_of(min(max(load_factor, 0.0), result.load_factor))
    now, last = timeline.arrays(time), timeline.collapsed
    if picture == "shape":
        caption, layers = shape_panel(now, last)
    else:
        caption, layers = field_panel(result.frame, now.field, picture, last.field)
    hinges = _yielded(result, time, now.shape if picture == "shape" else None)
    return f"{caption} Numbers give the order of yield.", [*layers, hinges]


def _yielded(result: History, time: float, shape: Shape | None) -> Layer:
    """Filled while at yield, and hollow once unloaded. They move with `shape`."""
    timeline, names = result._timeline, list(result.frame.members)
    chronicle, active = timeline.chronicle, timeline.at_yield(time)
    past = zip(chronicle.events, chronicle.event_steps, strict=True)
    sites = {
        chronicle.tracks[event.number - 1]: chronicle.at_yield[steps - 1]
        for event, steps in past
        if steps <= time and event.kind == "unload"
    }
    marked = {track: before[track] for track, before in sites.items()} | active
    member = np.array([site.member for site in marked.values()], dtype=int)
    at = np.array([site.at for site in marked.values()])
    filled = np.array([track in active for track in marked], dtype=bool)
    bends = np.array([site.bends for site in marked.values()], dtype=bool)

    def draw(sheet: Sheet) -> None:
        marks.highlight(("member", names[i]) for i in member[filled & ~bends])(sheet)
        centres, radius = motion.hinge_centres(sheet, member, at), motion.hinge_radius(sheet)
        inward = centres - sheet.along(member, at)
        if shape is not None:
            scale = magnification(sheet, timeline.collapsed.shape)
            centres = centres + flipped(shape.motion(member, at)) * scale
        sheet.add(path(circles(centres[~filled], radius), "ring muted"))
        sheet.add(path(circles(centres[filled & bends], radius), "hinge"))
        for (track, site), place in zip(marked.items(), centres + inward, strict=True):
            # On the side away from the moment diagram.
            side, tone = sheet.normal[site.member] * site.sense, "alert" * (track in active)
            sheet.label(str(track.number), place, side, f"{tone or 'muted'} strong", 8, rank=6)

    return draw
