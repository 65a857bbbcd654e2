"""The Service tab: the material, and the limits on stress and movement in service."""

from dataclasses import asdict
from functools import partial
from typing import Any

from limitframe.analyses.elastic import elastic_modulus, frame_service
from limitframe.checks.service import service_basis, service_checks
from limitframe.errors import LimitframeError
from limitframe.files import cells
from limitframe.model.frame import Frame
from limitframe.model.service import STRESS_KEYS, has_limits
from limitframe.model.stresses import shown_unit
from limitframe.model.units import split_unit, unit_label, with_unit
from limitframe.presentation.service import check_table
from limitframe.sizing.groups import groups_of
from limitframe.wording import number
from limitframe_app.components import html
from limitframe_app.components.kit import row, stack
from limitframe_app.components.sheet import ItemTable
from limitframe_app.design.base import DesignView
from limitframe_app.state import blocks
from limitframe_app.state.bench import Bench

_NUMBERS = {
    "yield_stress": "Yield stress",
    "elastic_modulus": "Modulus E",
    "allowable_stress": "Allowed stress",
    "allowable_compression": "In compression",
    "shape_factor": "Shape factor",
}
_LAWS = [(law, key) for law in ("column_law", "beam_law") for key in ("modulus", "area")]
# The list that each kind of limit stands in, and its key there.
_KINDS = {
    "Deflection, span /": ("deflections", "ratio"),
    "Drift, height /": ("drifts", "ratio"),
    "Deflection": ("deflections", "length"),
    "Drift": ("drifts", "length"),
    "Node, in x": ("displacements", "x"),
    "Node, in y": ("displacements", "y"),
}
_LOADS = "Service combinations count too. With neither, the factored combinations are used."
_LAW = "I = (Z / modulus)^(4/3) and A = area × √I, for a plastic modulus Z."


