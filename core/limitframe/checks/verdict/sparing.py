"""What a verdict leaves out for its time, when it is an aside to another answer."""

from limitframe.errors import LimitframeError
from limitframe.model.frame import Frame, combinations_of
from limitframe.model.size import (
    ASIDE_COLLAPSE_MEMBERS,
    ASIDE_LOAD_GRID,
    ASIDE_STABILITY_MEMBERS,
    ASIDE_STABILITY_WORK,
    load_grid,
)

FOR_THE_PEAK = "Ask for the failure load of every combination."
# Above both of these, finding which combination fails first costs many times the rest.
_MANY_MEMBERS, _MANY_COMBINATIONS = 100, 10


class SkippedError(LimitframeError):
    """An analysis was not run. The message ends the sentence "It is not checked, …"."""


def is_large(frame: Frame) -> bool:
    """Whether it is enough to show that the frame stands at the required load."""
    return len(frame.members) > _MANY_MEMBERS and len(combinations_of(frame)) > _MANY_COMBINATIONS


def too_long(frame: Frame) -> str:
    return f"as it would take long for {len(frame.members):,} members"


def too_long_for_all(frame: Frame) -> str:
    return f"{too_long(frame)} and {len(combinations_of(frame)):,} combinations"


def require_quick_collapse(frame: Frame) -> None:
    if len(frame.members) > ASIDE_COLLAPSE_MEMBERS:
        raise SkippedError(f"{too_long(frame)}. Use `analyse` on every combination.")


def require_quick_loading(frame: Frame) -> None:
    if load_grid(frame) > ASIDE_LOAD_GRID:
        raise SkippedError(f"as it would take long with so many loads. {FOR_THE_PEAK}")
    if len(frame.members) > ASIDE_STABILITY_MEMBERS:
        raise SkippedError(f"{too_long(frame)}. {FOR_THE_PEAK}")
    if len(frame.members) * len(combinations_of(frame)) > ASIDE_STABILITY_WORK:
        raise SkippedError(f"{too_long_for_all(frame)}. {FOR_THE_PEAK}")
