"""Whether a frame has the data for any check beyond its collapse load.

The page asks before its first answer, so this imports no analysis.
"""

from limitframe.model.frame import Frame, distinct_sections
from limitframe.model.service import has_limits


def has_stiffness(frame: Frame) -> bool:
    """Whether the frame has the data to ask about its stability."""
    is_truss = all(member.release == "both" for member in frame.members.values())
    return any(section.ei or (is_truss and section.ea) for section in distinct_sections(frame)[0])


def is_textbook(frame: Frame) -> bool:
    """Whether the frame is in symbols, or has strengths alone: no stiffness or service limit."""
    limited = frame.service and has_limits(frame.service)
    return bool(frame.symbols) or not (has_stiffness(frame) or limited)
