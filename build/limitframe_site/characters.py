"""Takes the tables of characters out of Python's WebAssembly, for later packs to bring.

They are a fifth of its download, and the first answer reads none of them. Their bytes become
zeros, which cost next to nothing in a pack. A later pack carries each stretch as a file named
`memory/ADDRESS`, which the worker copies back to that address (limitframe_app/shell/packs.js).
"""

import hashlib
from collections.abc import Iterator

from limitframe_site.files import Files

# The addresses hold for this file alone. Any other is left whole, and only starts more slowly.
MAPPED = "e7f8fac36f8bf11085309cbc5c829b3ec3057c18bf1d73b05a6741612d63cdbf"
_ADDRESSES = (
    # Inside the tables of unicodedata's name() and lookup().
    ("panel", range(1_580_000, 2_005_000)),
    # From the first to the last row that the `__map_*` capsules of `_codecs_cn`, `_hk`, `_jp`,
    # `_kr` and `_tw` point to. The modules of `encodings` that read them come in the same pack.
    ("later", range(800_096, 1_389_424)),
    # The C library's own Chinese and Japanese tables, for iconv.
    ("later", range(2_827_616, 2_929_594)),
)
_HEADER_BYTES, _DATA_SECTION = 8, 11


def split(wasm: bytes) -> tuple[bytes, dict[str, Files]]:
    """The interpreter without the tables, and the files that each pack must bring."""
    if hashlib.sha256(wasm).hexdigest() != MAPPED:
        return wasm, {}
    rest, segments = bytearray(wasm), list(_segments(wasm))
    packs: dict[str, Files] = {}
    for pack, addresses in _ADDRESSES:
        table = bytearray(len(addresses))
        for address, size, at in segments:
            start, stop = max(address, addresses.start), min(address + size, addresses.stop)
            if start < stop:
                held = slice(at + start - address, at + stop - address)
                table[start - addresses.start : stop - addresses.start] = wasm[held]
                rest[held] = bytes(stop - start)
        packs.setdefault(pack, {})[f"memory/{addresses.start}"] = bytes(table)
    return bytes(rest), packs


def _segments(wasm: bytes) -> Iterator[tuple[int, int, int]]:
    """Each data segment's address in memory, its size, and its place in the file."""
    at = _HEADER_BYTES
    while wasm[at] != _DATA_SECTION:
        size, at = _number(wasm, at + 1)
        at += size
    count, at = _number(wasm, _number(wasm, at + 1)[1])
    for _ in range(count):
        address, at = _number(wasm, at + 2)  # after its kind and `i32.const`
        size, at = _number(wasm, at + 1)  # after `end`
        yield address, size, at
        at += size


def _number(wasm: bytes, at: int) -> tuple[int, int]:
    """A number in LEB128, and the place after it."""
    end = next(place for place in range(at, at + 5) if wasm[place] < 0x80) + 1
    return sum((byte & 0x7F) << 7 * i for i, byte in enumerate(wasm[at:end])), end
