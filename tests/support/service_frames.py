"""Frames with service limits."""

import math

import limitframe


def three_bar_truss(factor=2.0, allowed=0.075):
    """Example 1 of Ishikawa, Mihara, Katsuki and Furukawa (1984), in kips and inches."""
    pull, bar = 20 / math.sqrt(2), {"np": 34, "np_compression": 25.5}
    return limitframe.from_dict(
        {
            "format": 1,
            "title": "Three-bar truss (Ishikawa, Mihara, Katsuki and Furukawa, 1984)",
            "units": {"force": "kip", "length": "in"},
            "nodes": {"A": [-100, 100], "B": [0, 100], "C": [100, 100], "D": [0, 0]},
            "supports": dict.fromkeys("ABC", "pinned"),
            "sections": {"outer": bar, "middle": bar},
            "members": {
                f"{node}D": {"from": node, "to": "D", "section": section, "release": "both"}
                for node, section in zip("ABC", ("outer", "middle", "outer"), strict=True)
            },
            "loads": [
                {"case": "right", "node": "D", "fx": pull, "fy": -pull},
                {"case": "left", "node": "D", "fx": -pull, "fy": -pull},
            ],
            "combinations": {case: {"factored": {case: 1}} for case in ("right", "left")},
            "design": {"factor": factor},
            "service": {
                "elastic_modulus": 30000,
                "yield_stress": 34,
                "allowable_stress": 20,
                "allowable_compression": 15,
                "displacements": [{"node": "D", "x": allowed, "y": allowed}],
            },
        }
    )


def building(storeys, spans, wind, factor, drift, stress=165e3, sag=360):
    """In kN and m. Each storey has outer and inner columns, and a beam size for each span."""
    xs = [sum(spans[:i]) for i in range(len(spans) + 1)]
    nodes = {f"n{j}{i}": [x, 4 * j] for j in range(storeys + 1) for i, x in enumerate(xs)}
    members, loads = {}, []
    for j in range(1, storeys + 1):
        for i in range(len(xs)):
            section = f"{'inner' if 0 < i < len(spans) else 'outer'} {j}"
            members[f"c{j}{i}"] = {"from": f"n{j - 1}{i}", "to": f"n{j}{i}", "section": section}
        for i, span in enumerate(spans):
            ends = {"from": f"n{j}{i}", "to": f"n{j}{i + 1}"}
            members[f"b{j}{i}"] = {**ends, "section": f"beam {j}, {span} m"}
            loads.append({"case": "floor", "member": f"b{j}{i}", "wy": -25})
        loads.append({"case": "wind", "node": f"n{j}0", "fx": wind})
    return {
        "format": 1,
        "units": {"force": "kN", "length": "m"},
        "nodes": nodes,
        "supports": {f"n0{i}": "fixed" for i in range(len(xs))},
        "sections": {member["section"]: {"mp": 200} for member in members.values()},
        "members": members,
        "loads": loads,
        "combinations": {
            "gravity": {"factored": {"floor": 1}},
            "storm": {"factored": {"floor": 0.8, "wind": 1}},
        },
        "design": {"factor": factor, "min_mp": 20},
        "service": {
            "yield_stress": 275e3,
            "allowable_stress": stress,
            "deflections": [{"ratio": sag}],
            "drifts": [{"ratio": drift}],
        },
    }
