"""How near each steel member's web is to its limit, in shear alone and with the moment there."""

from dataclasses import dataclass

import numpy as np

from limitframe.checks.loading.sections import plastic_capacities, steel_members
from limitframe.checks.loading.states import TOLERANCE, Loaded, StationForces
from limitframe.checks.steel import shear
from limitframe.checks.steel.coverage import covers
from limitframe.model.cross_section import CrossSection
from limitframe.model.frame import Frame
from limitframe.model.units import METRES, NEWTONS
from limitframe.numerics.arrays import Floats
from limitframe.progress import Progress, Steps


@dataclass(frozen=True)
class Web:
    """One member in one state. A haunch's deeper web is given no credit."""

    member: str
    combination: str
    shear: float
    """The greatest shear force, over the web's resistance."""
    bending: float = 0.0
    """Where shear lowers Mp: the greatest moment over what is left of Mp."""
    kept: float = 1.0
    """The least share of Mp that is left where the moment passes it."""

    @property
    def utilisation(self) -> float:
        return max(self.shear, self.bending)

    @property
    def passes(self) -> bool:
        return self.utilisation <= 1 + TOLERANCE


def web_steps(frame: Frame, states: list[Loaded]) -> Steps[list[Web]]:
    """Each member's in every state that more than half uses it, or else in its worst one."""
    if not (frame.units and states):
        return []
    members = {i: (name, steel) for i, name, steel in steel_members(frame) if covers(steel)}
    resistances = np.full(len(frame.members), np.inf)
    for i, (_, steel) in members.items():
        resistances[i] = shear.shear_resistance(steel, steel.grade) / NEWTONS[frame.units.force]
    shares = np.array([state.shear for state in states]) / resistances
    found: dict[int, list[Web]] = {i: [] for i in members}
    for done, (state, row) in enumerate(zip(states, shares, strict=True)):
        if not (used := np.flatnonzero(row > shear.HARMLESS).tolist()):
            continue
        yield Progress("Checking the webs", done / len(states))
        for i, forces in zip(used, state.stations(used), strict=True):
            name, steel = members[i]
            bent = () if steel.grade.american else _bent(frame, name, steel, forces, resistances[i])
            found[i].append(Web(name, state.combination, float(row[i]), *bent))
    for i, (name, _) in members.items():
        worst = shares[:, i].argmax()
        found[i] = found[i] or [Web(name, states[worst].combination, float(shares[worst, i]))]
    return [web for webs in found.values() for web in webs]


def _bent(
    frame: Frame, name: str, steel: CrossSection, forces: StationForces, resistance: float
) -> tuple[float, float]:
    """`Web.bending` and `Web.kept`."""
    assert frame.units
    high = np.abs(forces.shear) > shear.HARMLESS * resistance
    losses = np.array([shear.web_loss(abs(v) / resistance) for v in forces.shear[high]])
    squash, whole = plastic_capacities(frame, name, forces.at[high])
    modulus = shear.web_plastic_modulus(steel) * steel.fy
    modulus /= NEWTONS[frame.units.force] * METRES[frame.units.length]
    axial = np.abs(forces.axial[high]) / squash
    before = _under_axial_force(steel, axial, 0.0 * axial)
    left = (whole - modulus * losses) * _under_axial_force(steel, axial, losses)
    used = np.abs(forces.moment[high]) / np.maximum(left, TOLERANCE * whole)
    kept = (left / np.maximum(whole * before, TOLERANCE * whole))[used > 1].min(initial=1.0)
    return float(used.max(initial=0.0)), float(kept)


def _under_axial_force(steel: CrossSection, axial: Floats, losses: Floats) -> Floats:
    """The share of Mp that axial force leaves, once shear has used up those shares of the web.

    This is equation 6.36 of EN 1993-1-1, with the thinner web that 6.2.10(3) allows.
    """
    lost = losses * (steel.depth - 2 * steel.flange) * steel.web / steel.area
    web = np.clip((steel.web_share - lost) / (1 - lost), 0.0, 0.5)
    return np.clip((1 - axial / (1 - lost)) / (1 - web / 2), 0.0, 1.0)
