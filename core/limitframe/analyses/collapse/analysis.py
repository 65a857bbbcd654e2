"""Collapse analysis: from a frame to a proven load factor."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pkgutil import resolve_name

import numpy as np

from limitframe.analyses.collapse.bounds import mechanism_of, safe_state
from limitframe.analyses.collapse.cautions import haunch_hinges, soft_springs
from limitframe.analyses.collapse.formulation import Formulation, Problem
from limitframe.analyses.collapse.least_energy import CollapseFields
from limitframe.analyses.collapse.proof import GAP_TOLERANCE, Checker
from limitframe.analyses.collapse.refinement import Refined, refining
from limitframe.analyses.collapse.result import Collapse, Evidence
from limitframe.caution import Caution
from limitframe.errors import ConstantLoadError, NeverCollapsesError, NoAnswerError, ProofError
from limitframe.model import values
from limitframe.model.completeness import cautions
from limitframe.model.frame import (
    Frame,
    chosen_combinations,
    combination_note,
    free_loads,
    name_combination,
    require_frame,
)
from limitframe.model.frozen import FrozenDict
from limitframe.model.loads import Combination
from limitframe.model.size import require_within
from limitframe.numerics.arrays import Floats
from limitframe.numerics.program import WarmStart
from limitframe.progress import Pauses, Progress, Steps, finished, reported
from limitframe.statics import diagnosis
from limitframe.statics.assembly import LoadSet, Statics, assemble
from limitframe.wording import named, number

# Each names a Formulation, imported on first use.
METHODS = {
    "static": "limitframe.analyses.collapse.static:StaticProgram",
    "kinematic": "limitframe.analyses.collapse.kinematic:KinematicProgram",
    "force": "limitframe.analyses.collapse.force:ForceProgram",
}
# For moving and pattern loads. It is built on this module, and few frames need it.
_SEARCH = "limitframe.analyses.moving.search"

# Loads this many times the typical capacity call for a second look before they are believed.
SUSPICIOUS = 1e6
# A field that carries this many times the constant loads leaves room enough to prove with.
_AMPLE = 1.05
NO_FACTOR = 1e-9
"""A factor on loads of the capacities' own size that is this small is the solver's zero."""
# Two factors that agree to this share are equal.
_TIE = 1e-9


@dataclass
class LastSolution:
    """What one combination's last analysis leaves to the next."""

    start: WarmStart = field(default_factory=WarmStart)
    carried: tuple[LoadSet, Floats] | None = None
    """The constant loads, and the end forces that carry them."""


Memory = dict[str, LastSolution]


def collapse(frame: Frame, combination: str | None = None, *, method: str = "static") -> Collapse:
    """Find the load factor at which the frame collapses, and prove it.

    Each answer is checked from both sides before it is returned: by a safe field of forces, and by
    a mechanism. With moving or pattern loads it is the least over every position and pattern: see
    `coverage`.

    Parameters
    ----------
    frame
        The frame to analyse. Results are in its units.
    combination
        Its name. By default, the governing one.
    method
        "static", "kinematic" or "force". All give the same load factor.

    Returns
    -------
    Collapse
        The load factor, with its mechanism and forces.

    Raises
    ------
    InputError
        If the frame is incomplete or too large.
    NoAnswerError
        If it moves freely, never collapses, or collapses under its constant loads.
    ProofError
        If the answer fails its check.

    Examples
    --------
    >>> frame = lf.continuous_beam([8], mp=120, left="fixed", right="fixed", udl=20)
    >>> round(lf.collapse(frame).load_factor, 6)  # 16 Mp / w L²
    1.5
    """
    method = values.keyword("The method", method, METHODS)
    return finished(collapse_steps(frame, combination, method=method))


