"""A design in words, tables and drawings."""

import numpy as np

from limitframe.checks.textbook import is_textbook
from limitframe.model.frame import combination_note, combinations_of
from limitframe.model.loads import cases_in
from limitframe.model.units import unit_label, with_unit
from limitframe.model.weight import has_self_weight
from limitframe.presentation import catalogue, closed_form, elastic_plastic
from limitframe.presentation.drawing import motion
from limitframe.presentation.drawing.figures import Panel
from limitframe.presentation.drawing.forces import loads
from limitframe.presentation.drawing.marks import member_notes
from limitframe.presentation.drawing.markup import segments
from limitframe.presentation.drawing.sheet import Layer, Sheet
from limitframe.presentation.drawing.structure import structure
from limitframe.presentation.drawing.style import ACCENT
from limitframe.presentation.table import Table
from limitframe.sizing.catalogue.account import Account
from limitframe.sizing.catalogue.summary import SectionRows, mass_text
from limitframe.sizing.elastic_plastic.outcome import ElasticPlasticWorking
from limitframe.sizing.five_sets.method import ClosedFormWorking
from limitframe.sizing.foulkes import FoulkesMechanism
from limitframe.sizing.result import Design, SizedGroup
from limitframe.sizing.space import Constraint, Space
from limitframe.sizing.storeywise import Passes
from limitframe.wording import number


def weight_unit(design: Design) -> str:
    units, keys = design.frame.units, {group.key for group in design.groups.values() if group.size}
    if units is None or len(keys) > 1:
        return ""
    return unit_label(units, "moment" if keys == {"np"} else "ei")


def weight_line(design: Design) -> str:
    cost = f" (cost {number(design.cost, 6)})" if design.cost != design.weight else ""
    return f"{number(design.weight, 6)} {weight_unit(design)}".strip() + cost


def is_by_mass(design: Design) -> bool:
    return isinstance(design.details, Account)


def lead(design: Design) -> tuple[str, str]:
    """What a design is measured by, and its figure."""
    early = " (search cut short)" * bool(design.cut_short)
    if is_by_mass(design):
        return "Mass", mass_text(design.extras["mass"], design.frame.units) + early
    return "Weight", weight_line(design) + early


def lead_line(design: Design) -> str:
    return ": ".join(lead(design))


def proof_line(design: Design) -> str:
    if is_by_mass(design):
        return design.notes[0].partition(". ")[2]
    if design.proof is None:
        return design.cut_short or ""
    measure = "weighs" if design.cost == design.weight else "costs"
    rival = "safe design" if is_textbook(design.frame) else "design that avoids plastic collapse"
    bound = f"no {rival} {measure} less than {number(design.proof.least_cost, 8)}"
    bound += " under this self-weight" * has_self_weight(design.frame)
    if design.optimal:
        return f"Proven optimal by its Foulkes mechanisms: {bound}."
    return f"Within {design.gap:.3%} of the optimum: {bound}."


def check_line(design: Design) -> str:
    check = design.check
    if check is None:
        return ""
    under = combination_note(design.frame, check.combination)
    factor = number(check.load_factor, 6)
    lead = "Checked by analysis" if is_textbook(design.frame) else "By rigid-plastic analysis"
    return f"{lead}: it collapses at a load factor of {factor}{under}."


def notes(design: Design) -> list[str]:
    """Those that the verdict does not give as warnings."""
    # The first of a catalogue design's is its lead and its proof line.
    others = design.notes[is_by_mass(design) :]
    return [note for note in others if note not in design.verdict.warnings]


def sized_for(group: SizedGroup) -> str:
    held = {"fixed": ["fixed"], "minimum": ["its minimum"], "maximum": ["its maximum"], None: []}
    return ", ".join([*held[group.held_by], *group.governing])


def size_table(design: Design) -> Table:
    if isinstance(design.details, Account):
        return catalogue.section_table(design, design.details)
    groups, units = design.groups, design.frame.units
    keys = [key for key in ("mp", "np") if any(group.key == key for group in groups.values())]
    labelled = any(group.label for group in groups.values())
    governed = any(map(sized_for, groups.values()))
    headings = [with_unit(key.capitalize(), units, key) for key in keys]
    return Table(
        "Sizes",
        ["Group", *["Section"] * labelled, *headings, "Weight", *["Sized for"] * governed],
        [
            (
                name,
                *[group.label] * labelled,
                *(group.size if group.key == key else None for key in keys),
                group.weight,
                *[sized_for(group)] * governed,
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


_THICKEST = 15.0  # pixels


def stay_tables(design: Design) -> list[Table]:
    if not isinstance(design.details, Account):
        return []
    account = design.details
    tables = catalogue.stay_table(design.frame, account), catalogue.trade_table(account)
    return [table for table in tables if table.rows]


def method_tables(design: Design) -> list[Table]:
    """The working of the method that made the design."""
    details, frame = design.details, design.frame
    if isinstance(details, ClosedFormWorking):
        return closed_form.tables(details)
    if isinstance(details, ElasticPlasticWorking):
        return elastic_plastic.tables(frame, details)
    if isinstance(details, Passes):
        sampled = [*details[: -1 : max(len(details) // 8, 1)], details[-1]]
        return [Table("Iteration", ["Pass", "Best design", "Lower bound"], sampled)]
    if isinstance(details, Account):
        return [
            *stay_tables(design),
            catalogue.lighter_table(details),
            catalogue.hinge_table(frame, details),
        ]
    if isinstance(details, SectionRows):
        key, *others = {group.key for group in design.groups.values()}
        size = "Size" if others else with_unit(key.capitalize(), frame.units, key)
        return [Table("Sections", ["Group", "Profile", "Mass (kg)", size, "Continuous"], details)]
    return []


def space_table(space: Space) -> Table:
    def text(constraint: Constraint) -> str:
        pairs = zip(constraint.rates, space.groups, strict=True)
        terms = (f"{number(r)} × {g.name}".removeprefix("1 × ") for r, g in pairs if r)
        return f"{' + '.join(terms)} ≥ {number(constraint.least)}"

    rows = [(str(i), text(edge)) for i, edge in enumerate(space.constraints, start=1)]
    return Table("Mechanism constraints", ["Edge", "Work equation"], rows)


def method_panels(design: Design) -> dict[str, Panel]:
    if isinstance(design.details, ElasticPlasticWorking):
        return {"Active limits": elastic_plastic.active_panel(design.details)}
    return (
        closed_form.panels(design.details) if isinstance(design.details, ClosedFormWorking) else {}
    )


def design_panels(design: Design) -> dict[str, Panel]:
    """By a short name for each."""
    panels = {"Sizes": sizes_panel(design)}
    for part in design.proof.mechanisms if design.proof else ():
        name = f"Mechanism: {part.combination}" if design.frame.combinations else "Mechanism"
        panels[name] = _mechanism_panel(design, part)
    return panels | method_panels(design)


def sizes_panel(design: Design) -> Panel:
    if isinstance(design.details, Account):
        caption, layers = catalogue.panel(design, design.details)
        return caption, [_thickness(design), structure(), *layers]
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
            indices = (sheet.geometry.member_index[member] for member in group.members)
            by_width.setdefault(round(width, 1), []).extend(indices)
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
    return caption, [structure(faint=True), loads(cases), motion.mechanism(part.mechanism)]
