"""Spans: runs of members in line, from one support or joint to the next."""

from dataclasses import dataclass

import numpy as np

from limitframe.arrays import Bools, Floats, Ints
from limitframe.model import graph
from limitframe.statics.geometry import Geometry

_IN_LINE = 1e-3  # radians


@dataclass(frozen=True, eq=False)
class Spans:
    """Per member, the span that it lies in."""

    ends: Ints
    """Its two end nodes. Of a cantilever, the root comes first."""
    length: Floats
    height: Floats
    cantilever: Bools
    steep: Bools
    first: Ints
    """Its first member."""

    @staticmethod
    def of(geometry: Geometry) -> "Spans":
        count = len(geometry.length)
        meeting: list[list[int]] = [[] for _ in geometry.xy]
        for member, nodes in enumerate(geometry.ends.tolist()):
            for node in nodes:
                meeting[node].append(member)
        loose = ~(geometry.held[:, 0] | geometry.held[:, 1])
        links = [
            pair
            for node, pair in enumerate(meeting)
            if len(pair) == 2
            and loose[node]
            and abs(geometry.tangent[pair[0]] @ geometry.normal[pair[1]]) < _IN_LINE
        ]
        tip = np.array([len(members) == 1 for members in meeting]) & loose
        ends, first = np.zeros((count, 2), dtype=int), np.zeros(count, dtype=int)
        for run in graph.connected_parts(graph.neighbours(count, links)):
            nodes = geometry.ends[run].ravel()
            along = geometry.xy[nodes] @ geometry.tangent[run[0]]
            start, end = nodes[along.argmin()], nodes[along.argmax()]
            ends[run], first[run] = (end, start) if tip[start] else (start, end), min(run)
        width, height = np.abs(geometry.xy[ends[:, 1]] - geometry.xy[ends[:, 0]]).T
        steep = height > width * (1 + 1e-9)
        return Spans(ends, np.hypot(width, height), height, tip[ends[:, 1]], steep, first)
