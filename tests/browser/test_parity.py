"""WebAssembly has 32-bit indices and no floating-point flags, and the site trims its packages."""

import json

import pytest

from browser.harness import App, build_settings, serving
from limitframe_site.application import read_sources
from limitframe_site.site import build
from support.cases import ROOT
from support.figures import figures

PAGE = b"""
import json
from limitframe_app.components.custom import Markup
from support.figures import figures

def create():
    return Markup(html=f'<pre id="figures">{json.dumps(figures())}</pre>')
"""


def test_every_method_gives_in_the_browser_what_it_gives_natively(browser, tmp_path):
    support = {
        f"support/{name}": (ROOT / "tests" / "support" / name).read_bytes()
        for name in ("figures.py", "random_frames.py")
    }
    sources = read_sources() | support | {"limitframe_app/page.py": PAGE}
    build(tmp_path, build_settings(), sources=sources)
    with serving(tmp_path) as url, App(browser, url) as app:
        found = app.open(wait=None).locator("#figures").text_content(timeout=180_000)
    native = figures()
    assert sum(isinstance(value, float) for value in native.values()) > 70
    assert json.loads(found) == pytest.approx(native, rel=1e-5)
