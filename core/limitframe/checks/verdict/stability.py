"""The second-order failure load, against the required load factor."""

import numpy as np

from limitframe.analyses.failure import Trial, trial_of
from limitframe.checks.loading.states import TOLERANCE, Loaded, weakest
from limitframe.checks.verdict.analyses import Analyses
from limitframe.checks.verdict.check import Check, Findings
from limitframe.checks.verdict.result import PASSED, Finding, status_of
from limitframe.checks.verdict.sparing import FOR_THE_PEAK, too_long_for_all
from limitframe.checks.verdict.wording import against, greatest_of_each, in_members, under
from limitframe.errors import NeverCollapsesError, ProofError
from limitframe.model.frozen import FrozenDict
from limitframe.wording import number

_HOW = {"mechanism": "as a mechanism", "instability": "by instability", "buckling": "by buckling"}


def _run(analyses: Analyses) -> Findings:
    """A lost path is no pass, however far it went."""
    states = yield from analyses.loading()
    fallen = weakest(states)
    if fallen and (analyses.hasty or analyses.imperfect):
        yield _at_peak(analyses, fallen.trial)
    elif not fallen and (analyses.hasty or analyses.spares_peak):
        words = f"stands at a load factor of {number(analyses.required)}"
        if analyses.hasty:
            yield _standing(analyses, f"{words} {_basis(analyses)}.")
        else:
            yield _standing(
                analyses,
                f"{words} under every combination {_basis(analyses)}. Its failure load is not "
                f"sought, {too_long_for_all(analyses.frame)}. {FOR_THE_PEAK}",
            )
    else:
        try:
            yield _at_peak(analyses, trial_of((yield from analyses.following())))
        except (NeverCollapsesError, ProofError) as error:
            if fallen:
                yield _at_peak(analyses, fallen.trial)
            elif isinstance(error, ProofError):
                raise
            else:
                yield _standing(analyses, "never fails.")


def _standing(analyses: Analyses, words: str) -> Finding:
    return Finding(
        CHECK.name,
        PASSED,
        f"The deflected frame {words}",
        "load factor",
        limit=analyses.required,
        members=_used(analyses.states),
        whole_frame=True,
    )


def _at_peak(analyses: Analyses, trial: Trial) -> Finding:
    frame, factor, required = analyses.frame, trial.load_factor, analyses.required
    passes = factor >= required * (1 - TOLERANCE) and not weakest(analyses.states)
    yielded = [event.member for event in trial.events if event.kind in ("hinge", "yield")]
    when = f"at a load factor of {against(factor, required, passes)}"
    if trial.constant_share < 1:
        when = f"at {number(trial.constant_share)} times its constant loads"
    utilisation = required / factor if factor else None
    members = dict(_used(analyses.states))
    if utilisation and not passes:
        # Where nothing has yielded, the buckling is the whole frame's.
        members |= dict.fromkeys(yielded or frame.members, utilisation)
    return Finding(
        CHECK.name,
        status_of(passes),
        f"The deflected frame fails {_HOW[trial.cause]}{under(frame, trial.combination)} {when} "
        f"{_basis(analyses)}.",
        "load factor",
        factor,
        required,
        utilisation,
        in_members(yielded) or "the whole frame",
        trial.combination,
        members=FrozenDict(members),
        whole_frame=True,
    )


def _basis(analyses: Analyses) -> str:
    given = analyses.frame.imperfections
    added = "its imperfections" if given and given.entry() else "no imperfections"
    added = analyses.imperfect.description if analyses.imperfect else added
    return f"(computed, not proven; with {added})"


def _used(states: list[Loaded]) -> FrozenDict[float]:
    """Each member's greatest force over its capacity, which is 1 at a hinge."""
    used = np.max([state.utilisations for state in states], axis=0).clip(max=1.0)
    return greatest_of_each(zip(states[0].frame.members, used.tolist(), strict=True))


CHECK: Check = Check("stability", _run, cost=2, voices=("second-order-unchecked",))
