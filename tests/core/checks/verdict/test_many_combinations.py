"""The verdict follows only what could govern, and can be stopped."""

from dataclasses import replace

import pytest
from pytest import approx

import limitframe as lf
from limitframe.analyses.failure import SecondOrderModel, lowest_steps
from limitframe.checks.verdict import finding_of, sparing, verdict_steps
from limitframe.progress import Enough, finished
from limitframe.statics.assembly import assemble
from support.second_order import building
from support.steel_frames import portal, rolled

WEIGHTS = {"calm": (1.5, 0.0), "left": (1.0, -1.3), "right": (1.0, 1.4), "light": (0.5, 0.5)}


def combined(storeys, bays):
    combinations = {
        name: lf.Combination({"gravity": gravity, "wind": wind})
        for name, (gravity, wind) in WEIGHTS.items()
    }
    return replace(building(storeys, bays), combinations=combinations)


@pytest.mark.parametrize("size", [(2, 1), (9, 2)])
def test_the_stability_figure_is_the_failure_load_over_every_combination(size):
    frame = combined(*size)
    whole, found = lf.failure(frame), finding_of(lf.verdict(frame), "stability")
    assert found.value == approx(whole.load_factor, rel=1e-5)
    assert found.combination == whole.combination


@pytest.mark.parametrize("sense", [1, -1])
def test_the_order_of_the_trials_changes_only_how_far_they_are_followed(sense):
    frame = combined(3, 2)
    whole, tried = lf.failure(frame), list(SecondOrderModel(assemble(frame)).trials(None))
    steps = lowest_steps(frame, tried, lambda t: (sense * whole.load_factors[t.combination],))
    assert finished(steps).load_factor == approx(whole.load_factor, rel=1e-5)
    assert ({t.combination for t in tried if not t.carried} == {whole.combination}) == (sense == 1)


def as_if_large(monkeypatch, factor, code=None):
    monkeypatch.setattr(sparing, "_MANY_MEMBERS", 2)
    monkeypatch.setattr(sparing, "_MANY_COMBINATIONS", 2)
    frame = portal(rolled("HEB 200"), rolled("IPE 300"), gravity=400, wind=20, udl=10)
    combinations = {n: lf.Combination({"gravity": g, "wind": w}) for n, (g, w) in WEIGHTS.items()}
    frame = replace(frame, combinations=combinations, design=lf.Brief(factor=factor))
    return lf.from_dict(lf.to_dict(frame) | ({"code": {"name": code}} if code else {}))


@pytest.mark.parametrize("check", ["stability", "collapse"])
@pytest.mark.parametrize("share", [0.3, 0.99, 1.01])
def test_a_large_frame_that_stands_is_given_no_factor(monkeypatch, check, share):
    whole = finding_of(lf.verdict(as_if_large(monkeypatch, 1, "en1993")), check)
    frame = as_if_large(monkeypatch, share * whole.value, "en1993")
    quick, full = finished(verdict_steps(frame)), lf.verdict(frame)
    assert {(c.check, c.status) for c in quick.checks} == {(c.check, c.status) for c in full.checks}
    found = finding_of(quick, check)
    if share < 1:
        assert (found.status, found.value, found.combination) == ("passed", None, None)
        assert "is not sought" in found.text
    else:
        assert (found.status, found.text) == ("failed", finding_of(full, check).text)


def test_the_failure_load_of_every_combination_gives_a_large_frame_its_factor(monkeypatch):
    frame = as_if_large(monkeypatch, 0.5)
    found = finding_of(finished(verdict_steps(frame, failure=lf.failure(frame))), "stability")
    assert found.value == approx(finding_of(lf.verdict(frame), "stability").value, rel=1e-5)


def test_a_verdict_that_is_stopped_at_any_step_is_no_pass():
    frame = combined(1, 1)
    assert lf.verdict(frame).status == "pass"
    for count in range(1, len(list(verdict_steps(frame))) + 1, 5):
        steps = verdict_steps(frame)
        for _ in range(count):
            next(steps)
        with pytest.raises(StopIteration) as end:
            steps.throw(Enough())
        assert end.value.value.status == "incomplete"
        assert any("were stopped" in found.text for found in end.value.value.checks)
