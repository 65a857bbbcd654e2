"""The tables and sentences that describe a history."""

from limitframe.events.records import Curve, Event
from limitframe.events.result import History
from limitframe.model.frame import combination_note
from limitframe.model.units import with_unit
from limitframe.reports.table import Table
from limitframe.wording import counted, number

_HAPPENS = {
    "hinge": "hinge {} forms",
    "yield": "bar {} yields",
    "unload": "{} unloads",
    "mechanism": "hinge {} completes the mechanism",
}


def happening(result: History, event: Event) -> str:
    """Such as: hinge 2 forms."""
    bends = result._timeline.chronicle.tracks[event.number - 1].site.bends
    name = f"{'hinge' if bends else 'bar'} {event.number}"
    text = _HAPPENS[event.kind].format(name if event.kind == "unload" else event.number)
    if event.constant_share < 1:
        return f"{text} at {event.constant_share:.1%} of the constant loads"
    return text


def summary(result: History) -> str:
    first = f"at λ = {number(result.first_yield, 6)}"
    if result.events[0].constant_share < 1:
        first = "under the constant loads"
    under = combination_note(result.frame, result.combination)
    return (
        f"First yield {first}; collapse at λ = {number(result.load_factor, 6)}{under}, "
        f"after {counted(len(result.events), 'event')}."
    )


def deflection_heading(result: History, curve: Curve) -> str:
    heading = f"Movement of {curve.label}"
    if not result.absolute:
        return f"{heading} (relative)"
    return with_unit(heading, result.frame.units, "length")


def event_table(result: History, curve: Curve) -> Table:
    at = with_unit("at", result.frame.units, "length")
    return Table(
        "Events",
        ["Load factor", "Event", "Member", at, deflection_heading(result, curve)],
        [
            (event.load_factor, happening(result, event), event.member, event.at, moved)
            for event, moved in zip(result.events, curve.event_deflections, strict=True)
        ],
    )


def rotation_table(result: History) -> Table:
    units, hinges = result.frame.units, result.hinges if result.absolute else ()
    stretch = any(hinge.extension for hinge in hinges)
    columns = ["Number", "Member", with_unit("at", units, "length"), "Rotation (rad)"]
    rows = []
    for hinge in hinges:
        travelled = abs(hinge.at - hinge.formed_at) > 1e-4 * result.frame.length(hinge.member)
        notes = [f"travelled from {number(hinge.formed_at)}"] * travelled
        notes += ["unloaded"] * (not hinge.active)
        place = hinge.number, hinge.member, hinge.at
        rows.append((*place, hinge.rotation, *[hinge.extension] * stretch, ", ".join(notes)))
    columns += [with_unit("Extension", units, "length")] * stretch
    return Table("Plastic deformation at collapse", [*columns, ""], rows)
