"""The bound for choices too many to list, against an analysis of every choice."""

import pytest
from pytest import approx

import limitframe as lf
from limitframe.progress import Enough, finished
from limitframe.sizing import design_steps
from limitframe.sizing.catalogue import search
from limitframe.sizing.catalogue.lower_bound import LowerBound
from support.bounded_frames import EXCLUDED, FEATURES, EveryChoice, limited
from support.design_frames import building, lightest_that_passes, seeded


@pytest.fixture
def first_design_only(monkeypatch):
    """Keeps the search from bettering its first design, and so from listing its choices."""
    monkeypatch.setattr(search.SectionSearch, "_proposal", lambda _: None)


@pytest.mark.parametrize("feature", FEATURES)
def test_no_cut_from_the_movements_rules_out_a_frame_within_its_limits(feature):
    every = EveryChoice(limited(FEATURES.index(feature), depths=(0.33, 0.45)))
    cut_off = every.cut_off_by_movements(seed=0)
    assert every.within and not cut_off & set(every.within)
    over = len(every.choices) - len(every.within)
    assert not cut_off if feature in EXCLUDED else len(cut_off) >= over / 2 > 0


@pytest.mark.parametrize("seed", [2, 10])
def test_branch_and_bound_leaves_just_the_choices_that_stand_and_are_stiff_enough(seed):
    every = EveryChoice(limited(seed, depths=(0.33, 0.45)))
    left, stand = every.left_by_bound(), every.that_stand()
    assert 0 < len(stand) < len(every.within) - 1
    assert list(left.values()) == approx(sorted(map(every.cost, stand)))
    assert set(left) == set(stand)


def test_a_frame_governed_by_drift_has_a_narrow_gap():
    document = building(6, 1, lambda kind, storey, _: f"{kind} {storey // 2}", 20, 15)
    loads = [{"name": "wind", "cases": {"wind": 1}}]
    frame = lf.from_dict(document | {"service": {"loads": loads, "drifts": [{"ratio": 500}]}})
    found = lf.design(frame, "catalogue", effort=0.3)
    assert found.extras["plastic_mass"] < 0.7 * found.extras["mass"]
    assert found.gap < 0.1


def test_with_more_effort_trials_from_below_prove_the_lightest(first_design_only):
    frame = seeded(11)
    lightest = lightest_that_passes(frame)
    usual, longer = (lf.design(frame, "catalogue", effort=effort) for effort in (1, 2))
    assert usual.extras["mass"] * (1 - usual.gap) <= lightest < usual.extras["mass"]
    assert (longer.extras["mass"], longer.gap) == (approx(lightest), 0)


def test_a_stop_while_the_bound_rises_cuts_no_search_short(first_design_only, monkeypatch):
    started, steps_of = [], LowerBound.steps
    monkeypatch.setattr(LowerBound, "steps", lambda *given: started.append(1) or steps_of(*given))
    steps = design_steps(seeded(11), "catalogue", effort=2)
    while not started:
        progress = next(steps)
    assert progress.stoppable
    steps.throw(Enough())
    found = finished(steps)
    assert found.verdict.status == "pass" and found.gap > 0 and not found.cut_short
