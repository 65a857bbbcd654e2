"""Design from the catalogue: against OpenSeesPy's peak, brute force, and more effort.

    pip install openseespy
    python benchmarks/catalogue.py [confirm] [brute] [bound] [tall] [--frames 24]

Times are the processor's. The time limit is lifted, so that only the effort ends a search.
"""

import argparse
import math
import random
import sys
import time
from dataclasses import asdict
from pathlib import Path

import limitframe as lf
from limitframe.model.frame import combinations_of
from limitframe.model.weight import has_self_weight, kilogram_weight
from limitframe.progress import finished
from limitframe.sizing import design_steps

TESTS = Path(__file__).parents[1] / "tests"
sys.path.append(str(TESTS))
from support.bounded_frames import EveryChoice, limited  # noqa: E402
from support.design_frames import building, lightest_that_passes, purlined_portal, seeded  # noqa: E402

# Elements to a member and steps to the peak, tried in turn until one does not stall.
MODELS = (16, 50), (16, 100), (24, 79), (12, 35)
# Line load and wind per floor in kN, the drift ratio allowed, and the families.
TALL = {
    "stability": (32, 18, None, "auto"),
    "strong wind": (24, 45, None, "auto"),
    "heavy floors": (45, 8, None, "auto"),
    "drift": (32, 18, 400, "auto"),
    "drift, three families": (32, 18, 300, "IPE, HEA, HEB"),
}


def design(frame, **options):
    return lf.design(frame, "catalogue", time_limit=1e6, **options)


def opensees_peak(frame):
    """The least over the combinations and the two leans."""
    import openseespy.opensees as ops
    from second_order.opensees import peak

    document, peaks = lf.to_dict(frame), []
    document["loads"] = [load for load in document["loads"] if "self_weight" not in load]
    for name, member in document["members"].items():
        section = frame.section(name)
        member |= {key: value for key, value in asdict(section).items() if value is not None}
        if has_self_weight(frame):
            weight = section.mass * kilogram_weight(frame)
            document["loads"].append({"case": "dead", "member": name, "wy": -weight})
    for name, weights in combinations_of(frame).items():
        parts = {"factored": dict(weights.factored), "constant": dict(weights.constant)}
        document["combinations"] = {"main": {key: cases for key, cases in parts.items() if cases}}
        scale = lf.failure(frame, name).load_factor
        for sway in (1 / 200, -1 / 200) if frame.imperfections else (0.0,):
            runs = []
            for model in MODELS:
                runs.append(peak(ops, document, scale, *model, sway, {}))
                if runs[-1][1] != "stalled":
                    break
            peaks.append(max(runs))
    return min(peaks)


def confirm(count):
    frames = {path.stem: lf.load(path) for path in sorted(TESTS.glob("cases/*/design-*.json"))}
    frames |= {f"seed {seed}": seeded(seed, depths=False) for seed in range(count)}
    print("| Frame | Mass (kg) | Gap | Trials | Time (s) | Our peak | OpenSeesPy's |")
    for name, frame in frames.items():
        start = time.process_time()
        found = design(frame)
        seconds, (theirs, ending) = time.process_time() - start, opensees_peak(found.frame)
        mass, gap, trials = (found.extras[key] for key in ("mass", "gap", "trials"))
        ours = lf.failure(found.frame).load_factor
        figures = f"{mass:.1f} | {gap:.1%} | {trials} | {seconds:.1f} | {ours:.3f} | {theirs:.3f}"
        print(f"| {name} | {figures} ({ending}) |", flush=True)


def brute(count):
    """Seeded frames with no code, and half as many portals to EN 1993-1-1."""
    frames, rng = [seeded(seed) for seed in range(count)], random.Random(0)
    frames += [
        purlined_portal(udl=rng.uniform(6, 16), wind=rng.uniform(5, 25), depths=(0.2, 0.6))
        for _ in range(count // 2)
    ]
    same = proven = 0
    for frame in frames:
        found = design(frame)
        same += math.isclose(found.extras["mass"], lightest_that_passes(frame))
        proven += found.optimal
    print(f"Of {len(frames)} frames, {same} have the mass of brute force, and {proven} no gap.")


def bound(count):
    """Every choice of small frames, analysed for itself, against the cuts and branch and bound."""
    choices = within = standing = lost = kept = 0
    for seed in range(count):
        every = EveryChoice(limited(seed, depths=(0.27, 0.5)))
        left, stand = every.left_by_bound(), every.that_stand()
        lost += len(every.cut_off_by_movements(seed) & set(every.within))
        lost += sum(left.get(c, math.inf) > every.cost(c) * (1 + 1e-9) for c in stand)
        kept += len(left.keys() - set(stand))
        choices, within = choices + len(every.choices), within + len(every.within)
        standing += len(stand)
    print(
        f"Of {choices} choices in {count} frames, {within} are within their limits, and {standing} "
        f"lighter than the strongest also stand. The bound loses {lost}, and keeps {kept} others."
    )


def tall():
    print("| 10 x 3, 10 groups | Mass (kg) | Time (s) | Gap | First design | Effort 3 |")
    for name, (udl, wind, drift, families) in TALL.items():
        document = building(10, 3, lambda kind, storey, _: f"{kind} {storey // 2}", udl, wind)
        document["loads"].append({"case": "dead", "self_weight": 1})
        document["imperfections"] = {"sway": "1/200"}
        document["combinations"] = {
            "gravity": {"factored": {"dead": 1.4}},
            "storm": {"factored": {"dead": 1.2, "wind": 1.5}},
        }
        if drift:
            loads = [{"name": "wind", "cases": {"wind": 1}}]
            document["service"] = {"loads": loads, "drifts": [{"ratio": drift}]}
        frame, start = lf.from_dict(document), time.process_time()
        usual = design(frame, families=families)
        seconds, mass = time.process_time() - start, usual.extras["mass"]
        assert usual.verdict.status == "pass"
        first, longer = (
            finished(
                design_steps(frame, "catalogue", families=families, effort=effort, time_limit=1e6)
            )
            for effort in (1e-9, 3)
        )
        others = (f"{other.extras['mass'] / mass - 1:+.2%}" for other in (first, longer))
        figures = " | ".join([f"{mass:.0f} | {seconds:.1f} | {usual.gap:.1%}", *others])
        print(f"| {name} | {figures} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["confirm", "brute", "bound", "tall"])
    parser.add_argument("--frames", type=int, default=24)
    given = parser.parse_args()
    if "confirm" in given.parts:
        confirm(given.frames)
    if "brute" in given.parts:
        brute(given.frames)
    if "bound" in given.parts:
        bound(given.frames)
    if "tall" in given.parts:
        tall()
