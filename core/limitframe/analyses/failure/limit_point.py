"""Whether the load can rise, and what happens where it cannot: a mechanism, a snap or a fall."""

from dataclasses import replace

import numpy as np

from limitframe.analyses.failure.equations import SLACK, Actions, Balance
from limitframe.analyses.failure.step import Converged, NewtonStep, StepTarget
from limitframe.analyses.failure.structure import Structure
from limitframe.analyses.failure.tangent import (
    PRECISION,
    HingeInfluence,
    LoadResponse,
    nodal_influence,
)
from limitframe.analyses.failure.yielding import AT_YIELD, YieldPlanes, YieldValues
from limitframe.analyses.incremental.rates import TINY, RateProblem, Rates, reversing
from limitframe.numerics import cubics, dense
from limitframe.numerics.arrays import Bools, Floats, Ints, largest

# A demand that grows at under this share of the fastest elastic rate is level.
_LEVEL = 1e-7
# Rates are shares of capacity. A weak member's sets the level for others only up to this many
# times what the same force would be in them.
_DISPARITY = 1e3
# The falling branch is only shown, so a demand may grow this many times as fast there.
_LENIENCE = 100
# Among members of unit stiffness, hinges with less than this left form a mechanism. The rough value
# allows for a travelling hinge that is up to 1% of a span from its place.
_MECHANISM, _ROUGH_MECHANISM = 1e-9, 1e-4
# Such a frame is far from a mechanism if it has this share of a member's stiffness.
_FAR_FROM_MECHANISM = 1e-3
# How often a snap is tried again with the hinges that it met on its way.
_MOST_SNAPS = 8
# Fewer hinges than this are solved for afresh in less time than it takes to look them up.
_WORTH_KEEPING = 24


def stable_rates(
    problem: RateProblem, elastic: Floats, active: int = 0, reversible: Bools | None = None
) -> Rates:
    """The rates under a rising load. The search starts from the first hinges, `active` in number.

    If those are unstable together it starts from the slack ties, and if these are too, there is
    only their mode.
    """
    guess = np.arange(active)
    # The demand at a very weak hinge, as a share of its capacity, must not drown the others'.
    weakness = np.sqrt(problem.negligible)
    fastest = np.minimum(largest(elastic), _DISPARITY * largest(elastic / weakness) * weakness)
    tolerance = _LEVEL * fastest + TINY
    if len(elastic) <= active + 1 and (rates := problem.all_flowing(elastic, tolerance)):
        return rates
    if not problem.is_stable(guess):
        guess = guess[:0] if reversible is None else np.flatnonzero(reversible)
        if not problem.is_stable(guess):
            mode = np.zeros(len(elastic))
            mode[guess] = np.linalg.eigh(problem.influence[guess][:, guess])[1][:, 0]
            mode *= -1.0 if mode @ elastic < 0 else 1.0
            return Rates(mode, guess, 0.0, int(np.abs(mode).argmax()))
    return problem.solve(elastic, guess, tolerance, reversible)


def falling_rates(
    problem: RateProblem, elastic: Floats, guess: Rates, reversible: Bools
) -> Rates | None:
    """The flows and the rate of load for unit flow of the driver; None if none are found."""
    active, driver = guess.active, guess.driver
    assert driver is not None
    for _ in range(4 * len(elastic) + 4):
        count = len(active)
        matrix = np.zeros((count + 1, count + 1))
        matrix[:count, :count] = problem.influence[active][:, active]
        matrix[:count, count] = -elastic[active]
        matrix[count, :count] = (active == driver) * (-1.0 if guess.flows[driver] < 0 else 1.0)
        try:
            solved = dense.solve(matrix, np.eye(count + 1)[count])
        except np.linalg.LinAlgError:
            return None
        flows, load = np.zeros(len(elastic)), float(solved[count])
        flows[active] = solved[:count]
        level = _LEVEL * largest(elastic * load) + TINY
        growth = np.divide(*problem.growth(elastic * load, flows, active, level))
        if (reversing(flows) & ~reversible).any():
            active = np.delete(active, (flows * ~reversible)[active].argmin())
        elif growth.max() > _LENIENCE:
            active = np.append(active, growth.argmax())
        else:
            return Rates(flows, active, load, driver)
    return None


