"""The Moving loads tab: a position slider, patterns, envelopes and influence lines."""

import math

from bokeh.models import DataRange1d

from limitframe.analyses.collapse import Collapse, collapse
from limitframe.analyses.elastic import elastic, field_of
from limitframe.analyses.moving import ForceEnvelope, collapse_curve, force_envelope, influence_line
from limitframe.errors import LimitframeError
from limitframe.files.writing import to_dict
from limitframe.model.arrangements import Arrangement, arranged, described, travel
from limitframe.model.frame import Frame, combination_note, free_loads
from limitframe.model.units import with_unit
from limitframe.presentation import moving as report
from limitframe.presentation.drawing.figures import collapse_panel, frame_panel
from limitframe.presentation.drawing.forces import loads
from limitframe.presentation.drawing.style import ACCENT, HINGE
from limitframe.progress import Progress, Steps
from limitframe.wording import number
from limitframe_app.components import charts, html
from limitframe_app.components.kit import stack
from limitframe_app.components.task import Task
from limitframe_app.components.view import View
from limitframe_app.state import moving
from limitframe_app.state.bench import Bench
from limitframe_app.state.scenes import Scene

_SHOWN = {"collapse": "Collapse", "envelope": "Envelope", "influence": "Influence line"}
_QUANTITIES = {"moment": "Moment", "shear": "Shear", "axial": "Axial"}
_NONE = (
    "This frame has no moving or pattern load. A moving load is wheels that travel along members. "
    "A pattern load is on or off: say so under Tables, in its column “On or off”."
)
# The chart stops at this multiple of the least factor, as it soars where a wheel nears a support.
_HIGHEST = 3.0


