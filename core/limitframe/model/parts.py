"""Supports, sections and members."""

from dataclasses import dataclass, fields

from limitframe.errors import InputError
from limitframe.model import values

RELEASES = ("start", "end", "both")


@dataclass(frozen=True)
class Support:
    """The held directions of a node, in axes turned anticlockwise by `angle` degrees."""

    x: bool = False
    y: bool = False
    rotation: bool = False
    angle: float = 0.0

    def __post_init__(self) -> None:
        for key in ("x", "y", "rotation"):
            values.flag(key, getattr(self, key))
        values.settle(self, angle=values.finite("angle", self.angle))


NAMED_SUPPORTS = {
    "fixed": Support(x=True, y=True, rotation=True),
    "pinned": Support(x=True, y=True),
    "roller": Support(y=True),
}


def as_support(support: object) -> Support:
    if isinstance(support, Support):
        return support
    return NAMED_SUPPORTS[values.keyword("the kind", support, NAMED_SUPPORTS)]


@dataclass(frozen=True)
class Section:
    """Plastic moment, axial capacities (unlimited if absent) and elastic stiffnesses."""

    mp: float | None = None
    np: float | None = None
    np_compression: float | None = None
    ei: float | None = None
    ea: float | None = None

    def __post_init__(self) -> None:
        for key in SECTION_KEYS:
            if getattr(self, key) is None:
                continue
            value = values.finite(key, getattr(self, key))
            if key in ("ei", "ea") and value <= 0:
                raise InputError(f"{key} is {value:g}. Make it positive, or leave it out.")
            if value < 0:
                raise InputError(
                    f"{key} is {value:g}, but a capacity cannot be negative. "
                    "Give its size without a sign."
                )
            values.settle(self, **{key: value})

    @property
    def compression(self) -> float | None:
        """The capacity in compression, which defaults to that in tension."""
        return self.np if self.np_compression is None else self.np_compression


SECTION_KEYS = tuple(field.name for field in fields(Section))


@dataclass(frozen=True)
class Member:
    """A straight member. `section` is a section's name, or a section of the member's own."""

    start: str
    end: str
    section: str | Section = Section()
    release: str | None = None

    def __post_init__(self) -> None:
        values.settle(self, start=values.name("from", self.start), end=values.name("to", self.end))
        if not isinstance(self.section, Section):
            values.settle(self, section=values.name("section", self.section))
        if self.release is not None:
            values.settle(self, release=values.keyword("release", self.release, RELEASES))

    @property
    def released(self) -> tuple[bool, bool]:
        """Whether the start and the end are pinned."""
        return self.release in ("start", "both"), self.release in ("end", "both")
