"""`collapse()` against a bare `linprog` call on the LP that it ends with."""

from functools import partial
from math import isclose
from unittest.mock import patch

from scipy.optimize import linprog

from limitframe import collapse
from speed.frames import LOADINGS, building, collapsing
from speed.measure import Row, cpu_seconds, duration

SIZES = ((50, 10), (100, 20))


def ready_made(frame):
    """The last LP of each question, with its span hinges already found, caught on the way in.

    Constant loads make two questions: whether they alone are safe, and then the load factor.
    """
    with (
        patch("limitframe.solver._extension", lambda: None),
        patch("scipy.optimize.linprog", wraps=linprog) as spy,
    ):
        collapse(frame)
    last = {call.kwargs["bounds"][-1, 1]: call for call in spy.call_args_list}
    jobs = []
    for call in last.values():
        problem = {k: v for k, v in call.kwargs.items() if k not in ("method", "options")}
        jobs.append(partial(linprog, *call.args, **problem))
        assert isclose(jobs[-1]().fun, linprog(*call.args, **call.kwargs).fun, rel_tol=1e-5)
    return jobs


def rows(rounds):
    for storeys, bays in SIZES:
        for loading in LOADINGS:
            frame = building(storeys, bays, loading)
            ours, *bare = cpu_seconds(collapsing(frame, rounds), *ready_made(frame), rounds=rounds)
            measured = f"{duration(ours)} / {duration(sum(bare))} = {ours / sum(bare):.2f}"
            if len(bare) > 1:
                measured += f" for its two LPs; {ours / bare[-1]:.2f} for the second alone"
            yield Row(
                f"`collapse()` / bare `linprog`, {len(frame.members):,} members, {loading}",
                measured,
                "at most 1.5",
                ours <= 1.5 * sum(bare),
            )
