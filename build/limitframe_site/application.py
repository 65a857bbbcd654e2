"""limitframe's own layer: its wheel for the worker, and its scripts and styles for the page.

The wheel is packed from the packages as installed, so a checkout is not needed.
"""

import base64
import hashlib
import importlib.metadata
import importlib.util
from pathlib import Path

from limitframe_site import stages
from limitframe_site.archives import stored_zip
from limitframe_site.bytecode import Compiler
from limitframe_site.errors import SiteError
from limitframe_site.files import Files, read_tree, under
from limitframe_site.imports import imported_with
from limitframe_site.layer import Layer

PACKAGES = ("limitframe", "limitframe_app")
WEB_FOLDERS = ("limitframe_app/shell/", "limitframe_app/static/")
# These modules, and all that they import as they load, come before the first answer and before the
# interface is ready. The rest come afterwards, or at once if one of them is asked for.
FOR_THE_ANSWER = (
    "limitframe_app.startup",
    "limitframe_app.first_answer",
    "limitframe.analyses.collapse.*",
    "limitframe.model.*",
    "limitframe.presentation.drawing.restraints",
    "limitframe.statics.*",
)
FOR_THE_FIRST_SCREEN = (
    "limitframe_app.shell.*",
    "limitframe_app.page",
    "limitframe_app.analyse.results",
    "limitframe_app.components.verdict",
    "limitframe.checks.warnings",
    "limitframe.presentation.balance",
)


def read_sources() -> Files:
    """Locate the packages without importing them: the app imports Panel, which is not here."""
    files: Files = {}
    for package in PACKAGES:
        spec = importlib.util.find_spec(package)
        if spec is None or spec.origin is None:
            raise SiteError(f"The package {package} is missing. Reinstall limitframe.")
        files |= under(package, read_tree(Path(spec.origin).parent))
    return files


def application_layer(sources: Files, compiler: Compiler | None) -> Layer:
    web = {
        name: data
        for name, data in sources.items()
        if name.startswith(WEB_FOLDERS) and not name.endswith(".py")
    }
    python = {name: data for name, data in sources.items() if name not in web}
    # Only for tracebacks to quote, so they come after the start.
    quoted = {name: data for name, data in python.items() if compiler and name.endswith(".py")}
    if compiler:
        python = compiler.instead_of_sources(python)
    core = stages.take(python, imported_with(FOR_THE_ANSWER, sources))
    screen = stages.take(python, imported_with(FOR_THE_FIRST_SCREEN, sources))
    later = {"application": screen, "features": python}
    core |= stages.index_of("own", later)
    version = importlib.metadata.version("limitframe")
    layer = Layer()
    layer.manifest = {
        "app": layer.add_folder("app", {name.partition("/")[2]: web[name] for name in web}),
        "packs": {
            "limitframe": layer.add_pack(f"limitframe-{version}", _wheel(core, version)),
            **{name: layer.add_pack(name, stored_zip(files)) for name, files in later.items()},
            "sources": layer.add_pack("sources", stored_zip(quoted)),
        },
    }
    return layer


def _wheel(files: Files, version: str) -> bytes:
    info = f"limitframe-{version}.dist-info"
    metadata = f"Metadata-Version: 2.1\nName: limitframe\nVersion: {version}\n"
    files = files | {
        f"{info}/METADATA": metadata.encode(),
        f"{info}/WHEEL": b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    record = ""
    for name, data in sorted(files.items()):
        checksum = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
        record += f"{name},sha256={checksum},{len(data)}\n"
    return stored_zip(files | {f"{info}/RECORD": f"{record}{info}/RECORD,,\n".encode()})
