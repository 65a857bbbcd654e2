"""`collapse()` against a bare `linprog` call on the LP that it ends with."""

from math import isclose
from unittest.mock import patch

from scipy.optimize import linprog

from limitframe import collapse
from speed.frames import LOADINGS, building
from speed.measure import Row, cpu_seconds, duration

SIZES = ((50, 10), (100, 20))


def ready_made(frame):
    """The arguments of the last LP, with every span hinge already found, caught on the way in."""
    with (
        patch("limitframe.solver._extension", lambda: None),
        patch("scipy.optimize.linprog", wraps=linprog) as spy,
    ):
        collapse(frame)
    cost, arguments = spy.call_args.args[0], spy.call_args.kwargs
    optimum = linprog(cost, **arguments).fun
    problem = {key: value for key, value in arguments.items() if key not in ("method", "options")}
    assert isclose(linprog(cost, **problem).fun, optimum, rel_tol=1e-5)
    return lambda: linprog(cost, **problem)


def rows(rounds):
    for storeys, bays in SIZES:
        for loading in LOADINGS:
            frame = building(storeys, bays, loading)
            ours, bare = cpu_seconds(lambda f=frame: collapse(f), ready_made(frame), rounds=rounds)
            yield Row(
                f"`collapse()` / bare `linprog`, {len(frame.members):,} members, {loading}",
                f"{duration(ours)} / {duration(bare)} = {ours / bare:.2f}",
                "at most 1.5",
                ours <= 1.5 * bare,
            )
