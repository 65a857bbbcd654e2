"""The page: its parts, and its dealings with the browser."""

import asyncio
import base64
import json
import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from html import escape
from typing import Any

from limitframe.errors import InputError
from limitframe.files.sniffing import kind_of
from limitframe_app.components import html
from limitframe_app.components.custom import Bridge
from limitframe_app.components.kit import Kit, box, mark
from limitframe_app.header import Header, run_command
from limitframe_app.shell import packs
from limitframe_app.side import Side
from limitframe_app.stage import Stage
from limitframe_app.state import opening, saving
from limitframe_app.state.bench import Bench
from limitframe_app.state.payload import Work, settings_of

# A collapse analysis that takes longer goes on in the background, where an edit interrupts it.
_PATIENCE_SECONDS = 1.0


def create() -> Any:
    return Page(_PATIENCE_SECONDS).panel


class Page:
    def __init__(self, patience: float = math.inf) -> None:
        self._bench = bench = Bench(self._redraw)
        bench.patience = patience
        self._started = self._embedded = False
        self._saved: Work | None = None
        self._saved_home: object = None
        self._revision = 0
        self._linked: object = None
        self._shown_notice: object = None
        self._waiting: set[object] = set()
        self._header, self._stage, self._side = Header(bench), Stage(bench), Side(bench)
        self._notice = Kit(bench).markup(lambda _: setattr(bench, "notice", None), css="notice")
        self._outside = Kit(bench).markup(css="outside")
        self._bridge = Bridge(Kit(bench).acting(self._receive), css_classes=["bridge"])
        self._main = box("main", self._stage.panel, self._side.panel)
        self.panel = box(
            "page", self._header.panel, self._main, self._outside, self._notice, self._bridge
        )

    def _receive(self, message: dict[str, Any]) -> None:
        """A message from static/bridge.js."""
        bench, kind = self._bench, message["type"]
        if kind == "hello":
            self._started, self._embedded = True, message["embedded"]
            bench.by_touch = message["touch"]
            self._header.offer_tour(message.get("newcomer", False))
            try:
                opening.start(bench, message)
            finally:
                self._linked = bench.work
        elif kind == "link":
            self._header.offer_tour(False)
            opening.open_link(bench, message["hash"])
            self._linked = bench.work
        elif kind == "back":
            opening.go_back(bench, message["state"], message["slot"], message["id"])
            self._linked = bench.work if message["linked"] else None
        elif kind == "file":
            self._open(message["name"], base64.b64decode(message["base64"]))
        elif kind == "cells":
            if not bench.in_exercise:
                opening.open_pasted(bench, message["text"])
        elif kind == "notice":
            bench.tell(message["text"], is_error=message["error"])
        elif not bench.in_exercise or message["command"] in ("save", "close"):
            run_command(bench, message["command"])

    def _open(self, name: str, data: bytes) -> None:
        pack = ""
        # A kind that is not read is refused again on opening, with the file's name.
        with suppress(InputError):
            pack = kind_of(data, name)
        self._after(pack, lambda: opening.open_file(self._bench, name, data))

    def _send_workbook(self, suffix: str, make: Callable[[], bytes]) -> None:
        self._bridge.send(type="download", suffix=suffix, text=base64.b64encode(make()).decode())

    def _after(self, pack: str, work: Callable[[], None]) -> None:
        """Do the work as an action of its own, once any library that it needs has come."""

        async def run() -> None:
            try:
                if pack in packs.NAMES:
                    await packs.require(pack)
            except InputError as error:
                with self._bench.action():
                    self._bench.tell(str(error), is_error=True)
                return
            with self._bench.action():
                work()

        self._waiting.add(task := asyncio.ensure_future(run()))
        task.add_done_callback(self._waiting.discard)

    def _redraw(self) -> None:
        if not self._started:
            return
        bench, side = self._bench, self._side
        self._save()
        self._header.panel.visible = not self._embedded
        self._header.refresh(side.mode)
        analysing = side.mode == "analyse"
        for part in (self.panel, self._main, *self._stage.boxes):
            mark(part, "embedded", self._embedded and analysing)
        try:
            side.refresh(self._embedded)
            editable = analysing and not self._embedded
            self._stage.refresh(side.main_view, analysing=analysing, editable=editable)
        except Exception as error:
            # What is left on the page belongs to the state before.
            self._stage.blank(error)
            raise
        if self._embedded:
            link = escape(bench.link(bench.payload()))
            self._outside.html = (
                f'<a href="{link}" target="_blank" rel="noopener">Open in limitframe</a>'
            )
        self._show_notice()
        self._bridge.param.update(overlay=bench.overlay or "", redraws=self._bridge.redraws + 1)
        while bench.downloads:
            download = bench.downloads.pop(0)
            if callable(download.text):
                self._after("xlsx", partial(self._send_workbook, download.suffix, download.text))
            else:
                self._bridge.send(type="download", **vars(download))

    def _save(self) -> None:
        bench, work = self._bench, self._bench.work
        if work is not self._saved:
            if self._saved is None or work.document is not self._saved.document:
                self._bridge.frame = json.dumps(work.document)
            self._saved, self._revision = work, self._revision + 1
        if (home := bench.home) is not self._saved_home:
            self._saved_home = home
            self._bridge.home = json.dumps(
                home
                and {
                    "state": saving.state_of(home.work, home.view),
                    **saving.record(bench, home.work),
                }
            )
        self._bridge.session = json.dumps(
            {
                "settings": json.dumps(settings_of(work, bench.view)),
                "revision": self._revision,
                "linked": work is self._linked,
                **saving.record(bench, work),
            }
        )

    def _show_notice(self) -> None:
        notice = self._bench.notice
        if notice is self._shown_notice:
            return
        self._shown_notice = notice
        self._notice.html = ""
        if notice:
            role, css = ("alert", "toast error") if notice.is_error else ("status", "toast")
            dismiss = html.button("Dismiss", "dismiss", "quiet")
            self._notice.html = (
                f'<div class="{css}" role="{role}" data-notice="{id(notice)}">'
                f"<span>{escape(notice.text)}</span>{dismiss}</div>"
            )
