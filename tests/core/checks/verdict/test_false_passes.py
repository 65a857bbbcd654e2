"""Frames that stand in a second-order analysis of their combinations, and yet should not pass."""

import json
from dataclasses import replace

import pytest
from pytest import approx

import limitframe as lf
from limitframe.checks.verdict import trial_verdict
from limitframe.cli import main
from support.steel_frames import KN_M, column, frame_of, portal, rolled

AMPLE = 600


def strut(force, height, profile, grade="S355"):
    loads = [{"node": "top", "fy": -force}]
    return column(loads, "pinned", {"x": True}, height, "both", **rolled(profile, grade))


def beam(span, loads, ends=("pinned", "roller"), profile="IPE 300", grade="S355", **more):
    return frame_of(
        units=KN_M,
        nodes={"A": [0, 0], "B": [span, 0]},
        supports=dict(zip("AB", ends, strict=True)),
        members={"beam": {"from": "A", "to": "B", **rolled(profile, grade)}},
        loads=[{"member": "beam", **load} for load in loads],
        **more,
    )


def worst(frame):
    found = lf.verdict(frame)
    assert trial_verdict(frame).status == found.status
    return found.status, found.checks[0]


def designed(frame):
    found = lf.design(frame, "catalogue", time_limit=AMPLE)
    assert found.verdict.status == "pass" and found.extras["optimal"]
    return found.extras["picks"][0]


def test_a_strut_with_a_slender_web_has_only_its_effective_area():
    """IPE 600: c / t = 514 / 12, so λp = 0.927 and ρ = 0.823, which costs 10.9 of 156 cm²."""
    status, finding = worst(strut(5400, 3, "IPE 600"))
    assert (status, finding.check) == ("fail", "section class")
    assert finding.limit == approx(1 - 10.9 / 156, abs=1e-3)
    assert worst(strut(5100, 3, "IPE 600"))[0] == worst(strut(-5400, 3, "IPE 600"))[0] == "pass"
    # IPE 500 squashes at 4101 kN, but its web leaves it 3860.
    pick = designed(strut(4000, 3, "IPE 300"))
    assert (pick["profile"], pick["check"]) == ("IPE 550", "section class")


def test_effective_areas_of_an_american_web_and_of_a_flange():
    """W16x26: h / tw = 56.8 against 35.9, so E7 keeps 70.4% of 3.55 in², out of 7.68 in².

    W6x15 in S460: c / t = 10.1, so λp = 0.760 and ρ = 0.990, on 17.6 of 28.6 cm².
    """
    web, flange = strut(100, 1, "W16x26", "A992"), strut(100, 1, "W6x15", "S460")
    for frame, share in ((web, 1 - 0.296 * 3.55 / 7.68), (flange, 1 - 0.010 * 17.6 / 28.6)):
        found = [own.limit for own in lf.verdict(frame).checks if "strut's" in own.measure]
        assert found == approx([share], abs=1e-3)


def test_a_short_beam_fails_in_shear():
    """IPE 300 has a shear area of 25.68 cm², so 526 kN. W12x26 has 0.6 x 50 x 12.2 x 0.23 kips."""

    def loaded(force, **section):
        return beam(0.5, [{"at": 0.25, "fy": -force}], **section)

    status, finding = worst(loaded(1200))
    assert (status, finding.check, finding.value) == ("fail", "shear", approx(600 / 526.3, 2e-3))
    american = worst(loaded(1200, profile="W12x26", grade="A992"))[1]
    assert american.value == approx(600 / (84.18 * 4.4482), rel=2e-3)
    high, low = lf.verdict(loaded(800)), lf.verdict(loaded(400))
    assert high.status == "pass" and any("76% of its web's" in c.text for c in high.checks)
    assert all(finding.check != "shear" for finding in low.checks)
    # IPE 330 has 30.81 cm², so 631 kN.
    pick = designed(loaded(1200))
    assert (pick["profile"], pick["check"]) == ("IPE 330", "shear")


