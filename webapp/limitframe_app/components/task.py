"""A long run, with its progress and a way to cancel it."""

import asyncio
import time
from collections.abc import Callable, Generator
from html import escape
from typing import Any

from limitframe.errors import LimitframeError
from limitframe_app.components import html
from limitframe_app.components.kit import Kit, row
from limitframe_app.state.bench import Bench

_SLICE_SECONDS = 0.15

Steps = Generator[Any, None, Any]
"""Yields a share from 0 to 1, or anything with `text` and `done`; returns the result."""


class Task:
    """Put `panel` in the view. It shows the progress, and then any error."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._running: asyncio.Future[None] | None = None
        self._bar = Kit(bench).markup(css="progress")
        self._cancel = Kit(bench).button("Cancel", self.cancel)
        self.panel = row(self._bar, self._cancel)
        self._show("")

    @property
    def running(self) -> bool:
        return self._running is not None

    def start(
        self,
        label: str,
        steps: Steps,
        on_done: Callable[[Any], object],
        on_step: Callable[[Any], object] | None = None,
    ) -> None:
        """Replaces any run. `on_done` is an action on the bench; `on_step` may update a chart."""
        self.cancel()
        self._running = asyncio.ensure_future(self._run(label, steps, on_done, on_step))
        self._show(_progress(label, 0.0))

    def cancel(self) -> None:
        if self._running:
            self._running.cancel()
        self._running = None
        self._show("")

    async def _run(
        self,
        label: str,
        steps: Steps,
        on_done: Callable[[Any], object],
        on_step: Callable[[Any], object] | None,
    ) -> None:
        try:
            while True:
                # Waiting lets the page's events in, Cancel among them.
                await asyncio.sleep(0.005)
                deadline, step = time.monotonic() + _SLICE_SECONDS, next(steps)
                while time.monotonic() < deadline:
                    step = next(steps)
                self._show(_progress(getattr(step, "text", label), getattr(step, "done", step)))
                if on_step:
                    on_step(step)
        except StopIteration as stop:
            self._running = None
            self._show("")
            with self._bench.action():
                on_done(stop.value)
        except Exception as error:
            self._running = None
            known = isinstance(error, LimitframeError)
            with self._bench.action():
                self._show(html.paragraph(str(error) if known else "This run failed.", "problem"))
            if not known:
                raise

    def _show(self, content: str) -> None:
        self._bar.html = content
        self._cancel.visible, self.panel.visible = self.running, bool(content)


def _progress(text: str, share: object) -> str:
    value = f' value="{share:.3f}"' if isinstance(share, (int, float)) else ""
    return f'<label class="muted">{escape(text)}<progress{value}></progress></label>'
