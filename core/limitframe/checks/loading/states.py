"""The deflected frame at its required load: the forces that the members really carry."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from limitframe.analyses.elastic import arrays_of, field_of
from limitframe.analyses.elastic.state import State
from limitframe.analyses.failure.path import Station
from limitframe.analyses.failure.stride import Strides
from limitframe.analyses.failure.trial import WORTH_FREEING, HingeRotation, Trial
from limitframe.analyses.incremental.events import Event
from limitframe.analyses.incremental.path import FACTORED
from limitframe.model.frame import Frame, combinations_of
from limitframe.numerics import cubics
from limitframe.numerics.arrays import Floats
from limitframe.progress import Progress, Steps

# The failure load is checked to this, so a design that is exact by plastic theory may fall short.
TOLERANCE = 2e-4
# A pin-ended member whose moment stays under this share of its Mp is a mere bar.
_UNBENT = 0.02
# In radians. A hinge that has turned less has only just formed.
_TURNED = 1e-6

Trials = Callable[[str], Iterable[Trial]]
"""From a combination's name to its trials, none of them loaded."""


@dataclass(frozen=True, eq=False)
class StationForces:
    """At a dozen or more places along one member, its peaks of moment among them."""

    at: Floats
    axial: Floats
    shear: Floats
    moment: Floats


@dataclass(eq=False)
class Loaded:
    """One combination on one imperfect shape, at the required load or at its failure before it.

    The `trial` may since have been loaded further. The other fields stay as they were.
    """

    trial: Trial
    station: Station
    carried: bool
    constant_share: float
    events: tuple[Event, ...]
    hinges: tuple[HingeRotation, ...]
    """Those that have turned."""
    axial: Floats
    """Per member, its greatest tension and compression; neither is negative."""
    moment: Floats
    shear: Floats
    """Per member, the size of its greatest moment, and of its greatest shear force."""
    utilisations: Floats
    """Per member, its greatest force over its capacity."""
    _state: State | None

    @staticmethod
    def of(trial: Trial, required: float = math.inf) -> "Loaded":
        field, count = field_of(trial.state), len(trial.model.frame.members)
        axial, moment, shear = (_peaks(f, count) for f in (field.axial, field.moment, field.shear))
        # Listing no events would take as long as the rest.
        has_yielded = any(s.hinges or (s.flowed and s.flowed[0]) for s in trial.path.stations)
        hinges = trial.hinge_rotations if has_yielded else ()
        return Loaded(
            trial,
            trial.path.stations[trial.path.peak],
            trial.carried or trial.load_factor >= required * (1 - TOLERANCE),
            trial.constant_share,
            trial.events if has_yielded else (),
            tuple(hinge for hinge in hinges if abs(hinge.rotation) > _TURNED),
            axial,
            moment.max(axis=1),
            shear.max(axis=1),
            arrays_of(trial.state).utilisations,
            trial.state if count < WORTH_FREEING else None,
        )

    @property
    def frame(self) -> Frame:
        return self.trial.model.frame

    @property
    def combination(self) -> str:
        return self.trial.combination

    @property
    def load_factor(self) -> float:
        return float(self.station.state.factors[FACTORED])

    @property
    def state(self) -> State:
        return self.work_out()

    @property
    def is_worked_out(self) -> bool:
        return self._state is not None

    def work_out(self) -> State:
        """A large frame's state is worked out again, and kept, only if it is asked for."""
        self._state = self._state or self._passing_state()
        return self._state

    def stations(self, members: Sequence[int]) -> list[StationForces]:
        field = field_of(self._state or self._passing_state())
        piece = np.arange(len(field.moment)).reshape(len(self.moment), -1)[list(members)]
        peaks = [cubics.peak(sign * field.moment[piece.ravel()])[0] for sign in (1, -1)]
        t = np.hstack([0 * piece, 0 * piece + 1, *(peak.reshape(piece.shape) for peak in peaks)])
        piece = np.tile(piece, 4)
        forces = field.forces(piece.ravel(), t.ravel()).T.reshape(3, *t.shape)
        return list(map(StationForces, field.pieces.at(piece, t), *forces))

    def _passing_state(self) -> State:
        state = self.trial.state_at(self.station)
        self.trial.rest()
        return state


def _peaks(forces: Floats, members: int) -> Floats:
    """Per member, the greatest of some cubics and of their negatives; neither is negative."""
    peaks = [cubics.peak(sign * forces)[1].reshape(members, -1).max(axis=1) for sign in (1, -1)]
    return np.column_stack(peaks).clip(min=0.0)


def required_factor(frame: Frame) -> float:
    return frame.design.factor if frame.design else 1.0


def loaded_steps(
    frame: Frame,
    trials: Trials,
    *,
    hasty: bool = False,
    first: Sequence[str] = (),
    times_events: bool = True,
) -> Steps[list[Loaded]]:
    """If `hasty`, the list ends with the first that falls. It starts with the `first` named."""
    found, required = [], required_factor(frame)
    names = dict.fromkeys([*first, *combinations_of(frame)])
    strides = None
    for done, name in enumerate(names):
        progress, is_elastic = Progress("Loading the deflected frame", done / len(names)), True
        tried = trials(name)
        yield progress
        for trial in tried:
            yield progress
            if not (strides and strides.structure is trial.model.structure):
                strides = Strides(trial.model.structure)
            factor = required if any(trial.weights.factored.values()) else 0.0
            # If one of a combination's shapes needs the path, the others are likely to.
            if not (is_elastic := is_elastic and strides.loaded(trial, factor)):
                trial.path.times_events = times_events
                for _ in trial.load(factor):
                    yield progress
            found.append(Loaded.of(trial, required))
            trial.rest()
            if hasty and not found[-1].carried:
                return found
    return found


def weakest(states: list[Loaded]) -> Loaded | None:
    """Of those that fall before the required load."""
    fallen = (state for state in states if not state.carried)
    return min(fallen, key=lambda state: (state.constant_share, state.load_factor), default=None)


def bending(frame: Frame, states: list[Loaded]) -> list[tuple[int, str]]:
    """The members that are no mere bars, each with its index."""
    moment = np.max([np.zeros(len(frame.members)), *(state.moment for state in states)], axis=0)
    return [
        (i, name)
        for i, (name, member) in enumerate(frame.members.items())
        if member.release != "both" or moment[i] > _UNBENT * (frame.section(name).mp or np.inf)
    ]
