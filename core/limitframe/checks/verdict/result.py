"""The verdict, and what each of its checks finds."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, asdict, dataclass, field
from functools import cached_property
from typing import Any, Final

from limitframe.caution import Caution
from limitframe.checks.status import Status, VerdictStatus
from limitframe.checks.textbook import is_textbook
from limitframe.display import Displayed
from limitframe.model.frame import Frame
from limitframe.model.frozen import FrozenDict

PASSED: Final = "passed"
FAILED: Final = "failed"
NOT_CHECKED: Final = "not checked"
OUT_OF_PLANE, IN_PLANE_ONLY = "out of plane", "in plane only"
_KEYS = (
    *("check", "status", "text", "measure", "value", "limit", "utilisation"),
    *("place", "combination", "essential", "clause"),
)


@dataclass(frozen=True)
class Finding:
    """One check, at its worst place and under its worst combination."""

    check: str
    """The name of the check, such as "collapse", "stability" or "service"."""
    status: Status
    """"passed", "failed" or "not checked"."""
    text: str
    """What was found, or why nothing was."""
    measure: str = ""
    """What `value` and `limit` are, such as "load factor" or "drift"."""
    value: float | None = None
    limit: float | None = None
    utilisation: float | None = None
    """Demand over capacity: above 1 fails."""
    place: str = ""
    combination: str | None = None
    essential: bool = True
    """If not, the verdict can pass though this is not checked."""
    members: Mapping[str, float] = field(default_factory=FrozenDict, repr=False)
    """The utilisation of each member that the check bears on."""
    quantity: str = field(default="", repr=False)
    """"stress" or "length", for a value in the frame's units."""
    _: KW_ONLY
    clause: str = ""
    """The rule of a design code that it applies, if any."""
    whole_frame: bool = field(default=False, repr=False)
    """Whether `utilisation` is the whole frame's, as a load factor is, and no one member's."""
    undecided: bool = field(default=False, repr=False)
    """Whether it is not checked only because of the sections, so that others may settle it."""


@dataclass(frozen=True)
class NeededRotation:
    """A hinge that has turned by the required load, under the combination that turns it most."""

    member: str
    at: float
    combination: str
    rotation: float
    """Its plastic rotation, in radians."""
    capacity: float
    """What a class 1 or compact section is known to give there, in radians."""
    redistribution: float
    """The share of its elastic moment that it has shed."""


@dataclass(frozen=True, eq=False)
class Verdict(Displayed):
    """Whether the frame stands, over all its combinations. Made by `verdict`.

    Attributes
    ----------
    frame
        What was checked.
    status
        "fail" if a check fails, or else "incomplete" if an essential one was not made, or "pass".
    checks
        Worst first. Each has `check`, `text`, `value`, `limit`, `utilisation` (above 1 fails),
        `place`, `combination` and a `status`, whose words differ from the verdict's: "passed",
        "failed" or "not checked". Stresses and lengths are in the frame's units.
    cautions
        Doubts about the model and its collapse load that no check has voiced.
    hinges
        Those that must turn by the required load, the nearest to its limit first. Rotations are in
        radians.

    Examples
    --------
    >>> frame = lf.Frame(
    ...     {"A": (0, 0), "B": (0, 4)}, {"post": lf.Member("A", "B", lf.Section(60, ei=5000))},
    ...     supports={"A": "fixed"}, loads=[lf.NodeLoad("B", fx=5, fy=-300)])
    >>> worst = lf.verdict(replace(frame, design=lf.Brief(factor=2))).checks[0]
    >>> worst.check, worst.status
    ('stability', 'failed')
    """

    frame: Frame = field(repr=False)
    status: VerdictStatus
    checks: tuple[Finding, ...] = field(repr=False)
    cautions: tuple[Caution, ...] = field(repr=False)
    hinges: tuple[NeededRotation, ...] = field(default=(), repr=False)

    @property
    def in_plane_only(self) -> bool:
        """Whether buckling out of the frame's plane is left unchecked."""
        return any(c.check == OUT_OF_PLANE and c.status == NOT_CHECKED for c in self.checks)

    @property
    def warnings(self) -> tuple[Caution, ...]:
        """What stands in the way of a pass, and then the cautions.

        A frame whose collapse is not checked was not meant to be judged, so only failures count.
        """
        unjudged = finding_of(self, "collapse").status == NOT_CHECKED
        voiced = {
            c.text: Caution(f"check-{c.check.replace(' ', '-')}", c.text, c.place)
            for c in self.checks
            if c.status == FAILED or (prevents_pass(c) and not unjudged)
        }
        return (*(() if is_quiet(self) else voiced.values()), *self.cautions)

    @cached_property
    def members(self) -> Mapping[str, tuple[str, float]]:
        """Each member's governing check and its utilisation."""
        worst: dict[str, tuple[str, float]] = {}
        for finding in self.checks:
            for name, used in finding.members.items():
                if name not in worst or used > worst[name][1]:
                    worst[name] = finding.check, used
        return FrozenDict({name: worst[name] for name in self.frame.members if name in worst})

    def to_dict(self) -> dict[str, Any]:
        """The verdict as plain data, as the commands print it under "verdict".

        Returns
        -------
        dict
            In JSON's own types, and in the frame's units.

        Examples
        --------
        >>> frame = lf.continuous_beam([8], mp=120, left="fixed", right="fixed", udl=20)
        >>> list(lf.verdict(frame).to_dict())
        ['status', 'scope', 'checks', 'hinges']
        """
        return {
            "status": self.status,
            "scope": IN_PLANE_ONLY if self.in_plane_only else None,
            "checks": [{key: getattr(finding, key) for key in _KEYS} for finding in self.checks],
            "hinges": [asdict(hinge) for hinge in self.hinges],
        }


def verdict_of(
    frame: Frame,
    findings: Iterable[Finding],
    cautions: Iterable[Caution] = (),
    hinges: Iterable[NeededRotation] = (),
) -> Verdict:
    ordered = tuple(sorted(findings, key=_rank))
    worst = ordered[0]
    status: VerdictStatus = (
        "fail" if worst.status == FAILED else "incomplete" if prevents_pass(worst) else "pass"
    )
    return Verdict(frame, status, ordered, tuple(cautions), tuple(hinges))


def finding_of(verdict: Verdict, check: str) -> Finding:
    """The worst of that check."""
    return next(finding for finding in verdict.checks if finding.check == check)


def is_quiet(verdict: Verdict) -> bool:
    """A textbook problem asks for λ and not whether it stands, so the verdict is not shown."""
    return is_textbook(verdict.frame)


def prevents_pass(finding: Finding) -> bool:
    return finding.status == FAILED or (finding.status == NOT_CHECKED and finding.essential)


def status_of(passes: bool) -> Status:
    return PASSED if passes else FAILED


def _rank(finding: Finding) -> tuple[int, float]:
    """Worst first. A failure with no figure is a frame that cannot stand at all."""
    if finding.status == NOT_CHECKED:
        return (1 if finding.essential else 3), 0.0
    # Rounded, so that checks that tie keep their order.
    if finding.status == FAILED:
        return 0, -round(finding.utilisation or math.inf, 3)
    return 2, -round(finding.utilisation or 0.0, 3)
