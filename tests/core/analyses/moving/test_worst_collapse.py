"""The least collapse factor over all positions and patterns, against closed forms and sweeps."""

import math

import pytest
from pytest import approx

import limitframe as lf
from limitframe.analyses.moving import search
from support.moving_frames import beam, least_factor, seeded_gable, sweep, train


def worst(document, **options):
    return lf.collapse(lf.from_dict(document), **options)


@pytest.mark.parametrize(
    ("document", "factor", "positions"),
    [
        (beam([10], [train(1, 0)]), 4, [5]),
        (beam([10], [train(1, 0)], ("fixed", "fixed")), 8, [5]),
        # Two wheels a apart give P (L - a/2)² / 2L, until one alone is worse, at a = 0.586 L.
        (beam([10], [train(1, 0, 3)]), 200 / 8.5**2, [2.75, 4.25]),
        (beam([10], [train(1, 0, 7)]), 4, [-2, 5]),
        # An end span is a propped cantilever: (3 + 2√2) Mp / L, at (√2 - 1) L from the prop.
        (beam([10, 10], [train(2, 0)]), 3 + math.sqrt(8), [4.142, 15.858]),
        (beam([10, 8], [train(2, 0)], backwards=[0]), 3 + math.sqrt(8), [4.142]),
        (beam([8, 10], [train(2, 0)], backwards=[1]), 3 + math.sqrt(8), [13.858]),
        (beam([10], [train(1, 0)], ("fixed", None)), 1, [10]),
    ],
)
def test_closed_forms(document, factor, positions):
    result = worst(document)
    assert result.load_factor == approx(factor, rel=1e-7)
    assert result.lower_bound <= factor * (1 + 1e-9) and result.proof.gap < 1e-6
    assert result.coverage.exact
    assert any(result.coverage.positions[1] == approx(at, abs=2e-3) for at in positions)


def test_two_spans_with_independent_loads_collapse_at_six():
    loads = [{"member": name, "at": 5, "fy": -10, "pattern": True} for name in ("s0", "s1")]
    assert worst(beam([10, 10], loads)).load_factor == approx(6)


def test_a_load_that_helps_is_taken_off():
    """An overhang's load lifts the span. With both on, the factor would be 5."""
    loads = [
        {"member": "s0", "at": 5, "fy": -10, "pattern": True},
        {"node": "n2", "fy": -5, "pattern": True},
    ]
    result = worst(beam([10, 2], loads, ("pinned", None)))
    assert result.load_factor == approx(4)
    assert result.coverage.pattern == {1: True, 2: False}


def test_forty_patterns_are_not_enumerated(monkeypatch):
    solved, solve = [], search.solving
    monkeypatch.setattr(search, "solving", lambda *given: solved.append(1) or solve(*given))
    loads = [{"member": f"s{i}", "wy": -1, "pattern": True} for i in range(40)]
    result = worst(beam([10] * 40, loads))
    assert result.load_factor == approx(6 + math.sqrt(32)) and result.coverage.exact
    assert len(solved) < 20


def test_a_weakness_too_narrow_for_a_sweep_is_found():
    """Only while the wheel is in the 2 cm link does the link bend: P l / 4 against Mp = 0.01."""
    document = beam([4.13, 0.02, 5.85], [train(3, 0)], ("fixed", "fixed"))
    document["supports"] = {"n0": "fixed", "n3": "fixed"}
    document["members"]["s1"] = {"from": "n1", "to": "n2", "mp": 0.01, "release": "both"}
    assert worst(document).load_factor == approx(0.2)
    assert least_factor(sweep(document, 41)) > 1


def test_the_worst_may_come_just_as_a_wheel_rolls_off():
    """The leading wheel lifts the cantilever until it leaves the tip, with the other 1 behind."""
    load = {"along": ["s0"], "wheels": [{"fy": 10}, {"offset": 1, "fy": -10}]}
    assert worst(beam([10], [load], ("fixed", None))).load_factor == approx(1, rel=1e-6)


def test_wheels_on_both_tips_at_once():
    """Only then is the one column under both."""
    document = beam([5, 5], [train(2, 0, 10)], (None, None), section={"mp": 1e4})
    document["nodes"]["foot"], document["supports"] = [5, -3], {"foot": "fixed"}
    document["members"]["column"] = {"from": "foot", "to": "n1", "mp": 1e4, "np": 100}
    assert worst(document).load_factor == approx(5)


@pytest.mark.parametrize("seed", range(4))
def test_no_arrangement_of_a_sweep_is_worse(seed):
    document = seeded_gable(seed)
    result, swept = worst(document), least_factor(sweep(document, 19))
    assert result.coverage.exact
    assert 0.97 * swept < result.load_factor <= swept * (1 + 1e-6)
    assert lf.collapse(result.frame).load_factor == approx(result.load_factor)


def test_two_cranes_stand_together():
    both = worst(beam([10, 10], [train(2, 0, 3), train(2, 0, 3, case="second")]))
    assert both.load_factor == approx(worst(beam([10, 10], [train(2, 0, 3)])).load_factor / 2)


def test_a_constant_wheel_stands_in_the_worst_place_too():
    loads = [train(1, 0, case="crane"), {"member": "s0", "at": 5, "fy": -10}]

    def held(weight, sense=1):
        weights = {"factored": {"main": sense}, "constant": {"crane": weight}}
        return worst(beam([10], loads, combinations={"one": weights}))

    assert held(1.5).load_factor == approx(2.5)
    # Uplift would save it, but it has fallen before that comes.
    with pytest.raises(lf.ConstantLoadError, match="load 1 at 5"):
        held(5, sense=-1)


def test_a_position_that_nothing_resists_is_named():
    document = beam([10, 3], [train(2, 0)], ("pinned", None))
    document["members"]["s1"]["release"] = "start"
    with pytest.raises(lf.UnstableError, match="With load 1 at"):
        worst(document)


def test_a_wheel_that_bends_nothing_never_collapses_it():
    load = {"along": ["s0"], "wheels": [{"fx": 10}]}
    with pytest.raises(lf.NeverCollapsesError, match="every position"):
        worst(beam([10], [load]))


def test_a_search_that_is_cut_short_gives_a_safe_bound_and_says_so(monkeypatch):
    document = beam([10, 12, 9], [train(3, 0, 3), train(3, 0, 2)])
    exact = worst(document)
    monkeypatch.setattr(search, "_MET", -1e-3)
    monkeypatch.setattr(search, "MOST_SEARCH_WORK", 60_000)
    bounded = worst(document)
    assert not bounded.coverage.exact and "lower bound" in bounded.coverage.summary
    assert bounded.load_factor <= exact.upper_bound <= bounded.upper_bound * (1 + 1e-6)
    assert [warning.code for warning in bounded.warnings] == ["arrangements-bounded"]


def test_other_units_give_the_same_factor():
    load = {"along": ["s0", "s1"], "wheels": [{"fy": -1e4}, {"offset": 3000, "fy": -1e4}]}
    in_mm = worst(beam([1e4, 1e4], [load], section={"mp": 1e8}))
    assert in_mm.load_factor == approx(worst(beam([10, 10], [train(2, 0, 3)])).load_factor)
