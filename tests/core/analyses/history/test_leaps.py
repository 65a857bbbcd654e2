"""Many steps solved together give the history that single steps give, and the closed forms."""

import math
from functools import cache

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

import limitframe as lf
from limitframe.analyses.history import leap, timeline_of
from limitframe.analyses.history.recorder import Recorder
from limitframe.analyses.incremental.events import EventLog
from support.crowded_frames import FEATURES, crowded_frame

EI, L = 2e4, 6.0


@pytest.fixture
def leaps(monkeypatch):
    """The count of steps in each leap that is taken."""
    record, counts = Recorder.record_leap, []

    def counting(recorder, stage, loads, *more):
        counts.append(len(loads) - 1)
        record(recorder, stage, loads, *more)

    monkeypatch.setattr(Recorder, "record_leap", counting)
    return counts


@cache
def building(feature):
    """The seeds give leaps with idle hinges, but for interaction, and a tie that stays taut."""
    seed = {"interaction": 2, "ties": 3, "joints": 1}.get(feature, 5)
    return crowded_frame(seed, storeys=(7, 7), bays=(3, 3), features=[feature])


def two_span_beams(strengths):
    """Apart from each other, and each with a line load on its first span only."""
    nodes, members = {}, {}
    for i, mp in enumerate(strengths):
        nodes |= {f"{name}{i}": [j * L, i] for j, name in enumerate("ABC")}
        for start, end in ("AB", "BC"):
            members[f"{start}{end}{i}"] = {
                "from": f"{start}{i}",
                "to": f"{end}{i}",
                "mp": mp,
                "ei": EI,
            }
    loads = [{"member": name, "wy": -1} for name in members if name.startswith("AB")]
    document = {"nodes": nodes, "supports": dict.fromkeys(nodes, "pinned"), "members": members}
    return lf.from_dict({"format": 1, **document, "loads": loads})


def test_hinges_that_form_in_turn_and_travel_follow_the_closed_form(leaps):
    strengths = [100 + 0.25 * (7 * i % 40) for i in range(40)]
    result = lf.history(two_span_beams(strengths))
    assert max(leaps) > 20
    *spans, last = result.events
    assert [e.member for e in spans] == [f"AB{i}" for i in np.argsort(strengths)]
    assert [e.load_factor for e in spans] == approx(512 / 49 * np.sort(strengths) / L**2, 1e-10)
    assert last.load_factor == approx((6 + 32**0.5) * 100 / L**2, 1e-8)
    for hinge, event, mp in zip(result.hinges, spans, sorted(strengths), strict=False):
        # The peak stays at Mp, at sqrt(2 Mp / w). Continuity over the support gives its rotation.
        def rate(w, mp=mp):
            a = math.sqrt(2 * mp / w)
            return L / a * (2 * L / 3 * (L**2 - a * L) / 2 - L**3 / 24) / EI

        assert hinge.at == approx(math.sqrt(2 * mp / last.load_factor), 1e-8)
        assert hinge.rotation == approx(quad(rate, event.load_factor, last.load_factor)[0], 1e-4)


@pytest.mark.parametrize("feature", FEATURES)
def test_leaps_give_the_history_of_single_steps(feature, leaps, monkeypatch):
    leapt = lf.history(building(feature))
    assert sum(leaps) >= 10
    leaps.clear()
    monkeypatch.setattr(leap, "FEWEST_STEPS", math.inf)
    stepped = lf.history(building(feature))
    assert not leaps

    def told(result):
        return [(e.member, e.kind, e.number, e.within) for e in result.events]

    def figures(result):
        between = result.state((result.first_yield + 3 * result.load_factor) / 4)
        events = [(e.load_factor, e.constant_share, e.at) for e in result.events]
        return [*np.ravel(events), *between.utilisations.values()]

    def deformations(result):
        plastic = [(hinge.rotation, hinge.extension) for hinge in result.hinges]
        return [*np.ravel(plastic), *result.curve().event_deflections]

    assert told(leapt) == told(stepped)
    assert figures(leapt) == approx(figures(stepped), 1e-8)
    assert deformations(leapt) == approx(deformations(stepped), rel=1e-6, abs=1e-9)


@pytest.mark.parametrize("feature", ["constant", "haunches", "point"])
def test_a_leap_is_logged_as_its_steps_would_be(feature, monkeypatch):
    together = timeline_of(lf.history(building(feature))).path
    monkeypatch.setattr(EventLog, "may_meet", lambda *_: True)
    singly = timeline_of(lf.history(building(feature))).path
    assert together.log.events == singly.log.events
    assert together.log.event_steps == singly.log.event_steps
    for step in range(len(singly.steps)):
        assert together.log.so_far(step) == singly.log.so_far(step)


def test_a_hinge_that_nears_another_or_a_node_is_logged_step_by_step():
    log = timeline_of(lf.history(two_span_beams([100]))).path.log
    span = log.records()[0].last

    def places(*distances):
        return np.array([span._replace(at=at) for at in distances], dtype=float).reshape(-1, 5)

    def may_meet(start, end):
        return log.may_meet(places(start, end)[:, None], places(start))

    assert not may_meet(span.at - 1, span.at - 0.9)
    assert may_meet(span.at - 0.1, span.at - 0.01)
    assert may_meet(0.1, 0.01)
