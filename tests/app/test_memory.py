"""Running out of memory is said in plain words, and the work is kept."""

import numpy as np

from limitframe_app.gallery import EXAMPLES
from limitframe_app.state import draft, opening
from limitframe_app.state.bench import Bench


def exhaust(*_):
    return np.empty(1 << 58, dtype=bool)


def test_in_the_solve(monkeypatch):
    monkeypatch.setattr(draft, "collapse_steps", exhaust)
    bench = Bench()
    opening.open_frame(bench, EXAMPLES[0].frame())
    assert bench.result is None
    assert "not enough memory" in str(bench.outcome.problems[0])


def test_in_an_edit():
    bench = Bench()
    opening.open_frame(bench, EXAMPLES[0].frame())
    with bench.action(), bench.edit() as document:
        document["members"].clear()
        exhaust()
    assert "not enough memory" in bench.notice.text
    assert bench.document["members"]
