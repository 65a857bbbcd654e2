"""The tables, sentences and drawing of an elastic-plastic design."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from limitframe.elasticity.checks import Check
from limitframe.elasticity.material import elastic_modulus
from limitframe.elasticity.tables import check_cells, check_table
from limitframe.model.frame import Frame
from limitframe.model.units import unit_label, with_unit
from limitframe.reports.table import Cell, Table
from limitframe.sizing.elastic_plastic.designer import Designer
from limitframe.sizing.elastic_plastic.family import Family, Point
from limitframe.sizing.elastic_plastic.outcome import Outcome
from limitframe.sizing.groups import frame_brief, groups_of
from limitframe.wording import named, number

KIND_NAMES = {"S": "stress", "D": "deflection", "U": "collapse"}
_MOST_ITERATIONS_LISTED = 12


@dataclass(frozen=True)
class Dimensions:
    """A group's section. `size` is the paper's X: a bar's area, or else the plastic modulus."""

    length: float
    size: float
    area: float
    inertia: float | None


def dimensions(family: Family, designed: Frame) -> dict[str, Dimensions]:
    modulus, found = elastic_modulus(designed) or 1.0, {}
    for group in groups_of(designed):
        if group.size is not None:
            ei, ea = group.section.ei if group.key == "mp" else None, group.section.ea or 0.0
            size = group.size / family.strength
            found[group.name] = Dimensions(group.length, size, ea / modulus, ei and ei / modulus)
    return found


def governing(designer: Designer, point: Point, outcome: Outcome) -> dict[str, list[str]]:
    """The limits that are reached in each group. Movement counts wherever it is sensitive."""
    rows, found = point.readings, {}
    moving = (rows.ratio > 1 - 1e-4) & (rows.kind > 1)
    stiffens = point.sensitivities[moving].min(axis=0, initial=0.0) < -1e-3
    stressed = {own.check.item for own in outcome.active if own.check.is_stress}
    for group, helps in zip(designer.family.groups, stiffens, strict=True):
        members = set(group.members)
        found[group.name] = ["stress"] * bool(members & stressed)
        found[group.name] += ["deflection"] * bool(helps and "D" in outcome.region)
        found[group.name] += [
            f"collapse ({own.combination})" if designer.task.frame.combinations else "collapse"
            for own in outcome.collapses
            if members & {member for member, _, _ in own.places}
        ]
    return found


def notes(designer: Designer, point: Point, outcome: Outcome) -> list[str]:
    family, frame = designer.family, designer.task.frame
    names = [KIND_NAMES[letter] for letter in outcome.region.split("+") if letter]
    kinds = " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
    found = [
        f"This design for {outcome.limits} is decided by "
        + (f"{kinds} ({outcome.region})." if kinds else "the bounds on its sizes.")
    ]
    if designer.limits:
        found[0] += " Elastic analysis confirms it. The optimum is a local one."
    if outcome.envelope and outcome.saving is not None:
        flaw = "" if outcome.envelope.feasible else ", which also breaks a service limit"
        side = "lighter" if outcome.saving > -5e-5 else "heavier"
        found.append(f"It is {abs(outcome.saving):.2%} {side} than the envelope design{flaw}.")
    if outcome.effective_range:
        lower, upper = outcome.effective_range
        top = f"from {number(upper or 0.0)} the plastic design meets the service limits"
        found.append(
            f"Effective range of the load factor: up to {number(lower)} the elastic design is "
            f"strong enough, and {top if upper else 'no plastic design was found to serve'}."
        )
    pairs = zip(family.groups, point.sizes <= 1.01 * family.vanishing, strict=True)
    if idle := [group.name for group, vanishes in pairs if vanishes and not group.lower]:
        found.append(
            f"The limits need no material in {named('group', idle)}, where a trace is kept for "
            "the analysis. Give a minimum size to keep a real member there."
        )
    if family.service.elastic_modulus is None:
        modulus = number(elastic_modulus(frame) or 0.0)
        unit = unit_label(frame.units, "stress")
        found.append(f"The elastic modulus is that of steel, {modulus} {unit}.")
    return found


def tables(
    frame: Frame, outcome: Outcome, checks: Sequence[Check], sections: dict[str, Dimensions]
) -> list[Table]:
    units = frame.units

    def heading(name: str, power: str) -> str:
        return f"{name} ({units.length}{power})" if units else name

    bends = any(own.inertia for own in sections.values())
    columns = [heading("Area", "²"), *[heading("Plastic modulus", "³"), heading("I", "⁴")] * bends]
    sizes: list[Sequence[Cell]] = [
        (name, own.area, *[own.inertia and own.size, own.inertia] * bends, own.length * own.area)
        for name, own in sections.items()
    ]
    volume = sum(own.length * own.area for own in sections.values())
    sizes.append(("All", *[None] * len(columns), volume))

    factor = frame_brief(frame).factor
    active: list[Sequence[Cell]] = [
        (*check_cells(own.check, units), own.check.limit, own.dual) for own in outcome.active
    ]
    active += [
        ("Collapse load factor", c.combination, None, factor, c.dual) for c in outcome.collapses
    ]
    active = [(*row, float(row[-2] or 0) * float(row[-1] or 0) / outcome.cost) for row in active]
    at = with_unit("at", units, "length")
    return [
        Table("Sections", ["Group", *columns, heading("Volume", "³")], sizes),
        Table("Active limits", ["Limit", "Load", at, "Value", "Dual", "% weight per %"], active),
        check_table(checks, units),
        _envelope_table(outcome),
        _iteration_table(outcome),
    ]


def _envelope_table(outcome: Outcome) -> Table:
    envelope, rows = outcome.envelope, []
    if envelope:
        rows = [
            (f"Elastic ({outcome.limits.removesuffix('+U')})", envelope.elastic_cost),
            ("Plastic (U)", envelope.plastic_cost),
            ("Envelope of the two", envelope.cost),
            (f"Together ({outcome.limits})", outcome.cost),
        ]
    return Table("Against the envelope design", ["Design", "Weight of the free groups"], rows)


def _iteration_table(outcome: Outcome) -> Table:
    """A long history is thinned out, keeping its start and its end."""
    count = len(outcome.iterations)
    spread = np.geomspace(1, count, _MOST_ITERATIONS_LISTED).round().astype(int) - 1
    listed = range(count) if count <= _MOST_ITERATIONS_LISTED else np.unique(spread).tolist()
    steps = ((i, outcome.iterations[i]) for i in listed)
    return Table(
        f"Iterations ({outcome.form} LPs)",
        ["Step", "Weight of the free groups", "Worst service ratio", "Move limit"],
        [(i, step.cost, step.worst, step.move or None) for i, step in steps],
    )


def extras(
    outcome: Outcome, checks: Sequence[Check], sections: dict[str, Dimensions]
) -> dict[str, Any]:
    return {
        "limits": outcome.limits,
        "region": outcome.region,
        "volume": sum(own.length * own.size for own in sections.values()),
        "dimensions": {name: asdict(own) for name, own in sections.items()},
        "active": [asdict(own.check) | {"dual": own.dual} for own in outcome.active],
        "active_collapses": list(map(asdict, outcome.collapses)),
        "checks": [asdict(check) | {"ratio": check.ratio} for check in checks],
        "envelope": outcome.envelope and asdict(outcome.envelope) | {"saving": outcome.saving},
        "effective_range": outcome.effective_range,
        "iterations": list(map(asdict, outcome.iterations)),
    }
