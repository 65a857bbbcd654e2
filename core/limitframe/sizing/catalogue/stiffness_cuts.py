"""Limits on sway as cuts that hold for every choice of sections.

One movement may grow as a member is stiffened, but the work of the loads, C = f·u, cannot. Where
the loads f are a sum Σ μ a of the limited movements a·u <= L, with μ >= 0, a frame within its
limits has C <= Σ μ L. Wind at the floors is such a sum of the storeys' drifts, with the storey
shears for μ.

By the principle of least potential energy, any choice has C >= C0² / (u0·K u0), where u0 and C0
are those of a choice that has been analysed. K is linear in the members' EI and EA, so

    Σ e EI / EI0 + Σ e' EA / EA0 >= C0 / Σ μ L

where e and e' are each member's shares of that choice's strain energy, in bending and stretching.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from limitframe.checks import readings
from limitframe.checks.measuring import Measured
from limitframe.model.frame import Frame
from limitframe.model.loads import NodeLoad
from limitframe.numerics.arrays import Floats, largest, summed
from limitframe.numerics.highs import HighsProgram
from limitframe.numerics.sparse import Entries
from limitframe.sizing.catalogue.candidates import Candidates, Choice, group_of_members
from limitframe.sizing.catalogue.cuts import Cut
from limitframe.statics.assembly import Statics

# A choice whose loads do less than this share of the most work allowed is too stiff to teach much.
NEAR_LIMIT = 0.7


class StiffnessCuts:
    def __init__(self, frame: Frame, groups: Sequence[Candidates]) -> None:
        self._frame, self._group_of = frame, group_of_members(frame, groups)
        self._rigidities = rigidities_of(groups)
        self._most_work: dict[int, float | None] = {}
        """Σ μ L by service load; None for one that the limits do not bound."""

    def cuts(self, choice: Choice, measured: Measured | None) -> Iterator[Cut]:
        if measured is None or not goes_as_sections(measured.system.statics):
            return
        system = measured.system
        for load, response in enumerate(measured.responses):
            forces = self._node_forces(measured, response.weights)
            if load not in self._most_work:
                self._most_work[load] = None if forces is None else _bound(measured, load, forces)
            if forces is None or not (most := self._most_work[load]):
                continue
            used = float((forces * response.displacements[:, :2]).sum()) / most
            if used > NEAR_LIMIT:
                work = response.forces * system.deformations(response.field)  # by (member, N M M)
                energy = np.column_stack([work[:, 0], work[:, 1:].sum(axis=1)])
                shares = summed(self._group_of, energy / energy.sum(), len(choice))
                each = zip(self._rigidities, choice, shares, strict=True)
                changes = [(1 - table / table[i]) @ share for table, i, share in each]
                yield Cut(used - 1, changes, shares.sum(axis=1), valid=True)

    def _node_forces(self, measured: Measured, weights: Floats) -> Floats | None:
        """By (node, axis); None unless the load is made of forces at nodes alone."""
        index = measured.system.statics.geometry.node_index
        forces = np.zeros((len(index), 2))
        for load, weight in zip(self._frame.loads, weights.tolist(), strict=True):
            if weight:
                if not isinstance(load, NodeLoad) or load.mz:
                    return None
                forces[index[load.node]] += weight * load.fx, weight * load.fy
        return forces if forces.any() else None


def rigidities_of(groups: Sequence[Candidates]) -> list[Floats]:
    """Per group, EA and EI by section. What a fixed section lacks never changes, so 1 will do."""
    return [np.array([(s.ea or 1.0, s.ei or 1.0) for s in group.sections]) for group in groups]


def goes_as_sections(statics: Statics) -> bool:
    """Whether K is in proportion to the sections' EA and EI."""
    members = statics.frame.members.values()
    return not (statics.geometry.sprung.any() or any(m.joints or m.haunches for m in members))


def _bound(measured: Measured, load: int, forces: Floats) -> float | None:
    """The least Σ μ L, by an LP with an equation for each direction of each node that can move."""
    found, geometry = measured.readings, measured.system.statics.geometry
    at_nodes = np.isin(found.kind, (readings.X, readings.Y, readings.DRIFT))
    found = found[at_nodes & (found.load == load)]
    if not len(found.limit) or measured.system.statics.free_motions:
        return None
    program, unit = HighsProgram(), largest(forces)
    columns = program.add_columns(found.limit / found.limit.max(), 0.0, np.inf)
    reading, place, axis = np.nonzero(found.on_nodes)
    rows = 2 * found.nodes[reading, place] + axis
    entries = Entries.of((rows, columns[reading], found.on_nodes[reading, place, axis]))
    slack = np.where(geometry.held[:, :2].all(axis=1), np.inf, 0.0)[:, None]
    program.add_rows((forces / unit - slack).ravel(), (forces / unit + slack).ravel(), entries)
    optimum = program.solve()
    return float(optimum.values @ found.limit) * unit if optimum else None
