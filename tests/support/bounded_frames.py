"""Seeded frames with limits on movement, and every choice of their sections, to test bounds by."""

import math
import random
from itertools import product

import numpy as np

import limitframe as lf
from limitframe.checks.measuring import measured
from limitframe.checks.members import with_design_strengths
from limitframe.files.editing.units import convert
from limitframe.progress import finished
from limitframe.sizing.catalogue.assessment import Assessor
from limitframe.sizing.catalogue.budget import Budget
from limitframe.sizing.catalogue.candidates import (
    Wishes,
    candidates_of,
    cost_of_choice,
    padded,
    sections_of,
    strongest_choice,
)
from limitframe.sizing.catalogue.cuts import Cuts
from limitframe.sizing.catalogue.lower_bound import LowerBound
from limitframe.sizing.catalogue.movement_cuts import MovementCuts
from limitframe.sizing.groups import with_sections
from limitframe.sizing.task import with_reserve
from support.design_frames import building

# The cut from the movements holds with the first of these, and must be left out with the others.
ALLOWED = ("plain", "wind on columns", "gravity", "gable", "pin", "rigid", "roller", "code", "mm")
EXCLUDED = ("self-weight", "ties", "spring", "settlement")
FEATURES = ALLOWED + EXCLUDED


def limited(seed, depths=(0.3, 0.45)):
    """Two storeys and three groups. It has the seed's own feature, and some that are allowed."""
    rng = random.Random(seed)
    has = {FEATURES[seed % len(FEATURES)], *rng.sample(ALLOWED, seed // len(FEATURES) % 3)}
    wind, span = rng.uniform(15, 30), rng.uniform(5, 7)

    def group_of(kind, storey, _):
        return "upper" if storey and kind == "column" else kind

    document = building(2, 1, group_of, rng.uniform(15, 35), wind, span=span)
    nodes, members, loads = (document[key] for key in ("nodes", "members", "loads"))
    document["sections"] = dict.fromkeys(document["sections"], document["sections"]["beam"])
    limits = dict(zip(("min_depth", "max_depth"), depths, strict=True))
    briefs, cases = dict.fromkeys(document["sections"], limits), {"wind": 1}
    loads.append({"case": "dead", "self_weight": 1})
    loads.append({"case": "use", "member": "B0_0", "at": span / 3, "fy": -60})
    if "wind on columns" in has:
        loads += [{"case": "wind", "member": name, "wx": 4} for name in ("C0_0", "C1_1")]
    if "gable" in has:
        nodes["apex"] = [span / 2, 8.5]
        members["rafter"] = members["B1_0"] | {"from": "apex"}
        members["B1_0"]["to"] = "apex"
    if "pin" in has:
        members["B0_0"]["release"] = "end"
    if "rigid" in has:
        document["sections"]["given"] = {"mp": 400, "ei": 4e4}
        members["B0_0"]["section"], briefs["given"] = "given", {"fixed": True}
    if "roller" in has:
        document["supports"]["N0_1"] = {"x": False, "y": True, "rotation": False, "angle": 20}
    if "code" in has:
        document["code"] = {"name": "en1993", "gamma_m0": 1.1}
    if "ties" in has:
        document["sections"]["tie"] = {"np": 200, "np_compression": 0, "ea": 8e3}
        briefs["tie"], tie = {"fixed": True}, {"section": "tie", "release": "both"}
        members |= {f"T{i}": {"from": f"N0_{i}", "to": f"N1_{1 - i}", **tie} for i in (0, 1)}
    if "spring" in has:
        document["supports"]["N0_0"] = {"x": True, "y": True, "rotation": 2e4}
    if "settlement" in has:
        loads.append({"case": "wind", "node": "N0_1", "dy": -0.01})
    cases |= {"use": 1} if "gravity" in has else {}
    cases |= {"dead": 1} if "self-weight" in has else {}
    document["combinations"] = {
        "gravity": {"factored": {"dead": 1.35, "use": 1.5}},
        "storm": {"factored": {"wind": 1.5}, "constant": {"dead": 1}},
    }
    document["design"] = {"groups": briefs}
    served = [{"name": "wind", "cases": cases}, {"name": "back", "cases": {"wind": -0.9}}]
    served = served[: 1 if has & set(EXCLUDED) else 2]

    def with_limits(scale):
        top = [{"node": "N2_1", "x": 0.016 * scale}]
        service = {"loads": served, "drifts": [{"ratio": 400 / scale}], "displacements": top}
        return document | {"service": service}

    # Both demands are set so that the middling sections that it has now just meet them.
    middling = lf.from_dict(with_limits(1.0))
    document["design"]["factor"] = lf.collapse(middling).load_factor * rng.uniform(0.8, 1.0)
    scale = measured(middling).readings.worst * rng.uniform(1.0, 1.4)
    document = lf.to_dict(lf.from_dict(with_limits(scale)))
    if "mm" in has:
        convert(document, lf.Units("N", "mm"))
    return lf.from_dict(document)


class EveryChoice:
    """Each choice's cost and greatest ratio in service, by an elastic analysis of its own."""

    def __init__(self, frame):
        self.frame = frame
        self.groups = candidates_of(frame, Wishes("auto", "auto", "auto", "keep", to_pass=True))
        every = product(*(range(len(group.sections)) for group in self.groups))
        self.choices = sorted(every, key=self.cost)
        self.measured = {choice: measured(self.frame_with(choice)) for choice in self.choices}
        self.within = [c for c in self.choices if self.measured[c].readings.worst <= 1]

    def cost(self, choice):
        return cost_of_choice(self.groups, choice)

    def frame_with(self, choice):
        return with_sections(self.frame, sections_of(self.groups, choice))

    def cut_off_by_movements(self, seed):
        """The choices that some cut rules out, of those made for random boxes at random choices."""
        rng, movements, cut_off = np.random.default_rng(seed), MovementCuts(self.groups), set()
        costs = padded([group.costs for group in self.groups]) / self.cost(self.choices[-1])
        choices, each = np.array(self.choices), np.arange(len(costs))
        for i in rng.permutation(len(choices))[:12]:
            movements.learn(self.choices[i], self.measured[self.choices[i]])
            if movements.model:
                alone = choices[..., None] == np.arange(costs.shape[1])
                boxes = np.concatenate([alone, alone | (rng.random(alone.shape) < 0.4)])
                excess = movements.model.cuts(costs, boxes)[:, each, choices].sum(axis=2)
                cut_off |= set(map(tuple, choices[(excess > 0).any(axis=0)].tolist()))
        return cut_off

    def that_stand(self):
        """Those within their limits that do not collapse, but for the strongest."""
        lighter = [c for c in self.within if c != strongest_choice(self.groups)]
        frames = ((c, with_design_strengths(self.frame_with(c))) for c in lighter)
        return [c for c, frame in frames if lf.collapse(frame).load_factor >= frame.design.factor]

    def left_by_bound(self):
        """Each choice that branch and bound leaves, in its order, with the bound at that time."""
        strongest, left = strongest_choice(self.groups), {}

        def search(task):
            budget = Budget(math.inf, math.inf)
            assessor = Assessor(self.frame, task, self.groups, budget)
            cuts = Cuts([len(group.sections) for group in self.groups])
            tree = LowerBound(assessor, self.groups, strongest, cuts, budget)
            for bound, choice in tree.steps(left):
                left.update({choice: bound} if choice else {})
            yield from ()

        finished(with_reserve(with_design_strengths(self.frame_with(strongest)), search))
        left.pop(strongest, None)
        return left