def collapse_steps(
    frame: Frame,
    combination: str | None = None,
    memory: Memory | None = None,
    method: str = "static",
) -> Steps[Collapse]:
    """`collapse` as a generator of its progress, which yields before each LP.

    It starts warm from what earlier calls on the same structure left in `memory`.
    """
    require_frame(frame)
    if free_loads(frame):
        statics = resolve_name(f"{_SEARCH}:fixed_statics")(frame)
        analyse = partial(resolve_name(f"{_SEARCH}:searching"), frame)
        doing = "Searching the positions and patterns"
    else:
        statics, analyse = assemble(frame), partial(solving, memory=memory)
        doing = "Finding the collapse load"
    require_within(frame, method)
    results: dict[str, Collapse] = {}
    refusals: dict[str, NeverCollapsesError] = {}
    chosen = chosen_combinations(frame, combination)
    for done, (name, weights) in enumerate(chosen.items()):
        progress = Progress(doing)
        if len(chosen) > 1:
            text = f"{doing}: combination {done + 1} of {len(chosen)}"
            progress = Progress(text, done / len(chosen))
        try:
            results[name] = yield from reported(analyse(statics, weights, name, method), progress)
        except (NoAnswerError, ProofError) as error:
            name_combination(error, frame, name)
            if not isinstance(error, NeverCollapsesError):
                raise
            refusals[name] = error
    if not results:
        raise next(iter(refusals.values()))

    # The first of those that tie, so that rounding does not pick.
    least = min(result.load_factor for result in results.values())
    governing = next(r for r in results.values() if r.load_factor <= least * (1 + _TIE))
    warnings = cautions(frame) + diagnosis.free_motion_warning(statics)
    warnings += soft_springs(results.values()) + haunch_hinges(governing)
    for name, result in results.items():
        if result.coverage and not result.coverage.exact:
            text = (
                "The search of the positions and patterns ran out of time"
                f"{combination_note(frame, name)}, so the factor is only a bound. All are proven "
                f"safe at {number(result.lower_bound)}, and one collapses at "
                f"{number(result.upper_bound)}."
            )
            warnings.append(Caution("arrangements-bounded", text))
    if refusals:
        text = f"The frame never collapses under {named('combination', refusals)}."
        warnings.append(Caution("never-collapses", text))
    factors = {name: results[name].load_factor if name in results else None for name in chosen}
    if governing.coverage:
        worst = {n: r.coverage.arrangement for n, r in results.items() if r.coverage}
        governing = replace(governing, coverage=replace(governing.coverage, worst=worst))
    return replace(governing, load_factors=FrozenDict(factors), warnings=tuple(warnings))


def solve(statics: Statics, weights: Combination, name: str, method: str = "static") -> Collapse:
    return finished(solving(statics, weights, name, method))


def solving(
    statics: Statics,
    weights: Combination,
    name: str,
    method: str = "static",
    memory: Memory | None = None,
) -> Pauses[Collapse]:
    """Analyse one set of weights. If the proof fails, rescale the problem and try again."""
    if memory is not None:
        with suppress(ProofError):
            last = memory.setdefault(name, LastSolution())
            return (yield from _solving(statics, weights, name, method, last))
    for unit_quantile in (None, 0.0, 1.0):
        if unit_quantile is not None:
            statics = Statics.of(statics.frame, unit_quantile)
        try:
            return (yield from _solving(statics, weights, name, method))
        except ProofError as error:
            failure = error
    raise ProofError(
        f"No load factor is given, because it could not be proven. {failure} This happens when "
        "lengths, capacities or loads differ by many orders of magnitude, or the frame is all but "
        "a mechanism. Bring the extreme values closer to the others."
    )


