"""The third-party layer: Pyodide, numpy, HiGHS, Panel and Bokeh, trimmed and packed once."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from limitframe_site import characters, facades, stages, trim
from limitframe_site.archives import stored_zip, unzip
from limitframe_site.bytecode import Compiler
from limitframe_site.files import Files, digest, new_folder, read_tree, under
from limitframe_site.layer import Layer
from limitframe_site.lock import Lock
from limitframe_site.notices import FILE, notices
from limitframe_site.settings import Settings

# The builder's own files that decide what this layer holds.
RECIPE = (
    "archives",
    "bytecode",
    "characters",
    "compile",
    "facades",
    "layer",
    "licences/",
    "lock",
    "notices",
    "stages",
    "trim",
    "vendor",
)

# Packs that are installed on first use (limitframe_app.shell.packs), and the projects in each.
EXTRAS = {
    "dxf": ("ezdxf", "fonttools", "pyparsing"),
    "xlsx": ("openpyxl", "et_xmlfile"),
    "qr": ("segno",),
}

_HIGHS = "scipy.optimize._highspy._core"

# In the order the page must run them.
SCRIPTS = (
    ("bokeh", "bokeh/server/static/js/bokeh.min.js"),
    ("bokeh", "bokeh/server/static/js/bokeh-widgets.min.js"),
    ("panel", "panel/dist/panel.min.js"),
)


def vendor_layer(lock: Lock, store: Path, compiler: Compiler | None, settings: Settings) -> Layer:
    builder = read_tree(Path(__file__).parent)
    recipe = digest({name: data for name, data in builder.items() if name.startswith(RECIPE)})
    folder = settings.cache / "layers" / f"{recipe}-{'bytecode' if compiler else 'source'}"
    existed = folder.exists()
    if existed and (cached := Layer.load(folder)):
        return cached
    if existed:
        shutil.rmtree(folder, ignore_errors=True)
    settings.report("Packing Python, numpy, HiGHS, Panel and Bokeh (once; up to a minute)")
    layer = _assemble(lock, store, compiler)
    with new_folder(folder) as draft:
        layer.save(draft)
    return layer


def _assemble(lock: Lock, store: Path, compiler: Compiler | None) -> Layer:
    def read(name: str) -> bytes:
        return (store / name).read_bytes()

    def trimmed(*projects: str) -> Files:
        files: Files = {}
        for project in projects:
            files |= unzip(read(lock.wheel(project).name), partial(trim.needed, project))
        return files

    later = {project for projects in EXTRAS.values() for project in projects}
    groups = [
        unzip(read("python_stdlib.zip"), trim.needed_in_stdlib),
        facades.numpy_on_demand(trim.without_help_texts(trimmed("numpy", "scipy"))),
        facades.on_demand(trimmed(*(p.project for p in lock.wheels if p.project not in later))),
        *(trimmed(*projects) for projects in EXTRAS.values()),
    ]
    if compiler:
        with ThreadPoolExecutor() as pool:
            groups = list(pool.map(compiler.instead_of_sources, groups))
    packs = _by_stage(*groups[:3]) | dict(zip(EXTRAS, groups[3:], strict=True))
    wasm = read("pyodide.asm.wasm")
    if compiler:  # or else the browser compiles, and source may spell a character by its name
        wasm, tables = characters.split(wasm)
        for name, files in tables.items():
            packs[name] |= files

    layer = Layer({FILE: notices(lock, store).encode()})
    # Not every host knows that .mjs is JavaScript.
    loader = {"loader.js": read("pyodide.mjs"), "module.js": read("pyodide.asm.mjs")}
    web = layer.add_folder("interface", _web_files(lock, store))
    layer.manifest = {
        "abi": lock.abi,
        "pyodide": layer.add_folder("pyodide", loader),
        "packs": {
            "python": layer.add_pack("python", wasm),
            **{name: layer.add_pack(name, stored_zip(files)) for name, files in packs.items()},
        },
        "scripts": [web + Path(member).name for _, member in SCRIPTS],
        "panelRoot": web,
    }
    return layer


def _by_stage(stdlib: Files, numerics: Files, interface: Files) -> dict[str, Files]:
    """What the first answer needs, what the interface needs too, and all the rest."""
    first = stages.first_imports()
    early = {
        "stdlib": stages.take(stdlib, first["solved"]),
        "numerics": stages.take(numerics, first["solved"] - {_HIGHS}),
        "highs": stages.take(numerics, {_HIGHS}),
    }
    rest = stdlib | numerics | interface
    later = {"panel": stages.take(rest, first["solved"] | first["ready"]), "later": rest}
    early["numerics"] |= stages.index_of("third-party", later)
    return early | later


def _web_files(lock: Lock, store: Path) -> Files:
    """Scripts and stylesheets come from the same wheels as the Python, so versions agree."""
    wheels = {name: (store / lock.wheel(name).name).read_bytes() for name in ("bokeh", "panel")}
    styles = unzip(wheels["panel"], trim.panel_asset)
    # Panel asks for <root>/<version>/dist/...
    files = under(
        lock.wheel("panel").version,
        {name.removeprefix("panel/"): data for name, data in styles.items()},
    )
    for project, member in SCRIPTS:
        files[Path(member).name] = unzip(wheels[project], member.__eq__)[member]
    return files
