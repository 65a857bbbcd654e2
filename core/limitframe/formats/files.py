"""Frame files on disk and as text."""

from os import PathLike
from pathlib import Path

from limitframe.errors import InputError
from limitframe.formats.reading import from_dict
from limitframe.formats.text import MAX_BYTES, parse_json
from limitframe.formats.writing import document_text, to_dict
from limitframe.model.frame import Frame


def load(path: str | PathLike[str]) -> Frame:
    """Read a frame file."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    return loads(data)


def loads(text: str | bytes) -> Frame:
    """Read the contents of a frame file."""
    return from_dict(parse_json(text))


def dumps(frame: Frame) -> str:
    """The text of the frame's file."""
    return document_text(to_dict(frame))


def save(frame: Frame, path: str | PathLike[str]) -> None:
    """Write a frame file."""
    write_text(path, dumps(frame))


def write_text(path: str | PathLike[str], text: str) -> None:
    try:
        Path(path).write_bytes(text.encode())
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Check the path.") from None
