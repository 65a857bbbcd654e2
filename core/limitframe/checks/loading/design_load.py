"""Which variant of a frame the checks load, and on from there to its lowest peak."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress

from limitframe.analyses.failure import Failure, Trial, lowest_steps
from limitframe.checks.loading.imperfections import ImperfectFrame
from limitframe.checks.loading.sections import with_lower_moments, with_rules
from limitframe.checks.loading.states import Loaded, Trials, required_factor, weakest
from limitframe.checks.loading.webs import web_steps
from limitframe.errors import LimitframeError
from limitframe.model.frame import Frame
from limitframe.progress import Steps

# Mp is lowered a little further than shear asks, as the shear itself then shifts.
_SHEAR_MARGIN = 0.99

Load = Callable[[Frame, Trials], Steps[list[Loaded]]]


def imperfect_steps(frame: Frame, load: Load) -> Steps[tuple[ImperfectFrame, list[Loaded]]]:
    """A frame with real sections, with its code's imperfections and rules of interaction."""
    frame, required = with_rules(frame, steel_only=True), required_factor(frame)
    imperfect = ImperfectFrame(frame, required)
    states = yield from load(frame, imperfect.trials)
    # Where shear lowers Mp below the moment, the frame may yet stand by redistribution.
    kept: dict[str, float] = {}
    for web in () if weakest(states) else (yield from web_steps(frame, states)):
        if not web.passes and web.shear <= 1:
            kept[web.member] = min(kept.get(web.member, 1.0), _SHEAR_MARGIN * web.kept)
    if kept:
        with suppress(LimitframeError):
            weakened = ImperfectFrame(with_lower_moments(frame, kept), required)
            again = yield from load(weakened.frame, weakened.trials)
            if not weakest(again) and all(w.passes for w in (yield from web_steps(frame, again))):
                return weakened, again
    return imperfect, states


def unbowed_steps(bowed: ImperfectFrame, states: list[Loaded], load: Load) -> Steps[list[Loaded]]:
    """Every combination with no added bows. Those of `states` that have none are kept."""
    kept = [state for state in states if not bowed.bows(state.combination)]
    done = {state.combination for state in kept}
    straight = ImperfectFrame(bowed.frame, required_factor(bowed.frame), bows=False)
    return kept + (
        yield from load(straight.frame, lambda name: () if name in done else straight.trials(name))
    )


def peak_steps(
    frame: Frame, states: list[Loaded], collapse_factors: Mapping[str, float | None]
) -> Steps[Failure]:
    """On from `states` to the lowest peak. The other combinations' may not be found."""
    moved = {state.trial: state.trial.path.stations[-1].state.motion for state in states}

    def promise(trial: Trial) -> tuple[float, ...]:
        """Of a combination's shapes, the one that has moved most is likely to fall first."""
        if not trial.carried:
            return 0, trial.load_factor
        return 1, collapse_factors.get(trial.combination) or math.inf, -moved[trial]

    return lowest_steps(frame, list(moved), promise)
