"""The same app loaded plainly: all of scipy, whole wheels at once, and no precompiled bytecode."""

from contextlib import ExitStack
from dataclasses import replace
from unittest.mock import patch

from browser.harness import build_settings
from limitframe_site.application import read_sources
from limitframe_site.lock import read_lock
from limitframe_site.site import build
from limitframe_site.sources import gather


def build_plain(folder, cache):
    settings = build_settings()
    store = gather(read_lock(), settings)
    sources = read_sources()
    sources["limitframe/numerics/backend.py"] += b"\nimport scipy.optimize\n"

    def whole(project, name):
        """But for native modules that are not built for the browser, and the page's scripts."""
        foreign = name.endswith((".so", ".pyd")) and project not in ("numpy", "scipy")
        return not (foreign or name.startswith(("bokeh/server/static/", "panel/dist/")))

    def everything(files, _):
        return {name: files.pop(name) for name in list(files)}

    with ExitStack() as stack:
        stack.enter_context(patch("limitframe_site.trim.needed", whole))
        stack.enter_context(patch("limitframe_site.trim.needed_in_stdlib", lambda name: True))
        stack.enter_context(patch("limitframe_site.site.gather", lambda *_: store))
        for deferring in ("on_demand", "numpy_on_demand"):
            stack.enter_context(patch(f"limitframe_site.facades.{deferring}", lambda files: files))
        stack.enter_context(patch("limitframe_site.stages.take", everything))
        build(folder, replace(settings, cache=cache, bytecode=False), sources=sources)
