"""A figure from every method, to be worked out natively and in the browser."""

import unicodedata
import zlib
from dataclasses import replace

import limitframe as lf
from limitframe.checks.warnings import cautions_of
from support import braced_frames
from support.random_frames import random_document

UNITS = lf.Units("kN", "m")


def attempt(work):
    try:
        return work()
    except lf.LimitframeError as error:
        return type(error).__name__


def random_figures(seed):
    document = random_document(seed, storeys=2, bays=2)
    for member in document["members"].values():
        member |= {"ei": 5000, "ea": 4e5}
    frame = lf.from_dict(document)
    works = {
        "static": lambda: lf.collapse(frame).load_factor,
        "kinematic": lambda: lf.collapse(frame, method="kinematic").load_factor,
        "force": lambda: lf.collapse(frame, method="force").load_factor,
        "combine": lambda: lf.estimate(frame, method="combine").load_factor,
        "cautions": lambda: len(cautions_of(lf.collapse(frame))),
        "elastic": lambda: max(lf.elastic(frame).utilisations.values()),
        "history": lambda: lf.history(frame).first_yield,
        "stability": lambda: lf.stability(frame).critical_factor,
        "failure": lambda: lf.failure(frame).load_factor,
        "shakedown": lambda: lf.shakedown(frame).load_factor,
        "design": lambda: lf.design(frame).weight,
    }
    return {f"{name} {seed}": attempt(work) for name, work in works.items()}


def characters():
    """The site takes these tables out of the interpreter, and its packs put them back."""
    old = unicodedata.ucd_3_2_0
    letters = [chr(code) for code in range(0x10000) if old.category(chr(code))[0] in "LS"]
    texts = {"names": " ".join(unicodedata.name(letter, "") for letter in letters).encode()}
    for page in ("gbk", "big5", "cp932", "cp949", "euc_jis_2004"):
        encoded = "".join(letters).encode(page, "ignore")
        texts[page] = encoded + encoded.decode(page).encode()
    return {f"characters: {key}": zlib.crc32(text) for key, text in texts.items()}


def figures():
    building = lf.multi_storey([4] * 3, [6, 8], mp=150, udl=20, wind=40, units=UNITS)
    limits = {"yield_stress": 275e3, "allowable_stress": 165e3, "drifts": [{"ratio": 400}]}
    served = lf.from_dict(lf.to_dict(building) | {"service": limits, "design": {"factor": 2}})
    found = characters() | {
        "storey": round(lf.estimate(building, method="storey").load_factor, 2),
        "genetic": lf.estimate(building, method="genetic").load_factor,
        "elastic-plastic": round(lf.design(served, "elastic-plastic", compare=False).weight, -1),
        "catalogue": lf.design(
            lf.portal(8, 4, mp=1, udl=20, wind=40, units=UNITS), "catalogue"
        ).weight,
    }
    shed = lf.shed(
        24, 6, 6, spacing=7, column="IPE 500", rafter="IPE 450", haunch=2.4, snow=0.6, units=UNITS
    )
    found["failure of a shed"] = lf.failure(shed).load_factor
    checked = lf.check(replace(shed, code=lf.DesignCode("en1993"))).members["column 1"]
    found["member check"] = checked.utilisation
    found["its notes"] = " ".join(step.note for step in checked.segments[0].governing.steps)
    found["failure after a snap-through"] = lf.failure(
        braced_frames.tower(204, 2), "left"
    ).load_factor
    for seed in range(10):
        found |= random_figures(seed)
    return found
