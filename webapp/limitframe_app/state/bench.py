"""The workbench's state: the work, its history, the selection and the view."""

import json
import math
import re
import time
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from limitframe.analyses.collapse import Collapse
from limitframe.errors import LimitframeError, Place, explaining_memory
from limitframe.files.document import Document, cases_of
from limitframe.files.links import payload_link
from limitframe.files.symbols import absorb_edit, prepare_edit, symbols_of
from limitframe.model import values
from limitframe.model.frame import Frame
from limitframe.progress import Enough, Progress, Steps
from limitframe.wording import listed
from limitframe_app.state import factors
from limitframe_app.state.draft import Draft, Outcome
from limitframe_app.state.imported import Imported
from limitframe_app.state.payload import Work, is_ultimate, read_payload, settings_of

_UNDO_STEPS = 200


@dataclass(frozen=True, eq=False)
class Notice:
    text: str
    is_error: bool = False


@dataclass(frozen=True)
class Download:
    suffix: str
    """The end of the file's name, such as ".csv", or its whole name if that starts with a letter.
    For ".png", `text` is an SVG to rasterise."""
    text: str | Callable[[], bytes]
    """A workbook is made only once its library has been fetched."""

    @staticmethod
    def named(title: str, ending: str, text: str) -> "Download":
        stem = " ".join(re.findall(r"[^\W_]+", title))[:60]
        return Download(f"{stem} {ending}".lstrip(), text)


@dataclass(frozen=True, eq=False)
class Home:
    """The user's own work, with its history, while something else is open over it."""

    work: Work
    view: dict[str, Any]
    past: tuple[tuple[Work, dict[str, Any]], ...]
    future: tuple[tuple[Work, dict[str, Any]], ...]


