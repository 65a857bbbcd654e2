"""The result of a second-order elastic-plastic analysis, and what it is compared with."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from limitframe.analyses.collapse import collapse_steps
from limitframe.analyses.elastic.state import State
from limitframe.analyses.failure.proof import Residuals
from limitframe.analyses.failure.trial import SecondOrderModel, Trial
from limitframe.analyses.incremental.curve import Curve, furthest, node_places
from limitframe.analyses.incremental.events import Event
from limitframe.analyses.incremental.path import FACTORED
from limitframe.analyses.stability import stability
from limitframe.caution import Caution
from limitframe.display import Displayed
from limitframe.errors import InputError, LimitframeError, ProofError
from limitframe.model import values
from limitframe.model.actions import Imposed
from limitframe.model.frame import Frame
from limitframe.model.loads import scaled_load
from limitframe.model.plain import plain, plain_attributes
from limitframe.progress import Progress, Steps, finished
from limitframe.wording import number

# A first-order path of up to this many steps is followed to its end.
_FEW_STEPS = 25
# A beam that only rides on the sway should not outdo its nodes, so they count this much more.
_NODES_FIRST = 1.05
# A load factor this near the peak, as a share of it, is the peak as a user would type it.
_ROUNDED = 1e-6


@dataclass(frozen=True, eq=False)
class Failure(Displayed):
    """The deflected frame's first loss of stability: computed, not proven. Made by `failure`.

    Attributes
    ----------
    frame, combination
        What was analysed.
    load_factor
        The multiple of the factored loads at the peak.
    cause
        "mechanism", "instability" (after some yielding) or "buckling" (while still elastic).
    events
        Up to the peak, as in a `History`. A tie's kinds are "slack" and "taut".
    sway
        The lean that was added, the worse way, as a ratio; positive to the right.
    imperfections
        What was added, in words.
    residuals
        How closely the state at the peak passed its check.
    load_factors
        Of each combination; None for one that has no peak, but stands at `load_factor`.
    warnings
        Texts that a reader should see, each with a `code` and a `place`.

    Examples
    --------
    >>> frame = lf.Frame(
    ...     {"A": (0, 0), "B": (0, 4)}, {"post": lf.Member("A", "B", lf.Section(60, ei=5000))},
    ...     supports={"A": "fixed"}, loads=[lf.NodeLoad("B", fx=5, fy=-300)])
    >>> round(abs(lf.failure(frame).peak.moment("post", 0)), 3)
    60.0
    """

    frame: Frame = field(repr=False)
    combination: str
    load_factor: float
    cause: str
    events: tuple[Event, ...] = field(repr=False)
    sway: float = field(repr=False)
    imperfections: str = field(repr=False)
    residuals: Residuals = field(repr=False)
    load_factors: Mapping[str, float | None] = field(repr=False)
    warnings: tuple[Caution, ...] = field(repr=False)
    _trial: Trial = field(repr=False)

    @property
    def peak(self) -> State:
        """The forces and displacements at `load_factor`."""
        return self._trial.state

    def curve(self, node: str | None = None, direction: str | None = None) -> Curve:
        """The load-deflection curve of a place, on past the peak unless that is a bifurcation.

        Parameters
        ----------
        node, direction
            A node to follow, and "x" or "y". By default the curve is that of the place and
            direction that move most, on a node or in a span.

        Returns
        -------
        Curve
            Its `label`, `load_factors` and `deflections`, which are in the frame's units.

        Raises
        ------
        InputError
            If there is no such node or direction.

        Examples
        --------
        >>> frame = lf.Frame(
        ...     {"A": (0, 0), "B": (0, 4)}, {"post": lf.Member("A", "B", lf.Section(60, ei=5000))},
        ...     supports={"A": "fixed"}, loads=[lf.NodeLoad("B", fx=5, fy=-300)])
        >>> round(max(lf.failure(frame).curve("B", "x").load_factors), 2)
        1.45
        """
        return _curves([self._trial], node, direction)[0]

    def state(self, load_factor: float) -> State:
        """The forces and displacements at a load factor on the way up to the peak.

        The same imperfect frame is loaded again to that factor, and its equilibrium there is
        checked. Nothing is interpolated, so a call can take as long as following the path did.

        Parameters
        ----------
        load_factor
            From 0 to that of the peak.

        Returns
        -------
        State
            It is read as an `Elastic` is, in the frame's units.

        Raises
        ------
        InputError
            If the load factor is outside that range.
        ProofError
            If the state cannot be found, or fails its check.

        Examples
        --------
        >>> frame = lf.Frame(
        ...     {"A": (0, 0), "B": (0, 4)}, {"post": lf.Member("A", "B", lf.Section(60, ei=5000))},
        ...     supports={"A": "fixed"}, loads=[lf.NodeLoad("B", fx=5, fy=-300)])
        >>> round(lf.failure(frame).state(1).reactions["A"].mz, 1)  # H tan(kL) / k
        30.4
        """
        factor = values.finite("The load factor", load_factor)
        if not 0 <= factor <= self.load_factor * (1 + _ROUNDED):
            raise InputError(
                f"The load factor {factor:g} is outside the rising path. "
                f"Give one from 0 to {self.load_factor:.8g}."
            )
        if factor >= self.load_factor * (1 - _ROUNDED):
            return self.peak
        first = self._trial
        actions = [first.path.stack.at(only) for only in np.eye(3)]
        again = Trial(first.model, first.combination, first.weights, first.sway, actions)
        finished(again.load(factor))
        if again.load_factor < factor * (1 - _ROUNDED):
            raise ProofError(
                f"No state was found at a load factor of {factor:.8g}: the path ended at "
                f"{again.load_factor:.8g}. Give a lower one, or use the peak."
            )
        return again.state

    def to_dict(self, node: str | None = None, direction: str | None = None) -> dict[str, Any]:
        """The result as plain data, on which `limitframe failure --json` builds.

        Parameters
        ----------
        node, direction
            A node to follow, and "x" or "y". By default the curve is that of the place and
            direction that move most, on a node or in a span.

        Returns
        -------
        dict
            In JSON's own types, and in the frame's units.

        Raises
        ------
        InputError
            If there is no such node or direction.

        Examples
        --------
        >>> frame = lf.Frame(
        ...     {"A": (0, 0), "B": (0, 4)}, {"post": lf.Member("A", "B", lf.Section(60, ei=5000))},
        ...     supports={"A": "fixed"}, loads=[lf.NodeLoad("B", fx=5, fy=-300)])
        >>> lf.failure(frame).to_dict()["cause"]
        'mechanism'
        """
        curve = self.curve(node, direction)
        events = zip(self.events, curve.event_deflections, strict=True)
        return plain_attributes(
            self,
            *("load_factor", "combination", "cause", "residuals", "imperfections", "sway"),
            *("load_factors", "warnings"),
            proven=False,
            units=self.frame.units,
            events=[plain(event) | {"deflection": moved} for event, moved in events],
            curve=plain_attributes(curve, "label", "load_factors", "deflections"),
        )


def trial_of(result: Failure) -> Trial:
    """The trial that governs, with its whole path."""
    return result._trial


@dataclass(frozen=True, eq=False)
class Comparison:
    """None stands for what the frame lacks, such as a critical load."""

    failure: Failure
    plastic_factor: float | None
    critical_factor: float | None
    _first_order: Trial | None

    @staticmethod
    def at_peak(failure: Failure, plastic: float | None) -> "Comparison":
        """What can be shown with no further analysis: the path has no falling branch yet."""
        rising = replace(failure, _trial=trial_of(failure).up_to_peak())
        return Comparison(rising, plastic, None, None)

    @staticmethod
    def steps(
        failure: Failure, *, paths: bool = True, plastic: float | None = None
    ) -> Steps["Comparison"]:
        """A `plastic` factor at hand saves its analysis. Without `paths`, the first-order one is
        not followed.

        A long one is left once it has moved as far as the second-order one: it only creeps on.
        """
        frame, name, model = failure.frame, failure.combination, trial_of(failure).model
        critical = first_order = None
        yield Progress("The plastic and critical loads")
        with suppress(LimitframeError):
            plastic = plastic or (yield from collapse_steps(frame, name)).load_factor
        with suppress(LimitframeError):
            # To buckle, less stiffness is the same as more force.
            times = 1 / model.imperfections.stiffness
            loads = (w if isinstance(w, Imposed) else scaled_load(w, times) for w in frame.loads)
            heavier = frame if times == 1 else replace(frame, loads=tuple(loads))
            critical = stability(heavier, name).critical_factor
        if paths and plastic:
            with suppress(LimitframeError):
                straight = SecondOrderModel(
                    model.structure.statics, deflected=False, stiffness=model.stiffness
                )
                trial = next(straight.trials(name))
                stations, far = trial.path.stations, trial_of(failure).whole_path[-1].state.motion
                for _ in trial.load():
                    if len(stations) > _FEW_STEPS and stations[-1].state.motion > far:
                        break
                    yield Progress("The first-order path")
                first_order = trial
        return Comparison(failure, plastic, critical, first_order)

    def curves(
        self, node: str | None = None, direction: str | None = None
    ) -> tuple[Curve, Curve | None]:
        """The second-order path and the first-order one, of one place."""
        trials = [trial_of(self.failure), *filter(None, [self._first_order])]
        second, *first = _curves(trials, node, direction)
        return second, first[0] if first else None


def _curves(trials: list[Trial], node: str | None, direction: str | None) -> list[Curve]:
    """Of the one place that moves furthest in the first trial."""
    frame, geometry = trials[0].model.frame, trials[0].model.structure.statics.geometry
    member, at, names = node_places(frame, geometry, node)
    if node is None:
        member, at = (
            np.append(member, range(len(frame.members))),
            np.append(at, geometry.length / 2),
        )
        names += [f"member {name} at {number(frame.length(name) / 2)}" for name in frame.members]
    last = trials[0].shape_at(trials[0].whole_path[-1]).motion(member, at)
    last[: len(frame.nodes)] *= _NODES_FIRST
    place, axis, backwards, way = furthest(last, direction)
    watched, sense, curves = (member[[place]], at[[place]]), -1.0 if backwards else 1.0, []
    for trial in trials:
        stations = trial.path.stations
        moved = [sense * float(trial.shape_at(s).motion(*watched)[0, axis]) + 0.0 for s in stations]
        factors = tuple(float(station.state.factors[FACTORED]) for station in stations)
        at_events = tuple(moved[index] for index in trial.log.event_steps)
        curves.append(Curve(f"{names[place]}, {way}", factors, tuple(moved), at_events))
    return curves
