"""The tables that describe an elastic analysis."""

from collections.abc import Sequence

import numpy as np

from limitframe.arrays import Floats, without_rounding
from limitframe.elasticity import shape
from limitframe.elasticity.analysis import Elastic
from limitframe.elasticity.checks import Check
from limitframe.elasticity.state import State
from limitframe.model.units import Units, unit_label, with_unit
from limitframe.reports.table import Cell, Table
from limitframe.statics import cubics

MEMBER_KEYS = ("axial", "shear", "moment", "deflection", "stress", "utilisation")


def displacement_table(state: State) -> Table:
    units, moved = state.frame.units, state.displacements if state.absolute else {}
    columns = ["Node", *(with_unit(key, units, "length") for key in ("dx", "dy")), "Rotation (rad)"]
    return Table("Displacements", columns, [(node, *row) for node, row in moved.items()])


def member_extremes(result: Elastic) -> dict[str, dict[str, float | None]]:
    """For each member, the value of greatest size of each of MEMBER_KEYS; None if unknown."""
    field, arm = result._arrays.field, result._arrays.statics.geometry.typical_length

    def extreme(curves: Floats, quintic: bool = False) -> Floats:
        peak = shape.peak if quintic else cubics.peak
        high, low = (np.maximum.reduceat(peak(s * curves)[1], field.pieces.first) for s in (1, -1))
        return np.where(high >= low * (1 - 1e-9), high, -low)

    forces = np.column_stack([extreme(c) for c in (field.axial, field.shear, field.moment)])
    forces = without_rounding(forces, (arm, arm, 1.0), 1e-10)
    sag = extreme(result._arrays.shape.across, quintic=True) + 0.0
    rows = {}
    for i, name in enumerate(result.frame.members):
        stress = max(result.stresses[name][::-1], key=abs) if name in result.stresses else None
        use = result.utilisations[name]
        row = (*forces[i].tolist(), float(sag[i]) if result.absolute else None, stress)
        rows[name] = dict(zip(MEMBER_KEYS, (*row, use if 0 < use < np.inf else None), strict=True))
    return rows


def member_table(result: Elastic) -> Table:
    units, extremes = result.frame.units, member_extremes(result)
    headings = (
        *(with_unit(key, units, "force") for key in "NV"),
        with_unit("M", units, "moment"),
        with_unit("From chord", units, "length"),
        with_unit("Stress", units, "stress"),
        "Force / capacity",
    )
    known = {
        key: heading
        for key, heading in zip(MEMBER_KEYS, headings, strict=True)
        if any(row[key] is not None for row in extremes.values())
    }
    rows = [(name, *(row[key] for key in known)) for name, row in extremes.items()]
    return Table("Greatest values along each member", ["Member", *known.values()], rows)


def check_table(checks: Sequence[Check], units: Units | None) -> Table:
    rows: list[Sequence[Cell]] = [
        (*check_cells(c, units), c.value, c.limit, c.ratio, "" if c.passes else "exceeded")
        for c in checks
    ]
    columns = [
        "Worst case",
        "Load",
        with_unit("at", units, "length"),
        "Value",
        "Limit",
        "Ratio",
        "",
    ]
    return Table("Service limits", columns, rows)


def check_cells(check: Check, units: Units | None) -> tuple[Cell, ...]:
    unit = unit_label(units, "stress" if check.is_stress else "length")
    subject = (
        check.subject[0].upper() + check.subject[1:] if check.at is not None else check.subject
    )
    at = None if check.kind == "drift" else check.at
    return subject + (f" ({unit})" if unit else ""), check.load, at
