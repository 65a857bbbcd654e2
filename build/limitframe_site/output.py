"""The folder a site is written to. Its record says which files are the builder's to replace."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from limitframe_site.errors import SiteError
from limitframe_site.files import Files, write_file

RECORD = "limitframe-site.json"


def _read_record(folder: Path) -> dict[str, Any] | None:
    try:
        record = json.loads((folder / RECORD).read_bytes())
    except (OSError, ValueError):
        return None
    return record if isinstance(record, dict) and isinstance(record.get("files"), list) else None


def _write_record(folder: Path, files: set[str], stamp: str | None) -> None:
    record = {"stamp": stamp, "files": sorted(files)}
    write_file(folder / RECORD, json.dumps(record, indent=1).encode())


def check_writable(folder: Path) -> None:
    """Hidden entries do not count, so that a fresh clone of a hosting branch will do."""
    if folder.exists() and not folder.is_dir():
        raise SiteError(f"{folder} is a file. Name a new or empty folder.")
    occupied = folder.exists() and any(not path.name.startswith(".") for path in folder.iterdir())
    if occupied and _read_record(folder) is None:
        raise SiteError(
            f"{folder} holds files and is not a limitframe site, so it was left alone. "
            "Name a new or empty folder."
        )


def is_current(folder: Path, stamp: str) -> bool:
    record = _read_record(folder)
    if record is None or record.get("stamp") != stamp:
        return False
    return all((folder / name).is_file() for name in record["files"])


def write_site(folder: Path, files: Files, stamp: str) -> None:
    """Replace the last build. Files the user added, such as CNAME, stay."""
    old = set((_read_record(folder) or {"files": []})["files"])
    # Recorded first, so that an interrupted build leaves a folder the next one accepts.
    _write_record(folder, old | set(files), stamp=None)
    # These two go last, so that a site being served never names a file not yet there.
    for name in sorted(files, key=lambda name: (name == "sw.js", name == "index.html")):
        write_file(folder / name, files[name])
    for name in old - set(files):
        _remove(folder.resolve(), name)
    _write_record(folder, set(files), stamp)


def _remove(root: Path, name: str) -> None:
    path = (root / name).resolve()
    if root not in path.parents:
        return
    path.unlink(missing_ok=True)
    with suppress(OSError):  # stops at the first folder that is not empty
        for parent in path.parents[: path.parents.index(root)]:
            parent.rmdir()
