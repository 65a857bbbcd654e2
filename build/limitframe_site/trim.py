"""Which files of the third-party archives the browser needs."""

from fnmatch import fnmatchcase

_MODULES = ("*.py", "*.dist-info/METADATA")  # several packages read their version from METADATA

# Besides modules. Binary wheels from PyPI lose their native extensions and fall back to Python.
_DATA = {
    "numpy": ("*.so",),
    "bokeh": ("bokeh/core/_templates/*", "bokeh/*.json"),
    "pyviz_comms": ("pyviz_comms/labextension/package.json", "pyviz_comms/notebook.js"),
    "panel": ("panel/_templates/*", "panel/package.json", "panel/*.html", "panel/*.css"),
}

# Narwhals has an adapter for each data-frame library, and the browser has none of them.
_DATA_FRAMES = ("arrow", "dask", "duckdb", "ibis", "pandas_like", "polars", "spark_like", "sql")

_UNUSED = (
    "*/tests/*",
    "bokeh/command/*",
    "bokeh/sampledata/*",
    "bokeh/server/static/*",
    "bokeh/sphinxext/*",
    "ezdxf/addons/*",
    "numpy/_pyinstaller/*",
    "numpy/distutils/*",
    "numpy/f2py/*",
    "numpy/random/_examples/*",
    "numpy/testing/*",
    "panel/command/*",
    "panel/dist/*",
    "panel/ui/*",
    *(f"narwhals/_{frames}/*" for frames in _DATA_FRAMES),
)

# Terminals, processes and sockets do not exist in a browser.
_UNUSED_STDLIB = (
    "_pyrepl/*",
    "ftplib.py",
    "imaplib.py",
    "mailbox.py",
    "multiprocessing/*",
    "pdb.py",
    "poplib.py",
    "pydoc_data/*",
    "smtplib.py",
    "wsgiref/*",
    "xmlrpc/*",
)

# The interpreter has its own copy of these, and never looks for their files.
_FROZEN = (
    *("_collections_abc.py", "_sitebuiltins.py", "abc.py", "codecs.py", "genericpath.py", "io.py"),
    *("ntpath.py", "os.py", "posixpath.py", "runpy.py", "site.py", "stat.py", "zipimport.py"),
    *("importlib/_bootstrap*.py", "importlib/machinery.py", "importlib/util.py"),
)

# ezdxf imports fontTools, but only to draw text.
_FONT_TOOLS = (
    "fontTools/__init__.py",
    "fontTools/feaLib/__init__.py",
    "fontTools/feaLib/lookupDebugInfo.py",
    *(f"fontTools/{part}/*.py" for part in ("config", "encodings", "misc", "pens", "ttLib")),
)

# The solver stands alone, so scipy and scipy.optimize become empty namespace packages.
_HIGHS = "scipy/optimize/_highspy/_core.*.so"


# numpy imports these, but they hold only help texts.
_HELP_TEXTS = ("numpy/_core/_add_newdocs.py", "numpy/_core/_add_newdocs_scalars.py")


def without_help_texts(numerics: dict[str, bytes]) -> dict[str, bytes]:
    return numerics | dict.fromkeys(_HELP_TEXTS, b"")


def _matches(name: str, patterns: tuple[str, ...]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)


def needed(project: str, name: str) -> bool:
    if project == "scipy":
        return fnmatchcase(name, _HIGHS)
    if project == "fonttools":
        return _matches(name, _FONT_TOOLS)
    return _matches(name, _MODULES + _DATA.get(project, ())) and not _matches(name, _UNUSED)


def needed_in_stdlib(name: str) -> bool:
    return not _matches(name, _UNUSED_STDLIB + _FROZEN)


def panel_asset(name: str) -> bool:
    """Stylesheets that Panel's components request, and the spinners those refer to."""
    patterns = ("css/*.css", "bundled/theme/*.css", "assets/*_spinner.svg")
    return _matches(name, tuple(f"panel/dist/{pattern}" for pattern in patterns))
