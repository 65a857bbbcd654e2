"""Work that waits until the user pauses, and gives way as soon as they go on."""

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress

from limitframe.progress import Enough, Progress, Steps
from limitframe_app.components import html
from limitframe_app.components.kit import Kit
from limitframe_app.components.task import SETTLE_SECONDS, progress_bar

_SLICE_SECONDS = 0.03
# Work that ends within the first shows nothing. Longer work has its progress redrawn this often.
_QUIET_SECONDS, _REDRAW_SECONDS = 3.0, 0.5


class WhenIdle:
    """Unlike a Task, it does not redraw the page: it only calls `done`.

    Long work shows its progress in `panel`. Stop throws `Enough` into it, which must end it with
    what it has. `forget` drops that, when the user asks for the work again. Work that `is_long`
    yields once before it begins, and shows its progress from then on.
    """

    def __init__(
        self,
        kit: Kit,
        done: Callable[[], object],
        forget: Callable[[], object] = lambda: None,
        *,
        is_long: bool = False,
    ) -> None:
        self._done, self._forget, self._is_long = done, forget, is_long
        self._not_before = 0.0
        """The time until which the user may go on, without waiting for a step."""
        self._subject: object = None
        self._stopped: object = None
        """The subject whose work the user has stopped."""
        self._running: asyncio.Future[None] | None = None
        self.panel = kit.markup(self._act, css="top")
        self._show("")

    def follow(self, subject: object, start: Callable[[], Steps[None]], *, is_due: bool) -> None:
        """Drop the work on any other subject, and wait to start on this one if it is due."""
        self._not_before = time.monotonic() + SETTLE_SECONDS
        if (subject if is_due else None) is not self._subject:
            self.drop()
            if is_due:
                self._subject, self._steps = subject, start()
                self._running = asyncio.ensure_future(self._run(self._steps))
                if self._is_long:
                    self._show_progress(next(self._steps))
        if subject is not self._stopped or is_due:
            self._stopped = None
        if not self._running:
            again = f'<p class="hint">Stopped. {html.button("Check again", "again")}</p>'
            self._show(again if self._stopped else "")

    def drop(self) -> None:
        if self._running:
            self._running.cancel()
        self._subject = self._running = None
        self._show("")

    def _act(self, action: str) -> None:
        if action == "again":
            self._forget()
        elif self._running:
            with suppress(StopIteration):
                self._steps.throw(Enough())
            stopped = self._subject
            self.drop()
            self._stopped = stopped

    def _show_progress(self, step: Progress) -> None:
        self._show(progress_bar(step.text, step.done, ("Stop", "stop")))

    def _show(self, markup: str) -> None:
        self.panel.html, self.panel.visible = markup, bool(markup)

    async def _run(self, steps: Steps[None]) -> None:
        await self._give_way()
        began = time.monotonic()
        redraw = began + _QUIET_SECONDS * (not self._is_long)
        for step in steps:
            if (now := time.monotonic()) >= redraw:
                self._show_progress(step)
                redraw = now + _REDRAW_SECONDS
            if now - began > _SLICE_SECONDS:
                await self._give_way()
                began = time.monotonic()
        self._running = None
        self._done()

    async def _give_way(self) -> None:
        """Let the page's events in, and wait for as long as they keep coming."""
        await asyncio.sleep(0.005)
        while (wait := self._not_before - time.monotonic()) > 0:
            await asyncio.sleep(wait)