def _solving(
    statics: Statics,
    weights: Combination,
    name: str,
    method: str,
    last: LastSolution | None = None,
) -> Pauses[Collapse]:
    factored = statics.load_set(weights.factored)
    constant = statics.load_set(weights.constant) if weights.constant else factored * 0.0
    problem = Problem(statics, factored, constant, start=last.start if last else None)
    diagnosis.require_stable(statics, problem.constant)
    diagnosis.require_stable(statics, problem.factored)
    formulation: type[Formulation] = resolve_name(METHODS[method])
    if last and last.carried and last.carried[0].equals(constant):
        at_rest = last.carried[1]
    else:
        at_rest = yield from _carrying(problem, weights, formulation)
    if last:
        last.carried = constant, at_rest
    refined = yield from _optimum(problem, formulation)
    return proven(evidence_of(problem, weights, refined, at_rest), name, method)


def evidence_of(
    problem: Problem, weights: Combination, refined: Refined, at_rest: Floats
) -> Evidence:
    """A field and a mechanism, which have yet to be checked."""
    statics, state = problem.statics, safe_state(problem, refined, at_rest)
    forces, mechanism = problem.field(state.forces, state.factor), mechanism_of(statics, refined)
    checker = Checker(statics.frame, weights, statics.geometry, statics.loading)
    others = CollapseFields(problem, state, refined.sections)
    unloaded = problem.field(at_rest, 0.0) if problem.constant.size else None
    return Evidence(checker, state.factor, forces, mechanism, others, unloaded)


def proven(evidence: Evidence, name: str, method: str) -> Collapse:
    proof = evidence.checker.prove(evidence.proven_field, evidence.factor, evidence.mechanism)
    return Collapse(
        frame=evidence.checker.frame,
        combination=name,
        method=method,
        load_factor=proof.lower_bound,
        proof=proof,
        load_factors=FrozenDict({name: proof.lower_bound}),
        warnings=(),
        _evidence=evidence,
    )


def _optimum(problem: Problem, formulation: type[Formulation]) -> Pauses[Refined]:
    refined = yield from refining(problem, formulation)
    if refined is None or refined.solution.factor * problem.factored.size > SUSPICIOUS:
        diagnosis.require_collapsible(problem.statics, problem.factored)
    if refined is None:
        raise ProofError("The solver found no optimum.")
    capacities = problem.statics.limits.capacity[refined.sections.limit]
    if not capacities.any() and refined.solution.factor * problem.factored.size < NO_FACTOR:
        raise diagnosis.unstable(
            problem.statics,
            refined.solution.displacements,
            "Only capacities of zero stand in its way: raise one, or add a brace.",
        )
    return refined


def carry_constant_loads(
    problem: Problem, weights: Combination, formulation: type[Formulation]
) -> Floats:
    """End forces that carry the constant loads alone, with strength to spare.

    This comes first because factored loads that oppose the constant ones could otherwise hide
    a frame that has already fallen.
    """
    return finished(_carrying(problem, weights, formulation))


def _carrying(
    problem: Problem, weights: Combination, formulation: type[Formulation]
) -> Pauses[Floats]:
    statics, constant = problem.statics, problem.constant
    unloaded = np.zeros(statics.equilibrium.carried.shape)
    if constant.size == 0:
        return unloaded
    alone = Problem(statics, constant, constant * 0.0, ceiling=2.0)
    refined = yield from refining(alone, formulation, enough=_AMPLE)
    if refined is None:
        raise ProofError("The solver found no optimum under the constant loads.")
    state = safe_state(alone, refined, unloaded)
    if state.factor > 1 + _TIE:
        return state.forces / state.factor
    checker = Checker(
        statics.frame, Combination(weights.constant), statics.geometry, statics.loading
    )
    mechanism = mechanism_of(statics, refined)
    factor = checker.check_mechanism(mechanism)[0]
    if factor > 1 + GAP_TOLERANCE:
        raise ProofError("The bounds do not meet under the constant loads.")
    names = list(statics.frame.members)
    members = dict.fromkeys(names[i] for i in mechanism.member)
    raise ConstantLoadError(
        f"The constant loads alone collapse the frame, at {number(factor)} times their value, "
        f"yielding {named('member', members)}. Strengthen the frame, or reduce those loads.",
        [("member", member) for member in members],
    )
