"""Frames with real sections or interaction, for the tests of steel, buckling and shakedown."""

import random

import limitframe
from support.random_frames import rescaled
from support.stiff_frames import stiff_document

KN_M = {"force": "kN", "length": "m"}
RULES = ["linear", "en1993", "aisc", "parabola-inner", "parabola-outer"]


def frame_of(**document):
    return limitframe.from_dict({"format": 1, **document})


def column(loads, base="fixed", top=None, height=4, release=None, **section):
    member = {"from": "base", "to": "top", **section, **({"release": release} if release else {})}
    return frame_of(
        units=KN_M,
        nodes={"base": [0, 0], "top": [0, height]},
        supports={"base": base, **({"top": top} if top else {})},
        members={"column": member},
        loads=loads,
    )


def portal(column, beam, gravity=0, wind=0, udl=0, base="fixed", **more):
    """Span 8 and height 4. `gravity` stands on each column."""
    loads = [{"case": "gravity", "node": node, "fy": -gravity} for node in "BC" if gravity]
    loads += [{"case": "gravity", "member": "beam", "wy": -udl}] * bool(udl)
    loads += [{"case": "wind", "node": "B", "fx": wind}] * bool(wind)
    document = {
        "units": KN_M,
        "nodes": {"A": [0, 0], "B": [0, 4], "C": [8, 4], "D": [8, 0]},
        "supports": {"A": base, "D": base},
        "sections": {"column": column, "beam": beam},
        "members": {
            "left": {"from": "A", "to": "B", "section": "column"},
            "beam": {"from": "B", "to": "C", "section": "beam"},
            "right": {"from": "D", "to": "C", "section": "column"},
        },
        "loads": loads,
    }
    return frame_of(**document | more)


def rolled(profile, grade="S355", **more):
    return {"profile": profile, "grade": grade, **more}


def interacting_document(seed, **size):
    """A random frame with stiffnesses, in which every section has some interaction rule."""
    document, rng = stiff_document(seed, **size), random.Random(seed)
    for member in document["members"].values():
        if "mp" in member:
            member["np"] = member["mp"] * rng.choice([2, 8, rng.uniform(1, 30)])
            member.update(interaction=rng.choice(RULES), web_share=0.4)
            if rng.random() < 0.1:
                member["np_compression"] = member["np"] / 2
    return document


def in_newtons_and_millimetres(document):
    document = rescaled(document, 1e3, 1e3)
    for member in document["members"].values():
        member.update({k: member[k] * f for k, f in (("ei", 1e9), ("ea", 1e3)) if k in member})
    return document
