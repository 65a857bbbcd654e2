"""The Steel tab: rolled sections, hinges on their yield curves, and stability."""

from functools import partial

from limitframe.analyses.stability import Stability, stability_steps
from limitframe.checks.textbook import has_stiffness
from limitframe.checks.warnings import NOT_CHECKED
from limitframe.errors import InputError
from limitframe.files.tables import records
from limitframe.model.cross_section import cross_section
from limitframe.model.steel.catalogue import ALL_FAMILIES, any_profile, profile_names
from limitframe.model.steel.grades import GRADES, usual_grade
from limitframe.model.units import with_unit
from limitframe.presentation import stability as buckling
from limitframe.presentation.drawing.marks import highlight, member_notes
from limitframe.presentation.drawing.structure import structure
from limitframe.presentation.drawing.style import CASE_COLOURS
from limitframe.presentation.steel import RULE_TITLES, hinge_verdict, yield_plots
from limitframe.presentation.table import Table
from limitframe.sizing.groups import group_members
from limitframe_app.analyse.code_form import CodeForm
from limitframe_app.components import charts, html
from limitframe_app.components.kit import row, stack
from limitframe_app.components.profiles import ProfileFinder
from limitframe_app.components.task import Task
from limitframe_app.components.view import View
from limitframe_app.state.bench import Bench
from limitframe_app.state.scenes import Scene

_NUMBERS = "(own numbers)"
_SHOWN = {"collapse": "Collapse", "sections": "Sections", "mode": "Buckling mode"}


