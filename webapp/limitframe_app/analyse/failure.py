"""The Failure tab: the deflected frame, followed over its peak."""

from typing import Any

from bokeh.events import Tap
from bokeh.models import Range1d

from limitframe.analyses.failure import Comparison, Failure, trial_of
from limitframe.analyses.mechanisms import place_name
from limitframe.presentation import failure as words
from limitframe.presentation.drawing.style import ACCENT, DIAGRAM, HINGE, INK, MUTED
from limitframe.presentation.failure_chart import Chart, is_pushed
from limitframe.progress import Progress, Steps, reported
from limitframe.wording import number
from limitframe_app.analyse.imperfections import ImperfectionForm
from limitframe_app.components import charts, html
from limitframe_app.components.kit import box, stack
from limitframe_app.components.task import Task
from limitframe_app.components.view import View
from limitframe_app.state import scenes
from limitframe_app.state.bench import Bench
from limitframe_app.state.draft import Outcome

_MOST_EVENTS, _MOST_NODES = 60, 300
_AXES = {"factor": "Load factor", "pushover": "Base shear"}
_KEY = {"second order": ACCENT, "first order": DIAGRAM, "hinge": HINGE}
_FALLING = "Following the frame past its peak"
_UNPUSHED = (
    "This combination has no horizontal load that grows, so it has no base shear to draw. Choose "
    "one with wind."
)


