"""Linear elastic analysis: from a frame to its forces and displacements."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from limitframe.analysis import chosen_combinations
from limitframe.elasticity.material import CrossSections
from limitframe.elasticity.shape import Shape
from limitframe.elasticity.state import Arrays, State
from limitframe.elasticity.system import ElasticSystem
from limitframe.errors import NoAnswerError
from limitframe.methods.diagnosis import free_motion_warning
from limitframe.model import values
from limitframe.model.completeness import cautions, omissions
from limitframe.model.frame import Frame, name_combination, require_frame
from limitframe.model.frozen import FrozenDict
from limitframe.model.loads import at_factor
from limitframe.statics import cubics
from limitframe.statics.assembly import Statics


@dataclass(frozen=True, eq=False)
class Elastic(State):
    """The linear elastic state of a frame. Made by `elastic`."""

    warnings: tuple[str, ...] = field(repr=False)

    @cached_property
    def stresses(self) -> Mapping[str, tuple[float, float]]:
        """The least and greatest N/A ± M/W along each member, positive in tension.

        Only members of known size are listed: rolled sections, or any with mp or np once the
        frame's service block gives the yield stress.
        """
        sections, forces = CrossSections.of(self.frame), self._arrays.field
        member, first = forces.pieces.member, forces.pieces.first
        axial = forces.axial / sections.area[member, None]
        bending = forces.moment / sections.modulus[member, None]
        least, most = (
            sense
            * np.maximum.reduceat(
                np.maximum(*(cubics.peak(sense * axial + face * bending)[1] for face in (1, -1))),
                first,
            )
            for sense in (-1, 1)
        )
        known = np.isfinite(sections.area) | np.isfinite(sections.modulus)
        rows = zip(self.frame.members, known, (least + 0.0).tolist(), most.tolist(), strict=True)
        return FrozenDict({name: (low, high) for name, listed, low, high in rows if listed})


def elastic(frame: Frame, combination: str | None = None, *, load_factor: float = 1.0) -> Elastic:
    """Analyse one combination, by default the one that comes nearest to yield.

    The analysis is first order, without shear deformation. Members without `ea` are axially rigid.
    Raises InputError for an incomplete frame, and UnstableError if it moves freely under its loads.
    """
    load_factor = values.finite("The load factor", load_factor)
    system = ElasticSystem(assemble_elastic(frame))
    warnings = tuple(cautions(frame) + warnings_of(system))
    results = []
    for name, weights in chosen_combinations(frame, combination).items():
        try:
            arrays = arrays_under(system, at_factor(weights, load_factor))
        except NoAnswerError as error:
            name_combination(error, frame, name)
            raise
        results.append(Elastic(frame, name, load_factor, arrays, warnings))
    worst = [max(result.utilisations.values()) for result in results]
    # The first of those that tie, so that rounding does not pick.
    return next(r for r, own in zip(results, worst, strict=True) if own >= max(worst) * (1 - 1e-9))


def assemble_elastic(frame: Frame) -> Statics:
    """The statics of a frame that need not have its plastic capacities yet."""
    require_frame(frame)
    for omission in omissions(frame):
        if not any(kind == "member" for kind, _ in omission.places):
            raise omission
    return Statics.of(frame)


def arrays_under(system: ElasticSystem, by_case: Mapping[str, float]) -> Arrays:
    statics, rigidities, response = system.statics, system.rigidities, system.under(by_case)
    shape = Shape.of(statics.geometry, rigidities, response.field, response.displacements)
    weights = statics.loading.weights(by_case)
    return Arrays(statics, weights, response.field, shape, rigidities.assumption)


def warnings_of(system: ElasticSystem) -> list[str]:
    assumption = system.rigidities.assumption
    return [assumption] * bool(assumption) + free_motion_warning(system.statics)
