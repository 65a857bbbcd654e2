"""The verdict, the member checks and design, with moving and pattern loads."""

import math

import pytest
from pytest import approx

import limitframe as lf
from limitframe.checks.loading import situations
from limitframe.checks.verdict import finding_of, verdict_steps
from limitframe.progress import Enough, finished
from support.moving_frames import beam, least_factor, sweep, train

UNITS = {"force": "kN", "length": "m"}
STIFF = {"mp": 100, "ei": 2e4}
IPE = {"profile": "IPE 300", "grade": "S275"}
COVERAGE = "positions and patterns"


def judged(document):
    return lf.verdict(lf.from_dict(document))


@pytest.mark.parametrize(("wheel", "status"), [(-58, "pass"), (-58.4, "fail")])
def test_the_verdict_turns_at_the_least_factor(wheel, status):
    """The wheel that collapses two spans is 58.28. At mid-span, 60 would be carried."""
    verdict = judged(beam([10, 10], [train(2, 0, fy=wheel)], section=STIFF))
    assert verdict.status == status
    assert "Over all positions and patterns" in finding_of(verdict, COVERAGE).text


def test_a_result_at_the_worst_position_is_not_taken_for_the_whole_frame():
    frame = lf.from_dict(beam([10, 10], [train(2, 0)], section=STIFF))
    result = lf.collapse(frame)
    assert finished(verdict_steps(result.frame, result)).frame is frame


def test_a_verdict_can_be_stopped_in_its_search_of_the_positions():
    steps = verdict_steps(lf.from_dict(beam([10, 10], [train(2, 0)], section=STIFF)))
    assert next(steps).text.startswith("Searching the positions")
    with pytest.raises(StopIteration) as end:
        steps.throw(Enough())
    assert end.value.value.status == "incomplete"


def test_shear_is_checked_with_the_wheel_by_the_support():
    """The web gives way to the wheel at the end of a short span, though not at its middle."""
    document = beam([1], [train(1, 0, fy=-450)], section=IPE, units=UNITS)
    assert finding_of(judged(document), "shear").status == "failed"
    document["loads"] = [{"member": "s0", "at": 0.5, "fy": -450}]
    assert finding_of(judged(document), "shear").status == "passed"


def test_deflection_is_that_of_the_worst_position():
    service = {
        "loads": [{"name": "wheels", "cases": {"main": 1}}],
        "deflections": [{"ratio": 500, "under": "wheels"}],
    }
    document = beam([10, 8], [train(2, 0, 3)], section=STIFF, service=service)
    swept = max(
        -lf.elastic(frame).displacement("s0", at)[1]
        for frame in sweep(document, 211)
        if 2.5 < getattr(frame.loads[-2 if len(frame.loads) > 2 else 0], "at", 0) < 4
        for at in (4.6, 4.65, 4.7, 4.75, 4.8)
    )
    assert finding_of(judged(document), "service").value == approx(swept, rel=2e-4)


def test_members_are_checked_as_hard_as_by_a_sweep():
    loads = [train(2, 0, 2, fy=-25), {"member": "s1", "wy": -4, "pattern": True}]
    document = beam([6, 5], loads, section=IPE, units=UNITS, code={"name": "en1993"})
    frame = lf.from_dict(document)
    found = lf.check(frame)
    swept = [lf.check(one).members for one in sweep(document, 14) if len(one.loads) > 3]
    for name in ("s0", "s1"):
        most = max(members[name].utilisation or 0 for members in swept)
        assert 0.99 * most <= found.members[name].utilisation < 1.05 * most
    assert found.verdict.frame is frame


def test_with_ranges_the_frame_must_shake_down():
    """A wheel of 76 is between the 73.2 of shakedown and the 80 of collapse."""
    document = beam([10], [train(1, 0, fy=-76)], ("fixed", "fixed"), section=STIFF)
    once = judged(document)
    assert once.status == "pass" and "will not settle" in finding_of(once, "shakedown").text
    repeated = judged(document | {"ranges": {"cases": {"main": [0, 1]}}})
    assert (repeated.status, repeated.checks[0].check) == ("fail", "shakedown")


def test_too_many_arrangements_are_no_pass(monkeypatch):
    monkeypatch.setattr(situations, "MOST_SITUATIONS", 3)
    assert judged(beam([10, 10], [train(2, 0)], section=STIFF)).status == "incomplete"


def test_design_finds_the_least_mp_and_keeps_the_loads():
    document = beam([10, 10], [train(2, 0)])
    document["sections"]["beam"] = {}
    found = lf.design(frame := lf.from_dict(document))
    assert found.sections["beam"].mp == approx(100 / (3 + math.sqrt(8)), rel=1e-6)
    assert found.optimal and found.check.coverage.exact and found.frame.loads == frame.loads


def test_a_design_of_several_groups_is_safe_and_has_nothing_to_spare():
    loads = [train(3, 0, 2), *({"member": f"s{i}", "wy": -1, "pattern": True} for i in (0, 2))]
    document = beam([6, 10, 8], loads)
    document["sections"] = {name: {} for name in document["members"]}
    for name, member in document["members"].items():
        member["section"] = name
    found = lf.design(lf.from_dict(document))
    assert found.optimal
    assert 1 - 1e-6 <= least_factor(sweep(lf.to_dict(found.frame), 27)) < 1.01
