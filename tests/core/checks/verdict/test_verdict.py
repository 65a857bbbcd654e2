"""Each check of the verdict against a closed form or a reference, and what the statuses mean."""

import json
import math
from dataclasses import replace

import pytest
from pytest import approx

import limitframe as lf
from limitframe.checks import warnings
from limitframe.checks.loading import design_load
from limitframe.checks.steel.classes import most_compression, plate_slenderness
from limitframe.checks.verdict import analyses, sparing, trial_verdict, verdict_steps
from limitframe.model.steel.grades import grade_named
from limitframe.model.steel.profiles import family_profiles
from limitframe.presentation.verdict import headline, verdict_blocks
from limitframe.progress import finished
from support.cases import case
from support.second_order import EXPECTED, reference
from support.steel_frames import column, portal, rolled

EULER = math.pi**2 * 2000 / 64
STOCKY = portal(rolled("HEB 300"), rolled("IPE 400"), wind=20, udl=30)


def finding(verdict, check):
    return next(own for own in verdict.checks if own.check == check)


def pushed(push, sway=20, **section):
    return column([{"node": "top", "fx": sway, "fy": -push}], **section)


@pytest.mark.parametrize(("sway", "status"), [(20, "incomplete"), (50, "fail")])
def test_a_textbook_frame_never_passes_and_is_never_warned(sway, status):
    verdict = lf.verdict(pushed(0, sway, mp=100))
    assert (verdict.status, verdict.warnings, verdict_blocks(verdict)) == (status, (), [])
    assert finding(verdict, "collapse").value == approx(100 / (4 * sway))
    assert "no stiffness" in finding(verdict, "stability").text


def test_a_frame_that_stands_passes_and_says_what_is_left_out():
    verdict = lf.verdict(STOCKY)
    assert (verdict.status, verdict.warnings) == ("pass", ())
    assert finding(verdict, "out of plane").status == "not checked"
    assert "computed, not proven" in finding(verdict, "stability").text
    assert headline(verdict).startswith("Passes in plane only")
    assert verdict.in_plane_only and verdict.to_dict()["scope"] == "in plane only"
    used = [found.utilisation for found in verdict.checks if found.status == "passed"]
    # A class that is met has no utilisation.
    assert used[:3] == sorted(used[:3], reverse=True) and used[3:] == [None]
    assert set(verdict.members) == set(STOCKY.members)


@pytest.mark.parametrize(("share", "status"), [(0.99, "pass"), (1.01, "fail")])
def test_a_column_that_never_collapses_fails_at_its_euler_load(share, status):
    frame = pushed(share * EULER, 0, mp=100, ei=2000)
    verdict = lf.verdict(frame)
    assert verdict.status == trial_verdict(frame).status == status
    assert verdict.checks[0].value == approx(1 / share, 1e-3)


def test_the_design_block_sets_the_required_factor():
    frame = pushed(0, mp=100, ei=2e4)
    assert lf.verdict(replace(frame, design=lf.Brief(factor=1.25))).status == "pass"
    failed = lf.verdict(replace(frame, design=lf.Brief(factor=1.26)))
    assert headline(failed) == "Fails: collapse, stability"


def test_the_combination_that_fails_need_not_be_the_one_that_collapses_first():
    frame = case("verdict/rankine-wrong-combination")
    verdict, worst = lf.verdict(frame), lf.verdict(frame).checks[0]
    assert (verdict.status, worst.check, worst.combination) == ("fail", "stability", "gravity")
    assert finding(verdict, "collapse").combination == "wind"
    # λp = 2 x 100 / (15 x 5) and λcr = 1.284 give 0.8666.
    assert (
        "0.867 (Merchant-Rankine, under combination 'gravity')"
        in lf.cautions(lf.collapse(frame))[0]
    )
    assert "Merchant-Rankine estimate is 0.8666" in verdict.cautions[0]
    assert "1.73" not in " ".join(verdict.warnings)


def test_struts_without_ei_are_not_checked_unless_their_capacity_allows_for_buckling():
    frame = case("verdict/strut-not-warned")
    verdict = lf.verdict(frame)
    assert verdict.status == "incomplete"
    assert list(verdict.warnings) == lf.cautions(lf.collapse(frame))
    assert "not checked for buckling: bars 'a' and 'b'" in verdict.warnings[0]
    for given in ({"np_compression": 150}, {"ei": 500}):
        sections = {"s": replace(frame.sections["s"], **given)}
        assert lf.verdict(replace(frame, sections=sections)).status == "pass"


