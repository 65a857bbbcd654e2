"""The main area: the headline, the canvas and the controls around it."""

import json
from html import escape
from typing import TYPE_CHECKING, Any

from limitframe.files.editing.crossings import join
from limitframe.model.frame import Frame
from limitframe.model.units import unit_label
from limitframe.presentation.drawing.camera import Camera
from limitframe.presentation.drawing.figures import fitted, frame_panel
from limitframe.presentation.drawing.sheet import Sheet
from limitframe.progress import Steps
from limitframe_app.components import html
from limitframe_app.components.custom import Canvas
from limitframe_app.components.idle import WhenIdle
from limitframe_app.components.kit import Kit, box, mark
from limitframe_app.components.view import View
from limitframe_app.headline import headline, remarks
from limitframe_app.state import gestures, scenes
from limitframe_app.state.bench import Bench
from limitframe_app.state.canvas_data import SectionScene, forces_json, geometry_json, window_camera

if TYPE_CHECKING:
    from limitframe.checks.verdict import Verdict


class Stage:
    def __init__(self, bench: Bench) -> None:
        self._bench, kit = bench, Kit(bench)
        self._view: View | None = None
        self._size = (960.0, 560.0)
        self._stamp = 0
        self._shows_other = False
        """Whether the canvas shows a section or a refused file, which keep a view of their own."""
        self._other_window: object = None
        self._drawn: object = None
        self._shape: object = None
        self._judge = WhenIdle(kit, self._show_answer, self._forget_verdict)
        self._solver = WhenIdle(kit, self._redraw, is_long=True)
        self._earlier: Verdict | None = None
        self._headline = kit.markup(css="top")
        self._remarks = kit.markup(self._mend, css="remarks")
        self._tools = kit.markup(lambda tool: gestures.use_tool(bench, tool), css="tools")
        self._pictures = kit.markup(self._choose_picture, css="pictures")
        self._canvas = Canvas(kit.acting(self._receive), css_classes=["canvas"])
        self._caption = kit.markup(css="caption")
        self._level = kit.slider("Load factor", self._set_level, sign="λ =")
        mark(self._level, "level", True)
        self._picture = box("picture", self._canvas, self._remarks)
        self._bar = box("bar", self._tools, self._pictures)
        self.panel = box(
            "stage",
            self._headline,
            self._solver.panel,
            self._judge.panel,
            self._bar,
            self._picture,
            box("foot", self._caption, self._level),
        )

    @property
    def boxes(self) -> tuple[Any, ...]:
        return self.panel, self._picture, self._canvas

    @property
    def _partial(self) -> Frame | None:
        """While a refused file is being mapped, it is drawn in place of the work."""
        imported = self._bench.imported
        return imported.so_far if imported and self._bench.overlay == "import" else None

    def blank(self, error: Exception) -> None:
        self._solver.drop()
        self._judge.drop()
        self._headline.html = headline(self._bench, concealed=True)
        self._canvas.markup, self._drawn = "", None
        why = "not enough memory" if isinstance(error, MemoryError) else str(error)
        reason = f"This could not be shown ({why or type(error).__name__})."
        self._remarks.html = html.paragraph(
            f"{reason} Your frame is kept: undo, or save it.", "problem"
        )

    def refresh(self, view: View, *, analysing: bool, editable: bool) -> None:
        bench, concealed = self._bench, view.concealing
        self._view, editable = view, editable and not view.picking
        if (partial := self._partial) is not None:
            concealed, editable = True, False
        self._solver.follow(bench.outcome, self._solving, is_due=bench.outcome.is_pending)
        self._show_answer()
        # Over the drawing while it is being made, so that it holds still; else beside the headline.
        mark(self._remarks, "inline", bench.result is not None and bench.tool == "select")
        special = view.scene() if partial is None else _partial_scene(partial)
        scene = special or view.usual_scene()
        self._shows_other = isinstance(scene, SectionScene) or partial is not None
        editable = editable and not self._shows_other
        result = None if concealed or special or not analysing else bench.result

        tools = {tool: tool.capitalize() for tool in gestures.TOOLS}
        self._tools.html = html.choices("Tool", tools, bench.tool) * editable
        mark(self._tools, "editing", bench.view.get("tab") in ("edit", "tables"))
        pictures = {picture: picture.capitalize() for picture in view.pictures}
        chosen = bench.choice("picture", view.pictures)
        self._pictures.html = html.choices("Picture", pictures, chosen) * bool(result)
        hints = gestures.TOUCH_TOOLS if bench.by_touch else gestures.TOOLS
        caption = hints.get(bench.tool) if editable and bench.tool != "select" else None
        self._caption.html = html.paragraph(caption or scene.caption, "muted")
        self._level.visible = result is not None
        if result:
            factor = result.load_factor
            self._level.param.update(
                end=factor, step=factor / 200, value=factor * scenes.level_of(bench)
            )
        self._canvas.settings = json.dumps(
            {
                "tool": "pick" if view.picking else bench.tool if editable else "look",
                "selection": bench.selection if editable else (),
                "grid": bench.amount("grid", 0, 1e-9, 1e9),
                "units": [unit_label(scene.frame.units, q) for q in ("length", "force", "moment")],
                "label": scene.caption,
                "paper": not self._shows_other,
            }
        )
        self._draw(scene)

    def _show_answer(self) -> None:
        """The verdict is worked out once the user pauses, and never where the answer is hidden."""
        bench, outcome = self._bench, self._bench.outcome
        concealed = self._view is None or self._view.concealing or self._partial is not None
        wanted = outcome.wants_verdict and not concealed
        due = wanted and not outcome.verdict and not outcome.is_followed
        self._judge.follow(outcome, outcome.judging, is_due=due)
        self._earlier = (outcome.verdict or self._earlier) if wanted else None
        self._headline.html = headline(bench, concealed=concealed)
        if bench.imported and self._partial is not None:
            self._headline.html = (
                f'<div class="headline"><h1>{escape(bench.imported.name)}</h1></div>'
            )
        self._remarks.html = "" if concealed else remarks(bench, self._earlier)

    def _solving(self) -> Steps[None]:
        try:
            yield from self._bench.solving()
        except Exception as error:
            self.blank(error)
            raise

    def _redraw(self) -> None:
        with self._bench.action():
            pass

    def _forget_verdict(self) -> None:
        self._bench.outcome.verdict = None

    def _draw(self, scene: scenes.Scene) -> None:
        bench, frame = self._bench, scene.frame
        blank_width = gestures.usual(bench.document, "length")
        if not self._shows_other:
            self._other_window = None
        window = self._other_window if self._shows_other else bench.view.get("window")
        camera = window_camera(window, *self._size)
        camera = camera or fitted(frame, *self._size, blank_width)
        self._canvas.camera = json.dumps(
            {**vars(camera), "stamp": self._stamp, "other": self._shows_other}
        )
        if (frame.nodes, frame.members) != self._shape:
            self._shape = frame.nodes, frame.members
            self._canvas.geometry = geometry_json(Frame({}, {}) if self._shows_other else frame)
        if scene.key is None or (scene.key, camera) != self._drawn:
            self._drawn = scene.key, camera
            self._canvas.markup = _markup(scene, camera)
            self._canvas.forces = forces_json(scene.field)

    def _receive(self, message: dict[str, Any]) -> None:
        if message["type"] == "size":
            self._size = message["width"], message["height"]
        elif message["type"] == "camera":
            self._stamp = message["stamp"]
            if message.get("other"):
                self._other_window = message["window"]
            else:
                self._bench.show(window=message["window"])
        elif message["type"] == "pick":
            if self._view:
                self._view.picked(message["member"], message["at"], message["reach"])
        else:
            gestures.perform(self._bench, message)

    def _mend(self, action: str) -> None:
        bench = self._bench
        if action == "solve":
            bench.paused = False
        elif action == "import":
            bench.overlay = action
        elif action == "numbers":
            with bench.edit(keep_window=True) as document:
                document.pop("symbols", None)
        else:
            with bench.edit(keep_window=True) as document:
                for contact in bench.draft.contacts:
                    if action == f"join {contact.kind}":
                        join(document, contact)

    def _choose_picture(self, picture: str) -> None:
        self._bench.show(picture=picture)

    def _set_level(self, factor: float) -> None:
        bench = self._bench
        if bench.result:
            level = max(0.0, factor / bench.result.load_factor)
            bench.show(level=round(level, 9) if level < 0.9999 else None, tab="history")
            bench.overlay, bench.tool = None, "select"


def _partial_scene(frame: Frame) -> scenes.Scene:
    caption = "The frame as far as it has been read. Your earlier work is kept."
    return scenes.Scene(frame, caption, frame_panel()[1])


def _markup(scene: scenes.Scene, camera: Camera) -> str:
    return Sheet(scene.frame, camera, animate=True).drawn(scene.layers)
