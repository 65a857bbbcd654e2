"""A stride: one elastic step from no load to a given one, on factorisations that trials share.

Most combinations form no hinge by the design load. The path would take one step to get there, and
factorise the frame at both of its ends. A stride solves the same equations as finely, is no longer
than that step may be, and passes the same outside check. Where it cannot, the trial is left as it
was, for the path.

Its end is shown to be stable by a bound. For a change of stretch a and of slope w, a member of
axial stiffness k and slope v' stores

    its bending energy + ∫ N w² ds + k (a + ∫ v' w ds)².

For any k' < k, the last term is at least k' a² − k k' / (k − k') ∫ v'² ds ∫ w² ds, by the
inequalities of Young and of Cauchy and Schwarz. So a deflected frame is stable if the straight one
is, with the softer k' and that much more compression. That in turn is stable if it is under any
greater compression, and one factorisation then serves many trials.
"""

from copy import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from limitframe.analyses.elastic.state import State, arrays_of
from limitframe.analyses.failure.equations import INITIAL, Actions, Balance, Configuration
from limitframe.analyses.failure.path import Station
from limitframe.analyses.failure.proof import checked
from limitframe.analyses.failure.step import CONVERGED, PUSH, TURN, Anderson, relative_change
from limitframe.analyses.failure.structure import Structure
from limitframe.analyses.failure.tangent import TangentStiffness
from limitframe.analyses.failure.trial import Trial
from limitframe.analyses.failure.yielding import AT_YIELD, HingeSet
from limitframe.analyses.incremental.path import CONSTANT, FACTORED
from limitframe.errors import ProofError
from limitframe.numerics.arrays import Floats, largest

# Each round must cut the error to this share of that two rounds before, or the path does better.
_HEADWAY, _MOST_ROUNDS = 0.25, 12
# The bound is tried for this multiple of the compression so far, plus this share of Euler's load,
# so that it covers the trials to come.
_MARGIN, _EULER_SHARE = 1.5, 0.02
# k' is half of k, but at most this many times a typical member's EI / L³. Else an all but rigid
# member would add a vast compression.
_STIFFEST = 1e3


class Strides:
    """For the trials of one structure, in any order."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self._bound = StabilityBound(structure)
        self._last: dict[int, Configuration] = {}
        """By stage, the last state found, from which the next is sought."""

    def loaded(self, trial: Trial, factor: float) -> bool:
        """Whether an unloaded trial has been taken to `factor`, as its `load` would take it."""
        path, none = trial.path, HingeSet.none()
        if not factor or self.structure.statics.free_motions or path.planes.slackens.any():
            return False
        has_constant = any(trial.weights.constant.values())
        stations = [replace(path.stations[0], stage=CONSTANT if has_constant else FACTORED)]
        balance = Balance(self.structure, path.stack, stations[0].state)
        ends = {CONSTANT: (1.0, 0.0, 1.0)} if has_constant else {}
        try:
            for stage, factors in (ends | {FACTORED: (has_constant, factor, 1.0)}).items():
                if not (reached := self._solved(balance, stage, np.array(factors))):
                    return False
                balance = reached
                stations.append(Station(balance.state, none, FACTORED, (none, np.zeros(0))))
                state = trial.state_at(stations[-1])
                if not (_is_elastic(state) and self._bound.is_stable(balance)):
                    return False
            initial = path.stack.slope[INITIAL].transpose(0, 2, 1).reshape(-1, 2)
            trial.residuals = checked(arrays_of(state), initial, self.structure, plastic=False)
        except (ProofError, np.linalg.LinAlgError):
            return False
        path.stations, path.stage, path.peak = stations, FACTORED, len(stations) - 1
        trial.state = state
        return True

    @cached_property
    def _tangent(self) -> TangentStiffness:
        return TangentStiffness(_straight(self.structure, 0.0))

    def _solved(self, start: Balance, stage: int, factors: Floats) -> Balance | None:
        state = replace(self._last.get(stage, start.state), factors=factors)
        errors, anderson, no_flows = [np.inf, np.inf], Anderson(), np.zeros(0)
        for _ in range(_MOST_ROUNDS):
            balance = Balance(self.structure, start.stack, state)
            moves, internal = self._tangent.cancelling(*balance.residuals())
            change = Configuration(moves, internal, state.plastic, 0 * factors)
            errors.append(relative_change(change, state))
            if errors[-1] < CONVERGED:
                self._last[stage] = state
                return balance if _is_short(start, balance) else None
            if not errors[-1] < _HEADWAY * errors[-3]:
                return None
            state = anderson.mixed(change, state.plus(change), no_flows)[0]
        return None


class StabilityBound:
    """Remembers the greatest compression under which the softened, straight frame is stable."""

    def __init__(self, structure: Structure) -> None:
        axial = -1 / structure.linear[:, 0, 0]
        softer = np.minimum(axial / 2, _STIFFEST)
        self._softened = copy(structure)
        self._softened.linear = structure.linear.copy()
        self._softened.linear[:, 0, 0] = -1 / softer
        self._on_slopes = axial * softer / (axial - softer) * structure.shortens
        """Per member, k k' / (k − k')."""
        euler = np.pi**2 * np.where(structure.bends, structure.ei, 0.0) / structure.length**2
        self._least = _EULER_SHARE * euler
        self._withstood: Floats | None = None
        self._is_spent = False
        """Whether it has failed once, and so can grow no further."""

    def is_stable(self, balance: Balance) -> bool:
        """By the bound, or else by its own tangent."""
        mean, rise = np.moveaxis(balance.tension, 1, 0)
        slopes = (balance.structure.grid.weights * balance.slope**2).sum(axis=(1, 2))
        compression = (np.abs(rise) / 2 - mean).max(axis=1) + self._on_slopes * slopes
        if self._withstood is not None and (compression <= self._withstood).all():
            return True
        if not self._is_spent:
            more = _MARGIN * np.maximum(compression, 0.0) + self._least
            more = more if self._withstood is None else np.maximum(more, self._withstood)
            if TangentStiffness(_straight(self._softened, -more)).stable:
                self._withstood = more
                return True
            self._is_spent = True
        return TangentStiffness(balance).stable


def _straight(structure: Structure, tension: Floats | float) -> Balance:
    nothing = Actions.stack(Actions.of_shape(structure, 0 * structure.grid.weights))
    return Balance(structure, nothing, Configuration.unloaded(structure, np.ones(1)), None, tension)


def _is_short(start: Balance, end: Balance) -> bool:
    """Whether the path could have gone so far in one step."""
    structure = start.structure
    pushed = (start.tension - end.tension)[:, 0].max(axis=1) * structure.length**2 / structure.ei
    stretched = (end.strains - start.strains)[:, 0] / structure.length
    turned = max(largest((end.slope - start.slope)[:, 0]), largest(stretched))
    return bool(turned <= TURN and pushed.max() <= PUSH)


def _is_elastic(state: State) -> bool:
    return bool(arrays_of(state).utilisations.max() < 1 - AT_YIELD)
