"""The commands, the report and the page give the same verdict for the same frame."""

import json
import random
import re
from html import unescape

import pytest
from pytest import approx

import limitframe as lf
from limitframe.checks.verdict import sparing
from limitframe.cli import main
from limitframe.presentation.verdict import headline as verdict_line
from limitframe.progress import finished
from limitframe_app.components.verdict import failure_factor
from limitframe_app.headline import headline, remarks
from limitframe_app.state.bench import Bench
from support.cases import CASES, ROOT
from support.steel_frames import portal, rolled

COMMANDS = [
    ["analyse"],
    ["analyse", "--method", "kinematic", "--combination", "storm"],
    ["failure", "--combination", "snow"],
    ["history"],
    ["elastic"],
    ["stability"],
    ["shakedown"],  # --vary would give the frame ranges, and so another verdict
    ["envelope", "wind", "gravity"],
]


def seeded(seed):
    rng = random.Random(seed)
    rule = rng.choice([{}, {"interaction": "en1993"}])
    column = rolled(rng.choice(["HEB 160", "HEB 240", "HEB 300", "HEA 260"]), **rule)
    return portal(
        column,
        rolled(rng.choice(["IPE 300", "IPE 450"]), **rule),
        gravity=rng.uniform(10, 600),
        wind=rng.uniform(5, 40),
        udl=rng.uniform(5, 25),
        base=rng.choice(["fixed", "pinned"]),
        combinations={
            "storm": {"factored": {"wind": 1.5}, "constant": {"gravity": 0.5}},
            "snow": {"factored": {"gravity": 1.4, "wind": 0.3}},
        },
        service=[{}, {"drifts": [{"ratio": 150}]}, {"yield_stress": 355}][seed % 3],
    )


SEEDS = range(6)


def figures(verdict):
    keys = ("check", "status", "value", "limit", "combination")
    return [verdict["status"], *(check[key] for check in verdict["checks"] for key in keys)]


def nearly(values):
    return [approx(value, 1e-5) if isinstance(value, float) else value for value in values]


def status_in(html):
    return re.search("data-verdict=.([a-z]+)", html)[1]


@pytest.mark.parametrize("seed", SEEDS)
def test_everywhere(seed, tmp_path, capsys):
    frame, file, report = seeded(seed), tmp_path / "frame.json", tmp_path / "report.html"
    verdict = lf.verdict(frame)
    lf.save(frame, file)
    for name, *words in COMMANDS:
        assert main([name, str(file), *words, "--json"]) == 0
        answer = json.loads(capsys.readouterr().out)
        assert figures(answer["verdict"]) == nearly(figures(verdict.to_dict()))
        assert set(verdict.warnings) <= set(answer["warnings"])
    assert main(["analyse", str(file), "--report", str(report)]) == 0
    printed, written = capsys.readouterr().out, report.read_text("utf-8")

    bench = Bench()
    bench.open({"frame": lf.to_dict(frame), "combination": "storm"})
    waiting = headline(bench, concealed=False)
    assert status_in(waiting) == "pending" and "✓" not in waiting
    finished(bench.outcome.judging())
    page = headline(bench, concealed=False) + remarks(bench)
    assert ("✓" in page) == (verdict.status == "pass")
    assert "verdict" not in headline(bench, concealed=True)

    assert verdict_line(verdict) in printed
    for html in (written, page):
        assert status_in(html) == verdict.status
        assert all(text in unescape(html) for text in (verdict_line(verdict), *verdict.warnings))


def test_the_seeds_reach_every_status():
    assert {lf.verdict(seeded(seed)).status for seed in SEEDS} == {"pass", "incomplete", "fail"}


@pytest.mark.parametrize("words", [["history"], ["shakedown"], ["envelope", "g", "w"]])
def test_no_command_is_silent_about_a_frame_that_buckles(words, capsys):
    file = CASES / "verdict" / "warnings-missing.json"
    assert main([words[0], str(file), *words[1:]]) == 0
    printed, warned = capsys.readouterr()
    assert "Verdict. Fails: stability" in printed
    assert "buckles elastically at 0.235" in warned


def slender_outcome():
    bench = Bench()
    bench.open({"frame": lf.to_dict(lf.load(ROOT / "examples" / "slender-frame.json"))})
    return bench.outcome


def test_the_failure_tab_takes_the_verdicts_analysis_of_bare_numbers():
    bench = Bench()
    bench.open({"frame": lf.to_dict(portal(*[{"mp": 100, "ei": 2000}] * 2, gravity=300, wind=20))})
    outcome = bench.outcome
    finished(outcome.judging())
    verdict = outcome.verdict
    assert list(outcome.following(None)) == []
    assert finished(outcome.following(None)).load_factor == verdict.checks[0].value
    assert outcome.verdict is verdict


def test_the_failure_tab_has_only_the_files_imperfections():
    outcome = slender_outcome()
    finished(outcome.judging())
    as_filed = finished(outcome.following(None)).load_factor
    assert as_filed == lf.failure(outcome.frame).load_factor > outcome.verdict.checks[0].value


def test_the_failure_tab_completes_a_verdict_that_skipped_stability(monkeypatch):
    monkeypatch.setattr(sparing, "ASIDE_STABILITY_WORK", 1)
    outcome = slender_outcome()
    finished(outcome.judging())
    assert outcome.verdict.status == "incomplete"
    found = finished(outcome.following(None))
    found.curve()
    assert outcome.verdict is None
    finished(outcome.judging())
    assert figures(outcome.verdict.to_dict()) == nearly(figures(lf.verdict(found.frame).to_dict()))
    assert outcome.verdict.status == "fail" and outcome.failure is found


def test_a_large_frames_headline_has_a_bound_until_the_failure_tab_finds_the_peak(monkeypatch):
    monkeypatch.setattr(sparing, "_MANY_MEMBERS", 2)
    monkeypatch.setattr(sparing, "_MANY_COMBINATIONS", 0)
    bench = Bench()
    bench.open({"frame": lf.to_dict(portal(*[{"mp": 100, "ei": 2e4}] * 2, gravity=30, wind=10))})
    outcome = bench.outcome
    finished(outcome.judging())
    assert '≥ <b data-testid="failure-factor">1</b>' in failure_factor(outcome.verdict)
    peak = finished(outcome.following(None)).load_factor
    assert outcome.verdict is None
    finished(outcome.judging())
    assert f'= <b data-testid="failure-factor">{peak:.4g}</b>' in failure_factor(outcome.verdict)
