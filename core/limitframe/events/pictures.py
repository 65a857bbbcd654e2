"""Drawings of a frame part of the way to collapse."""

import numpy as np

from limitframe.drawing import marks, motion
from limitframe.drawing.figures import Panel, field_panel
from limitframe.drawing.sheet import Layer, Sheet
from limitframe.elasticity.pictures import shape_panel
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
    return f"{caption} Numbers give the order of yield.", [*layers, _yielded(result, time)]


def _yielded(result: History, time: float) -> Layer:
    """Filled while at yield, and hollow once unloaded."""
    timeline, names = result._timeline, list(result.frame.members)
    chronicle, active = timeline.chronicle, timeline.at_yield(time)
    past = zip(chronicle.events, chronicle.event_steps, strict=True)
    latest = {event.number: event for event, steps in past if steps <= time}
    resting = [e for e in latest.values() if chronicle.tracks[e.number - 1] not in active]

    def draw(sheet: Sheet) -> None:
        bars = [("member", names[site.member]) for site in active.values() if not site.bends]
        marks.highlight(bars)(sheet)
        marks.points([(e.x, e.y, f"({e.number})") for e in resting], "muted", hollow=True)(sheet)
        member = np.array([site.member for site in active.values()], dtype=int)
        at = np.array([site.at for site in active.values()])
        bends = np.array([site.bends for site in active.values()], dtype=bool)
        motion.hinges(member[bends], at[bends])(sheet)
        length = sheet.geometry.length[member]
        inward = ((at == 0) * 1.0 - (at == length))[:, None] * sheet.tangent[member]
        places = sheet.along(member, at) + 12 * sheet.zoom * inward
        for (track, site), place in zip(active.items(), places, strict=True):
            # On the side away from the moment diagram.
            side = sheet.normal[site.member] * site.sense
            sheet.label(str(track.number), place, side, "alert strong", gap=8, rank=6)

    return draw
