"""From the verdict's analyses to the design forces.

The strength combinations take the second-order elastic-plastic states that the members were checked
in. Service combinations and single cases are first-order and elastic, on the same supports: a base
with no strength is a pin in all of them, so that a foundation is designed for one model.
"""

from collections.abc import Iterator, Mapping

from limitframe.analyses.elastic.analysis import arrays_under
from limitframe.analyses.elastic.state import State
from limitframe.analyses.elastic.system import ElasticSystem
from limitframe.analyses.history import history
from limitframe.caution import Caution
from limitframe.checks.forces.result import DesignForces
from limitframe.checks.forces.situations import COLLAPSE, DESIGN, FAILURE, SERVICE, LoadLevel
from limitframe.checks.loading.states import TOLERANCE
from limitframe.checks.textbook import has_stiffness
from limitframe.checks.verdict.analyses import Analyses
from limitframe.checks.verdict.sparing import SkippedError
from limitframe.errors import LimitframeError, NeverCollapsesError
from limitframe.model.frame import Frame, combinations_of, service_combinations
from limitframe.model.loads import at_factor
from limitframe.progress import Progress, Steps
from limitframe.statics.assembly import assemble
from limitframe.wording import listed, named, number, shown

_SECOND_ORDER = (
    "Forces at the design load come from the second-order elastic-plastic states that the verdict "
    "used"
)
_FIRST_ORDER = (
    "The frame gives no stiffness, so forces at the design load come from a first-order "
    "elastic-plastic analysis with an assumed one. Give ei, or rolled sections, for the forces in "
    "the deflected frame."
)


def design_forces_steps(analyses: Analyses) -> Steps[DesignForces]:
    """An analysis with no answer leaves its forces out, and a warning says why."""
    frame, warnings = analyses.frame, list[Caution]()
    try:
        if has_stiffness(frame):
            strength = yield from _second_order(analyses)
            leans = any(situation.lean for situation in strength)
            basis = _SECOND_ORDER + ", with the frame leaning each way" * leans + "."
        else:
            strength, basis = (yield from _first_order(analyses)), _FIRST_ORDER
    except LimitframeError as error:
        strength, joint = [], "," if isinstance(error, SkippedError) else "."
        basis = f"There are no forces at the design load{joint} {error}"
    yield Progress("Finding the reactions in service")
    loads = {name: at_factor(c, 1.0) for name, c in service_combinations(frame).items()}
    system = _elastic_system(frame, warnings)
    service = list(_elastic(system, loads, warnings)) if system else []
    alone = {case: {case: 1.0} for case in frame.cases}
    cases = list(_elastic(system, alone, warnings)) if system else []
    warnings = [*_falls(strength), *warnings, *_limits(frame, [*service, *cases])]
    return DesignForces(
        frame, basis, tuple(strength), tuple(service), tuple(cases), tuple(warnings)
    )


def _second_order(analyses: Analyses) -> Steps[list[LoadLevel]]:
    states = yield from analyses.loading_members()
    # A combination that falls is shown at the verdict's failure load, which has the bows too.
    fallen = {s.combination for s in states if not s.carried}
    fallen &= {s.combination for s in analyses.states if not s.carried}
    states = [s for s in states if s.combination not in fallen]
    states += [s for s in analyses.states if s.combination in fallen]
    order = list(combinations_of(analyses.frame))
    states.sort(key=lambda state: order.index(state.combination))
    return [
        LoadLevel(s.combination, DESIGN if s.carried else FAILURE, s.trial.sway, s.state)
        for s in states
    ]


def _first_order(analyses: Analyses) -> Steps[list[LoadLevel]]:
    frame, required, found = analyses.design_frame, analyses.required, []
    for name, combination in combinations_of(frame).items():
        yield Progress("Loading the frame")
        try:
            path = history(frame, name)
        except NeverCollapsesError:
            arrays = arrays_under(ElasticSystem(assemble(frame)), at_factor(combination, required))
            found.append(LoadLevel(name, DESIGN, 0.0, State(frame, name, required, arrays)))
        else:
            level = DESIGN if path.load_factor >= required * (1 - TOLERANCE) else COLLAPSE
            found.append(LoadLevel(name, level, 0.0, path.state(min(required, path.load_factor))))
    return found


def _elastic_system(frame: Frame, warnings: list[Caution]) -> ElasticSystem | None:
    try:
        return ElasticSystem(assemble(frame))
    except LimitframeError as error:
        warnings.append(Caution("no-reactions", f"There are no unfactored reactions. {error}"))
        return None


def _elastic(
    system: ElasticSystem, loads: Mapping[str, Mapping[str, float]], warnings: list[Caution]
) -> Iterator[LoadLevel]:
    for name, by_case in loads.items():
        try:
            arrays = arrays_under(system, by_case)
        except LimitframeError as error:
            said = f"There are no reactions under {shown(name)} alone. {error}"
            warnings.append(Caution("no-reactions", said, f"load {shown(name)}"))
        else:
            yield LoadLevel(name, SERVICE, 0.0, State(system.statics.frame, name, 1.0, arrays))


def _falls(strength: list[LoadLevel]) -> Iterator[Caution]:
    if fallen := [situation for situation in strength if situation.has_fallen]:
        first = min(fallen, key=lambda situation: situation.load_factor)
        where = named("combination", dict.fromkeys(situation.name for situation in fallen))
        under = f" under {where}" * bool(first.state.frame.combinations)
        yield Caution(
            "forces-at-failure",
            f"The frame falls before the design load{under}, first at a load factor of "
            f"{number(first.load_factor)}. Those forces are the ones at its {first.level}: they "
            "are too small to design connections or foundations for.",
        )


def _limits(frame: Frame, elastic: list[LoadLevel]) -> Iterator[Caution]:
    if any(situation.state.slack for situation in elastic):
        said = "Ties go slack, so the reactions of separate cases cannot be added together."
        yield Caution("cases-do-not-add", said)
    if past := [s.name for s in elastic if max(s.state.utilisations.values()) > 1 + TOLERANCE]:
        said = f"The frame yields under {listed(past)}, so those elastic reactions are not its own."
        yield Caution("reactions-past-yield", said)
    if frame.ranges:
        said = "The forces are those of the combinations. They leave out the frame's load ranges."
        yield Caution("forces-without-ranges", said)
