"""How large a frame each analysis and design method takes. docs/performance.md has the table.

Those with no entry take whatever a file can hold.
"""

import warnings
from collections import Counter
from dataclasses import dataclass

from limitframe.errors import TooLargeError
from limitframe.model.frame import Frame, connected_parts
from limitframe.model.loads import DistributedLoad, PointLoad

MEMBERS, LOOPS = "members", "closed loops"
_STATIC, _WHOLE = "Use the static method", "Use the whole method"


@dataclass(frozen=True)
class Limit:
    what: str
    most: int
    measure: str
    mend: str = "Analyse a part of the frame"
    tried: int | None = None
    """The greatest size that is known to end in minutes, if that is less than `most`."""

    @property
    def usual(self) -> int:
        """The greatest size that is taken without a warning."""
        return min(self.tried or self.most, self.most)

    def require(self, count: int) -> None:
        if count > self.most:
            raise TooLargeError(
                f"The frame is too large for {self.what}: it has {count:,} {self.measure}, and "
                f"the limit is {self.most:,}. {self.mend}."
            )
        if count > self.usual:
            warnings.warn(
                f"The frame is large for {self.what}: it has {count:,} {self.measure}. Above "
                f"{self.usual:,}, it may take very long or give no answer. {self.mend}.",
                stacklevel=2,
            )


# A building has a closed loop for each bay of each upper storey. Cost follows those more closely
# than members: a continuous beam has none, and is quick at any length.
LIMITS = {
    "kinematic": Limit("the kinematic method", 20_000, LOOPS, _STATIC),
    "force": Limit("the force method", 5_000, LOOPS, _STATIC, tried=1_200),
    "storey": Limit("the storey method", 5_000, LOOPS, _STATIC, tried=500),
    "combine": Limit("the methods of mechanisms", 250, MEMBERS, _STATIC),
    "envelope": Limit("an envelope", 10_000, LOOPS),
    "shakedown": Limit("shakedown", 10_000, LOOPS),
    "failure": Limit("the failure load", 1_200, MEMBERS, "Ask for its stability instead"),
    "second-order": Limit("a second-order analysis", 10_000, MEMBERS),
    "whole design": Limit("design", 10_000, LOOPS, "Design a part of the frame"),
    "storey design": Limit("design by storeys", 10_000, LOOPS, _WHOLE),
    "elastic-plastic design": Limit("elastic-plastic design", 5_000, LOOPS, _WHOLE, tried=1_200),
    "catalogue design": Limit("design from the catalogue", 5_000, LOOPS, _WHOLE, tried=500),
}
LIMITS["genetic"] = LIMITS["combine"]

# These are counted by the analysis itself, as soon as it can.
BAND = Limit(
    "an elastic analysis",
    60_000_000,
    "entries in the band of its stiffness matrix",
    "Analyse a narrower frame, or one with fewer members at one node",
)
MECHANISMS = Limit("the methods of mechanisms", 200, "independent mechanisms", _STATIC)
STATIONS = Limit("a guessed mechanism", 8_000, "places for a hinge inside members", _STATIC)
OVERLOADED = Limit("a history", 4_500_000, "members × members that are likely to yield")
SOLVES = Limit("an envelope", 4_000_000, "stretches between loads × solves so far")
STEPS = Limit("a history", 10_000_000, "members × steps so far")
LOAD_GRID = Limit(
    "a second-order analysis",
    100_000,
    "members × loads on the busiest one",
    "Gather closely spaced loads into a line load",
)
FREE_LOADS = Limit(
    "moving and pattern loads",
    20_000,
    "members × sets of forces, of which a pattern load has one and a wheel two for each member",
    "Make fewer loads move or come and go, or analyse a part of the frame",
)
# After this much work, the search for the worst arrangement gives its two bounds. It is counted in
# rows of the LPs solved, with more for a large one, so that it is the same on every machine.
MOST_SEARCH_WORK = 4_000_000
# Combinations times arrangements, in the verdict and in design.
MOST_SITUATIONS = 600

# Side checks are left out above these, and the answer says so.
SMOOTH_FIELD_MEMBERS = BUCKLING_WARNING_MEMBERS = 10_000
ASIDE_COLLAPSE_MEMBERS = 2_000
ASIDE_SHAKEDOWN_MEMBERS = 600
ASIDE_STABILITY_MEMBERS = 1_200
# Members times combinations.
ASIDE_STABILITY_WORK = 36_000
ASIDE_LOAD_GRID = 15_000


def require_within(frame: Frame, name: str) -> None:
    if (limit := LIMITS.get(name)) and len(frame.members) > limit.usual:
        limit.require(len(frame.members) if limit.measure == MEMBERS else closed_loops(frame))
    if name in ("failure", "second-order"):
        LOAD_GRID.require(load_grid(frame))


def closed_loops(frame: Frame) -> int:
    return len(frame.members) - len(frame.nodes) + len(connected_parts(frame))


def load_grid(frame: Frame) -> int:
    """Second-order analysis cuts every member as finely as the one with the most loads."""
    along = Counter(w.member for w in frame.loads if isinstance(w, (PointLoad, DistributedLoad)))
    return len(frame.members) * max(along.values(), default=1)
