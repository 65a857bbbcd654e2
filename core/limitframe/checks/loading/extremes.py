"""The extreme loads within a frame's ranges, as combinations."""

from dataclasses import replace

from limitframe.model.frame import Frame
from limitframe.model.loads import Combination
from limitframe.model.ranges import Ranges
from limitframe.model.size import ASIDE_STABILITY_WORK
from limitframe.wording import number

# Every extreme load is tried if there are few; and up to eight independent cases' worth, if that
# is no more work than the verdict's own combinations may be.
_FEW, _MOST = 32, 256


def tries_every_extreme(frame: Frame, ranges: Ranges) -> bool:
    count = ranges.extreme_count
    return count <= max(_FEW, min(_MOST, ASIDE_STABILITY_WORK // len(frame.members)))


def extreme_loads(frame: Frame, ranges: Ranges) -> Frame:
    """The frame with those in place of its own combinations.

    If they are too many, cases that act together are taken only all at their lower limits and all
    at their upper ones.
    """
    corners = ranges.extremes()
    if not tries_every_extreme(frame, ranges):
        corners = (
            {case: limits[side] for case, limits in box.items()}
            for box in ranges.boxes()
            for side in (0, 1)
        )
    loads = {
        ", ".join(f"{case} {number(weight)}" for case, weight in corner.items()): Combination(
            corner, ranges.constant
        )
        for corner in corners
        if any(corner.values())
    }
    return replace(frame, combinations=loads, service=None)
