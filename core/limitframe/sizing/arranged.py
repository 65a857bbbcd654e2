"""Design for moving and pattern loads, by adding the arrangements that matter.

A method sizes the frame for some arrangements, as ordinary combinations. The search over all
arrangements then proves those sizes safe, or gives one more to size for. Since the method met only
some of the demands, a lower bound on its weight holds for them all.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from limitframe.analyses.collapse import collapse
from limitframe.analyses.collapse.proof import GAP_TOLERANCE
from limitframe.analyses.moving.search import unsafe_arrangement
from limitframe.checks.loading.situations import (
    arranged_steps,
    critical_steps,
    distinct,
    ordinary_frame,
)
from limitframe.checks.verdict import verdict_steps
from limitframe.errors import NeverCollapsesError, ProofError
from limitframe.model.arrangements import Situation
from limitframe.model.features import require_fixed_loads
from limitframe.model.frame import Frame, combinations_of
from limitframe.progress import Progress, Steps
from limitframe.sizing.groups import frame_brief
from limitframe.sizing.result import Design, design_verdict
from limitframe.wording import counted

_MOST_ROUNDS = 40
# New sections shift the elastic extremes, so the catalogue is searched again up to this often.
_MOST_SEARCHES = 4


def design_arranged(
    frame: Frame, method: str, size: Callable[[Frame], Steps[Design]]
) -> Steps[Design]:
    """`size` is the method, for an ordinary frame."""
    if method == "closed-form":
        require_fixed_loads(frame, "The closed form")
    if method == "catalogue" and frame.ranges:
        require_fixed_loads(frame, "With ranges, design from the catalogue")
    yield Progress("Finding the critical positions and patterns")
    situations = yield from critical_steps(frame)
    required, searches = frame_brief(frame).factor, 0
    for _ in range(_MOST_ROUNDS):
        found = yield from size(ordinary_frame(frame, situations))
        parts = {
            key: getattr(found.frame, key) for key in ("sections", "members", "supports", "design")
        }
        designed, verdict = replace(frame, **parts), None
        yield Progress("Checking the design over all positions and patterns")
        more = list(_unsafe(designed, required))
        if not more and method == "catalogue":
            verdict, searches = (yield from verdict_steps(designed, aside=False)), searches + 1
            if verdict.status != "pass" and searches < _MOST_SEARCHES:
                is_overlooked = (yield from design_verdict(found)).status == "pass"
                more = list((yield from arranged_steps(designed)).situations) * is_overlooked
        if len(grown := distinct([*situations, *more])) == len(situations):
            break
        situations = grown
    result = _checked(found, designed, required, len(situations))
    if verdict:
        yield from design_verdict(result, verdict)
    return result


def _unsafe(designed: Frame, required: float) -> Iterator[Situation]:
    for name, weights in combinations_of(designed).items():
        if (worst := unsafe_arrangement(designed, weights, required)) is not None:
            yield Situation(name, weights, worst)


def _checked(found: Design, designed: Frame, required: float, count: int) -> Design:
    try:
        check = collapse(designed)
    except NeverCollapsesError:
        check = None
    if check and not check.load_factor >= required * (1 - 2 * GAP_TOLERANCE):
        raise ProofError(
            "The design could not be proven for every position and pattern: it is known to be safe "
            f"only up to a load factor of {check.load_factor:.9g}, short of {required:g}."
        )
    note = (
        f"It was sized for {counted(count, 'arrangement')} of the moving and pattern loads, and is "
        "proven against collapse in every position and pattern."
    )
    return replace(found, frame=designed, check=check, notes=(note, *found.notes))
