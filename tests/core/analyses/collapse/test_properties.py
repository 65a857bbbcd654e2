import random

import numpy as np
import pytest

import limitframe as lf
from limitframe.analyses.collapse import collapse_steps
from limitframe.files.editing.shape import split_member
from limitframe.model import graph
from limitframe.numerics import backend
from limitframe.numerics.highs import HighsProgram
from limitframe.progress import finished
from support import random_frames as frames
from support.meshed import meshed_load_factor

seeds = pytest.mark.parametrize("seed", range(30))


def answer(document, **options):
    """The load factor, or the kind of reason why there is none."""
    try:
        return pytest.approx(lf.collapse(lf.from_dict(document), **options).load_factor, rel=1e-6)
    except lf.NoAnswerError as error:
        return type(error)


def plain(document):
    found = answer(document)
    return getattr(found, "expected", found)


def test_most_random_frames_have_an_answer():
    assert sum(isinstance(plain(frames.random_document(seed)), float) for seed in range(30)) >= 20


@seeds
def test_the_answer_does_not_depend_on_the_description(seed):
    document, rng = frames.random_document(seed), random.Random(seed)
    expected, member = plain(document), rng.choice(list(document["members"]))
    assert answer(document, method="kinematic") == expected
    assert answer(frames.rescaled(document, force=1000, length=1000)) == expected
    assert answer(frames.moved(document, 1e4, -300, rng.uniform(0, 360))) == expected
    assert answer(frames.reversed_member(document, member)) == expected
    assert answer(frames.renumbered(document, seed)) == expected
    member = rng.choice([name for name, entry in document["members"].items() if "mp" in entry])
    split_member(document, member, rng.uniform(0.1, 0.9) * frames.length_of(document, member))
    assert answer(document) == expected


@pytest.mark.parametrize("seed", range(30, 42))
def test_against_a_fine_mesh(seed):
    document = frames.random_document(seed, storeys=2, bays=2)
    ours, meshed = plain(document), meshed_load_factor(document)
    if isinstance(ours, float):
        # The mesh misses a peak by up to half an element, and lumps the axial loads.
        assert ours == pytest.approx(meshed, rel=2e-3)
    else:
        assert ours is lf.ConstantLoadError or not meshed or meshed < 1e-6


@pytest.mark.parametrize("seed", range(8))
def test_the_public_solver_agrees_with_the_private_one(seed, monkeypatch):
    document = frames.random_document(seed)
    assert backend.scipy_extension() is not None
    expected = plain(document)
    monkeypatch.setattr(backend, "scipy_extension", lambda: None)
    assert answer(document) == expected


@pytest.mark.parametrize("seed", range(12))
def test_a_warm_start_changes_no_answer(seed):
    frame, memory, rng = lf.from_dict(frames.random_document(seed)), {}, random.Random(seed)
    for _ in range(6):
        scaled = frame.scaled({rng.choice(frame.cases): rng.choice([0, 0.5, 1.1, 2, -1])})
        try:
            warm = finished(collapse_steps(scaled, None, memory)).load_factor
        except lf.NoAnswerError as error:
            warm = type(error)
        assert answer(lf.to_dict(scaled)) == warm


@pytest.mark.parametrize("seed", range(10))
def test_part_labels_agree_with_a_walk(seed):
    ends = np.random.default_rng(seed).integers(0, 40, (30, 2))
    labels = graph.part_labels(40, ends)
    for part in graph.connected_parts(graph.neighbours(40, ends.tolist())):
        assert set(labels[part]) == {min(part)}


def test_a_warm_start_saves_iterations(monkeypatch):
    counts, solve = [], HighsProgram.solve

    def counting(program):
        optimum = solve(program)
        counts.append(program._highs.getInfo().simplex_iteration_count)
        return optimum

    monkeypatch.setattr(HighsProgram, "solve", counting)
    frame, memory = lf.multi_storey([4] * 10, [6] * 3, mp=300, point=80, wind=20), {}
    for wind in (1, 1.03):
        finished(collapse_steps(frame.scaled({"wind": wind}), None, memory))
    assert counts[1] < counts[0] / 5
