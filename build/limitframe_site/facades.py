"""Makes Panel and numpy import their parts when these are first asked for.

As released, Panel imports every widget, pane and template at once, and the app uses a handful.
numpy imports LAPACK and masked arrays, and the first answer uses neither.
"""

import ast

from limitframe_site.files import Files

_PACKAGES = ("panel", "panel/layout", "panel/models", "panel/pane", "panel/widgets")
# Panel's circular imports resolve only from `reactive`, and the object `config` hides its module.
_AT_ONCE = b"\nfrom . import reactive\nfrom .config import config"

_LOOK_UP = """
def __getattr__(name):
    from importlib import import_module

    if name not in _PARTS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module, member = _PARTS[name]
    found = import_module(module, __name__)
    return getattr(found, member) if member else found
"""

_LAPACK = b"""
class _Lapack:
    def __getattr__(self, name):
        global _umath_linalg
        from numpy.linalg import _umath_linalg

        return getattr(_umath_linalg, name)

_umath_linalg = _Lapack()
"""
_NUMPY = (
    ("numpy/linalg/_linalg.py", b"from numpy.linalg import _umath_linalg\n", _LAPACK),
    (
        "numpy/lib/_arraysetops_impl.py",
        b"np.ma.is_masked(ar)",
        b"(type(ar) is not np.ndarray and np.ma.is_masked(ar))",
    ),
)


def numpy_on_demand(files: Files) -> Files:
    return files | {name: files[name].replace(old, new) for name, old, new in _NUMPY}


def on_demand(files: Files) -> Files:
    names = (f"{package}/__init__.py" for package in _PACKAGES)
    changed = {name: _deferred(files[name]) for name in names}
    changed["panel/__init__.py"] += _AT_ONCE
    return files | changed


def _deferred(source: bytes) -> bytes:
    kept, parts = [], {}
    for statement in ast.parse(source).body:
        match statement:
            case ast.ImportFrom(module, names, level) if level:
                for alias in names:
                    path = "." * level + (module or alias.name)
                    parts[alias.asname or alias.name] = path, module and alias.name
            case ast.FunctionDef(name="__getattr__"):
                pass
            case _:
                kept.append(ast.unparse(statement))
    return "\n".join([f"_PARTS = {parts!r}", _LOOK_UP, *kept]).encode()
