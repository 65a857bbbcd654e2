"""The tables and sentences that describe a design."""

from limitframe.model.frame import combination_note
from limitframe.model.units import unit_label, with_unit
from limitframe.reports.table import Table
from limitframe.sizing.result import Design, SizedGroup
from limitframe.steel.warnings import steel_warnings
from limitframe.wording import number


def weight_unit(design: Design) -> str:
    units, keys = design.frame.units, {group.key for group in design.groups.values() if group.size}
    if units is None or len(keys) > 1:
        return ""
    return unit_label(units, "moment" if keys == {"np"} else "ei")


def weight_line(design: Design) -> str:
    cost = f" (cost {number(design.cost, 6)})" if design.cost != design.weight else ""
    return f"{number(design.weight, 6)} {weight_unit(design)}".strip() + cost


def proof_line(design: Design) -> str:
    if design.proof is None:
        return ""
    measure = "weighs" if design.cost == design.weight else "costs"
    bound = f"no safe design {measure} less than {number(design.proof.least_cost, 8)}"
    if design.optimal:
        return f"Proven optimal by its Foulkes mechanisms: {bound}."
    return f"Within {design.gap:.3%} of the optimum: {bound}."


def check_line(design: Design) -> str:
    check = design.check
    if check is None:
        return ""
    under = combination_note(design.frame, check.combination)
    factor = number(check.load_factor, 6)
    return f"Checked by analysis: it collapses at a load factor of {factor}{under}."


def cautions(design: Design) -> list[str]:
    """What the check by analysis leaves out, unless the method has said so already."""
    found = steel_warnings(design.check) if design.check else []
    return [caution for caution in found if caution not in design.notes]


def governed_by(group: SizedGroup) -> str:
    held = {"fixed": ["fixed"], "minimum": ["its minimum"], "maximum": ["its maximum"], None: []}
    return ", ".join([*held[group.held_by], *group.governing])


def size_table(design: Design) -> Table:
    groups, units = design.groups, design.frame.units
    keys = [key for key in ("mp", "np") if any(group.key == key for group in groups.values())]
    labelled = any(group.label for group in groups.values())
    governed = any(map(governed_by, groups.values()))
    headings = [with_unit(key.capitalize(), units, key) for key in keys]
    return Table(
        "Sizes",
        ["Group", *["Section"] * labelled, *headings, "Weight", *["Governed by"] * governed],
        [
            (
                name,
                *[group.label] * labelled,
                *(group.size if group.key == key else None for key in keys),
                group.weight,
                *[governed_by(group)] * governed,
            )
            for name, group in groups.items()
        ],
    )


def foulkes_table(design: Design) -> Table:
    """Foulkes's condition by group: the rotations of all the mechanisms add up to the length."""
    mechanisms = design.proof.mechanisms if design.proof else ()
    rows = []
    for name, group in design.groups.items():
        if mechanisms and group.held_by != "fixed":
            shares = [mechanism.rotations[name] for mechanism in mechanisms]
            rows.append((name, *shares, *[sum(shares)] * (len(shares) > 1), group.price))
    names = [m.combination for m in mechanisms] if design.frame.combinations else ["Rotation"]
    length = "Length" if design.cost == design.weight else "Cost × length"
    return Table(
        "Foulkes mechanism: hinge rotations by group",
        ["Group", *names, *["Sum"] * (len(names) > 1), length],
        rows,
    )


def combination_table(design: Design) -> Table:
    factors = design.check.load_factors if design.check else {}
    rows = [(name, "never" if factor is None else factor) for name, factor in factors.items()]
    return Table("Collapse of the design", ["Combination", "Load factor"], rows * (len(rows) > 1))