def test_a_frame_with_ranges_must_shake_down(tmp_path, capsys):
    """The beam is determinate, so it takes 8 Mp / L² = 27.88 kN/m either way."""
    plain = beam(8, [{"wy": -20}])
    varying = beam(8, [{"wy": -20}], ranges={"cases": {"main": [-2, 1]}})
    status, finding = worst(varying)
    assert (status, finding.check, finding.value) == ("fail", "shakedown", approx(27.88 / 40, 1e-3))
    assert worst(beam(8, [{"wy": -20}], ranges={"cases": {"main": [-1, 1]}}))[0] == "pass"
    # 320 kN·m is between IPE 330 and IPE 360.
    pick = designed(varying)
    assert (pick["profile"], pick["check"]) == ("IPE 360", "shakedown")
    lf.save(plain, path := tmp_path / "beam.json")
    assert main(["shakedown", str(path), "--vary", "main=-2:1", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["verdict"]["status"] == "fail"


def test_a_frame_must_not_buckle_within_its_ranges():
    """Over 10 m, HEB 200 has Ncr = 1180.6 kN and Npl = 2772 kN: on curve b it resists 916 kN."""
    light = strut(100, 10, "HEB 200")
    status, finding = worst(replace(light, ranges=lf.Ranges({"main": (0, 20)})))
    assert (status, finding.check, finding.value) == ("fail", "shakedown", approx(0.458, 2e-3))
    for limits in ((0, 9), (0, 0)):
        assert worst(replace(light, ranges=lf.Ranges({"main": limits})))[0] == "pass"
    # On curve b, HEB 240 resists 1690 kN and HEB 260 resists 2152 kN.
    assert designed(replace(light, ranges=lf.Ranges({"main": (0, 20)})))["profile"] == "HEB 260"


@pytest.mark.parametrize(("idle", "status"), [(0, "pass"), (8, "incomplete")])
def test_cases_that_exclude_each_other_are_not_one_extreme_load(idle, status):
    """The strut resists 916 kN on curve b: either case, but not both."""
    forces = {"left": 600, "right": 600} | {f"slight {i}": 1 for i in range(idle)}
    loads = [{"case": case, "node": "top", "fy": -force} for case, force in forces.items()]
    frame = column(loads, "pinned", {"x": True}, 10, "both", **rolled("HEB 200"))
    frame = replace(frame, combinations={"one": lf.Combination({"left": 1})})
    cases = dict.fromkeys(forces, (0, 1))
    assert worst(replace(frame, ranges=lf.Ranges(cases)))[0] == "fail"
    apart = lf.Ranges(cases, exclusive=[["left", "right"]])
    assert worst(replace(frame, ranges=apart))[0] == status


@pytest.mark.parametrize(
    ("idle", "force", "status"),
    [(6, 400, "pass"), (6, 600, "fail"), (7, 400, "incomplete"), (7, 600, "incomplete")],
)
def test_an_extreme_load_that_was_not_tried_is_no_pass(idle, force, status):
    """The strut resists 916 kN. Only one case at its upper limit with one at its lower adds up."""
    forces = {"down": force, "up": -force} | {f"slight {i}": 1 for i in range(idle)}
    loads = [{"case": case, "node": "top", "fy": -force} for case, force in forces.items()]
    frame = column(loads, "pinned", {"x": True}, 10, "both", **rolled("HEB 200"))
    ranges = lf.Ranges(dict.fromkeys(forces, (0, 1)) | {"up": (-1, 0)})
    frame = replace(frame, combinations={"one": lf.Combination({"down": 1})}, ranges=ranges)
    verdict = lf.verdict(frame)
    assert verdict.status == status
    assert ("other mixes are not checked" in verdict.checks[0].text) == (status == "incomplete")


def test_the_shakedown_command_warns_of_what_its_verdict_leaves_out(tmp_path, capsys):
    loads = [{"case": "down", "wy": -40}, {"case": "up", "wy": 30}]
    lf.save(beam(8, loads), path := tmp_path / "beam.json")
    assert main(["shakedown", str(path), "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["load_factor"] < 1, answer["verdict"]["status"]) == (True, "pass")
    assert "short of the required one" in answer["warnings"][-1]


@pytest.mark.parametrize(("reach", "status"), [(0.2, "pass"), (1, "incomplete"), (9, "fail")])
def test_ties_that_go_slack_leave_shakedown_between_two_bounds(reach, status):
    steel = portal(rolled("HEB 200"), rolled("IPE 300"), wind=100)
    document = lf.to_dict(steel)
    tie = {"release": "both", "np": 100, "np_compression": 0, "ea": 6e5}
    document["members"] |= {a + b: {"from": a, "to": b, **tie} for a, b in ("AC", "DB")}
    document["ranges"] = {"cases": {"wind": [-2 * reach, 2 * reach]}}
    assert worst(lf.from_dict(document))[0] == status
    if status == "incomplete":
        sizes = {"column": {"fixed": True}, "beam": {"fixed": True}}
        document["design"] = {
            "groups": sizes
            | {name: {"families": "IPE", "max_depth": 0.16} for name in ("AC", "DB")}
        }
        # The least tie would avoid collapse under 450 kN, but it would yield.
        document["ranges"] = {"cases": {"wind": [-4.5, 4.5]}}
        assert designed(lf.from_dict(document))


@pytest.mark.parametrize(("weight", "words"), [(3, "collapses"), (2.5, "moves more"), (2, None)])
def test_a_service_load_that_the_beam_cannot_carry_elastically(weight, words):
    """Its ends yield at 12 Mp / L² = 41.8 kN/m, and it collapses at 55.8."""
    service = {"loads": [{"name": "s", "cases": {"main": weight}}], "deflections": [{"ratio": 100}]}
    frame = beam(8, [{"wy": -20}], ("fixed", "fixed"), service=service)
    found = lf.verdict(frame)
    assert worst(frame)[0] == {"collapses": "fail", "moves more": "incomplete", None: "pass"}[words]
    assert words in found.warnings[0] if words else not found.warnings
    if words == "collapses":
        assert found.checks[0].value == approx(55.77 / 60, rel=1e-3)


def test_a_strut_of_bare_numbers_that_passes_only_when_perfect_is_warned_of():
    """Its Euler and squash loads are both near 2780 kN, and a real one carries about 1600."""

    def codes(force, **given):
        loads = [{"node": "top", "fy": -force}]
        frame = column(loads, "pinned", {"x": True}, 6.5, mp=228, np=2772, ei=11962)
        found = lf.verdict(replace(frame, imperfections=lf.Imperfections(**given)))
        return [warning.code for warning in found.warnings]

    assert "imperfections-matter" in codes(2700)
    assert "imperfections-matter" in codes(2700, sway="1/200")
    assert "imperfections-matter" not in codes(1450)


def test_a_frame_with_no_loads_does_not_pass():
    assert lf.verdict(beam(8, [])).status == "incomplete"


def test_the_design_reads_a_grade_as_a_file_does():
    frame = beam(8, [{"wy": -20}])
    found = lf.design(frame, "catalogue", grade="ASTM A572 Gr 50", families="W", first_order=True)
    assert found.sections["beam"].grade == "A572-50"
    with pytest.raises(lf.InputError, match="grade 'S356' is unknown"):
        lf.design(frame, "catalogue", grade="S356")
