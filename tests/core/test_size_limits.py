"""Too large a frame, or too little memory, is a plain refusal and never a traceback."""

import re
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import limitframe as lf
from limitframe.analyses.collapse import least_energy, result
from limitframe.analyses.envelope import analysis as envelope
from limitframe.analyses.history import analysis as history
from limitframe.checks.verdict import sparing
from limitframe.cli import main
from limitframe.model import size
from limitframe.statics import stiffness

COMMANDS = {
    "kinematic": "analyse --method kinematic",
    "force": "analyse --method force",
    "storey": "analyse --method storey",
    "combine": "analyse --method combine",
    "genetic": "analyse --method genetic",
    "envelope": "envelope gravity wind",
    "shakedown": "shakedown",
    "failure": "failure",
    "second-order": "elastic --second-order",
} | {
    f"{method} design": f"design --method {method}"
    for method in ("whole", "storey", "elastic-plastic", "catalogue")
}


@pytest.fixture
def frame():
    """Ten members and two closed loops, which collapse in part."""
    document = lf.to_dict(lf.multi_storey([3.5, 3.5], [6, 7], mp=200, udl=40, wind=5))
    for section in document["sections"].values():
        section["ei"] = 1e5
    return lf.from_dict(document)


@pytest.fixture
def run(frame, tmp_path, capsys):
    lf.save(frame, file := tmp_path / "frame.json")

    def run(words):
        command, *more = words.split()
        return main([command, str(file), *more]), *capsys.readouterr()

    return run


@pytest.mark.parametrize("name", size.LIMITS)
def test_each_command_refuses_what_is_over_its_limit(name, run, monkeypatch):
    limit = size.LIMITS[name]
    count = {size.MEMBERS: 10, size.LOOPS: 2}[limit.measure]
    monkeypatch.setitem(size.LIMITS, name, replace(limit, most=count - 1))
    status, _, said = run(COMMANDS[name])
    assert status == 2
    assert f"it has {count} {limit.measure}, and the limit is {count - 1}." in said


@pytest.mark.parametrize("name", ["force", "storey", "elastic-plastic design"])
def test_a_frame_above_the_size_that_was_tried_is_answered_with_a_warning(name, run, monkeypatch):
    limit = size.LIMITS[name]
    for tried in (2, 1):
        monkeypatch.setitem(size.LIMITS, name, replace(limit, tried=tried))
        with warnings.catch_warnings(action="default"):
            status, _, said = run(COMMANDS[name])
        assert status == 0
        assert said.count("it has 2 closed loops. Above 1, it may take very long") == 2 - tried


@pytest.mark.parametrize(
    ("module", "name", "command"),
    [
        (history, "OVERLOADED", "history"),
        (history, "STEPS", "history"),
        (envelope, "SOLVES", "envelope gravity wind"),
        (stiffness, "BAND", "elastic"),
        (size, "LOAD_GRID", "failure"),
    ],
)
def test_limits_that_an_analysis_counts_itself(module, name, command, run, monkeypatch):
    monkeypatch.setattr(module, name, replace(getattr(size, name), most=5))
    status, _, said = run(command)
    assert status == 2
    assert f"{getattr(size, name).measure}, and the limit is 5." in said


def test_a_side_check_that_is_too_large_leaves_the_answer(frame, run, monkeypatch):
    factor = f"Collapse load factor: {lf.collapse(frame).load_factor:.6g}"
    assert "The smoothest safe distribution" in run("analyse")[1]
    monkeypatch.setattr(result, "SMOOTH_FIELD_MEMBERS", 9)
    assert "One safe distribution of many" in run("analyse")[1]
    monkeypatch.setattr(sparing, "ASIDE_LOAD_GRID", 9)
    assert "so many loads" in "".join(run("analyse")[1:])
    monkeypatch.undo()
    monkeypatch.setattr(stiffness, "BAND", replace(size.BAND, most=5))
    status, printed, said = run("analyse")
    assert status == 0
    assert factor in printed
    assert "too large to tell which forces are unique" in printed
    assert "Stability is not checked" in printed + said


def test_running_out_of_memory_is_a_plain_message(run, monkeypatch):
    def exhausting(*_):
        return np.empty(1 << 58, dtype=bool)

    monkeypatch.setattr(least_energy, "Stiffness", exhausting)
    assert run("analyse")[0] == 0
    monkeypatch.setattr(stiffness.Stiffness, "factorise", exhausting)
    status, _, said = run("elastic")
    assert status == 2
    assert said.startswith("limitframe: There is not enough memory")


def test_the_manual_states_every_limit():
    manual = (Path(__file__).parents[2] / "docs/performance.md").read_text("utf-8")
    for limit in [*size.LIMITS.values(), *vars(size).values()]:
        if isinstance(limit, size.Limit):
            for count in (limit.usual, limit.most):
                assert re.search(rf"\b{count:,} {limit.measure}", manual), limit