class MechanismTest:
    """Whether hinges form a mechanism of the undeflected frame that the loads drive.

    This is the rate problem of a first-order frame. Stiffness has no say in the answer, so every
    member is given the same, which keeps it exact.
    """

    def __init__(self, structure: Structure, planes: YieldPlanes) -> None:
        self._structure, self._planes = structure, planes
        self._last: dict[tuple[float, ...], Floats] = {}
        """The moves for each hinge of the last call. Most have not moved by the next."""

    def mode(self, found: HingeInfluence, loads: Actions, roughly: bool = False) -> Rates | None:
        hinges, member, planes = found.hinges, found.member, self._planes
        if not (count := len(hinges)):
            return None
        size = np.hypot(*found.normals)
        flow = np.zeros((count, 4))  # Each hinge's unit flow as its member's deformations.
        flow[:, :3] = found.flow[:, :3] / size[:, None]
        moves, through_nodes = self._responses(member, flow)
        influence = flow.dot(flow.T) * (member[:, None] == member) - through_nodes
        # Most often nothing is near a mechanism, which one factorisation shows.
        far = np.full(count, _FAR_FROM_MECHANISM)
        if RateProblem(influence, far, PRECISION).pivots is not None:
            return None
        axial, bending = found.normals
        free = axial * loads.axial[:, member, hinges.interval]
        free += bending * loads.moment[:, member, hinges.interval]
        elastic = loads.nodal @ moves + cubics.value(free.T, planes.along(hinges)) / size
        # Or the loads do no work on it, as on a joint that turns between two hinges.
        work = elastic @ dense.solve(influence + PRECISION * np.eye(count), elastic)
        if abs(work) * _FAR_FROM_MECHANISM <= largest(elastic) ** 2 and not roughly:
            return None
        negligible = np.full(count, _ROUGH_MECHANISM if roughly else _MECHANISM)
        rates = stable_rates(RateProblem(influence, negligible, PRECISION), elastic)
        return None if rates.load else replace(rates, flows=rates.flows / size)

    def _responses(self, member: Ints, flow: Floats) -> tuple[Floats, Floats]:
        if len(member) < _WORTH_KEEPING:
            return nodal_influence(
                self._structure.links, self._structure.solve_uniform, member, flow
            )
        links, keys = (
            self._structure.links,
            list(map(tuple, np.column_stack([member, flow]).tolist())),
        )
        if new := [i for i, key in enumerate(keys) if key not in self._last]:
            moves, _ = nodal_influence(links, self._structure.solve_uniform, member[new], flow[new])
            self._last.update(zip((keys[i] for i in new), moves.T.copy(), strict=True))
        self._last = {key: self._last[key] for key in keys}
        known = np.array([self._last[key] for key in keys]).T
        return nodal_influence(links, self._structure.solve_uniform, member, flow, known)


def snap_through(
    planes: YieldPlanes,
    yield_values: YieldValues,
    loading: LoadResponse,
    influence: HingeInfluence,
    slack_ties: Bools,
    end: float,
) -> Converged | None:
    """Where a frame that is unstable on its slack ties comes to rest; None if none catches it.

    The jump is the rate problem with whole slacks in place of flows: every tie starts taut, and
    they go slack one by one for as long as the frame stays stable.
    """
    start, ties = influence.tangent.balance, np.flatnonzero(slack_ties)
    load = float(start.state.factors[loading.stage])
    slack = start.state.plastic[influence.member[ties], SLACK] / influence.flow[ties, SLACK]
    for _ in range(_MOST_SNAPS if len(ties) else 0):
        hinges, elastic = influence.hinges, loading.elastic_rates(planes, influence)
        # Enough load to tell the way it falls from the way it came.
        rise = min(10 * AT_YIELD / (largest(elastic) or np.inf), end - load)
        values = planes.excess(start, hinges)
        taut = values + influence.problem.influence[:, ties] @ slack + rise * elastic
        found = stable_rates(influence.problem, taut)
        caught = np.setdiff1d(ties, found.active)
        if not found.load or not len(caught):
            return None
        found.flows[ties] -= slack
        step = NewtonStep(planes, yield_values, loading, influence, replace(found, load=rise))
        ahead = Balance(start.structure, start.stack, start.state.plus(step.direction))
        if fresh := YieldValues(planes, ahead).at_yield(planes.taken(hinges)):
            hinges += replace(fresh, level=0 * fresh.level)
            influence = HingeInfluence(influence.tangent, planes, hinges)
        elif reached := step.take(1.0, StepTarget(load=load + rise), end):
            reached.balance.state.plastic[influence.member[caught], SLACK] = 0.0
            return reached
        else:
            break
    return None
