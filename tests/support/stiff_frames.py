"""Random frames with stiffnesses, and a textbook stiffness method that shares no code with ours."""

import math
import random
from itertools import pairwise

import numpy as np

from support.random_frames import both_ends, length_of, random_document

GAUSS = list(zip(*np.polynomial.legendre.leggauss(3), strict=True))


def stiff_document(seed, axial=None, **size):
    """`axial` is the share of members that have ea; by default it varies with the seed."""
    document, rng = random_document(seed, **size), random.Random(-seed)
    axial = rng.choice([0, 0.5, 1]) if axial is None else axial
    for member in document["members"].values():
        member["ei"] = rng.choice([2e4, rng.uniform(3e3, 9e4)])
        if rng.random() < axial:
            member["ea"] = rng.uniform(2e5, 3e6)
    return document


def direct_stiffness(document, by_case, cut=0.37):
    """Hermite elements, exact at their ends. Returns (dx, dy) at nodes and at `cut` of members."""
    index, elements = {}, []

    def dof(*key):
        return index.setdefault(key, len(index))

    loads = [(load, by_case.get(load.get("case", "main"), 0)) for load in document["loads"]]
    forces = []
    for load, weight in loads:
        if "node" in load:
            for i, key in enumerate(("fx", "fy", "mz")):
                forces.append((dof(load["node"], i), weight * load.get(key, 0)))
    for name, member in document["members"].items():
        length = length_of(document, name)
        tangent = np.subtract(*(document["nodes"][member[k]] for k in ("to", "from"))) / length
        turn = np.kron(np.eye(2), [[*tangent, 0], [-tangent[1], tangent[0], 0], [0, 0, 1]])
        ends = []
        for end, side in ((member["from"], "start"), (name, None), (member["to"], "end")):
            pinned = side and member.get("release") in (side, "both")
            ends.append([dof(end, 0), dof(end, 1), dof(name, side) if pinned else dof(end, 2)])
        for (a, b), (i, j) in zip(pairwise([0, cut * length, length]), pairwise(ends), strict=True):
            elements.append((i + j, turn.T @ _element(member, b - a) @ turn))
            for load, weight in loads:
                if load.get("member") == name:
                    local = _consistent(load, a, b, length, tangent)
                    forces += zip(i + j, weight * turn.T @ local, strict=True)
    matrix, vector = np.zeros((len(index), len(index))), np.zeros(len(index))
    for rows, part in elements:
        matrix[np.ix_(rows, rows)] += part
    for row, force in forces:
        vector[row] += force
    basis = _free_directions(document, index, matrix)
    moves = basis @ np.linalg.solve(basis.T @ matrix @ basis, basis.T @ vector)
    names = [*document["nodes"], *document["members"]]
    return {name: (moves[index[name, 0]], moves[index[name, 1]]) for name in names}


def _element(member, h):
    part = np.zeros((6, 6))
    part[np.ix_([0, 3], [0, 3])] = member["ea"] / h * np.array([[1, -1], [-1, 1]])
    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    scale = np.outer([1, h, 1, h], [1, h, 1, h])
    part[np.ix_([1, 2, 4, 5], [1, 2, 4, 5])] = member["ei"] / h**3 * bending * scale
    return part


def _consistent(load, a, b, length, tangent):
    h, normal = b - a, np.array([-tangent[1], tangent[0]])

    def spread(at, force, couple=0.0):
        x, along, across = (at - a) / h, force @ tangent, force @ normal
        shape = [1 - 3 * x**2 + 2 * x**3, h * x * (1 - x) ** 2, 3 * x**2 - 2 * x**3]
        shape.append(h * x**2 * (x - 1))
        slope = [6 * x * (x - 1) / h, (1 - x) * (1 - 3 * x), 6 * x * (1 - x) / h, x * (3 * x - 2)]
        v = across * np.array(shape) + couple * np.array(slope)
        return np.array([along * (1 - x), v[0], v[1], along * x, v[2], v[3]])

    if "at" in load:
        force = np.array([load.get("fx", 0), load.get("fy", 0)])
        return spread(load["at"], force, load.get("mz", 0)) * (a <= load["at"] < b)
    start, end = load.get("start", 0), load.get("end", length)
    low, high, total = max(a, start), min(b, end), np.zeros(6)
    plan = np.abs(tangent[::-1]) if load.get("per") == "plan" else 1
    for point, weight in GAUSS if low < high else []:
        at = (low + high + point * (high - low)) / 2
        wx, wy, wn = (
            np.interp(at, [start, end], both_ends(load.get(key, 0))) for key in ("wx", "wy", "wn")
        )
        total += spread(at, np.array([wx, wy]) * plan + wn * normal) * weight * (high - low) / 2
    return total


def _free_directions(document, index, matrix):
    basis, free = np.eye(len(index)), matrix.diagonal() > 0
    for node, support in document["supports"].items():
        if isinstance(support, str):
            support = {"x": support != "roller", "y": True, "rotation": support == "fixed"}
        angle, pair = math.radians(support.get("angle", 0)), [index[node, 0], index[node, 1]]
        cos, sin = math.cos(angle), math.sin(angle)
        basis[np.ix_(pair, pair)] = [[cos, -sin], [sin, cos]]
        for i, key in enumerate(("x", "y", "rotation")):
            if support.get(key) and (node, i) in index:
                free[index[node, i]] = False
    return basis[:, free]