class SteelView(View):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        kit = self.kit
        self._task: Task[Stability] = self.task()
        self._drawn: object = None
        self._group = kit.select("Section", [], lambda name: bench.show(group=name, family=None))
        self._family = kit.select(
            "Family", list(ALL_FAMILIES), lambda name: bench.show(family=name)
        )
        self._profile = kit.select("Profile", [], partial(self._set, "profile"))
        self._grade = kit.select("Grade", list(GRADES), partial(self._set, "grade"))
        rules = {title: rule or "none" for rule, title in RULE_TITLES.items()}
        self._rule = kit.select("Axial force", rules, partial(self._set, "interaction"))
        self._finder = ProfileFinder(kit, partial(self._set, "profile"))
        choices = row(self._group, self._family), row(self._profile, self._grade)
        self._picker = stack(*choices, self._finder.panel, self._rule)
        self._sections = kit.markup(lambda shown: bench.show(steel=shown))
        self._stability, self._key = kit.markup(), kit.markup()
        self._curves = charts.source("xs", "ys", "colour")
        self._hinges = charts.source("x", "y", "x1", "y1", "colour")
        plot = charts.chart(260)
        plot.multi_line("xs", "ys", source=self._curves, color="colour", line_width=2)
        plot.segment("x", "y", "x1", "y1", source=self._hinges, color="colour", line_width=1.5)
        plot.scatter("x", "y", source=self._hinges, color="colour", size=9)
        charts.label_axes(plot, "N / Np", "M / Mp")
        heading = kit.markup(html=html.heading("Hinges on their yield curves"))
        self._chart = stack(heading, charts.pane(plot), self._key)
        self._limits = kit.markup()
        self._code = CodeForm(bench)
        self.panel = stack(
            self._picker,
            self._sections,
            self._code.panel,
            self._task.panel,
            self._stability,
            self._chart,
            self._limits,
        )

    def refresh(self) -> None:
        bench, frame = self.bench, self.bench.frame
        groups = group_members(frame)
        self._picker.visible = bool(groups)
        self._code.refresh()
        self._limits.html = html.paragraph(NOT_CHECKED, "muted") * (not frame.code)
        if groups:
            self._fill_picker(groups)
        if bench.result and has_stiffness(frame):
            start = partial(stability_steps, frame, bench.work.combination)
            self._task.want(bench.result, "Finding the critical load", start)
        else:
            self._task.drop()
        found = self._task.result
        shown = {key: label for key, label in _SHOWN.items() if found or key != "mode"}
        self._sections.html = html.tables(self._table(groups)) + html.choices(
            "Show", shown, bench.choice("steel", shown), "segments small"
        )
        self._stability.html = "" if found is None else _stability(found)
        if self._drawn is not bench.outcome:
            self._drawn = bench.outcome
            self._draw_curves()

    def scene(self) -> Scene | None:
        frame, shown = self.bench.frame, self.bench.choice("steel", _SHOWN)
        if shown == "mode" and self._task.result:
            return Scene(frame, *buckling.mode_panel(self._task.result))
        if shown != "sections" or not frame.members:
            return None
        picked = [("member", name) for name in group_members(frame)[self._group.value]]
        notes = {name: frame.section(name).profile or "" for name in frame.members}
        layers = [highlight(picked, "accent"), structure(), member_notes(notes)]
        return Scene(frame, "The picked section's members are marked.", layers)

    def _fill_picker(self, groups: dict[str, tuple[str, ...]]) -> None:
        bench = self.bench
        name = bench.choice("group", groups)
        section = bench.frame.section(groups[name][0])
        its_family = [any_profile(section.profile).family] if section.profile else []
        family = bench.choice("family", [*its_family, *ALL_FAMILIES])
        listed, present = [_NUMBERS, *profile_names(family)], section.profile
        if present and present not in listed:
            listed.insert(1, present)
        self._group.param.update(options=list(groups), value=name)
        self._family.value = family
        self._profile.param.update(options=listed, value=present or _NUMBERS)
        self._grade.value = section.grade or usual_grade(family)
        self._grade.disabled = not (section.profile or section.shape)
        self._finder.fill(bench.frame.units, section.grade, present)
        self._rule.param.update(value=section.interaction or "none", disabled=not section.np)

    def _table(self, groups: dict[str, tuple[str, ...]]) -> Table:
        frame, rows = self.bench.frame, []
        for name, members in groups.items():
            section = frame.section(members[0])
            if steel := cross_section(section, frame.units):
                verdict = hinge_verdict(steel, steel.grade)
                rows.append((name, steel.name, section.mp, section.np, verdict))
        capacities = [with_unit(key.capitalize(), frame.units, key) for key in ("mp", "np")]
        return Table("Steel sections", ["Section", "Profile", *capacities, "Hinge"], rows)

    def _set(self, key: str, value: str) -> None:
        frame = self.bench.frame
        if frame.units is None and key != "interaction":
            raise InputError("A rolled section needs units. Choose them at the top of the page.")
        member = group_members(frame)[self._group.value][0]
        section = frame.members[member].section
        table, name = ("sections", section) if isinstance(section, str) else ("members", member)
        with self.bench.edit() as document:
            # Beside a shape, no rule means the shape's curve, so "none" must be written.
            unset = value == _NUMBERS or (value == "none" and not frame.section(member).shape)
            records.put(document, table, name, {key: None if unset else value})

    def _draw_curves(self) -> None:
        result = self.bench.result
        plots = yield_plots(result)[: len(CASE_COLOURS)] if result else []
        self._chart.visible = bool(plots)
        outlines = [[*plot.outline.tolist(), plot.outline[0].tolist()] for plot in plots]
        self._curves.data = {
            "xs": [[x for x, _ in outline] for outline in outlines],
            "ys": [[y for _, y in outline] for outline in outlines],
            "colour": CASE_COLOURS[: len(plots)],
        }
        hinges = [(h, c) for plot, c in zip(plots, CASE_COLOURS, strict=False) for h in plot.hinges]
        self._hinges.data = {
            "x": [hinge.axial for hinge, _ in hinges],
            "y": [hinge.moment for hinge, _ in hinges],
            "x1": [hinge.axial + 0.2 * hinge.flow[0] for hinge, _ in hinges],
            "y1": [hinge.moment + 0.2 * hinge.flow[1] for hinge, _ in hinges],
            "colour": [colour for _, colour in hinges],
        }
        titles = dict(zip((plot.title for plot in plots), CASE_COLOURS, strict=False))
        flow = "A hinge's tick shows its extension and rotation, normal to the curve."
        self._key.html = html.key(titles) + html.paragraph(flow, "muted")


def _stability(found: Stability) -> str:
    table = html.tables(buckling.factor_table(found)) * (len(found.combinations) > 1)
    lines = html.paragraphs([buckling.headline(found), *buckling.summary(found)])
    return html.heading("Stability") + lines + table + html.paragraphs(found.warnings, "muted")