class FailureView(View):
    sliders = True

    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        kit = self.kit
        self._task: Task[tuple[Failure, Comparison]] = self.task()
        self._falling: Task[Comparison] = self.task(waits=True)
        self._comparing: Task[Comparison] = self.task(waits=True)
        self._charted: tuple[object, Chart] | None = None
        self._form = ImperfectionForm(bench)
        self._title, self._key = kit.markup(css="gate"), kit.markup(css="gate")
        self._summary, self._notes, self._others = kit.markup(), kit.markup(), kit.markup()
        self._events = kit.markup(lambda share: self._go_to(float(share)))
        self._pictures = kit.markup(lambda picture: bench.show(picture=picture))
        self._place = kit.select("Deflection of", [], lambda key: bench.show(watch=key, along=None))
        self._axes = kit.markup(lambda axes: bench.show(axes=axes, along=None))
        self._along = kit.slider(
            "Path", lambda v: self._go_to(v / 100), sign="%", end=100.0, step=0.5
        )
        self._sources = {name: charts.source("x", "y") for name in ("first", "second", "now")}
        self._sources["second"].name = "second"  # names are for tests and benchmarks
        self._sources["lines"] = charts.source("y")
        self._marks, self._levels = (
            charts.source("x", "y", "text", "fill"),
            charts.source("x", "y", "text"),
        )
        self._plot = self._empty_plot()
        self._found = box("stack gated", self._axes, charts.pane(self._plot))
        self._travel = box(
            "stack gated", self._along, self._summary, self._pictures, self._comparing.panel
        )
        self._details = box("stack gated", self._notes, self._events, self._place, self._others)
        heading = kit.markup(html=html.heading("Imperfections"))
        self.panel = stack(
            self._title,
            self._task.panel,
            self._found,
            self._falling.panel,
            self._key,
            self._travel,
            heading,
            self._form.panel,
            self._details,
        )

    def _empty_plot(self) -> Any:
        plot, sources = (
            charts.chart(240, x_range=Range1d(0, 1), y_range=Range1d(0, 1), name="failure"),
            self._sources,
        )
        small = {"text_font_size": "11px", "text_font": {"value": "system-ui"}}
        plot.hspan("y", source=sources["lines"], line_color=MUTED, line_dash="dotted")
        plot.text(
            "x", "y", "text", source=self._levels, color=MUTED, x_offset=4, y_offset=-2, **small
        )
        plot.line(
            "x", "y", source=sources["first"], color=DIAGRAM, line_width=2, line_dash="dashed"
        )
        plot.line("x", "y", source=sources["second"], color=ACCENT, line_width=2.5)
        plot.scatter("x", "y", source=sources["now"], color=INK, marker="diamond", size=16)
        plot.scatter("x", "y", source=self._marks, color=HINGE, fill_color="fill", size=7)
        plot.text(
            "x", "y", "text", source=self._marks, color=HINGE, x_offset=4, y_offset=16, **small
        )
        plot.on_event(Tap, lambda event: self.kit.acting(self._tapped)(event))
        return plot

    def refresh(self) -> None:
        bench = self.bench
        sound = bench.outcome if bench.frame.loads and not bench.draft.problems else None
        combination = bench.work.combination
        path = self._task.follow(sound, "Following the frame", lambda o: _path(o, combination))
        bench.outcome.is_followed = self._task.running and combination is None
        whole = self._falling.follow(path, _FALLING, lambda found: _fall(*found))
        self._comparing.follow(
            whole, "Comparing", lambda p: Comparison.steps(p.failure, plastic=p.plastic_factor)
        )
        self._form.refresh()
        # The last chart keeps its room, unseen: laying it out again would cost more than the next.
        is_coming = self._task.running and self._charted is not None
        for part in (self._found, self._travel, self._details):
            part.visible = path is not None or is_coming
        self._key.html = html.key(_KEY) if whole else ""
        if path is None:
            self._title.html = "" if sound else html.paragraph("Finish the frame first.", "muted")
        else:
            self._title.html = html.heading(words.headline(path[0]))
            # The path to the peak is charted at once: the rest takes longer than it did.
            chart = self._chart(self._result or path[1])
            self._mark(path[0], chart, self._share(chart) if whole else chart.share(chart.peak))
            if found := self._result:
                self._show(found, chart)

    def hidden(self) -> None:
        super().hidden()
        self.bench.outcome.is_followed = False

    def scene(self) -> scenes.Scene | None:
        if (found := self._result) is None:
            # As the tab's own scene, so that the usual one's controls do not come and go.
            return self.usual_scene() if self._task.running or self._falling.running else None
        result, chart, picture = found.failure, self._chart(found), self._picture
        share = self._share(chart)
        position = chart.position(share) if "along" in self.bench.view else chart.peak
        caption, layers = words.failure_panel(result, picture, position)
        past = (
            " past the peak" if position > chart.peak else " (the peak)" * (position == chart.peak)
        )
        shear = f" {chart.vertical}: {number(chart.point(share)[1])}." * chart.is_pushover
        caption = f"At λ = {number(chart.load_factor(share))}{past}.{shear} {caption}"
        field = None if picture == "shape" else trial_of(result).arrays_at(position).field
        return scenes.Scene(result.frame, caption, layers, field, key=(result, position, picture))

    @property
    def _result(self) -> Comparison | None:
        """With the whole path, without which a share of the way along means nothing."""
        return self._comparing.result or self._falling.result

    @property
    def _picture(self) -> str:
        return self.bench.choice("picture", words.PICTURES)

    def _share(self, chart: Chart) -> float:
        return self.bench.amount("along", chart.share(chart.peak), 0.0, 1.0)

    def _chart(self, found: Comparison) -> Chart:
        """Drawn afresh only for another result or another place."""
        nodes = list(found.failure.frame.nodes)[:_MOST_NODES]
        options = {"whatever moves most": ""} | {f"{n}, in {a}": a + n for n in nodes for a in "xy"}
        watch = self.bench.choice("watch", list(options.values()))
        axes = self.bench.choice("axes", _AXES)
        if self._charted is None or self._charted[0] != (found, watch, axes):
            can_push = is_pushed(trial_of(found.failure))
            self._axes.html = html.choices("Chart", _AXES, axes, "segments small")
            if axes == "pushover" and can_push:
                chart = Chart.pushover(found, watch[1:] or None, steady=True)
            else:
                chart = Chart.of(found, watch[1:] or None, watch[:1] or None, steady=True)
                self._axes.html += html.paragraph(_UNPUSHED * (axes == "pushover"), "caution")
            self._charted = (found, watch, axes), chart
            self._place.param.update(options=options, value=watch)
            for name, points in (("first", chart.first_order), ("second", chart.second_order)):
                self._sources[name].data = {
                    "x": [x for x, _ in points],
                    "y": [y for _, y in points],
                }
            levels, texts = [y for y, _ in chart.levels], [text for _, text in chart.levels]
            self._levels.data = {"x": [chart.span[0]] * len(levels), "y": levels, "text": texts}
            self._sources["lines"].data = {"y": chart.lines}
            self._plot.x_range.update(start=chart.span[0], end=chart.span[1])
            self._plot.y_range.update(start=chart.bottom, end=chart.top)
            charts.label_axes(self._plot, chart.heading, chart.vertical)
        return self._charted[1]

    def _mark(self, result: Failure, chart: Chart, share: float) -> None:
        x, y = chart.point(share)
        self._sources["now"].data = {"x": [x], "y": [y]}
        rows = zip(result.events, _event_shares(result, chart), strict=True)
        formed = [
            reached <= share + 1e-6 for event, reached in rows if event.kind in ("hinge", "yield")
        ]
        columns = {
            key: [mark[i] for mark in chart.marks] for i, key in enumerate(("x", "y", "text"))
        }
        self._marks.data = columns | {"fill": [HINGE if gone else "#fff" for gone in formed]}

    def _show(self, found: Comparison, chart: Chart) -> None:
        result, share = found.failure, self._share(chart)
        rows = list(zip(result.events, _event_shares(result, chart), strict=True))
        self._along.value = round(100 * share, 1)
        *lines, assumed = words.summary(found)
        lines += words.beside_verdict(result, self.bench.outcome.verdict)
        self._summary.html = html.paragraph(" ".join(lines))
        labels = {picture: picture.capitalize() for picture in words.PICTURES}
        self._pictures.html = html.choices("Picture", labels, self._picture, "segments small")
        self._notes.html = (
            html.paragraph(assumed if result.frame.imperfections else "", "muted")
            + html.paragraphs(result.warnings, "caution")
            + html.paragraphs([words.COMPUTED, words.check_line(result)], "muted")
        )
        self._others.html = html.tables(words.combination_table(result))
        cards = (
            html.card(
                f"λ = {number(event.load_factor)}: {words.happening(result, event)}",
                place_name(result.frame, event.member, event.at),
                repr(reached),
                chosen=reached <= share + 1e-6,
            )
            for event, reached in rows[:_MOST_EVENTS]
        )
        more = f"and {len(rows) - _MOST_EVENTS} more." * (len(rows) > _MOST_EVENTS)
        listed = html.group("rows", cards) + html.paragraph(more, "muted")
        self._events.html = (html.heading("Events up to the peak") + listed) * bool(rows)

    def _go_to(self, share: float) -> None:
        self.bench.show(along=min(max(share, 0.0), 1.0))

    def _tapped(self, event: Any) -> None:
        if self._result and self._charted and event.x is not None and event.y is not None:
            self._go_to(self._charted[1].nearest(event.x, event.y))


def _path(outcome: Outcome, combination: str | None) -> Steps[tuple[Failure, Comparison]]:
    """The failure, and its path to the peak beside the collapse load that is at hand."""
    found = yield from outcome.following(combination)
    plastic = outcome.result.load_factors.get(found.combination) if outcome.result else None
    return found, Comparison.at_peak(found, plastic)


def _fall(found: Failure, rising: Comparison) -> Steps[Comparison]:
    yield from reported(trial_of(found).descend(), Progress(_FALLING))
    return Comparison(found, rising.plastic_factor, None, None)


def _event_shares(result: Failure, chart: Chart) -> list[float]:
    return [chart.share(station) for station in trial_of(result).log.event_steps]
