"""Zip files, and packs: the form in which the site carries its large files.

A pack is gzip data, which the browser inflates natively, so the download is small whether or
not the host compresses. A pack of many files holds an uncompressed zip: one gzip stream is
smaller than per-file compression, and the worker can slice files out without copying.
"""

import gzip
import io
import zipfile
from collections.abc import Callable

from limitframe_site.files import Files


def unzip(data: bytes, keep: Callable[[str], bool] = lambda name: True) -> Files:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [name for name in archive.namelist() if not name.endswith("/") and keep(name)]
        return {name: archive.read(name) for name in names}


def stored_zip(files: Files) -> bytes:
    """The same files give the same bytes on every machine and day."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in sorted(files):
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, files[name])
    return buffer.getvalue()


def pack(data: bytes) -> bytes:
    return gzip.compress(data, mtime=0)
