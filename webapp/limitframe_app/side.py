"""The side panel: the tabs, the load sliders, and whichever view is on show."""

from functools import partial
from pkgutil import resolve_name
from typing import Any

from limitframe.drawing.style import CASE_COLOURS
from limitframe_app.components import html
from limitframe_app.components.kit import Kit, box, mark, stack
from limitframe_app.state.bench import Bench
from limitframe_app.views import registry
from limitframe_app.views.view import View

MODES = ("analyse", *registry.OTHER_MODES)
_ENTRIES = registry.TABS | registry.MORE_TABS | registry.OTHER_MODES | registry.OVERLAYS
_MOST_SLIDERS = 24


class Side:
    def __init__(self, bench: Bench) -> None:
        self._bench, self._kit = bench, Kit(bench)
        self._views: dict[str, View] = {}
        self._shown: View | None = None
        self._tabs = self._kit.markup(self._choose, css="tabbar")
        self._loads = LoadSliders(bench)
        self._body = box("scroll stack", self._loads.panel)
        self.panel = box("side", self._tabs, self._body)

    @property
    def mode(self) -> str:
        extras = self._bench.work.extras
        claims = (mode for key, mode in registry.CLAIMS.items() if key in extras and mode in MODES)
        claim = next(claims, None)
        if claim and ("mode" not in self._bench.view or self._view(claim).concealing):
            return claim
        return self._bench.choice("mode", MODES)

    @property
    def tab(self) -> str:
        return self._bench.choice("tab", registry.TABS | registry.MORE_TABS)

    @property
    def main_view(self) -> View:
        """The view that has the canvas, even while an overlay hides it."""
        return self._view(self.tab if self.mode == "analyse" else self.mode)

    def refresh(self, embedded: bool) -> None:
        main, over = self.main_view, self._bench.overlay
        bare = embedded and self.mode == "analyse"
        view = self._view(over) if over else main
        if self._shown is not None and self._shown not in (view, main):
            self._shown.hidden()
        self._shown = view
        if over:
            view.cover(main)
            main.refresh()
        if not bare:
            view.refresh()
        for known in self._views.values():
            known.panel.visible = known is view and not bare
        self._loads.panel.visible = bare or (view.sliders and not view.concealing)
        if self._loads.panel.visible:
            self._loads.refresh()
        self._tabs.html = "" if embedded else self._tab_bar()
        mark(self.panel, "wide", view.wide)
        for part in (self.panel, self._body):
            mark(part, "bare", bare)

    def _view(self, key: str) -> View:
        if key not in self._views:
            self._views[key] = resolve_name(f"limitframe_app.{_ENTRIES[key].view}")(self._bench)
            self._body.append(self._views[key].panel)
        return self._views[key]

    def _tab_bar(self) -> str:
        if over := self._bench.overlay:
            title = html.heading(registry.OVERLAYS[over].label)
            return f'<div class="titled">{title}{html.button("Close", "close", "quiet")}</div>'
        if self.mode != "analyse":
            return ""
        labels = {key: entry.label for key, entry in registry.TABS.items()}
        more = {key: entry.label for key, entry in registry.MORE_TABS.items()}
        if self.tab not in more:
            return html.choices("View", labels | {"more": "More"}, self.tab, "tabs")
        return html.choices("View", labels | {"more": "More"}, "more", "tabs") + html.choices(
            "More views", more, self.tab, "segments small"
        )

    def _choose(self, action: str) -> None:
        self._bench.overlay = None
        if action != "close":
            self._bench.show(tab=next(iter(registry.MORE_TABS)) if action == "more" else action)
            if action not in ("edit", "tables"):
                self._bench.tool = "select"


class LoadSliders:
    """A multiplier for each load case, and the choice of combination."""

    def __init__(self, bench: Bench) -> None:
        self._bench, self._kit = bench, Kit(bench)
        self._sliders: dict[str, Any] = {}
        self._heading = self._kit.markup(lambda _: bench.reset_sliders())
        self._combination = self._kit.select(
            "Combination", [], lambda name: bench.set_combination(name or None)
        )
        self._list = box("sliders")
        self.panel = stack(self._heading, self._list, self._combination)

    def refresh(self) -> None:
        work, frame = self._bench.work, self._bench.draft.frame
        cases = frame.cases[:_MOST_SLIDERS]
        if cases != tuple(self._sliders):
            self._sliders = {case: self._slider(i, case) for i, case in enumerate(cases)}
            self._list.objects = list(self._sliders.values())
        for case, slider in self._sliders.items():
            slider.value = work.sliders.get(case, 1.0)
        moved = any(value != 1 for value in work.sliders.values())
        reset = html.button("Reset", "reset", "link") * moved
        self._heading.html = f'<div class="titled">{html.heading("Loads")}{reset}</div>' * bool(
            cases
        )
        self._combination.visible = len(frame.combinations) > 1
        options = {"(the governing one)": "", **{name: name for name in frame.combinations}}
        self._combination.param.update(options=options, value=work.combination or "")

    def _slider(self, index: int, case: str) -> Any:
        colour = CASE_COLOURS[index % len(CASE_COLOURS)]
        move = partial(self._bench.set_slider, case)
        return self._kit.slider(case, move, colour=colour, sign="×", end=3.0, step=0.05, value=1.0)
