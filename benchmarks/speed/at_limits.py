"""Frames as large as each size limit allows, as frame files."""

import math
from dataclasses import replace

import limitframe as lf
from limitframe.model.size import LIMITS, LOAD_GRID, LOOPS, MECHANISMS, STATIONS
from speed.frames import building


def at_limit(name):
    """With no limit of its own, 40,000 members."""
    if name in SPECIAL:
        return SPECIAL[name]()
    limit = LIMITS.get(name)
    if limit and limit.measure == LOOPS:
        return of_loops(limit.usual)
    return of_members(limit.usual if limit else 40_000)


def of_loops(count, slenderness=5):
    """A building with just this many, and about `slenderness` times as many storeys as bays."""
    divisors = (bays for bays in range(1, count + 1) if count % bays == 0)
    bays = min(divisors, key=lambda bays: abs(math.log(count / bays**2 / slenderness)))
    return stiffened(building(count // bays + 1, bays))


def of_members(count):
    """The largest building with at most this many, about five times as many storeys as bays."""
    bays = max(round(math.sqrt(count / 10)), 1)
    return stiffened(building(count // (2 * bays + 1), bays))


def stiffened(frame):
    """With the stiffness of an I-section of each strength, and a limit on drift."""
    document = lf.to_dict(frame)
    for section in document["sections"].values():
        section |= {"ei": 40 * section["mp"] ** 1.35, "ea": 6e4 * section["mp"] ** 0.65}
    return document | {"service": {"yield_stress": 275e3, "drifts": [{"ratio": 150}]}}


def under_loads(count, storeys=1, bays=1):
    """The first beam carries its gravity load in this many points, and the others carry none."""
    frame = building(storeys, bays)
    beam = next(load.member for load in frame.loads if load.case == "gravity")
    points = [
        lf.PointLoad(beam, 6 * (i + 0.5) / count, fy=-180 / count, case="gravity")
        for i in range(count)
    ]
    return stiffened(replace(frame, loads=[*points, *(w for w in frame.loads if w.case == "wind")]))


def uniform(storeys=316, bays=63, stiff=True, **gravity):
    """With one section for beams and one for columns. By default it has 40,132 members."""
    frame = lf.multi_storey([3.5] * storeys, [6] * bays, mp=200, column_mp=400, wind=15, **gravity)
    document = lf.to_dict(frame)
    for section in document["sections"].values() if stiff else ():
        section |= {"ei": 200 * section["mp"], "ea": 1e4 * section["mp"]}
    return document


def _of_mechanisms():
    """247 members, with a sway for each of 19 storeys, and all other mechanisms in the beams."""
    frame = building(19, 6)
    beams = [load.member for load in frame.loads if load.case == "gravity"]
    points = [
        lf.PointLoad(beams[i // 2], 2 + 2 * (i % 2), fy=-90, case="gravity")
        for i in range(MECHANISMS.most - 19)
    ]
    wind = [load for load in frame.loads if load.case == "wind"]
    return lf.to_dict(replace(frame, loads=[*points, *wind]))


def _patterned():
    """203 members, with a load that comes and goes on each of 98 beams: 19,894 in all."""
    document = stiffened(building(7, 14))
    live = [w | {"pattern": True, "wy": -10} for w in document["loads"] if w["case"] == "gravity"]
    return document | {"loads": document["loads"] + live}


SPECIAL = {
    # No rolled column could carry a taller one.
    "catalogue design": lambda: of_loops(LIMITS["catalogue design"].usual, slenderness=0.2),
    "combine": _of_mechanisms,
    "genetic": _of_mechanisms,
    "guess": lambda: under_loads(STATIONS.most, 19, 6),
    "band": lambda: uniform(169, 169, point=60),
    "history": lambda: uniform(100, 20, point=60),
    "envelope solves": lambda: under_loads(20_000),
    "load grid": lambda: under_loads(LOAD_GRID.most // 3),
    "patterns": _patterned,
}
"""For the limits that the usual building does not suit."""
