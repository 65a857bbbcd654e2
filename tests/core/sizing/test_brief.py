"""The design block of a frame file."""

import math

import pytest

import limitframe as lf
from limitframe.sizing import design
from limitframe.sizing.groups import groups_of

PORTAL = lf.to_dict(lf.portal(8, 4, mp=100, udl=5, wind=3))


def read(block):
    return lf.from_dict({**PORTAL, "design": block})


def test_it_survives_a_file_and_a_link():
    block = {
        "factor": 1.5,
        "min_mp": 2,
        "groups": {"beam": {"max_mp": 90, "cost": 2}, "column": {"fixed": True}},
    }
    frame = read(block)
    assert lf.to_dict(frame)["design"] == block
    assert lf.from_link(lf.to_link(frame)) == frame
    assert hash(frame) == hash(read(block))


def test_a_groups_own_bounds_override_the_common_ones():
    frame = read({"min_mp": 20, "groups": {"beam": {"max_mp": 10}}})
    assert [(g.lower, g.upper) for g in groups_of(frame)] == [(20, math.inf), (10, 10)]


@pytest.mark.parametrize(
    ("block", "words"),
    [
        ([], "not an object"),
        ({"facter": 1}, "Did you mean 'factor'"),
        ({"factor": 0}, "greater than zero"),
        ({"factor": "2"}, "not a number"),
        ({"groups": []}, "Name each one"),
        ({"groups": {"bean": {}}}, "Did you mean 'beam'"),
        ({"groups": {"beam": 3}}, "Group 'beam'.*not an object"),
        ({"groups": {"beam": {"min_mp": 5, "max_mp": 4}}}, "Group 'beam': min_mp is 5, above"),
        ({"groups": {"beam": {"min_mp": -1}}}, "cannot be negative"),
        ({"groups": {"beam": {"fixed": 1}}}, "true or false"),
        ({"groups": {"beam": {"cost": 0}}}, "greater than zero"),
    ],
)
def test_bad_blocks_are_named(block, words):
    with pytest.raises(lf.InputError, match=words):
        read(block)


@pytest.mark.parametrize(
    ("groups", "words"),
    [
        ({"beam": {"max_np": 5}}, "Use min_mp and max_mp"),
        ({"left": {"cost": 2}}, "section 'column'"),
    ],
)
def test_a_request_that_cannot_apply_is_not_ignored(groups, words):
    with pytest.raises(lf.InputError, match=words):
        design(read({"groups": groups}))
