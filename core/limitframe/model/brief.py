"""The frame file's `design` block."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from limitframe.model import values

if TYPE_CHECKING:
    from limitframe.model.frame import Frame


@dataclass(frozen=True)
class Brief:
    @classmethod
    def read(cls, entry: Any) -> Self:
        return cls(**values.keys(entry, ()))

    def entry(self) -> dict[str, Any]:
        return {}

    def check(self, frame: "Frame") -> None:
        pass