class Bench:
    """Change it inside `action()`, which redraws once at the end and reports any error."""

    def __init__(self, redraw: Callable[[], None] = lambda: None) -> None:
        self.work = Work({"format": 1})
        self.view: dict[str, Any] = {}
        """What is on show. It travels in links, so read it with `choice` and `amount`."""
        self.selection: tuple[Place, ...] = ()
        self.tool = "select"
        self.overlay: str | None = None
        self.notice: Notice | None = None
        self.downloads: list[Download] = []
        self.imported: Imported | None = None
        self.site = ""
        self.paused = False
        self.patience = math.inf
        """The seconds that an action waits for its outcome, before it leaves it to `solving`."""
        self.by_touch = False
        self.embedded = False
        self.redrawing = False
        self.touched: set[str] = set()
        """The slots of work that the user has changed, and that is therefore autosaved."""
        self.home: Home | None = None
        """What `leave` returns to, during a visit."""
        self._redraw = redraw
        self._depth = 0
        self._passing: list[tuple[object, Callable[[], object]]] = []
        self._past: deque[tuple[Work, dict[str, Any]]] = deque(maxlen=_UNDO_STEPS)
        self._future: list[tuple[Work, dict[str, Any]]] = []
        self._gesture: object = None
        self._draft = Draft(self.document)
        self._solved: tuple[object, Outcome] | None = None
        self._is_slow = False
        """Whether the last analysis outlasted `patience`, so that the next is not waited for."""

    @property
    def document(self) -> Document:
        return self.work.document

    @property
    def draft(self) -> Draft:
        if self._draft.document is not self.document:
            self._draft = Draft(self.document)
        return self._draft

    @property
    def outcome(self) -> Outcome:
        """Always of the present work: the same object until that changes."""
        work, draft = self.work, self.draft
        key = (draft, work.sliders, work.combination, self.paused)
        if self._solved is None or self._solved[0] != key:
            if self.paused:
                outcome = Outcome(draft.frame)
            else:
                patience = 0.0 if self._is_slow else self.patience
                outcome = draft.outcome(work.sliders, work.combination, patience)
                self._is_slow |= outcome.is_pending
            self._solved = key, outcome
        return self._solved[1]

    def solving(self) -> Steps[None]:
        """Puts a finished outcome in the place of a pending one. `Enough` pauses the solving."""
        pending, steps = self.outcome, self.draft.solving(self.work.sliders, self.work.combination)
        try:
            yield Progress("Finding the collapse load")
            began = time.monotonic()
            outcome = yield from steps
        except Enough:
            self.paused = True
            return
        self._is_slow = time.monotonic() - began > self.patience
        if self._solved and self._solved[1] is pending:
            self._solved = self._solved[0], outcome

    @property
    def is_waiting(self) -> bool:
        """Whether the collapse load is paused or pending. No other analysis starts meanwhile."""
        return self.paused or self.outcome.is_pending

    @property
    def frame(self) -> Frame:
        """The sound part of the document, with the sliders applied."""
        return self.outcome.frame

    @property
    def result(self) -> Collapse | None:
        return self.outcome.result

    @property
    def in_exercise(self) -> bool:
        """During one, the other modes and undo are out of reach."""
        return "exercise" in self.work.extras

    @property
    def cases(self) -> tuple[str, ...]:
        """Those with loads, and those whose factors wait for one."""
        waiting = (entry[0] for entry in factors.waiting(self.work.extras))
        return tuple(dict.fromkeys([*cases_of(self.document), *waiting]))

    @property
    def is_blank(self) -> bool:
        """Whether nothing has been opened yet."""
        return self.document == {"format": 1}

    @contextmanager
    def action(self) -> Iterator[None]:
        self._depth += 1
        try:
            with explaining_memory():
                yield
        except LimitframeError as error:
            if self._depth > 1:
                raise
            self.tell(sentence(error), is_error=True)
        finally:
            self._depth -= 1
            if not self._depth and not self.redrawing:
                self.redrawing = True
                try:
                    self._move_on()
                    self._redraw()
                finally:
                    self.redrawing = False

    @contextmanager
    def edit(self, *, keep_window: bool = False) -> Iterator[Document]:
        """A copy of the document to change. It becomes one undo step, unless an error is raised."""
        before = json.dumps(self.document)
        document = json.loads(before)
        prepare_edit(document)
        yield document
        work = self.work
        # A number that is typed over its own expression changes nothing else.
        if symbols_of(work.document).values or json.dumps(document) != before:
            absorb_edit(document, work.document)
        if json.dumps(document) == before:
            return
        old_cases, cases = cases_of(work.document), cases_of(document)
        sliders = {case: value for case, value in work.sliders.items() if case in cases}
        gone, new = set(old_cases) - set(cases), set(cases) - set(old_cases)
        if len(gone) == len(new) == 1:  # a case was renamed
            sliders[new.pop()] = work.sliders.get(gone.pop(), 1.0)
        aside = factors.set_aside(work.document, gone)
        earlier = factors.renamed(factors.waiting(work.extras), work.document, document)
        extras = _with(
            work.extras, factors.KEY, factors.put_back(document, earlier) + aside or None
        )
        draft = self.draft.after(document)
        combination = work.combination if is_ultimate(document, work.combination) else None
        self._step(Work(document, sliders, combination, extras, work.slot))
        self._draft = draft
        if aside:
            emptied = listed(sorted({entry[0] for entry in aside}))
            self.tell(f"No load is left in {emptied}. Add one, and the case's factors come back.")
        if set(names := symbols_of(document).names) - set(symbols_of(work.document).names):
            self.tell(f"The frame is now in {listed(names)}, in proportion.")
            self.show(grid=None)
        self.touched.add(work.slot)
        if not keep_window and document.get("nodes") != work.document.get("nodes"):
            self.show(window=None)

    def open(self, payload: Any, *, slot: str | None = None) -> None:
        """Open a link's or an autosave's state. The earlier work stays saved, one undo away."""
        work, view = self._read(payload, slot)
        if "exercise" in work.extras:
            self._visit(work, view)
            return
        self.leave()
        first = not self._past and self.is_blank
        self._step(work)
        if first:
            self._past.clear()
        self._arrive(work, view)

    def visit(self, payload: Any, *, slot: str | None = None) -> None:
        """Open something over the user's work. An exercise always opens so.

        A visit has a history of its own, and a further visit takes its place.
        """
        self._visit(*self._read(payload, slot))

    def leave(self) -> None:
        """End any visit, and return to the work, view and history from before it."""
        if home := self.home:
            self.home = None
            self._past, self._future = deque(home.past, _UNDO_STEPS), list(home.future)
            self._arrive(home.work, home.view)

    def set_slider(self, case: str, value: float) -> None:
        sliders = self.work.sliders | {case: values.finite("The multiplier", value)}
        self._step(replace(self.work, sliders=sliders), gesture=("slider", case))

    def reset_sliders(self) -> None:
        self._step(replace(self.work, sliders={}))

    def set_combination(self, name: str | None) -> None:
        self._step(replace(self.work, combination=name))

    def set_extra(self, key: str, value: Any, gesture: object = None) -> None:
        """Keep JSON under a key of its own in the link and the autosave; None removes it."""
        extras = _with(self.work.extras, key, value)
        if extras != self.work.extras:
            self._step(replace(self.work, extras=extras), gesture)
            self.touched.add(self.work.slot)

    def show(self, **changes: Any) -> None:
        """Change the view; None restores a default."""
        self.view = {
            key: value for key, value in (self.view | changes).items() if value is not None
        }

    def choice(self, key: str, options: Collection[str]) -> str:
        """The view's setting if it is among the options, or else the first of them."""
        value = self.view.get(key)
        return value if isinstance(value, str) and value in options else next(iter(options))

    def amount(self, key: str, default: float, low: float, high: float) -> float:
        value = self.view.get(key)
        return float(value) if isinstance(value, (int, float)) and low <= value <= high else default

    def select(self, places: Iterable[Place]) -> None:
        self.selection = tuple(dict.fromkeys(places))

    def selected(self, kind: str) -> list[str]:
        """The selected nodes or members that still exist."""
        items = self.document.get(f"{kind}s", {})
        return [name for of_kind, name in self.selection if of_kind == kind and name in items]

    def tell(self, text: str, *, is_error: bool = False) -> None:
        self.notice = Notice(text, is_error)

    def on_moving_on(self, callback: Callable[[], object]) -> None:
        """Call back once, when the work, the selection or the tab is next another."""
        self._passing.append((self._situation, callback))

    def link(self, payload: dict[str, Any], query: str = "") -> str:
        return payload_link(payload, self.site + query)

    def payload(self) -> dict[str, Any]:
        return {"frame": self.document, **settings_of(self.work, self.view)}

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def undo(self) -> None:
        if self._past:
            self._future.append((self.work, self.view))
            self._restore(*self._past.pop())

    def redo(self) -> None:
        if self._future:
            self._past.append((self.work, self.view))
            self._restore(*self._future.pop())

    @property
    def _situation(self) -> object:
        return self.work, self.selection, self.view.get("tab"), self.overlay

    def _move_on(self) -> None:
        if self._passing and self._passing[0][0] != (now := self._situation):
            for then, callback in self._passing:
                if then != now:
                    callback()
            self._passing = [pair for pair in self._passing if pair[0] == now]

    def _read(self, payload: Any, slot: str | None) -> tuple[Work, dict[str, Any]]:
        work, view = read_payload(payload)
        self.touched.update([slot] if slot else [])
        return replace(work, slot=slot) if slot else work, view

    def _visit(self, work: Work, view: dict[str, Any]) -> None:
        self.home = self.home or Home(self.work, self.view, tuple(self._past), tuple(self._future))
        self._past.clear()
        self._future.clear()
        self._arrive(work, view)

    def _arrive(self, work: Work, view: dict[str, Any]) -> None:
        self.work, self.view, self._gesture, self.notice = work, view, None, None
        self.selection, self.tool, self.overlay, self._is_slow = (), "select", None, False

    def _step(self, work: Work, gesture: object = None) -> None:
        """Steps of one gesture, such as a slider's drag, are undone together."""
        if gesture is None or gesture != self._gesture:
            self._past.append((self.work, self.view))
        self._future.clear()
        self.work, self._gesture, self.notice = work, gesture, None

    def _restore(self, work: Work, view: dict[str, Any]) -> None:
        if work.slot != self.work.slot:
            self.view = view
        elif work.document.get("nodes") != self.document.get("nodes"):
            self.show(window=view.get("window"))
        self.work, self._gesture, self.notice = work, None, None


def sentence(error: LimitframeError) -> str:
    text = str(error)
    return text[:1].upper() + text[1:]


def _with(extras: dict[str, Any], key: str, value: Any) -> dict[str, Any]:
    return {k: v for k, v in (extras | {key: value}).items() if v is not None}
