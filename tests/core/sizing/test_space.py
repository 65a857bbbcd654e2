from dataclasses import replace

import numpy as np
import pytest

import limitframe as lf
from limitframe.progress import finished
from limitframe.sizing.grouping import regrouped
from limitframe.sizing.space import design_space
from support.konishi import konishi_frame


def test_konishis_portal_has_the_four_mechanisms_of_his_figure_7():
    """With columns c and beam b: sway, two combined mechanisms, and the beam."""
    space = finished(design_space(konishi_frame([1], beta=2, wind=4)))
    found = np.array([(*own.rates, own.least) for own in space.constraints])
    expected = [(1, 0, 100), (2, 1, 500), (1, 2, 500), (0, 1, 150)]
    assert found == pytest.approx(np.array(expected))


def test_every_corner_of_a_curved_space_just_collapses():
    frame = lf.portal(8, 4, mp=1, udl=15, wind=40)
    space = finished(design_space(frame))
    assert len(space.corners) > 3
    for corner in space.corners:
        sections = {g.name: lf.Section(size) for g, size in zip(space.groups, corner, strict=True)}
        assert lf.collapse(replace(frame, sections=sections)).load_factor == pytest.approx(1)


def test_regrouping_keeps_the_strongest_and_frees_the_design():
    frame = lf.multi_storey([4, 4], [6, 8], mp=[90, 60], column_mp=[120, 70], point=50, wind=20)
    assert regrouped(frame, "kind").sections == {"column": lf.Section(120), "beam": lf.Section(90)}
    schemes = [regrouped(frame, scheme) for scheme in ("one", "kind", "storey", "member")]
    assert [len(own.sections) for own in schemes] == [1, 2, 4, 10]
    weights = [lf.design(own).weight for own in schemes]
    assert (np.diff(weights) <= 1e-9).all()
    assert weights[-1] < weights[0]
