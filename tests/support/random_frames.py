"""Seeded frames that use every feature of format 1, and changes that must not alter an answer."""

import copy
import math
import random
from itertools import pairwise

SUPPORTS = ["fixed", "fixed", "pinned", "roller"]


def random_document(seed, storeys=3, bays=3):
    """A crooked grid with braces, pins, turned supports and all kinds of load."""
    rng = random.Random(seed)
    rows, columns = rng.randint(1, storeys), rng.randint(1, bays)
    wobble = rng.choice([0, 0, 0.8])
    nodes = {
        f"n{j}_{i}": [5 * i + rng.uniform(-1, 1) * wobble, 3.5 * j + rng.uniform(-1, 1) * wobble]
        for j in range(rows + 1)
        for i in range(columns + 1)
    }
    supports = {f"n0_{i}": _support(rng) for i in range(columns + 1)}
    members, loads = {}, []

    def add(start, end, **keys):
        ends = [start, end] if rng.random() < 0.7 else [end, start]
        members[f"m{len(members)}"] = {"from": ends[0], "to": ends[1], **keys}

    for j in range(1, rows + 1):
        floor = [f"n{j}_{i}" for i in range(columns + 1)]
        for start, end in [*((f"n{j - 1}_{i}", n) for i, n in enumerate(floor)), *pairwise(floor)]:
            add(start, end, **_capacities(rng))
            length = math.dist(nodes[start], nodes[end])
            for _ in range(rng.choice([0, 0, 1, 1, 2])):
                loads.append({"member": f"m{len(members) - 1}", **_member_load(rng, length)})
        if rng.random() < 0.25:
            slack = {"np_compression": rng.choice([0, 15])} if rng.random() < 0.5 else {}
            add(f"n{j - 1}_0", floor[1], release="both", np=rng.uniform(20, 90), **slack)
        loads.append({"node": floor[0], "fx": rng.uniform(0, 25), "fy": rng.uniform(-30, 0)})
    for load in loads[:-1]:
        load["case"] = rng.choice(["main", "dead"])
    document = {"format": 1, "nodes": nodes, "supports": supports, "members": members}
    document["loads"] = loads
    if rng.random() < 0.4 and any(load.get("case") == "dead" for load in loads):
        document["combinations"] = {"c": {"factored": {"main": 1.3}, "constant": {"dead": 0.7}}}
    return document


def _support(rng):
    if rng.random() < 0.2:
        return {"y": True, "rotation": rng.random() < 0.5, "angle": rng.uniform(-60, 60)}
    return rng.choice(SUPPORTS)


def _capacities(rng):
    keys = {"mp": rng.choice([100, 100, 150, rng.uniform(40, 250)])}
    if rng.random() < 0.2:
        keys["np"] = rng.uniform(60, 400)
    if rng.random() < 0.12:
        keys["release"] = rng.choice(["start", "end", "both"])
    return keys


def _member_load(rng, length):
    kind = rng.choice(["point", "point", "uniform", "uniform", "varying", "normal", "plan"])
    if kind == "point":
        couple = {"mz": rng.uniform(-30, 30)} if rng.random() < 0.2 else {}
        at = rng.uniform(0.05, 0.95) * length
        return {"at": at, "fx": rng.uniform(-8, 8), "fy": rng.uniform(-45, 10), **couple}
    load = {
        "uniform": {"wy": -rng.uniform(2, 16)},
        "varying": {"wy": [rng.uniform(-25, 8), rng.uniform(-25, 8)], "wx": rng.uniform(-3, 3)},
        "normal": {"wn": [rng.uniform(-12, 12), rng.uniform(-12, 12)]},
        "plan": {"wy": -rng.uniform(2, 16), "wx": rng.uniform(0, 4), "per": "plan"},
    }[kind]
    if rng.random() < 0.35:
        load.update(start=rng.uniform(0, 0.4) * length, end=rng.uniform(0.6, 1) * length)
    return load


def length_of(document, member):
    entry = document["members"][member]
    return math.dist(document["nodes"][entry["from"]], document["nodes"][entry["to"]])


def both_ends(value):
    return list(value) if isinstance(value, list) else [value, value]


def rescaled(document, force, length):
    """The same frame in units where forces and lengths have other numbers."""
    document = copy.deepcopy(document)
    factors = {
        **dict.fromkeys(("at", "start", "end"), length),
        **dict.fromkeys(("fx", "fy", "np", "np_compression"), force),
        **dict.fromkeys(("mp", "mz"), force * length),
        **dict.fromkeys(("wx", "wy", "wn"), force / length),
    }
    document["nodes"] = {n: [x * length, y * length] for n, (x, y) in document["nodes"].items()}
    for entry in [*document["members"].values(), *document["loads"]]:
        for key in entry.keys() & factors.keys():
            scaled = [part * factors[key] for part in both_ends(entry[key])]
            entry[key] = scaled if isinstance(entry[key], list) else scaled[0]
    return document


def moved(document, dx, dy, degrees):
    """Turned about the origin with its loads and supports, then shifted."""
    document = copy.deepcopy(document)
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))

    def turn(x, y):
        return cos * x - sin * y, sin * x + cos * y

    for load in document["loads"]:
        if "node" in load or "at" in load:
            load["fx"], load["fy"] = turn(load.get("fx", 0), load.get("fy", 0))
            continue
        shares = [1, 1]
        if load.pop("per", None):
            entry = document["members"][load["member"]]
            (x0, y0), (x1, y1) = document["nodes"][entry["from"]], document["nodes"][entry["to"]]
            shares = [abs(d) / length_of(document, load["member"]) for d in (y1 - y0, x1 - x0)]
        ends = zip(both_ends(load.get("wx", 0)), both_ends(load.get("wy", 0)), strict=True)
        turned = [turn(wx * shares[0], wy * shares[1]) for wx, wy in ends]
        load["wx"], load["wy"] = map(list, zip(*turned, strict=True))
    for node, support in document["supports"].items():
        if isinstance(support, str):
            support = {"x": support != "roller", "y": True, "rotation": support == "fixed"}
        document["supports"][node] = {**support, "angle": support.get("angle", 0) + degrees}
    for node, xy in document["nodes"].items():
        x, y = turn(*xy)
        document["nodes"][node] = [x + dx, y + dy]
    return document


def reversed_member(document, member):
    document = copy.deepcopy(document)
    entry, length = document["members"][member], length_of(document, member)
    entry["from"], entry["to"] = entry["to"], entry["from"]
    if "release" in entry:
        entry["release"] = {"start": "end", "end": "start", "both": "both"}[entry["release"]]
    for load in (load for load in document["loads"] if load.get("member") == member):
        if "at" in load:
            load["at"] = length - load["at"]
            continue
        load["start"], load["end"] = length - load.get("end", length), length - load.get("start", 0)
        for key, sign in (("wx", 1), ("wy", 1), ("wn", -1)):
            load[key] = [sign * part for part in both_ends(load.get(key, 0))[::-1]]
    return document


def renumbered(document, seed):
    document, rng = copy.deepcopy(document), random.Random(seed)
    for key in ("nodes", "members", "supports"):
        document[key] = dict(rng.sample(list(document[key].items()), len(document[key])))
    rng.shuffle(document["loads"])
    return document
