"""Finds span hinges exactly, by adding critical sections where the field passes yield.

Each LP optimum is an upper bound. Its field is checked at the true peak of every piece, and a
section is added wherever the peak is too high. When none is, the bounds have met.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from limitframe.analyses.collapse.formulation import Formulation, Problem, Solution
from limitframe.numerics import cubics
from limitframe.numerics.arrays import Floats, Ints, largest
from limitframe.numerics.program import TOLERANCE
from limitframe.progress import Pauses, finished
from limitframe.statics.assembly import CriticalSections

_MOST_ROUNDS = 300
# A hinge this close to its peak, as a fraction of the piece, is in place.
_IN_PLACE = 1e-10
NO_FLOW = 1e-11
"""A section whose flow is under this share of the greatest does not yield."""
# Two hinges are joined if one between them is no worse, to within this share.
_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class Refined:
    """The last solution, with `flows` narrowed to the sections that yield."""

    solution: Solution
    sections: CriticalSections


def refine(
    problem: Problem, formulation: type[Formulation], sections: CriticalSections | None = None
) -> Refined | None:
    """None if the LP has no optimum. `sections` replace the usual first ones."""
    return finished(refining(problem, formulation, sections))


def refining(
    problem: Problem,
    formulation: type[Formulation],
    sections: CriticalSections | None = None,
    *,
    enough: float = math.inf,
) -> Pauses[Refined | None]:
    """`refine`, with a pause before each LP. One LP cannot be cut into steps: resumed after an
    iteration limit, HiGHS stalls on the many ties of a large frame.

    It stops early at a field that, scaled back within yield, still has the factor `enough`.
    """
    statics, size = problem.statics, problem.factored.size
    if size == 0:
        return None
    problem = replace(
        problem, factored=problem.factored * (1 / size), ceiling=problem.ceiling * size
    )
    if sections is None:
        sections = statics.first_sections(problem.factored, problem.constant)
    program = formulation(problem, sections)
    allowed = statics.limits.capacity + 2 * TOLERANCE * np.maximum(statics.limits.size, 1.0)
    last_move = np.full(len(allowed), 0.1)
    last_added = np.full(len(allowed), np.nan)
    for round_number in range(1, _MOST_ROUNDS + 1):
        yield
        found = program.solve()
        if found is None:
            return None
        solution, gross = found, demand_of(problem, found.forces, found.factor)
        demand = statics.limits.net(gross)
        t, height = cubics.peak(demand)
        # A peak that stays put after its section was added is within the solver's tolerance.
        wanted = (t % 1 > 0) & (height > allowed) & (t != last_added)
        yielding = np.flatnonzero(solution.flows > NO_FLOW * largest(solution.flows))
        moved = _hinges_to_move(sections, yielding, t, last_move)
        wanted[sections.limit[moved]] = True
        suffices = solution.factor >= enough * size and statics.limits.capacity.all()
        if suffices:
            usage = (statics.limits.peak(gross)[1] / statics.limits.size).max(initial=1.0)
            suffices = solution.factor >= enough * size * usage
        if suffices or not wanted.any() or round_number == _MOST_ROUNDS:
            break
        program.retire(moved)
        last_added[wanted] = t[wanted]
        added = CriticalSections(np.flatnonzero(wanted), t[wanted])
        program.add(added)
        sections += added
    sections, flows = merged_hinges(sections[yielding], solution.flows[yielding], demand)
    return Refined(replace(solution, factor=solution.factor / size, flows=flows), sections)


def demand_of(problem: Problem, forces: Floats, factor: float) -> Floats:
    """The cubic on each limit, from the end forces and the loads' own demands."""
    loads = problem.factored.demand * factor + problem.constant.demand
    return problem.statics.demand(problem.statics.field(forces)) + loads


def _hinges_to_move(
    sections: CriticalSections, yielding: Ints, peaks: Floats, last_move: Floats
) -> Ints:
    """Span hinges to replace by their peaks.

    Near the peak the excess is below the solver's tolerance, so it would ignore a mere extra
    section. Each move must be a tenth of the last, which rules out cycling.
    """
    limit, t = sections.limit[yielding], sections.t[yielding]
    distance = np.abs(peaks[limit] - t)
    alone = np.bincount(limit)[limit] == 1
    move = alone & (t % 1 > 0) & (peaks[limit] % 1 > 0)
    move &= (distance > _IN_PLACE) & (distance < last_move[limit] / 10)
    last_move[limit[move]] = distance[move]
    return np.asarray(yielding[move])


def merged_hinges(
    sections: CriticalSections, flows: Floats, demand: Floats
) -> tuple[CriticalSections, Floats]:
    """Join hinges that straddle one peak of the net demand.

    One hinge at their weighted mean turns the member's ends alike, and the loads do more work.
    """
    limits, group = np.unique(sections.limit, return_inverse=True)
    total = np.bincount(group, flows)
    mean = CriticalSections(limits, np.bincount(group, flows * sections.t) / total)
    apart = np.bincount(group, flows * sections.values(demand)) / total
    curved = demand[limits, 2:].any(axis=1)
    join = (np.bincount(group) > 1) & curved & (mean.values(demand) >= apart * (1 - _ROUNDING))
    kept = ~join[group]
    return sections[kept] + mean[join], np.append(flows[kept], total[join])
