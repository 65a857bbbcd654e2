"""Where pinned files come from. A loopback server stands in for the CDN, a folder for PyPI."""

import hashlib
import os
from dataclasses import replace

import pytest

from browser.harness import serving
from limitframe_site.archives import stored_zip
from limitframe_site.errors import SiteError
from limitframe_site.lock import Lock, Pin
from limitframe_site.settings import Settings
from limitframe_site.sources import CARRIER_FOLDER, gather


def wheel(project, files):
    info = f"{project}-1.0.dist-info"
    metadata = {
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {project}\nVersion: 1.0\n".encode(),
        f"{info}/WHEEL": b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    return stored_zip(files | metadata)


RUNTIME, CARRIER, WIDGETS = "python.wasm", "carrier-1.0-py3-none-any.whl", "ui-1.0-py3-none-any.whl"
CONTENT = {
    RUNTIME: b"interpreter",
    CARRIER: wheel("carrier", {CARRIER_FOLDER + RUNTIME: b"interpreter"}),
    WIDGETS: wheel("ui", {}),
}
PINS = {name: Pin(name, hashlib.sha256(data).hexdigest()) for name, data in CONTENT.items()}
LOCK = Lock("1.0", "3.14", "0", (PINS[RUNTIME],), PINS[CARRIER], ())


@pytest.fixture(autouse=True)
def index(tmp_path, monkeypatch):
    folder = tmp_path / "index"
    folder.mkdir()
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(folder))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return folder


@pytest.fixture
def cdn(tmp_path):
    (tmp_path / "cdn").mkdir()
    return tmp_path / "cdn"


@pytest.fixture
def settings(tmp_path, cdn):
    with serving(cdn) as url:
        yield Settings(tmp_path / "cache", source="auto", mirror=url)


def runtime(settings):
    return (gather(LOCK, settings) / RUNTIME).read_bytes()


def test_cdn_fills_the_cache(settings, cdn):
    (cdn / RUNTIME).write_bytes(b"interpreter")
    assert runtime(replace(settings, source="cdn")) == b"interpreter"
    assert runtime(replace(settings, source="offline")) == b"interpreter"


def test_named_folder_comes_before_the_cdn(settings, cdn, tmp_path):
    (cdn / RUNTIME).write_bytes(b"altered")
    (tmp_path / RUNTIME).write_bytes(b"interpreter")
    assert runtime(replace(settings, folder=tmp_path)) == b"interpreter"


def test_pypi_stands_in_when_the_cdn_fails(settings, index):
    for name in (CARRIER, WIDGETS):
        (index / name).write_bytes(CONTENT[name])
    store = gather(replace(LOCK, wheels=(PINS[WIDGETS],)), settings)
    found = {path.name: path.read_bytes() for path in store.iterdir()}
    assert found == {name: CONTENT[name] for name in (RUNTIME, WIDGETS)}


def test_source_pypi_never_asks_the_cdn(settings, cdn, index):
    (cdn / RUNTIME).write_bytes(b"altered")
    (index / CARRIER).write_bytes(CONTENT[CARRIER])
    assert runtime(replace(settings, source="pypi")) == b"interpreter"


def test_wrong_hash_is_fatal_though_another_source_has_the_file(settings, cdn, index):
    (cdn / RUNTIME).write_bytes(b"altered")
    (index / CARRIER).write_bytes(CONTENT[CARRIER])
    with pytest.raises(SiteError, match=r"python\.wasm from http.* has SHA-256"):
        runtime(settings)
    assert not list(settings.cache.rglob(RUNTIME))


def test_damaged_cache_is_named(settings, cdn):
    (cdn / RUNTIME).write_bytes(b"interpreter")
    (gather(LOCK, settings) / RUNTIME).write_bytes(b"interp")
    with pytest.raises(SiteError, match=r"from .*cache.* Delete or replace"):
        runtime(settings)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("cdn", r"Could not download .*python\.wasm.*--source pypi"),
        ("pypi", "pip could not download carrier"),
        ("offline", r"not on this machine: python\.wasm"),
    ],
)
def test_missing_file_names_the_mend(settings, source, message):
    with pytest.raises(SiteError, match=message):
        runtime(replace(settings, source=source))
