"""Seeded design problems on the crooked frames of random_frames."""

import random

from support.random_frames import random_document, rescaled


def random_design(seed, **size):
    """Shared and single groups, interaction, several combinations, and design blocks."""
    rng = random.Random(seed)
    document = random_document(seed, **size)
    if seed % 4 == 0:
        document = rescaled(document, 1e3, 1e3)
    force, moment = (1e3, 1e6) if seed % 4 == 0 else (1, 1)
    sections = {name: {"mp": 150 * moment} for name in "abc"}
    if rng.random() < 0.4:
        sections["a"] |= {"np": 900 * force, "interaction": rng.choice(["linear", "aisc"])}
    shared = rng.choice([0, 0.7, 1])
    for member in document["members"].values():
        if "mp" in member and rng.random() < shared:
            member["section"] = rng.choice("abc")
            del member["mp"]
            member.pop("np", None)
    if rng.random() < 0.5:
        cases = {load.get("case", "main") for load in document["loads"]}
        reverse = {"factored": {case: rng.uniform(-1, 1) for case in sorted(cases)}}
        first = document.get("combinations", {"c": {"factored": dict.fromkeys(sorted(cases), 1)}})
        document["combinations"] = first | {"reverse": reverse}
    asks = [{}, {"cost": 3}, {"fixed": True}, {"min_mp": 90 * moment}, {"max_mp": 120 * moment}]
    document["sections"] = sections
    document["design"] = {
        "factor": rng.choice([1, 1.7]),
        "groups": {name: rng.choice(asks) for name in "ab"},
        **({"min_mp": 5 * moment} if rng.random() < 0.5 else {}),
    }
    return document
