"""Python's copy of the Bokeh document, kept in step with the page's (see view.js).

The document has no server session, so Panel runs each callback at once instead of scheduling
it. When `receive` returns, all that an event caused is done, and leaves as one patch.
"""

import asyncio
import json
import traceback
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import panel as pn
from bokeh.core.has_props import is_DataModel
from bokeh.core.json_encoder import serialize_json
from bokeh.core.serialization import Serialized, Serializer
from bokeh.document import Document
from bokeh.document.events import DocumentPatchedEvent
from bokeh.io.doc import set_curdoc
from bokeh.model import Model

# Takes a message's type, its text, and the binary arrays that the text refers to by id.
Post = Callable[[str, str, dict[str, bytes]], None]

PAGE = "page"  # marks the changes that came from the page, which must not be echoed


class Session:
    def __init__(self, create: Callable[[], Any], post: Post) -> None:
        self._post = post
        self._changes: list[Any] = []
        self._receiving = False
        self._loop = asyncio.get_event_loop()
        self._loop.set_exception_handler(self._report_task)

        self._document = Document()
        set_curdoc(self._document)
        pn.state.curdoc = self._document
        create().server_doc(self._document, location=False)
        self._send("document", self._document.to_json())
        self._defined = len(_data_models(len(Model.model_class_reverse_map)))
        self._document.on_change(self._collect)

    def receive(self, patches: str) -> None:
        """Apply a JSON list of patches from the page, in order."""
        self._receiving = True
        for patch in json.loads(patches):
            # Bokeh takes every model that exists when a patch arrives as known to the page.
            self._flush()
            try:
                self._document.apply_json_patch(patch, setter=PAGE)
            except Exception:
                self._post("exception", traceback.format_exc(), {})
        self._receiving = False
        self._flush()

    def _collect(self, event: Any) -> None:
        if not isinstance(event, DocumentPatchedEvent) or event.setter == PAGE:
            return
        if not self._changes and not self._receiving:
            # An asyncio task made this change. Its batch leaves when it next awaits.
            self._loop.call_soon(self._flush)
        self._changes.append(event)

    def _flush(self) -> None:
        changes, self._changes = self._changes, []
        if not changes:
            return
        models = self._document.models
        known = models.synced_references
        serializer = Serializer(references=known)
        try:
            events = serializer.encode(_worth_sending(changes, self._document, known))
            # A component class that was imported after the start is new to the page too.
            classes = _data_models(len(Model.model_class_reverse_map))
            defs = serializer.encode(classes[self._defined :])
            self._send("patch", Serialized({"defs": defs, "events": events}, serializer.buffers))
        except Exception:
            self._post("exception", traceback.format_exc(), {})
        else:
            self._defined = len(classes)
            models.flush_synced(lambda model: not serializer.has_ref(model))

    def _send(self, kind: str, message: Any) -> None:
        buffers = {buffer.id: buffer.to_bytes() for buffer in message.buffers}
        self._post(kind, serialize_json(message, pretty=False), buffers)

    def _report_task(self, loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
        error = context.get("exception")
        text = "".join(traceback.format_exception(error)) if error else context["message"]
        self._post("exception", text, {})


@lru_cache(maxsize=1)
def _data_models(class_count: int) -> list[type]:
    """The model classes that exist only in Python, one per custom component, oldest first.

    `class_count` is the cache's key: the list changes only when a class is defined.
    """
    return [cls for cls in Model.model_class_reverse_map.values() if is_DataModel(cls)]


def _worth_sending(changes: list[Any], document: Any, known: set[Any]) -> list[Any]:
    """Leave out changes to models that have since gone, and rows that would arrive twice.

    A source that is new to the page, or whose data was replaced, is read when the batch leaves,
    so it already holds whatever was streamed or patched into it.
    """
    replaced = {
        change.model for change in changes if change.kind == "ColumnDataChanged" and not change.cols
    }

    def needed(change: Any) -> bool:
        if change.kind in ("ColumnsStreamed", "ColumnsPatched"):
            return change.model in known and change.model not in replaced
        if change.kind in ("ModelChanged", "ColumnDataChanged"):
            return change.model.document is document
        return True

    return [change for change in changes if needed(change)]
