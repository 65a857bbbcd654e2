"""One elastic step on shared factorisations gives the path's state, or leaves the trial to it."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import limitframe as lf
from limitframe.analyses.elastic import field_of
from limitframe.analyses.failure import SecondOrderModel
from limitframe.analyses.failure.equations import Actions, Balance, Configuration
from limitframe.analyses.failure.stride import StabilityBound, Strides
from limitframe.analyses.failure.tangent import TangentStiffness
from limitframe.progress import finished
from limitframe.statics.assembly import assemble
from support.second_order import building

EI, HEIGHT = 5000, 4
EULER = math.pi**2 * EI / (2 * HEIGHT) ** 2


def post(loads, **combinations):
    members = {"post": lf.Member("A", "B", lf.Section(60, ei=EI))}
    nodes = {"A": (0, 0), "B": (0, HEIGHT)}
    return lf.Frame(nodes, members, supports={"A": "fixed"}, loads=loads, combinations=combinations)


def strode(frame, factors):
    """Each trial at each factor, with whether it got there, all by the same strides."""
    model = SecondOrderModel(assemble(frame))
    strides = Strides(model.structure)
    return [(strides.loaded(t, factor), t) for factor in factors for t in model.trials(None)]


def test_a_cantilever_has_the_beam_column_s_moment():
    ((done, trial),) = strode(post([lf.NodeLoad("B", fx=2, fy=-200)]), [1.0])
    k = math.sqrt(200 / EI)
    assert done and trial.carried and trial.load_factor == 1
    assert abs(trial.state.moment("post", 0)) == approx(2 * math.tan(k * HEIGHT) / k, rel=1e-4)


def test_a_perfect_column_is_not_taken_past_its_critical_load():
    found = strode(post([lf.NodeLoad("B", fy=-EULER)]), [0.3, 1.01, 0.99, 1.1])
    assert [done for done, _ in found] == [True, False, True, False]
    assert found[1][1].load_factor == 0


def test_yield_under_the_constant_loads_is_not_hidden_by_loads_that_undo_it():
    frame = post(
        [lf.NodeLoad("B", fx=1, case="push")],
        within=lf.Combination({"push": -9}, {"push": 14}),
        beyond=lf.Combination({"push": -9}, {"push": 16}),
    )
    stiff = {"post": lf.Member("A", "B", lf.Section(60, ei=10 * EI))}
    assert [done for done, _ in strode(replace(frame, members=stiff), [1.0])] == [True, False]


@pytest.mark.parametrize("constant", [False, True])
def test_the_path_goes_on_from_a_stride_to_the_same_peak(constant):
    held = lf.Combination({"wind": 1}, {"gravity": 0.6})
    frame = replace(building(3, 2), combinations={"held": held} if constant else {})
    factor = lf.failure(frame).events[0].load_factor / 2
    fresh = SecondOrderModel(assemble(frame)).trials(None)
    for (done, trial), other in zip(strode(frame, [factor]), fresh, strict=True):
        finished(other.load(factor))
        expected = field_of(other.state).moment
        assert done and field_of(trial.state).moment == approx(expected, abs=1e-5 * expected.max())
        finished(trial.load())
        finished(other.load())
        assert trial.load_factor == approx(other.load_factor, rel=1e-4)


@pytest.mark.parametrize("most", [200, 800, 1600])
def test_the_bound_agrees_with_the_tangent_of_a_shallow_arch(most):
    """Flattening the arch takes its stiffness away, though its thrust is no greater."""
    rng, bar = np.random.default_rng(most), lf.Section(np=1e6, ea=1e6)
    members = {a + b: lf.Member(a, b, bar, release="both") for a, b in ("AB", "BC")}
    nodes, pins = {"A": (0, 0), "B": (4, 0.2), "C": (8, 0)}, {"A": "pinned", "C": "pinned"}
    frame = lf.Frame(nodes, members, supports=pins, loads=[lf.NodeLoad("B", fy=-1)])
    structure = SecondOrderModel(assemble(frame)).structure
    bound, found = StabilityBound(structure), set()
    stack = Actions.stack(Actions.of_shape(structure, 0 * structure.grid.weights))
    for drop, thrust in [(0, most), *rng.uniform(0, (0.05, most), (60, 2))]:
        state = Configuration.unloaded(structure, np.ones(1))
        state.moves[1], state.internal[:, 0] = -drop, -thrust / structure.unit_force
        balance = Balance(structure, stack, state)
        stable = TangentStiffness(balance).stable
        assert bound.is_stable(balance) == stable
        found.add(stable)
    assert found == {True, False}