class ServiceView(DesignView):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        kit = self.kit
        self._checked: object = None
        self._numbers = {key: kit.text(key, partial(self._set, key)) for key in _NUMBERS}
        self._laws = {
            (law, key): kit.text(f"{law[:-4].capitalize()} {key}", partial(self._set_law, law, key))
            for law, key in _LAWS
        }
        self._kind = kit.select("Limit", list(_KINDS), lambda _: None)
        self._item, self._size = kit.select("On", []), kit.text("Value")
        self._limits, self._checks = kit.markup(self._act), kit.markup(self._act)
        self._loads = ItemTable(kit, self._set_load, self._delete_load)
        numbers, laws = list(self._numbers.values()), list(self._laws.values())
        self.panel = stack(
            row(*numbers[:2]),
            row(*numbers[2:4]),
            self._limits,
            row(self._kind, self._item),
            row(self._size, kit.button("Add limit", self._add)),
            kit.fold("Service loads", self._loads.panel, self._note(_LOADS)),
            kit.fold("Section laws", row(*laws[:2]), row(*laws[2:]), numbers[4], self._note(_LAW)),
            self._checks,
        )

    def refresh(self) -> None:
        frame = self.bench.frame
        service = frame_service(frame)
        self._show_numbers(frame)
        for (law, key), field in self._laws.items():
            field.value = cells.written(getattr(getattr(service, law), key))
        listed, key = _KINDS[self._kind.value]
        items = frame.nodes if listed == "displacements" else frame.members
        options = {"(all)": ""} | {name: name for name in list(items)[:500]}
        chosen = self._item.value if self._item.value in items else ""
        self._item.param.update(options=options, value=chosen)
        self._size.label = with_unit("Value", frame.units, key)
        chips = (
            html.button(f"{_described(frame, name, entry)} ×", f"{name} {i}", hint="Remove")
            for name in ("deflections", "drifts", "displacements")
            for i, entry in enumerate(service.entry().get(name, ()))
        )
        self._limits.html = html.heading("Limits on movement") + html.group("chips", chips)
        self._loads.fill(
            {"": "Name"} | {case: case for case in frame.cases},
            [(load.name, *map(load.cases.get, frame.cases)) for load in service.loads],
        )
        if self._checked is not self.bench.outcome:
            self._checked = self.bench.outcome
            limited = self.ready and has_limits(service)
            self._checks.html = _verdict(frame) if limited and not self.bench.is_waiting else ""

    def _show_numbers(self, frame: Frame) -> None:
        service = frame_service(frame)
        for key, field in self._numbers.items():
            unit, size = shown_unit(frame.units, "stress" if key in STRESS_KEYS else key)
            value = getattr(service, key)
            field.label = f"{_NUMBERS[key]} ({unit})" if unit else _NUMBERS[key]
            field.value = cells.written(value and float(f"{value / size:.10g}"))
        size = shown_unit(frame.units, "stress")[1]
        self._numbers["elastic_modulus"].placeholder = number((elastic_modulus(frame) or 0) / size)
        # Rolled sections bring their own material.
        rolled = all(frame.section(name).grade for name in frame.members)
        for key in ("yield_stress", "elastic_modulus"):
            self._numbers[key].visible = not rolled or getattr(service, key) is not None

    def _note(self, text: str) -> Any:
        return self.kit.markup(html=html.paragraph(text, "muted"))

    def _set(self, key: str, text: str) -> None:
        units = self.bench.frame.units
        figure, unit = split_unit(text) if key in STRESS_KEYS and units else (text, None)
        with blocks.editing(self.bench, "service") as block:
            blocks.set_number(block, key, figure if figure.strip() else text)
            if key in STRESS_KEYS and key in block and units:
                block[key] = f"{block[key]} {unit or shown_unit(units, 'stress')[0]}"

    def _set_law(self, law: str, key: str, text: str) -> None:
        present = asdict(getattr(frame_service(self.bench.frame), law))
        with blocks.editing(self.bench, "service") as block:
            block[law] = present | {key: cells.read_number(text)}

    def _add(self) -> None:
        listed, key = _KINDS[self._kind.value]
        entry: dict[str, Any] = {key: cells.read_number(self._size.value.strip())}
        if self._item.value:
            entry["node" if listed == "displacements" else "member"] = self._item.value
        with blocks.editing(self.bench, "service") as block:
            block.setdefault(listed, []).append(entry)

    def _act(self, action: str) -> None:
        if action == "design":
            frame = self.bench.frame
            if any(group.section.profile and not group.fixed for group in groups_of(frame)):
                everything: dict[str, Any] = {"option first_order": None}
                self.bench.show(tab="sizes", method="catalogue", drawing=None, **everything)
            else:
                self.bench.show(tab="sizes", method="elastic-plastic", drawing="Active limits")
            return
        listed, index = action.split()
        with blocks.editing(self.bench, "service") as block:
            del block[listed][int(index)]

    def _set_load(self, name: str | None, case: str, text: str) -> None:
        with blocks.editing(self.bench, "service") as block:
            loads = block.setdefault("loads", [])
            if name is None:
                name = f"service {len(loads) + 1}"
                loads.append({"name": name, "cases": dict.fromkeys(self.bench.frame.cases, 1)})
            load = next(entry for entry in loads if entry["name"] == name)
            if case:
                blocks.set_number(load.setdefault("cases", {}), case, text)
            else:
                load["name"] = text

    def _delete_load(self, name: str) -> None:
        with blocks.editing(self.bench, "service") as block:
            block["loads"] = [load for load in block["loads"] if load["name"] != name]


def _described(frame: Frame, listed: str, entry: dict[str, Any]) -> str:
    unit = unit_label(frame.units, "length")
    whole = "height" if listed == "drifts" else "span"
    sizes = [f"{whole} / {number(entry['ratio'])}"] if "ratio" in entry else []
    sizes += [
        f"{number(entry[key])} {unit}".strip() + f" in {key}" * (key != "length")
        for key in ("length", "x", "y")
        if key in entry
    ]
    item = entry.get("member") or entry.get("node")
    where = f" of {item}" * bool(item) + f" under {entry.get('under')}" * ("under" in entry)
    return f"{listed[:-1].capitalize()}{where} ≤ {', '.join(sizes)}"


def _verdict(frame: Frame) -> str:
    button = html.button("Design for these limits", "design", "primary")
    try:
        checks = service_checks(frame)
    except LimitframeError as error:
        return button + html.paragraph(f"The present sizes cannot be checked. {error}", "muted")
    passes = all(check.passes for check in checks)
    text = f"The present sizes {'meet' if passes else 'fail'} the service limits."
    table = html.tables(check_table(checks, frame.units))
    # Never green: that is for the whole verdict.
    said = html.paragraph(f"{text} {service_basis(frame)}", "" if passes else "problem")
    return button + said + table
