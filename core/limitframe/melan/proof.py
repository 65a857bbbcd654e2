"""The two bounds on a shakedown factor, checked apart from the solver and the envelope's corners.

Melan's residual field must be safe with the elastic field of any load in the domain. Koiter's
plastic strains must add up to a mechanism over one cycle.
"""

from dataclasses import dataclass

import numpy as np

from limitframe.arrays import Floats, largest, summed
from limitframe.errors import ProofError
from limitframe.melan.domain import Domain
from limitframe.melan.envelope import Envelope
from limitframe.methods.refinement import Refined, demand_of
from limitframe.results.proof import GAP_TOLERANCE, RESIDUAL_TOLERANCE, Checker
from limitframe.statics import cubics
from limitframe.statics.field import ForceField

_MOST_CORNERS = 16


@dataclass(frozen=True, eq=False)
class Bounds:
    lower: float
    upper: float
    residual: ForceField


def prove(domain: Domain, envelope: Envelope, refined: Refined) -> Bounds:
    lower, carried = _safe(domain, envelope, refined)
    # Every stretch is within yield by now. The worst corners are checked from first principles.
    statics = domain.statics
    for corner in np.unique(envelope.corners[refined.sections.limit], axis=0)[:_MOST_CORNERS]:
        field = carried
        for elastic, weight in zip(domain.fields, corner.tolist(), strict=True):
            field = field + elastic * (lower * weight)
        checker = Checker(
            statics.frame, domain.combination(corner), statics.geometry, statics.loading
        )
        checker.check_field(field, lower)
    upper = _koiter(domain, envelope, refined)
    if not abs(upper - lower) <= GAP_TOLERANCE * upper:
        raise ProofError(f"The shakedown bounds do not meet: {lower:.9g} against {upper:.9g}.")
    return Bounds(lower, upper, carried + domain.held * -1.0)


def _safe(domain: Domain, envelope: Envelope, refined: Refined) -> tuple[float, ForceField]:
    """Lean towards the unloaded frame, until no trace of excess is left on any stretch."""
    problem, solution = envelope.problem(domain.constant), refined.solution
    capacity = envelope.statics.limits.capacity
    high = cubics.peak(demand_of(problem, solution.forces, solution.factor))[1]
    low = cubics.peak(demand_of(problem, domain.at_rest, 0.0))[1]
    over = (high > capacity) & (low < capacity) & (capacity > 0)
    share = float(((capacity - low)[over] / (high - low)[over]).min(initial=1.0))
    forces = share * solution.forces + (1 - share) * domain.at_rest
    return share * solution.factor, domain.statics.field(forces) + domain.constant.free


def _koiter(domain: Domain, envelope: Envelope, refined: Refined) -> float:
    """The plastic work of a cycle, over the most that the elastic forces can do on it."""
    statics, sections, flows = envelope.statics, refined.sections, refined.solution.flows
    strains = statics.gradients(sections) * flows[:, None]
    total = summed(statics.limits.member[sections.limit], strains, len(statics.geometry.length))
    misfit = total - statics.equilibrium.deformations(refined.solution.displacements)
    if not largest(misfit) <= RESIDUAL_TOLERANCE * largest(flows):
        raise ProofError("The plastic strains of a cycle are not compatible.")

    def demand(field: ForceField) -> Floats:
        return sections.values(statics.demand(field))

    by_case = np.column_stack([demand(field) for field in domain.fields])
    worst = (by_case[:, :, None] * domain.limits).max(axis=2).sum(axis=1)
    work = float(flows @ worst)
    if not work > 0:
        raise ProofError("The varying loads do no work on the cycle.")
    return float(flows @ (statics.limits.capacity[sections.limit] - demand(domain.held))) / work
