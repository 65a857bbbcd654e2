"""The warning that second-order effects matter, from elastic buckling alone."""

import math
from collections.abc import Mapping

from limitframe.analyses.collapse import Collapse
from limitframe.analyses.stability.analysis import is_toppling, second_order_warning
from limitframe.analyses.stability.problem import Buckling, factor_of
from limitframe.analyses.stability.result import FIRST_ORDER_LIMIT, RANKINE_LIMIT
from limitframe.caution import Caution
from limitframe.checks.textbook import has_stiffness
from limitframe.errors import LimitframeError
from limitframe.model.frame import combinations_of
from limitframe.model.size import BUCKLING_WARNING_MEMBERS
from limitframe.progress import Progress, Steps, finished
from limitframe.wording import number, shown


def second_order_warnings(result: Collapse, failure: float | None = None) -> list[Caution]:
    """One or none. A computed `failure` factor takes the place of Merchant and Rankine's."""
    return finished(second_order_warning_steps(result, failure))


def second_order_warning_steps(result: Collapse, failure: float | None) -> Steps[list[Caution]]:
    if not has_stiffness(result.frame):
        return []
    if len(result.frame.members) > BUCKLING_WARNING_MEMBERS:
        count = len(result.frame.members)
        return _unchecked(f"It would take long for {count:,} members: ask for `stability`.")
    try:
        texts = yield from _warnings(result, failure)
        return [Caution("second-order", text) for text in texts]
    except LimitframeError as error:
        return _unchecked(str(error))
    except MemoryError:
        return _unchecked("There is not enough memory.")


def _unchecked(why: str) -> list[Caution]:
    return [Caution("second-order-unchecked", f"Second-order effects could not be checked. {why}")]


def _warnings(result: Collapse, failure: float | None) -> Steps[list[str]]:
    elements, search = Buckling.prepare(result.frame)
    known, plastic = combinations_of(result.frame), result.load_factor
    cases: dict[str, Buckling] = {}
    worst, mode = "", None
    for done, name in enumerate(result.load_factors):
        yield Progress("Finding the critical load", done / len(result.load_factors))
        cases[name] = buckling = Buckling(elements, search, known[name])
        # One factorisation clears a combination; only the others need their critical load.
        if not buckling.withstands(mode.factor if mode else FIRST_ORDER_LIMIT):
            found = buckling.overall()
            if factor_of(found) < factor_of(mode):
                worst, mode = name, found

    def of(name: str) -> str:
        return f" of combination {shown(name)}" if len(cases) > 1 else ""

    if mode:
        if is_toppling(mode):
            return ["The frame is unstable: its axial forces topple it under any load."]
        warning = second_order_warning(mode.factor, of(worst))
    elif (least := (yield from _least_at_collapse(cases, plastic))) < math.inf:
        warning = (
            "Second-order effects matter at collapse: the frame buckles elastically at "
            f"{number(least, 3)} times its collapse load."
        )
    else:
        return []
    if any(b.has_constant and not b.withstands(1.0, load_factor=0.0) for b in cases.values()):
        return [f"{warning} The constant loads alone buckle it."]
    estimate, name = yield from _merchant_rankine(cases, result.load_factors)
    expected, source = estimate, "Merchant-Rankine"
    if len(cases) > 1:
        source += f", under combination {shown(name)}"
    if failure is not None:
        expected = failure
        source = f"second-order analysis; the Merchant-Rankine estimate is {number(estimate)}"
    if expected > 0.9995 * plastic:
        return [warning]
    return [
        f"{warning} Expect failure near a load factor of {number(expected, 3)} ({source}), "
        f"not {number(plastic)}."
    ]


def _least_at_collapse(cases: Mapping[str, Buckling], plastic: float) -> Steps[float]:
    """The least critical multiple of the collapse load; infinite if none is low."""
    least = math.inf
    for buckling in cases.values():
        yield Progress("Finding the critical load")
        if not buckling.withstands(min(least, RANKINE_LIMIT), plastic):
            least = min(least, factor_of(buckling.overall(plastic)))
    return least


def _merchant_rankine(
    cases: Mapping[str, Buckling], factors: Mapping[str, float | None]
) -> Steps[tuple[float, str]]:
    """The least over the combinations: it need not be the one that governs plastic collapse."""
    plastic = {name: factors[name] or math.inf for name in cases}
    least, governing = math.inf, ""
    for name in sorted(cases, key=plastic.__getitem__):
        yield Progress("Finding the critical load")
        buckling, collapse = cases[name], plastic[name]
        if least < collapse and buckling.withstands(1 / (1 - least / collapse), least):
            continue
        critical = factor_of(buckling.critical())
        estimate = buckling.failure_factor(collapse, critical) if collapse < math.inf else critical
        if estimate < least:
            least, governing = estimate, name
    return least, governing
