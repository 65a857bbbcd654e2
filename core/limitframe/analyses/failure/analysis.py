"""Second-order analysis: from a frame to the load at which it really fails."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence

from limitframe.analyses.elastic.bases import statics_by_load_level
from limitframe.analyses.elastic.result import Elastic, beyond_yield
from limitframe.analyses.elastic.state import arrays_of, field_of
from limitframe.analyses.failure.cautions import assumed, warnings_of
from limitframe.analyses.failure.result import Failure
from limitframe.analyses.failure.structure import RIGID
from limitframe.analyses.failure.trial import SecondOrderModel, Trial
from limitframe.analyses.incremental.path import FACTORED
from limitframe.caution import Caution
from limitframe.errors import (
    ConstantLoadError,
    NeverCollapsesError,
    NoAnswerError,
    ProofError,
    UnstableError,
)
from limitframe.model import values
from limitframe.model.frame import Frame, name_combination
from limitframe.model.frozen import FrozenDict
from limitframe.model.size import require_within
from limitframe.numerics.arrays import largest
from limitframe.progress import Progress, Steps, finished
from limitframe.statics import diagnosis
from limitframe.statics.assembly import assemble
from limitframe.wording import named, number

# Results this close count as equal, and the first is taken, so that rounding does not pick.
_EQUAL = 1e-5
# A frame that falls with forces under this share of its loads has never carried them.
_UNSTRESSED = 1e-4


def failure(frame: Frame, combination: str | None = None) -> Failure:
    """Find the load factor at which the deflected frame first loses its stability.

    Members are elastic between perfectly plastic hinges, with sway (P-Δ) and bowing (P-δ). The
    constant loads go on first, and the frame's imperfections are tried both ways. The result is
    computed and checked, but not proven.

    Parameters
    ----------
    frame
        Its members need their stiffness. Results are in its units.
    combination
        Its name. By default, the weakest.

    Returns
    -------
    Failure
        The peak load factor, and the path to it.

    Raises
    ------
    InputError
        If the frame is incomplete, or gives no stiffness.
    NoAnswerError
        If it never fails, or its constant loads fail it.
    ProofError
        If the path cannot be followed.

    Examples
    --------
    >>> frame = lf.Frame(
    ...     {"A": (0, 0), "B": (0, 4)}, {"post": lf.Member("A", "B", lf.Section(60, ei=5000))},
    ...     supports={"A": "fixed"}, loads=[lf.NodeLoad("B", fx=5, fy=-300)])
    >>> round(lf.failure(frame).load_factor, 2)  # λ H tan(kL) / k = Mp, with k² = λ P / EI
    1.45
    """
    return finished(failure_steps(frame, combination))


def failure_steps(frame: Frame, combination: str | None = None) -> Steps[Failure]:
    """`failure` as a generator of its progress."""
    statics = assemble(frame)
    require_within(frame, "failure")
    return (yield from weakest_steps(frame, SecondOrderModel(statics).trials(combination)))


def weakest_steps(frame: Frame, tried: Iterable[Trial]) -> Steps[Failure]:
    """Follow these trials of a frame, loaded already or not, to the lowest of their peaks."""
    ended: list[Trial] = []
    endless: list[tuple[Trial, float, Exception]] = []
    factors: dict[str, float | None] = {}
    for trial in tried:
        name = trial.combination
        factors.setdefault(name, None)
        try:
            if not (yield from _to_failure(trial, factors[name] or math.inf)):
                continue
        except (NoAnswerError, ProofError) as error:
            endless.append((trial, _stood(frame, trial, error), error))
        else:
            ended.append(trial)
            factors[name] = min(trial.load_factor, factors[name] or math.inf)
            _keep_the_lowest(ended)
    least = min((trial.load_factor for trial in ended), default=math.inf)
    for trial, stood, refusal in sorted(endless, key=lambda entry: entry[1]):
        if stood <= least:
            raise refusal
        if stood <= (factors[trial.combination] or 0.0):
            factors[trial.combination] = None
    worst = next(trial for trial in ended if trial.load_factor <= least * (1 + _EQUAL))
    return _result(frame, worst, factors | {worst.combination: worst.load_factor})


def _result(frame: Frame, worst: Trial, factors: dict[str, float | None]) -> Failure:
    warnings = list(warnings_of(worst))
    if others := [name for name, factor in factors.items() if factor is None]:
        place = named("combination", others)
        warnings.append(
            Caution("no-peak", f"The frame stands further under {place}, with no peak.", place)
        )
    return Failure(
        frame,
        worst.combination,
        worst.load_factor,
        worst.cause,
        worst.events,
        worst.sway,
        assumed(worst),
        worst.residuals,
        FrozenDict(factors),
        tuple(warnings),
        worst,
    )


def lowest_steps(
    frame: Frame, tried: Sequence[Trial], promise: Callable[[Trial], tuple[float, ...]]
) -> Steps[Failure]:
    """`weakest_steps` for less work. It has no factor but the least, and its events are not timed.

    Each is followed only as far as the lowest peak so far, since one that stands there cannot
    govern. Those with the least `promise` go first; a poor guess costs time and nothing else.
    """
    ended: list[Trial] = []
    endless: list[tuple[float, Exception]] = []
    least = math.inf
    for done, trial in enumerate(sorted(tried, key=promise)):
        known = least * (1 + 2 * _EQUAL)
        if trial.carried and trial.load_factor >= known:
            continue
        trial.path.times_events = False
        try:
            if (yield from _to_failure(trial, known, done / len(tried))):
                ended.append(trial)
                least = min(least, trial.load_factor)
                _keep_the_lowest(ended)
        except (NoAnswerError, ProofError) as error:
            endless.append((_stood(frame, trial, error), error))
    for stood, refusal in sorted(endless, key=lambda entry: entry[0]):
        if stood <= least:
            raise refusal
    worst = next(t for t in tried if t in ended and t.load_factor <= least * (1 + _EQUAL))
    return _result(frame, worst, {worst.combination: worst.load_factor})


def trials(frame: Frame, factor: float = 1.0, combination: str | None = None) -> Iterator[Trial]:
    """Each combination on each imperfect shape, loaded to `factor` or to its failure before that.

    Each is worked out only when it is asked for, so stop at the first that is not `carried`.
    """
    statics = assemble(frame)
    require_within(frame, "second-order")
    for trial in SecondOrderModel(statics).trials(combination):
        yield _loaded(trial, factor)


def second_order(
    frame: Frame, combination: str | None = None, *, load_factor: float = 1.0
) -> Elastic:
    """`elastic`, but in equilibrium on the deflected frame, with the frame's imperfections.

    Parameters
    ----------
    frame
        Its members need their stiffness. Results are in its units.
    combination
        Its name. By default, the one that comes nearest to yield.
    load_factor
        Multiplies the factored loads.

    Returns
    -------
    Elastic
        The forces and displacements anywhere.

    Raises
    ------
    InputError
        If the frame is incomplete, or gives no stiffness.
    NoAnswerError
        If it buckles first.

    Examples
    --------
    >>> frame = lf.Frame(
    ...     {"A": (0, 0), "B": (0, 4)}, {"post": lf.Member("A", "B", lf.Section(60, ei=5000))},
    ...     supports={"A": "fixed"}, loads=[lf.NodeLoad("B", fx=5, fy=-300)])
    >>> round(lf.second_order(frame).reactions["A"].mz, 1)  # 20 to the first order
    30.4
    """
    return finished(second_order_steps(frame, combination, load_factor=load_factor))


def second_order_steps(
    frame: Frame, combination: str | None = None, *, load_factor: float = 1.0
) -> Steps[Elastic]:
    """`second_order` as a generator of its progress."""
    factor = values.finite("The load factor", load_factor)
    levels = statics_by_load_level(frame, combination)
    require_within(frame, "second-order")
    loaded, on_bases = [], dict[str, list[Caution]]()
    for statics, names, said in levels:
        model = SecondOrderModel(statics, plastic=False)
        on_bases |= dict.fromkeys(names, said)
        for trial in (t for name in names for t in model.trials(name, math.copysign(1, factor))):
            yield Progress("Finding the second-order state")
            loaded.append(_loaded(trial, abs(factor)))
    for trial in loaded:
        if not trial.carried:
            _require_held(trial)
            reached = f"a load factor of {number(math.copysign(trial.load_factor, factor))}"
            if trial.constant_share < 1:
                reached = f"{number(trial.constant_share)} times its constant loads"
            error = NoAnswerError(
                "There is no second-order elastic state: the frame loses its stability at "
                f"{reached}. Stiffen or brace it, or reduce the loads."
            )
            name_combination(error, frame, trial.combination)
            raise error
    # With no capacities to compare with, the greatest moment decides.
    nearness = [max(trial.state.utilisations.values()) for trial in loaded]
    if not any(nearness):
        nearness = [largest(field_of(trial.state).moment[:, 0]) for trial in loaded]
    worst = next(
        t for t, n in zip(loaded, nearness, strict=True) if n >= max(nearness) * (1 - _EQUAL)
    )
    notes = [Caution("imperfections", assumed(worst))] if model.imperfections.entry() else []
    notes += on_bases[worst.combination]
    warnings = (*notes, *warnings_of(worst), *beyond_yield(arrays_of(worst.state), "failure"))
    return Elastic(
        frame, worst.combination, factor, arrays_of(worst.state), warnings, second_order=True
    )


def _loaded(trial: Trial, factor: float) -> Trial:
    try:
        finished(trial.load(factor))
    except ProofError as error:
        _require_not_toppled(trial)
        name_combination(error, trial.model.frame, trial.combination)
        if trial.path.too_far and not trial.model.plastic:
            raise NoAnswerError(
                f"{error} Or the loads are near or past the critical load."
            ) from None
        raise
    return trial


def _to_failure(trial: Trial, known: float, done: float | None = None) -> Steps[bool]:
    """False if it stands at the `known` peak of another shape, and so need not be followed on."""
    structure, stations = trial.model.structure, trial.path.stations
    try:
        for _ in trial.load(known if any(trial.weights.factored.values()) else 0.0):
            yield Progress(f"Second order, up to {trial.reached}", done)
    except ProofError:
        _require_not_toppled(trial)
        pushed = (stations[-1].state.internal[structure.bends, 0] < 0).any()
        is_lost = (pushed and not trial.path.too_far) or stations[-1].stage != FACTORED
        if is_lost or not _never_collapses(trial):
            raise
    if trial.carried and known < math.inf:
        trial.rest()
        return False
    # Far up, only the stand-in stiffness of rigid members gives way.
    is_far_up = largest(stations[-1].state.internal[:, 0]) > RIGID / 100
    if trial.carried or (is_far_up and _never_collapses(trial)):
        raise _no_peak(trial, _never_collapses(trial))
    _require_held(trial)
    if trial.constant_share < 1 or not trial.load_factor > 0:
        raise ConstantLoadError(
            f"The constant loads alone fail the deflected frame, at {number(trial.constant_share)} "
            "times their value. Stiffen, brace or strengthen the frame, or reduce those loads."
        )
    return True


def _never_collapses(trial: Trial) -> NeverCollapsesError | None:
    statics = trial.model.structure.statics
    try:
        diagnosis.require_collapsible(statics, statics.load_set(trial.weights.factored))
    except NeverCollapsesError as error:
        return error
    return None


def _no_peak(trial: Trial, never: NeverCollapsesError | None) -> NeverCollapsesError:
    """A frame may yield and still never fail, as one does whose loads a spring can carry."""
    said = str(never or "The frame never fails: there is no factored load.")
    if first := next((event for event in trial.events if event.kind in ("hinge", "yield")), None):
        when = f"at λ = {number(first.load_factor)}" if first.load_factor else "from the start"
        said += f" It does yield, {when} in {named('member', [first.member])}: see its history."
    return NeverCollapsesError(said)


def _keep_the_lowest(ended: list[Trial]) -> None:
    least = min(trial.load_factor for trial in ended)
    for trial in list(ended):
        if trial.load_factor > least * (1 + _EQUAL):
            trial.rest()
            ended.remove(trial)


def _stood(frame: Frame, trial: Trial, error: NoAnswerError | ProofError) -> float:
    """How far a path with no peak is known to stand. Any other error is raised again."""
    name_combination(error, frame, trial.combination)
    if isinstance(error, NeverCollapsesError):
        return math.inf
    if not isinstance(error, ProofError):
        raise error
    return 0.0 if trial.path.cause else float(trial.path.stations[-1].state.factors[FACTORED])


def _require_not_toppled(trial: Trial) -> None:
    """With a lean, a frame that is free to move loses its path as it topples under no load."""
    if trial.model.structure.statics.free_motions and trial.path.peak:
        _require_held(trial)


def _require_held(trial: Trial) -> None:
    """Refuse a frame that stands only as a pencil does on its point, or on a slack tie."""
    statics, state = trial.model.structure.statics, trial.path.stations[trial.path.peak].state
    loads = trial.path.stack.at(state.factors * 0 + (1, 1, 0))
    if largest(state.internal) > _UNSTRESSED * min(
        1.0, max(largest(loads.nodal), largest(loads.moment))
    ):
        return
    if statics.free_motions:
        mend = "Its axial forces topple it: add a support or a brace."
        raise diagnosis.unstable(statics, statics.free_motions.sample(), mend)
    if trial.events and not state.internal.any():
        members = dict.fromkeys(event.member for event in trial.events)
        raise UnstableError(
            f"The frame moves freely under its loads: nothing resists them in "
            f"{named('member', members)}. Add a brace or a support, or give more capacity.",
            [("member", name) for name in members],
        )
