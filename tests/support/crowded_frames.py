"""Seeded buildings whose hinges form close together, as in a least-weight design."""

import random
from dataclasses import replace

import limitframe as lf
from support.random_frames import rescaled

FEATURES = ("constant", "interaction", "haunches", "ties", "springs", "joints", "point", "varying")


def crowded_frame(seed, storeys=(6, 12), bays=(3, 5), features=None):
    """A design under line loads and wind, with its strengths scattered a little, and then given
    some of the `FEATURES`. Every third is in other units, if it has only those of format 1."""
    rng = random.Random(seed)
    spans = [rng.uniform(5, 8) for _ in range(rng.randint(*bays))]
    heights = [rng.uniform(3, 4) for _ in range(rng.randint(*storeys))]
    frame = lf.multi_storey(heights, spans, mp=100, udl=15, wind=rng.uniform(3, 25))
    frame = lf.design(replace(frame, design=lf.Brief(min_mp=20))).frame
    features = rng.sample(FEATURES, rng.randint(0, 3)) if features is None else features
    scatter, members, loads = rng.choice([0, 0.002, 0.03]), {}, []
    given = lf.to_dict(frame)
    for name, member in given["members"].items():
        mp = frame.section(name).mp * (1 + scatter * rng.random())
        keys = {"from": member["from"], "to": member["to"], "mp": mp, "ei": 150 * mp}
        members[name] = keys | ({"ea": 2e4 * mp} if seed % 2 else {})
        if "interaction" in features and rng.random() < 0.3:
            members[name] |= {"np": 60 * mp, "interaction": rng.choice(["linear", "aisc"])}
        if "haunches" in features and rng.random() < 0.2:
            haunch = {"length": rng.uniform(0.4, 1.3), "depth_ratio": rng.uniform(1.1, 1.6)}
            members[name]["haunches"] = {rng.choice(["start", "end"]): haunch}
        if "joints" in features and rng.random() < 0.2:
            joint = {"stiffness": 900 * mp, "mp": mp * rng.uniform(0.8, 0.98)}
            members[name]["joints"] = {rng.choice(["start", "end"]): joint}
    for load in given["loads"]:
        if "member" not in load:
            loads.append(load | {"case": "live"})
            continue
        on = {"member": load["member"], "case": "dead"}
        slope = rng.uniform(-8, 8) * ("varying" in features)
        loads.append(on | {"wy": [-15 - slope, -15 + slope]})
        if "point" in features and rng.random() < 0.3:
            loads.append(on | {"at": rng.uniform(0.5, 4.5), "fy": -rng.uniform(0, 6)})
    supports = given["supports"]
    if "springs" in features:
        supports = {n: {"x": True, "y": 3e5, "rotation": rng.uniform(2e4, 2e5)} for n in supports}
    if "ties" in features:
        nodes = sorted(given["nodes"], key=lambda node: given["nodes"][node][::-1])
        tie = {"release": "both", "np": 10, "np_compression": 0, "ea": 2e3}
        members["tie"] = {"from": nodes[0], "to": nodes[len(spans) + 2], **tie}
        if rng.random() < 0.5:
            members["counter"] = {"from": nodes[1], "to": nodes[len(spans) + 1], **tie}
    weights = {"factored": {"live": 1, "dead": 1}}
    if "constant" in features:
        weights = {"factored": {"live": 1}, "constant": {"dead": rng.uniform(0.7, 0.95)}}
    document = {"format": 1, "nodes": given["nodes"], "supports": supports, "members": members}
    document |= {"loads": loads, "combinations": {"c": weights}}
    if seed % 3 == 0 and not {"haunches", "springs", "joints"} & set(features):
        document = rescaled(document, 1e3, 1e3)
    return lf.from_dict(document)
