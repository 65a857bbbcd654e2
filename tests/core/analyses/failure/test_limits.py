"""Seeded frames: the two limits of the failure load, and changes that must not alter it."""

import copy
import random

import numpy as np
import pytest

import limitframe as lf
from limitframe.analyses.failure import Comparison, failure, structure, trials
from limitframe.analyses.failure.step import NewtonStep
from limitframe.checks.verdict import finding_of
from limitframe.progress import finished
from support import braced_frames
from support.member_checks import random_frame
from support.random_frames import moved, renumbered, rescaled, reversed_member
from support.stiff_frames import stiff_document


def seeded(seed):
    """Every other one has an interaction curve."""
    document, rng = stiff_document(seed, storeys=2, bays=2), random.Random(seed)
    rule = rng.choice(["aisc", "en1993", "linear", "parabola-inner"])
    for member in document["members"].values():
        if seed % 2 and "mp" in member:
            member.update(np=member.get("np", rng.uniform(300, 1500)), interaction=rule)
            member["web_share"] = 0.3
    return document


def multiplied(document, **factors):
    document = copy.deepcopy(document)
    for member in document["members"].values():
        member.update({key: member[key] * factors[key] for key in factors.keys() & member.keys()})
    return document


def held(seed):
    try:
        return not lf.collapse(lf.from_dict(seeded(seed))).warnings
    except lf.NoAnswerError:
        return False


SEEDS = [seed for seed in range(14) if held(seed)]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_very_stiff_frame_fails_at_its_proven_collapse_load(seed):
    frame = lf.from_dict(multiplied(seeded(seed), ei=1e6, ea=1e6))
    assert failure(frame).load_factor == pytest.approx(lf.collapse(frame).load_factor, rel=5e-4)


@pytest.mark.parametrize("seed", range(6))
def test_a_very_strong_frame_that_bifurcates_fails_at_its_critical_load(seed):
    rng = random.Random(seed)
    heights = [rng.uniform(3, 5) for _ in range(rng.randint(1, 4))]
    document = lf.to_dict(lf.multi_storey(heights, [6, 8][: rng.randint(1, 2)], mp=1e12))
    for section in document["sections"].values():
        section["ei"] = rng.uniform(5e3, 5e4)
    # Equal along each floor, or the columns would shorten unequally and bend the frame.
    document["loads"] = [{"node": n, "fy": -10 - y} for n, (_, y) in document["nodes"].items()]
    result = failure(frame := lf.from_dict(document))
    assert result.cause == "buckling"
    assert result.load_factor == pytest.approx(lf.stability(frame).critical_factor, rel=5e-4)


@pytest.mark.parametrize("seed", SEEDS[:6])
def test_units_place_direction_and_order_change_nothing(seed):
    document = seeded(seed)
    expected = failure(lf.from_dict(document)).load_factor
    for changed in (
        multiplied(rescaled(document, 1e3, 1e3), ei=1e9, ea=1e3),
        moved(document, 100, -40, 37),
        reversed_member(renumbered(document, seed), "m1"),
    ):
        assert failure(lf.from_dict(changed)).load_factor == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize("seed", SEEDS[:4])
def test_the_first_order_path_ends_at_the_proven_load(seed):
    compared = finished(Comparison.steps(failure(lf.from_dict(seeded(seed)))))
    assert compared.curves()[1].load_factors[-1] == pytest.approx(compared.plastic_factor, rel=5e-4)


# In the last three, several storeys lurch at once when the wind comes.
@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 5, 64, 144, 204])
def test_stiff_towers_with_slack_ties_fail_at_their_proven_loads(seed):
    document = lf.to_dict(braced_frames.tower(seed, storeys=2))
    frame = lf.from_dict(multiplied(document, ei=1e5, ea=1e5))
    proven = dict(lf.collapse(frame).load_factors)
    assert dict(failure(frame).load_factors) == pytest.approx(proven, rel=1e-3)


def test_two_hinges_that_run_into_each_other_do_not_lose_the_path():
    """With the two thinner webs they hand over by themselves, and the peak is linear in the web."""

    def peak(web_share):
        document = stiff_document(147, axial=False)
        for member in document["members"].values():
            if member.get("np") and member.get("mp"):
                member.update(interaction="en1993", web_share=web_share)
        return lf.failure(lf.from_dict(document)).load_factor

    assert peak(0.25) == pytest.approx(2 * peak(0.245) - peak(0.24), rel=1e-5)
    assert peak(0.28) == pytest.approx((peak(0.26) + peak(0.3)) / 2, rel=1e-5)


@pytest.mark.parametrize("seed", [75, 155])
def test_a_span_hinge_under_tension_gives_the_peak_of_a_finer_grid(seed, monkeypatch):
    def peak():
        return finding_of(lf.verdict(random_frame(seed)), "stability").value

    usual = peak()
    monkeypatch.setattr(structure, "_INTERVALS", 30)
    assert usual == pytest.approx(peak(), rel=2e-3)


@pytest.mark.parametrize("seed", SEEDS[:6])
def test_hinges_that_spread_give_the_peak_of_those_that_travel(seed):
    frame = lf.from_dict(seeded(seed))
    (trial,) = trials(frame, 0.0)
    trial.path.planes.spreads = np.ones(len(trial.path.planes.member), dtype=bool)
    finished(trial.load())
    assert trial.load_factor == pytest.approx(failure(frame).load_factor, rel=2e-4)


def with_a_weak_column(mp):
    document = lf.to_dict(lf.multi_storey([3.5] * 2, [6, 6], mp=100, udl=15, wind=5))
    for section in document["sections"].values():
        section.update(ei=2e4, ea=1e6)
    del (column := document["members"]["C2_0"])["section"]
    column.update(mp=mp, ei=2e4, ea=1e6)
    return lf.from_dict(document)


@pytest.mark.parametrize("mp", [1e-8, 1e-6, 1e-4])
def test_a_column_of_almost_no_mp_acts_as_a_pin_ended_one_in_double_curvature(mp):
    pinned = failure(with_a_weak_column(0)).load_factor
    assert failure(with_a_weak_column(mp)).load_factor == pytest.approx(pinned, rel=1e-4)


def test_a_lost_path_names_the_members_of_almost_no_mp(monkeypatch):
    monkeypatch.setattr(NewtonStep, "take", lambda *_: None)
    with pytest.raises(lf.ProofError, match="no plastic moment in member 'C2_0': make it exactly"):
        failure(with_a_weak_column(1e-6))
    with pytest.raises(lf.ProofError, match=r"solved beyond that\.$"):
        failure(with_a_weak_column(1))


@pytest.mark.parametrize("analysis", [lf.failure, lf.second_order])
def test_a_leaning_column_on_a_roller_is_said_to_topple(analysis):
    document = stiff_document(2110) | {"imperfections": {"sway": "1/200", "bow": "1/200"}}
    with pytest.raises(lf.UnstableError, match=r"'n0_0'\. Its axial forces topple it"):
        analysis(lf.from_dict(document))
