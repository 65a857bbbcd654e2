"""The imperfections that a frame's design code asks for, whatever its file gives.

Three shapes are added up, and tried both ways:

- the code's sway (EN 1993-1-1, 5.3.2; AISC 360, C2.2);
- a bow in each compressed run, so deep that the run alone would fail on its buckling curve. Where
  its ends are restrained, it is tried against its loads as well as with them;
- each buckling mode that moves the joints and is no sway of storeys, as that of an arch or a chord,
  so large that the frame would fail on the curve of its critical member (EN 1993-1-1, 5.3.2(11)).

American sections also take the reduced stiffness of the direct analysis method (AISC 360, C2.3).
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from limitframe.analyses.failure.equations import Actions
from limitframe.analyses.failure.imperfections import InitialShapes, as_slopes, distinct_shapes
from limitframe.analyses.failure.structure import Structure
from limitframe.analyses.failure.trial import SecondOrderModel, Trial
from limitframe.analyses.stability.elements import Elements
from limitframe.analyses.stability.problem import Buckling
from limitframe.analyses.stability.search import RootSearch
from limitframe.checks.loading.modes import CriticalMode, ModeFinder
from limitframe.checks.loading.struts import Strut, strut_of
from limitframe.checks.steel.buckling_curves import AISC_CURVE
from limitframe.errors import NoAnswerError
from limitframe.model.cross_section import cross_section
from limitframe.model.frame import Frame, combinations_of, name_combination
from limitframe.model.imperfections import EUROCODE, Imperfections, ratio
from limitframe.model.runs import Run
from limitframe.numerics import cubics
from limitframe.numerics.arrays import Bools, Floats, Ints, largest
from limitframe.statics.assembly import Statics, assemble

_SENSES = (1.0, -1.0)
# A bow whose moment is under this share of its run's own is left out, which spares two trials.
_NEGLIGIBLE_BOW = 0.02
_BASIC_SWAY, _AISC_SWAY, _AISC_STIFFNESS = 1 / 200, 1 / 500, 0.8
# For a section with no squash load, and so no buckling curve: EN 1993-1-1, table 5.1, curve a.
_PLAIN_BOW = 1 / 250
# A member at its squash load fails anyway, and needs some stiffness for the analysis to say so.
_LEAST_TAU = 0.05
# The steepest slope of a mode's imperfection: a half sine of L/500 where the mode mostly stretches
# bars, as in a laced column (EN 1993-1-1, 6.4.1), and otherwise the L/100 of table 5.1.
_LACED_SLOPE, _STEEPEST_SLOPE = math.pi / 500, math.pi / 100
# A share of a mode's energy or work that is too small to give the mode its character.
_MINOR = 0.1
# The sine of a column's slope is above this. The steep ends of an arch are no columns.
_COLUMN = 0.99


class ImperfectFrame:
    """The trials of a frame with its code's imperfections, or its file's where those are greater.

    Without `bows`, only the sway and the stiffness are added: member checks allow for the rest.
    """

    def __init__(self, frame: Frame, required: float, *, bows: bool = True) -> None:
        self._required, self._with_bows = required, bows
        self._given = frame.imperfections or Imperfections()
        self._struts = [strut_of(frame.section(name), frame.units) for name in frame.members]
        sections = (cross_section(frame.section(name), frame.units) for name in frame.members)
        codes = {steel.grade.american for steel in sections if steel}
        codes = {frame.code.name == "aisc360"} if frame.code else codes
        self._is_american, self._is_european = True in codes, codes != {True}
        stiffness = min(self._given.stiffness, _AISC_STIFFNESS if self._is_american else 1.0)
        self.frame = replace(frame, imperfections=replace(self._given, stiffness=stiffness))
        self._buckling: dict[str, Buckling] = {}
        self._buckled: dict[str, list[tuple[int, float, float]]] = {}
        self._bowed: set[str] = set()
        self._of_runs: tuple[Floats, Bools] | None = None
        """`_bows` and `_is_restrained`, which no load changes."""

    @property
    def description(self) -> str:
        european = ["EN 1993-1-1"] * self._is_european
        return f"the imperfections of {' and '.join(european + ['AISC 360'] * self._is_american)}"

    def trials(self, combination: str) -> Iterator[Trial]:
        """None of them is loaded yet."""
        softened = self._tau(combination) if self._is_american else None
        if softened is None or (softened == 1).all():
            return self._plain.trials(combination)
        return SecondOrderModel(self._statics, shapes=self._shapes, stiffness=softened).trials(
            combination
        )

    def bows(self, combination: str) -> bool:
        """Whether the trials made so far of that combination have a bow or a mode added."""
        return combination in self._bowed

    def buckled(self, combination: str) -> list[tuple[int, float, float]]:
        """For each mode and each member that buckles in it: the member, its compression at the
        design load, and that at the mode's."""
        if combination not in self._buckled:
            self._modes(combination)
        return self._buckled[combination]

    def strut(self, member: int) -> Strut | None:
        return self._struts[member]

    @cached_property
    def _statics(self) -> Statics:
        return assemble(self.frame)

    @cached_property
    def _plain(self) -> SecondOrderModel:
        return SecondOrderModel(self._statics, shapes=self._shapes)

    @cached_property
    def _elements(self) -> tuple[Elements, RootSearch]:
        return Buckling.prepare(self.frame)

    @cached_property
    def _finder(self) -> ModeFinder:
        return ModeFinder(self._elements[0], self._struts)

    def _buckling_under(self, combination: str) -> Buckling:
        if combination not in self._buckling:
            weights = combinations_of(self.frame)[combination]
            try:
                self._buckling[combination] = Buckling(*self._elements, weights)
            except NoAnswerError as error:
                name_combination(error, self.frame, combination)
                raise
        return self._buckling[combination]

    def _modes(self, combination: str) -> list[CriticalMode]:
        """They are not kept, as a large frame's would fill the memory."""
        modes = self._finder.modes(self._buckling_under(combination), self._required)
        self._buckled[combination] = [
            (member, force, mode.mode.factor * force)
            for mode in modes
            for member, force in mode.buckling_forces().items()
        ]
        return modes

    def _tau(self, combination: str) -> Floats:
        """τb of each member, from its first-order compression at the design load."""
        buckling = self._buckling_under(combination)
        compression = buckling.elements.compression(buckling.forces(self._required))
        squash = [s.squash if s and s.curve == AISC_CURVE else np.inf for s in self._struts]
        return _tau(compression / squash)

    def _shapes(
        self, structure: Structure, loads: Actions, combination: str
    ) -> Iterator[tuple[float, Floats]]:
        initial = InitialShapes(structure, loads)
        sways = [initial.sway(self._given.sway), _AISC_SWAY * self._is_american]
        if self._is_european:
            sways.append(initial.sway(EUROCODE) if self.frame.units else _BASIC_SWAY)
        sway, given = max(sways), np.full(len(self._struts), ratio(self._given.bow))
        if not (self._with_bows and initial.compression.any()):
            return distinct_shapes((s * sway, initial.of(s, sway, given)) for s in _SENSES)
        if self._of_runs is None:
            self._of_runs = self._bows(initial.runs), self._is_restrained(initial.runs)
        bows, restrained = self._of_runs
        bows = bows * self._matter(bows, initial.runs, combination)
        if bows.any():
            self._bowed.add(combination)
        bowed = {sense: initial.of(sense, sway, np.maximum(given, bows)) for sense in _SENSES}
        families = [bowed]
        # A bow that adds to the moment in a span takes from the moments at its restrained ends.
        if (reverse := (bows > 0) & restrained).any():
            plain = {sense: initial.of(sense, sway, 0 * bows) for sense in _SENSES}
            where = reverse[:, None, None]
            families.append(
                {s: np.where(where, 2 * plain[s] - bowed[s], bowed[s]) for s in _SENSES}
            )
        weights = structure.grid.weights * initial.compression[:, None, None]
        for mode in _joint_modes(self._modes(combination), initial.runs):
            self._bowed.add(combination)
            slopes = self._imperfection(mode, structure)
            families = [_topped_up(shapes, slopes, weights) for shapes in families]
        return distinct_shapes((s * sway, shapes[s]) for shapes in families for s in _SENSES)

    def _matter(self, bows: Floats, runs: list[Run], combination: str) -> Bools:
        """Per member, whether the moment of its run's bow is worth adding to that of the loads."""
        buckling, length = self._buckling_under(combination), self._statics.geometry.length
        field = buckling.forces(self._required)
        peaks = np.maximum(*(cubics.peak(sign * field.moment)[1] for sign in _SENSES))
        moment = np.zeros(len(length))
        np.maximum.at(moment, field.pieces.member, peaks)
        added = buckling.elements.compression(field) * bows
        run = _run_of(runs, len(length))
        greatest = np.zeros((len(runs), 2))
        np.maximum.at(greatest, run, np.column_stack([added, moment]))
        return (greatest[:, 0] * np.bincount(run, length) > _NEGLIGIBLE_BOW * greatest[:, 1])[run]

    def _is_restrained(self, runs: list[Run]) -> Bools:
        """Per member, whether a support or another member resists the turning of its run's ends."""
        geometry = self._statics.geometry
        rigid = ~geometry.released
        joined = np.bincount(geometry.ends[rigid], minlength=len(geometry.xy)) + geometry.held[:, 2]
        held = rigid & (joined[geometry.ends] > 1)
        found = np.zeros(len(rigid), bool)
        for run in runs:
            members = list(run.members)
            found[members] = (held[members] & np.isin(geometry.ends[members], run.ends)).any()
        return found

    def _bows(self, runs: list[Run]) -> Floats:
        """Each member's, over the length of its run."""
        bows, length = np.zeros(len(self._struts)), self._statics.geometry.length
        names = list(self.frame.members)
        for run in runs:
            span = float(length[list(run.members)].sum())
            for member in run.members:
                if strut := self._struts[member]:
                    critical = math.pi**2 * (strut.section.ei or 0.0) / span**2
                    bows[member] = self._needed(strut, critical) / (critical * span)
                elif self.frame.section(names[member]).compression is None:
                    bows[member] = _PLAIN_BOW
        return bows

    def _imperfection(self, mode: CriticalMode, structure: Structure) -> Floats:
        """The mode's slopes on the grid, at the size that its critical section calls for."""
        member, station = mode.critical
        is_laced = mode.bending_share < _MINOR
        size = (_LACED_SLOPE if is_laced else _STEEPEST_SLOPE) / largest(mode.slope)
        if not is_laced and mode.severity.any() and (strut := self._struts[member]):
            critical = mode.mode.factor * mode.compression[member, station]
            size = min(size, self._needed(strut, critical) / mode.moment[member, station])
        gauss = structure.grid.gauss
        read = mode.elements.bending(gauss.reshape(len(gauss), -1))
        return size * as_slopes(read(mode.mode.coordinates[None])[0, 0].reshape(gauss.shape))

    def _needed(self, strut: Strut, critical: float) -> float:
        """The section's own EI times the curvature of its imperfection."""
        stiffness = 1.0
        if strut.curve == AISC_CURVE:
            tau = _tau(np.array(strut.resistance(critical) / strut.squash))
            stiffness = _AISC_STIFFNESS * float(tau) if self._is_american else 1.0
        return strut.imperfection_moment(critical, stiffness) / stiffness


