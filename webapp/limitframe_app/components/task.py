"""A long run, with its progress and a way to cancel it."""

import asyncio
import time
from collections.abc import Callable, Generator
from html import escape
from typing import Any, Generic, TypeVar

from limitframe.errors import LimitframeError, explaining_memory
from limitframe.progress import Enough
from limitframe_app.components import html
from limitframe_app.components.kit import Kit
from limitframe_app.state.bench import Bench

Result = TypeVar("Result")
Subject = TypeVar("Subject")
Steps = Generator[Any, None, Result]
"""Yields a share from 0 to 1, or anything with `done` and perhaps `text`."""

SETTLE_SECONDS = 0.35
"""Longer than the gap between a slider's moves."""
_SLICE_SECONDS = 0.15
# A run that ends within this never shows its progress, so that a slider does not flicker.
_AT_ONCE_SECONDS = 0.06
_END = {True: ("Stop and keep it", "stop"), False: ("Cancel", "cancel")}


class Task(Generic[Result]):
    """Put `panel` in the view, and call `want` on each refresh. `result` is never stale.

    Work that `waits` starts only once the user pauses, so that what is known is painted first.
    """

    def __init__(self, bench: Bench, *, waits: bool = False) -> None:
        self._bench, self._waits = bench, waits
        self._key: object = None
        self._running: asyncio.Future[None] | None = None
        self._stoppable: Steps[Result] | None = None
        """The run, while it has an answer that it could end with."""
        self.result: Result | None = None
        self.error: LimitframeError | None = None
        self.panel = Kit(bench).markup(self._act)

    @property
    def running(self) -> bool:
        return self._running is not None

    def want(
        self,
        key: object,
        label: str,
        start: Callable[[], Steps[Result]],
        on_step: Callable[[Any], object] | None = None,
    ) -> Result | None:
        """Start afresh unless `key` is that of the last run. The page is redrawn at the end."""
        if self._bench.paused or (key != self._key and self._bench.is_waiting):
            self.drop()
        elif key != self._key:
            self.drop()
            self._key, steps = key, _started(start)
            if self._waits or self._advance(steps, label, on_step, _AT_ONCE_SECONDS):
                self._running = asyncio.ensure_future(self._run(steps, label, on_step))
        return self.result

    def follow(
        self, subject: Subject | None, label: str, start: Callable[[Subject], Steps[Result]]
    ) -> Result | None:
        """`want` for work that depends on one thing alone, and has no result without it."""
        if subject is None:
            self.drop()
            return None
        return self.want(subject, label, lambda: start(subject))

    def drop(self) -> None:
        if self._running:
            self._running.cancel()
        self._key = self._running = self._stoppable = self.result = self.error = None
        self.panel.html = ""

    def _act(self, action: str) -> None:
        key = self._key
        if action == "again":
            self.drop()
        elif action == "stop":
            if steps := self._stoppable:
                self._stoppable = None
                steps.throw(Enough())
        elif self.running:
            self.drop()
            self._key = key
            self.panel.html = f'<p class="hint">Cancelled. {html.button("Run again", "again")}</p>'

    async def _run(
        self, steps: Steps[Result], label: str, on_step: Callable[[Any], object] | None
    ) -> None:
        going = True
        if self._waits:
            await asyncio.sleep(SETTLE_SECONDS)
        while going:
            # Waiting lets the page's events in, Cancel among them.
            await asyncio.sleep(0.005)
            going = self._advance(steps, label, on_step, _SLICE_SECONDS)
        with self._bench.action():
            self._running = None

    def _advance(
        self,
        steps: Steps[Result],
        label: str,
        on_step: Callable[[Any], object] | None,
        seconds: float,
    ) -> bool:
        """Whether there is more to do."""
        self._stoppable = None
        try:
            with explaining_memory():
                deadline, step = time.monotonic() + seconds, next(steps)
                while time.monotonic() < deadline:
                    step = next(steps)
        except StopIteration as stop:
            self.result, self.panel.html = stop.value, ""
        except LimitframeError as error:
            self.error, self.panel.html = error, html.paragraph(str(error), "problem")
        except Exception:
            self._running, self.panel.html = None, html.paragraph("This run failed.", "problem")
            raise
        else:
            self._stoppable = steps if getattr(step, "stoppable", False) else None
            text, share = getattr(step, "text", label), getattr(step, "done", step)
            self.panel.html = progress_bar(text, share, _END[bool(self._stoppable)])
            if on_step:
                on_step(step)
            return True
        return False


def _started(start: Callable[[], Steps[Result]]) -> Steps[Result]:
    """So that an error in setting out is reported like any other."""
    return (yield from start())


def progress_bar(text: str, share: object, end: tuple[str, str]) -> str:
    """`end` is the label and the action of its button."""
    value = f' value="{share:.3f}"' if isinstance(share, (int, float)) else ""
    bar = f'<label class="muted progress">{escape(text)}<progress{value}></progress></label>'
    return f'<div class="titled">{bar}{html.button(*end)}</div>'