class MovingView(View):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        kit = self.kit
        self._enveloping: Task[ForceEnvelope] = self.task()
        self._tracing: Task[list[tuple[float, float]]] = self.task()
        self._scene: Scene | None = None
        self._state: object = None
        self._about, self._switches, self._answer = (kit.markup(self._act) for _ in range(3))
        self._table = kit.markup()
        self._tabled: object = None
        self._load = kit.select("Moving load", [], lambda index: bench.show(load=index))
        self._position = kit.slider("Position", lambda s: moving.place(bench, self._moved, s))
        self._member = kit.select("In member", [], lambda name: bench.show(member=name, share=None))
        self._at = kit.slider("At", self._set_at)
        self._line, self._now = charts.source("x", "y"), charts.source("x", "y")
        self._plot = charts.chart(190, y_range=DataRange1d(start=0))
        self._plot.line("x", "y", source=self._line, color=ACCENT, line_width=2.5)
        self._plot.scatter("x", "y", source=self._now, color=HINGE, size=9)
        self._chart = charts.pane(self._plot)
        controls = self._load, self._position, self._switches, self._member, self._at
        results = (
            self._answer,
            self._enveloping.panel,
            self._table,
            self._tracing.panel,
            self._chart,
        )
        self.panel = stack(self._about, *controls, *results)

    @property
    def picking(self) -> bool:
        return self._shown == "influence"

    def picked(self, member: str, at: float, reach: float) -> None:
        self.bench.show(member=member, share=min(max(at / self.bench.frame.length(member), 0), 1))

    def refresh(self) -> None:
        bench, frame, shown = self.bench, self.bench.frame, self._shown
        is_sound = bool(frame.members) and not bench.draft.problems and not bench.is_waiting
        wheels = moving.moving_loads(frame) if is_sound and shown != "influence" else {}
        self._about.html = self._introduction(is_sound)
        self._load.visible, self._position.visible = len(wheels) > 1, bool(wheels)
        self._member.visible = self._at.visible = is_sound and shown == "influence"
        is_arranged = is_sound and bool(free_loads(frame)) and shown != "influence"
        now = moving.arrangement_of(bench) if is_arranged else Arrangement()
        self._switches.html = self._buttons(now) if is_arranged else ""
        if wheels:
            self._show_position(now)
        combination = bench.result.combination if bench.result else bench.work.combination
        envelope = self._enveloping.follow(
            bench.outcome if is_arranged and shown == "envelope" else None,
            "Finding the envelope",
            lambda outcome: _envelope_steps(outcome.frame, combination),
        )
        quantity = bench.choice("quantity", _QUANTITIES)
        if self._tabled != (envelope, quantity):
            self._tabled = envelope, quantity
            self._table.html = (
                html.tables(report.envelope_table(envelope, quantity)) if envelope else ""
            )
        state = bench.outcome, shown, now, quantity, envelope, is_sound and self._place
        if state != self._state:
            self._state, self._scene, self._answer.html = state, None, ""
            self._now.data = {"x": [], "y": []}
            try:
                if is_sound and shown == "influence":
                    self._show_influence(quantity)
                elif envelope:
                    self._show_envelope(envelope, now, quantity)
                elif is_arranged and shown == "collapse":
                    self._show_collapse(now, combination)
            except LimitframeError as error:
                self._answer.html = html.paragraph(str(error), "caution")
                self._scene = (
                    Scene(arranged(frame, now), *frame_panel(), key=state) if is_arranged else None
                )
        self._trace(now, bench.result if wheels and shown == "collapse" else None)

    def scene(self) -> Scene | None:
        return self._scene

    @property
    def _shown(self) -> str:
        return self.bench.choice("moving", _SHOWN)

    @property
    def _moved(self) -> int:
        """The index of the load that the slider moves."""
        return int(
            self.bench.choice("load", [str(i) for i in moving.moving_loads(self.bench.frame)])
        )

    @property
    def _place(self) -> tuple[str, float]:
        """That of the influence line."""
        frame = self.bench.frame
        tracks = [name for load in moving.moving_loads(frame).values() for name in load.along]
        member = self.bench.choice("member", [*tracks, *frame.members])
        return member, self.bench.amount("share", 0.5, 0.0, 1.0) * frame.length(member)

    def _introduction(self, is_sound: bool) -> str:
        bench, result = self.bench, self.bench.result
        if bench.is_waiting:
            return html.paragraph("The frame must be solved first.", "muted")
        if not is_sound:
            return html.paragraph("The frame must be complete first.", "muted")
        if free_loads(bench.frame):
            about = html.paragraph(
                result.coverage.summary.replace("It is", "λ is", 1)
                if result and result.coverage
                else ""
            )
        else:
            about = html.paragraph(_NONE, "muted") + html.button("Add a moving load", "add")
        shown = {f"show {key}": label for key, label in _SHOWN.items()}
        quantities = {f"quantity {key}": label for key, label in _QUANTITIES.items()}
        quantity = f"quantity {bench.choice('quantity', _QUANTITIES)}"
        return "".join(
            [
                about,
                html.choices("Show", shown, f"show {self._shown}", "segments small"),
                html.choices("Of", quantities, quantity, "segments small")
                * (self._shown != "collapse"),
            ]
        )

    def _buttons(self, now: Arrangement) -> str:
        switches = (
            html.choices(
                f"Load {i + 1}",
                {f"switch {i}": f"Load {i + 1}"},
                f"switch {i}" * (i in now.on),
                "segments small",
            )
            for i in moving.pattern_loads(self.bench.frame)
        )
        actions = [
            html.button("Back to the worst", "worst", enabled=moving.is_changed(self.bench)),
            html.button(
                "Open as a frame", "open", hint="With the loads fixed here, for every other tab"
            ),
        ]
        return html.group("buttons", switches) + html.group("buttons", actions)

    def _act(self, action: str) -> None:
        bench, (verb, _, what) = self.bench, action.partition(" ")
        if verb in ("show", "quantity"):
            bench.show(**{"moving" if verb == "show" else verb: what})
        elif verb == "switch":
            moving.switch(bench, int(what))
        elif verb == "worst":
            moving.back_to_worst(bench)
        elif verb == "add":
            moving.add_wheel(bench)
        elif verb == "open":
            bench.open({"frame": to_dict(arranged(bench.frame, moving.arrangement_of(bench)))})

    def _set_at(self, at: float) -> None:
        self.picked(self._place[0], at, 0.0)

    def _show_position(self, now: Arrangement) -> None:
        frame, index = self.bench.frame, self._moved
        wheels = moving.moving_loads(frame)
        options = {f"Load {i + 1} ({load.case})": str(i) for i, load in wheels.items()}
        self._load.param.update(options=options, value=str(index))
        first, last = travel(frame, wheels[index])
        self._position.param.update(
            caption=with_unit("Position", frame.units, "length"),
            start=first,
            end=last,
            step=_step(last - first),
            value=float(f"{dict(now.positions)[index]:.6g}"),
        )

    def _show_collapse(self, now: Arrangement, combination: str | None) -> None:
        frame = self.bench.frame
        found = collapse(arranged(frame, now), combination)
        words = described(frame, now, free_loads(frame))
        under = combination_note(frame, found.combination)
        self._answer.html = html.paragraph(f"With {words}: λ = {number(found.load_factor)}{under}.")
        self._scene = Scene(found.frame, *collapse_panel(found, "mechanism"), key=self._state)
        if (
            now.positions
            and self.bench.result
            and found.load_factor <= _HIGHEST * self.bench.result.load_factor
        ):
            self._now.data = {"x": [dict(now.positions)[self._moved]], "y": [found.load_factor]}

    def _show_envelope(self, envelope: ForceEnvelope, now: Arrangement, quantity: str) -> None:
        placed = arranged(envelope.frame, now)
        field = field_of(elastic(placed, envelope.combination))
        caption, layers = report.envelope_panel(envelope, quantity, field)
        note = combination_note(envelope.frame, envelope.combination)
        self._answer.html = html.paragraph(f"Elastic, at a load factor of 1{note}.", "muted")
        self._scene = Scene(placed, caption, [*layers, loads()], field, key=self._state)

    def _show_influence(self, quantity: str) -> None:
        frame, (member, at) = self.bench.frame, self._place
        self._member.param.update(options=list(frame.members), value=member)
        length, caption = frame.length(member), with_unit("At", frame.units, "length")
        self._at.param.update(
            caption=caption, end=length, step=_step(length), value=float(f"{at:.6g}")
        )
        line = influence_line(frame, member, at, quantity)
        hint = html.paragraph("Or click on a member to choose the place.", "muted")
        self._answer.html = hint + html.folded(
            "Ordinates", html.tables(report.influence_table(line))
        )
        self._scene = Scene(frame, *report.influence_panel(line), key=self._state)

    def _trace(self, now: Arrangement, result: Collapse | None) -> None:
        """The collapse factor at each position of one load, with the others as they stand."""
        if result is None:
            self._tracing.drop()
            self._chart.visible = False
            return
        frame, index = self.bench.frame, self._moved
        others = now.moved(index, None)
        curve = self._tracing.want(
            (result, index, others),
            "Trying each position",
            lambda: collapse_curve(frame, result.combination, others, index),
        )
        self._chart.visible = curve is not None
        if curve and self._line.tags != [id(curve)]:
            top = _HIGHEST * result.load_factor
            factors = [factor if factor <= top else float("nan") for _, factor in curve]
            self._line.update(data={"x": [s for s, _ in curve], "y": factors}, tags=[id(curve)])
            charts.label_axes(self._plot, self._position.caption, "Collapse factor λ")


def _envelope_steps(frame: Frame, combination: str | None) -> Steps[ForceEnvelope]:
    yield Progress("Finding the envelope")
    return force_envelope(frame, combination)


def _step(length: float) -> float:
    """A power of ten that gives the slider 100 to 1,000 stops."""
    return float(10.0 ** (math.floor(math.log10(length)) - 2))