def _topped_up(shapes: dict[float, Floats], mode: Floats, weights: Floats) -> dict[float, Floats]:
    """The shape of each sense, with at least the whole of this mode in it, one each way.

    `weights` turns two slopes into the work of the compression, by which one excites the other.
    """
    size = float((weights * mode**2).sum()) or 1.0
    has = {sense: float((weights * mode * shape).sum()) / size for sense, shape in shapes.items()}
    way = 1.0 if has[1.0] >= has[-1.0] else -1.0
    return {
        sense: shape + sense * way * max(1 - sense * way * has[sense], 0.0) * mode
        for sense, shape in shapes.items()
    }


def _tau(share: Floats) -> Floats:
    """τb of AISC 360, equations C2-2a and C2-2b, from the share of the squash load."""
    return np.where(share <= 0.5, 1.0, np.maximum(4 * share * (1 - share), _LEAST_TAU))


def _joint_modes(modes: list[CriticalMode], runs: list[Run]) -> Iterator[CriticalMode]:
    """Those that neither the bows nor the sway stand for; the lowest of each part of the frame."""
    if not modes:
        return
    length = modes[0].elements.system.statics.geometry.length
    run_of = _run_of(runs, len(length))
    upright = np.array([run.steepness > _COLUMN for run in runs])
    sways, taken = None, np.zeros(len(length), bool)
    for mode in modes:
        # By member, the loads' work on a unit length. By run, its chord's rotation and that work.
        density = _mean(mode.compression * mode.slope**2)
        turn = np.bincount(run_of, _mean(mode.slope) * length) / np.bincount(run_of, length)
        lever = np.bincount(run_of, _mean(mode.compression) * length) * turn
        work = lever * turn
        if work.sum() < _MINOR * (density @ length):
            continue
        if work[upright].sum() > work.sum() / 2:
            # Storeys sway if, in the lowest such mode, the columns mostly lean one way.
            if sways is None:
                sways = abs(lever[upright].sum()) > np.abs(lever[upright]).sum() / 2
            if sways:
                continue
        if not taken[density.argmax()]:
            yield mode
            severity = mode.severity.max(axis=1)
            taken |= (density > _MINOR * density.max()) | (severity > _MINOR * severity.max())


def _run_of(runs: list[Run], members: int) -> Ints:
    found = np.zeros(members, int)
    found[[m for run in runs for m in run.members]] = [
        number for number, run in enumerate(runs) for _ in run.members
    ]
    return found


def _mean(values: Floats) -> Floats:
    """Along each member, by the trapezium rule."""
    return (values.sum(axis=1) - (values[:, 0] + values[:, -1]) / 2) / (values.shape[1] - 1)
