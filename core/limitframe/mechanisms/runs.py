"""Straight runs of members: what an engineer calls one beam, however many nodes it has."""

from dataclasses import dataclass

import numpy as np

from limitframe.mechanisms.setting import Setting
from limitframe.model import graph

# The sine of a bend that is only the rounding of typed coordinates.
_STRAIGHT = 2e-3


@dataclass(frozen=True)
class Run:
    members: tuple[int, ...]
    ends: tuple[int, int]
    inner: tuple[tuple[int, int, int], ...]
    """Each node within the run, with the two members that meet there."""
    steepness: float
    """The sine of its slope."""

    @property
    def upright(self) -> bool:
        return self.steepness > 0.9

    @property
    def sloping(self) -> bool:
        return _STRAIGHT < self.steepness <= 0.9


def runs_of(setting: Setting) -> list[Run]:
    geometry = setting.statics.geometry
    through = []
    for node in np.flatnonzero(~geometry.held.any(axis=1)).tolist():
        members, sides = np.nonzero(geometry.ends == node)
        if len(members) == 2:
            away = geometry.tangent[members] * (1 - 2 * sides)[:, None]
            if np.hypot(*away.sum(axis=0)) < _STRAIGHT:
                through.append((node, int(members[0]), int(members[1])))
    runs = []
    adjacent = graph.neighbours(len(geometry.length), (pair for _, *pair in through))
    for part in graph.connected_parts(adjacent):
        inner = tuple(row for row in through if row[1] in part)
        nodes = geometry.ends[part].ravel()
        along = geometry.xy[nodes] @ geometry.tangent[part[0]]
        ends = int(nodes[along.argmin()]), int(nodes[along.argmax()])
        if not setting.bars[part].all():
            runs.append(Run(tuple(part), ends, inner, abs(float(geometry.tangent[part[0], 1]))))
    return runs