def test_aisc_limits_the_axial_force_at_a_hinge():
    frame = case("verdict/aisc-hinge-axial")
    worst = lf.verdict(frame).checks[0]
    assert (worst.status, worst.value, worst.limit) == ("failed", approx(0.9, 1e-3), 0.75)
    assert "0.90 of the squash load" in lf.cautions(lf.collapse(frame))[0]
    assert lf.verdict(frame.scaled({"g": 0.8})).status == "pass"


@pytest.mark.parametrize(("required", "status"), [(1.0, "pass"), (1.3, "fail")])
def test_interaction_is_not_escaped_by_leaving_it_off(required, status):
    """Without a rule the frame stands to 1.60, but OpenSees has it fail at 1.06 with one."""
    frame = reference("ziemian-1")
    frame = replace(frame, design=lf.Brief(factor=required))
    verdict = lf.verdict(frame)
    assert finding(verdict, "stability").status == "passed"
    assert verdict.status == trial_verdict(frame).status == status
    if status == "fail":
        expected = EXPECTED["ziemian-1"]["peak_with_interaction"]
        assert verdict.checks[0].value == approx(expected, 0.02)


def test_a_section_of_unknown_shape_under_high_axial_force_is_left_unchecked():
    # N/Np + M/Mp = 0.5 + 0.8, which only some shapes can carry.
    verdict = lf.verdict(pushed(500, mp=100, np=1000, ei=1e6))
    assert (verdict.status, verdict.checks[0].check) == ("incomplete", "axial force")


@pytest.mark.parametrize(("family", "grade"), [("IPE", "S355"), ("W", "A992")])
def test_the_web_reaches_its_limit_under_the_most_compression(family, grade):
    for profile in family_profiles(family):
        if 0 < (most := most_compression(profile, grade_named(grade))) < 1:
            ratio, limit = plate_slenderness(profile, grade_named(grade), most)["web"]
            assert ratio == approx(limit, 2e-3)


def test_a_frame_that_cannot_stand_fails_and_an_unfinished_one_is_incomplete():
    loose = column([{"node": "top", "fx": 1}], "pinned", mp=100, ei=2000)
    dead = replace(STOCKY, combinations={"c": lf.Combination({"wind": 1}, {"gravity": 50})})
    for frame in (loose, dead):
        verdict = lf.verdict(frame)
        assert verdict.status == "fail" and json.dumps(verdict.to_dict(), allow_nan=False)
    assert lf.verdict(pushed(1, ei=2000)).status == "incomplete"
    assert lf.verdict(lf.Frame({}, {})).status == "incomplete"


@pytest.mark.parametrize("error", [lf.ProofError("The path is lost."), MemoryError()])
@pytest.mark.parametrize("stage", [(design_load, "lowest_steps"), (analyses, "loaded_steps")])
def test_an_analysis_that_breaks_down_is_no_pass(monkeypatch, stage, error):
    def broken(*_, **__):
        raise error

    monkeypatch.setattr(*stage, broken)
    verdict = lf.verdict(STOCKY)
    assert (verdict.status, verdict.checks[0].check) == ("incomplete", "stability")
    assert finding(verdict, "collapse").status == "passed"


def test_a_lack_of_memory_in_a_side_check_leaves_the_answer(monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(warnings, "_axial_shares", exhausted)
    monkeypatch.setattr(analyses, "measured", exhausted)
    verdict = lf.verdict(STOCKY)
    assert (verdict.status, finding(verdict, "collapse").status) == ("incomplete", "passed")
    assert [text.count("not enough memory") for text in verdict.warnings] == [1, 1]


def test_a_frame_too_large_says_so(monkeypatch):
    monkeypatch.setattr(sparing, "ASIDE_STABILITY_MEMBERS", 2)
    verdict = finished(verdict_steps(STOCKY))
    assert verdict.status == "incomplete" and "take long for 3 members" in verdict.warnings[0]
    assert finished(verdict_steps(STOCKY, failure=lf.failure(STOCKY))).status == "pass"


@pytest.mark.parametrize("method", ["whole", "storey", "elastic-plastic", "catalogue"])
def test_a_design_has_the_verdict_of_the_frame_that_it_returns(method):
    found = lf.design(case("verdict/warnings-missing"), method)
    again = lf.verdict(lf.loads(lf.dumps(found.frame)))
    assert found.verdict.status == again.status
    assert [own.value for own in found.verdict.checks] == approx([c.value for c in again.checks])
