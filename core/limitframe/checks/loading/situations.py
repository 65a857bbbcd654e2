"""A frame with moving or pattern loads, as an ordinary one whose combinations are arrangements."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from limitframe.analyses.collapse import Collapse, collapse_steps
from limitframe.analyses.moving.critical import critical_arrangements, is_tried_in_every_way
from limitframe.analyses.moving.envelopes import ElasticLoads
from limitframe.checks.gauges import service_loads
from limitframe.checks.loading.states import required_factor
from limitframe.checks.loading.strengths import with_design_strengths
from limitframe.errors import LimitframeError, TooLargeError
from limitframe.model.arrangements import Arrangement, Situation, acting_loads, with_situations
from limitframe.model.frame import Frame, combinations_of, service_combinations
from limitframe.model.loads import Combination
from limitframe.model.service import Service
from limitframe.model.size import MOST_SITUATIONS
from limitframe.progress import Progress, Steps


@dataclass(frozen=True, eq=False)
class Arranged:
    frame: Frame
    """Ordinary, with a combination for each situation."""
    situations: Sequence[Situation]
    plastic: Collapse | LimitframeError
    """Over every position and pattern, with the code's strengths; or why there is none."""
    problem: LimitframeError | None
    """Why the situations are too few to judge the frame by, if they are."""
    is_every_way: bool
    """Whether they are all that there are."""


def arranged_steps(frame: Frame, known: Collapse | None = None) -> Steps[Arranged]:
    """The worst arrangement for collapse is among the situations of each combination."""
    strengths, ultimate = with_design_strengths(frame), combinations_of(frame)
    plastic: Collapse | LimitframeError
    if known and strengths is frame and len(known.load_factors) == len(ultimate):
        plastic = known
    else:
        try:
            plastic = yield from collapse_steps(strengths)
        except LimitframeError as error:
            plastic = error
    worst = (
        dict(plastic.coverage.worst) if isinstance(plastic, Collapse) and plastic.coverage else {}
    )
    served = _served(frame)
    for name, weights in served.items():
        if name not in ultimate and acting_loads(frame, weights):
            alone = replace(
                frame, combinations={name: replace(weights, service=False)}, service=None
            )
            with suppress(LimitframeError):
                coverage = (yield from collapse_steps(alone)).coverage
                worst |= coverage.worst if coverage else {}
    situations = [
        Situation(n, w, worst.get(n, Arrangement()))
        for n, w in (*ultimate.items(), *served.items())
    ]
    problem = None
    try:
        situations = distinct([*situations, *(yield from critical_steps(frame))])
    except LimitframeError as error:
        problem = error
    every = all(is_tried_in_every_way(frame, w) for w in (*ultimate.values(), *served.values()))
    return Arranged(ordinary_frame(frame, situations), situations, plastic, problem, every)


def critical_steps(frame: Frame) -> Steps[list[Situation]]:
    """Those of the greatest elastic effects, for every combination and every service load."""
    loads, found = ElasticLoads(frame), []
    for combinations, factor in (
        (combinations_of(frame), required_factor(frame)),
        (_served(frame), 1.0),
    ):
        for name, weights in combinations.items():
            yield Progress("Finding the critical positions and patterns")
            found += [
                Situation(name, weights, one)
                for one in critical_arrangements(loads, weights, factor)
            ]
            if len(found) > MOST_SITUATIONS:
                raise TooLargeError(
                    f"The combinations have more than {MOST_SITUATIONS} critical arrangements of "
                    "their moving and pattern loads. Take fewer combinations at a time."
                )
    return found


def distinct(situations: Sequence[Situation]) -> list[Situation]:
    return list(dict.fromkeys(situations))


def ordinary_frame(frame: Frame, situations: Sequence[Situation]) -> Frame:
    """`with_situations`, and with each service limit under every arrangement of its load."""
    ordinary = with_situations(frame, situations)
    if not frame.service:
        return ordinary
    named = list(zip(ordinary.combinations, situations, strict=True))
    limits: dict[str, Any] = {}
    for key in ("displacements", "deflections", "drifts"):
        limits[key] = []
        for limit in getattr(frame.service, key):
            names = (
                label for label, one in named if one.weights.service and one.name == limit.under
            )
            limits[key] += (
                [replace(limit, under=name) for name in names] if limit.under else [limit]
            )
    return replace(ordinary, service=replace(frame.service, loads=(), **limits))


def _served(frame: Frame) -> Mapping[str, Combination]:
    """The loads that service limits are checked under, as service combinations."""
    service = frame.service or Service()
    is_used = service.loads or service_combinations(frame)
    if not (is_used or service.limits_stress or service.limits_movement):
        return {}
    return {
        n: Combination(cases, service=True) for n, cases in service_loads(frame, service).items()
    }
