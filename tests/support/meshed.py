"""An independent collapse analysis that shares no code with limitframe.

Each member is cut into short elements with their loads lumped at the cuts, and scipy's public
linprog solves the textbook static LP. It reads the frame file's JSON directly.
"""

import math
from itertools import pairwise

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array

from support.random_frames import both_ends, length_of


def meshed_load_factor(document, cuts=120):
    combination = next(iter(document.get("combinations", {}).values()), None)
    rows, entries, bounds = {}, [], [(0, None)]
    constant = {}

    def row(point, direction):
        return rows.setdefault((point, direction), len(rows))

    def variable(lower, upper, *actions):
        entries.extend((row(p, d), len(bounds), value) for p, d, value in actions)
        bounds.append((lower, upper))

    def apply(load, point, force):
        case = load.get("case", "main")
        factored = combination["factored"].get(case, 0) if combination else 1
        held = combination.get("constant", {}).get(case, 0) if combination else 0
        for direction, value in zip("xyr", force, strict=False):
            index = row(point, direction)
            entries.append((index, 0, -factored * value))
            constant[index] = constant.get(index, 0) + held * value

    def force_of(load):
        return [load.get(key, 0) for key in ("fx", "fy", "mz")]

    for name, member in document["members"].items():
        length = length_of(document, name)
        start, end = (np.array(document["nodes"][member[key]]) for key in ("from", "to"))
        c, s = (end - start) / length
        loads = [load for load in document["loads"] if load.get("member") == name]
        marks = {load[key] for load in loads for key in ("at", "start", "end") if key in load}
        grid = np.linspace(0, length, cuts + 1)[1:-1] if loads else []
        grid = [at for at in grid if all(abs(at - mark) > 1e-3 * length for mark in marks)]
        places = sorted({0, length, *marks, *grid})
        point = {at: (name, at) for at in places} | {0: member["from"], length: member["to"]}
        tension = member.get("np")
        compression = member.get("np_compression", tension)
        for near, far in pairwise(places):
            a, b, h = point[near], point[far], far - near
            least = None if compression is None else -compression
            variable(least, tension, (a, "x", -c), (a, "y", -s), (b, "x", c), (b, "y", s))
            for end_point, is_end, key in ((a, near == 0, "start"), (b, far == length, "end")):
                if not (is_end and member.get("release") in (key, "both")):
                    shears = [(a, "x", -s / h), (a, "y", c / h), (b, "x", s / h), (b, "y", -c / h)]
                    variable(-member["mp"], member["mp"], (end_point, "r", 1), *shears)
        for load in loads:
            if "at" in load:
                apply(load, point[load["at"]], force_of(load))
                continue
            first, last = load.get("start", 0), load.get("end", length)
            for near, far in pairwise(at for at in places if first <= at <= last):
                w0, w1 = (
                    _intensity(load, (at - first) / (last - first), c, s) for at in (near, far)
                )
                apply(load, point[near], (2 * w0 + w1) * (far - near) / 6)
                apply(load, point[far], (w0 + 2 * w1) * (far - near) / 6)

    for load in document["loads"]:
        if "node" in load:
            apply(load, load["node"], force_of(load))
    for node, support in document["supports"].items():
        if isinstance(support, str):
            support = {"x": support != "roller", "y": True, "rotation": support == "fixed"}
        angle = math.radians(support.get("angle", 0))
        c, s = math.cos(angle), math.sin(angle)
        for key, push in (("x", (c, s, 0)), ("y", (-s, c, 0)), ("rotation", (0, 0, 1))):
            if support.get(key):
                variable(None, None, *((node, d, v) for d, v in zip("xyr", push, strict=True)))

    i, j, values = zip(*entries, strict=True)
    cost = np.zeros(len(bounds))
    cost[0] = -1
    found = linprog(
        cost,
        A_eq=coo_array((values, (i, j)), shape=(len(rows), len(bounds))),
        b_eq=[constant.get(index, 0) for index in range(len(rows))],
        bounds=bounds,
    )
    return found.x[0] if found.status == 0 else None


def _intensity(load, share, c, s):
    wx, wy, wn = (np.interp(share, [0, 1], both_ends(load.get(k, 0))) for k in ("wx", "wy", "wn"))
    if load.get("per") == "plan":
        wx, wy = wx * abs(s), wy * abs(c)
    return np.array([wx - wn * s, wy + wn * c])
