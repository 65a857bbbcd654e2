"""A part of the site: its files, and what the page must know to load them."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from limitframe_site.archives import pack
from limitframe_site.files import Files, digest, read_tree, under, write_file


@dataclass
class Layer:
    """Every name holds a hash of its content, so a browser never mixes two deployments."""

    files: Files = field(default_factory=dict)
    manifest: dict[str, Any] = field(default_factory=dict)

    def add_folder(self, stem: str, files: Files) -> str:
        folder = f"assets/{stem}-{digest(files)}"
        self.files |= under(folder, files)
        return f"{folder}/"

    def add_pack(self, stem: str, content: bytes) -> dict[str, object]:
        data = pack(content)
        url = f"assets/{stem}-{digest({stem: data})}.pack"
        self.files[url] = data
        return {"url": url, "size": len(data)}

    def save(self, folder: Path) -> None:
        for name, data in self.files.items():
            write_file(folder / name, data)
        record = {"manifest": self.manifest, "digest": digest(self.files)}
        write_file(folder / "layer.json", json.dumps(record).encode())

    @classmethod
    def load(cls, folder: Path) -> Self | None:
        """None if the folder is missing, or no longer holds what was saved."""
        files = read_tree(folder)
        try:
            record = json.loads(files.pop("layer.json"))
        except (KeyError, ValueError):
            return None
        return cls(files, record["manifest"]) if record["digest"] == digest(files) else None
