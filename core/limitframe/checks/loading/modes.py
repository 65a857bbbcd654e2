"""The buckling modes that matter at the design load, each with the member that it bends most."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from limitframe.analyses.stability.elements import Elements
from limitframe.analyses.stability.problem import Buckling
from limitframe.analyses.stability.search import Mode
from limitframe.checks.loading.struts import Strut
from limitframe.numerics import cubics
from limitframe.numerics.arrays import Floats

# EN 1993-1-1, 6.3.1.2(4): buckling may be ignored below 0.04 of the critical load.
_IGNORED_FROM = 25.0
# A mode this low is a frame that topples, which the second-order analysis finds.
_TOPPLING = 1e-4
# Members that a mode strains this nearly as much as its worst one are taken to buckle in it too.
_TAKING_PART = 0.7
_STATIONS = np.linspace(0.0, 1.0, 25)


@dataclass(frozen=True, eq=False)
class CriticalMode:
    """Arrays are by (member, station), at the scale of `mode`."""

    mode: Mode
    elements: Elements
    slope: Floats
    compression: Floats
    """At the design load, to the first order; 0 in tension."""
    moment: Floats
    """The size of EI times the curvature."""
    severity: Floats
    """N / Np times M / Mp, which is greatest where an imperfection would first bring yield."""

    @property
    def critical(self) -> tuple[int, int]:
        """The member and the station of the critical cross-section."""
        member, station = np.unravel_index(self.severity.argmax(), self.severity.shape)
        return int(member), int(station)

    @property
    def bending_share(self) -> float:
        """Of the strain energy. The rest stretches members and springs."""
        return self.elements.bending_energy(self.mode.coordinates)

    def buckling_forces(self) -> dict[int, float]:
        """For each member that buckles in the mode, its compression at its critical section."""
        worst, every = self.severity.argmax(axis=1), np.arange(len(self.severity))
        members = np.flatnonzero(self.severity[every, worst] > _TAKING_PART * self.severity.max())
        return {i: float(self.compression[i, worst[i]]) for i in members.tolist()}


class ModeFinder:
    """What the combinations of one frame share. `struts` has each member's section."""

    def __init__(self, elements: Elements, struts: list[Strut | None]) -> None:
        self._elements, self._struts = elements, struts

    def modes(self, buckling: Buckling, load_factor: float) -> list[CriticalMode]:
        """Lowest first."""
        modes = [m for m in buckling.low_modes(load_factor, _IGNORED_FROM) if m.factor > _TOPPLING]
        if not modes:
            return []
        field, length = buckling.forces(load_factor), self._elements.system.statics.geometry.length
        member, at = np.repeat(np.arange(len(length)), len(_STATIONS)), np.outer(length, _STATIONS)
        piece, t = field.pieces.locate(member, at.ravel())
        compression = np.maximum(-cubics.value(field.axial[piece], t), 0.0).reshape(at.shape)
        stiffness, strength = self._sections
        slopes, curvatures = self._bending(np.array([mode.coordinates for mode in modes]))
        moments = np.abs(curvatures) * stiffness
        return [
            CriticalMode(
                mode, self._elements, slope, compression, moment, compression * moment / strength
            )
            for mode, slope, moment in zip(modes, slopes, moments, strict=True)
        ]

    @cached_property
    def _bending(self) -> Callable[[Floats], Floats]:
        return self._elements.bending(_STATIONS)

    @cached_property
    def _sections(self) -> Floats:
        """By (either, member, 1): EI, and Np Mp."""
        rows = [
            (s.section.ei, s.squash * (s.section.mp or 0.0)) if s else (0.0, 1.0)
            for s in self._struts
        ]
        return np.array(rows).T[..., None]
