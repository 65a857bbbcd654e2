"""What a textbook would call a collapse mechanism."""

import numpy as np

from limitframe.arrays import largest
from limitframe.results.collapse import Collapse


def mechanism_kind(result: Collapse) -> str:
    """ "beam", "sway", "combined", "joint" or "axial"."""
    mechanism, geometry = result._evidence.mechanism, result._evidence.checker.geometry
    if not mechanism.rotation.any():
        return "axial"
    nodes = mechanism.displacements[:, :2]
    places = np.vstack([nodes, mechanism.motion(geometry, mechanism.member, mechanism.at)[:, :2]])
    if largest(places) <= 1e-9 * geometry.typical_length * largest(mechanism.rotation):
        return "joint"
    # Hinges that stretch under interaction move everything a little.
    notable = (0.1 if mechanism.extension.any() else 1e-6) * largest(places)
    if largest(nodes[:, 0]) <= notable:
        return "beam"
    return "sway" if largest(places[:, 1]) <= notable else "combined"
