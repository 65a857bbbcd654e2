"""The lightest rolled sections whose whole verdict passes."""

import json
import math
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

import limitframe as lf
from limitframe.checks.verdict import CHECKS, Check, Finding, judging
from limitframe.cli import main
from limitframe.errors import InfeasibleError, UnsuitedError
from limitframe.files.editing.units import convert
from limitframe.model.cross_section import cross_section
from limitframe.progress import finished
from limitframe.sizing import design_steps
from limitframe.sizing.catalogue import assessment
from support.design_frames import building, lightest_that_passes, seeded
from support.steel_frames import KN_M, column, frame_of, portal, rolled

CASES = Path(__file__).parents[3] / "cases"
PORTAL = lf.load(CASES / "second-order" / "design-steel-portal.json")
OFFICE = lf.load(CASES / "second-order" / "design-office-drift.json")
# Never reached, so that no result depends on the machine's speed.
AMPLE = 600
# The plastic optimum is HEB 180 and IPE 240, so brute force need not try much less.
NEAR = {"column": {"min_depth": 0.14}, "beam": {"min_depth": 0.2}}


def design(frame, **options):
    return lf.design(frame, "catalogue", **{"time_limit": AMPLE, **options})


def profiles(found):
    return [section.profile for section in found.sections.values()]


def briefed(given, /, **groups):
    return replace(given, design=lf.Brief.read({"groups": groups}))


def test_the_office_is_designed_as_with_opensees():
    found, plastic = design(OFFICE), design(OFFICE, first_order=True)
    assert (profiles(plastic), plastic.verdict.status) == (["HEB 140", "IPE 240"], "fail")
    assert (profiles(found), found.verdict.status) == (["HEB 180", "IPE 270"], "pass")
    assert (found.extras["mass"], found.gap) == approx((2249.9, 0), abs=0.05)
    assert found.extras["plastic_mass"] == approx(plastic.extras["mass"])
    assert lf.failure(found.frame).load_factor == approx(1.378, rel=0.01)
    assert found.verdict.in_plane_only


def test_the_portal_needs_more_steel_with_its_codes_imperfections():
    """By OpenSees, HEB 180 and IPE 300 (850.2 kg) peak at only 1.014 when perfectly upright."""
    found = design(PORTAL)
    assert found.extras["mass"] == approx(lightest_that_passes(briefed(PORTAL, **NEAR)))
    assert found.extras["mass"] > 851 and found.optimal


@pytest.mark.parametrize("seed", range(9))
def test_against_brute_force(seed):
    """Nor does the bound of a search that is cut short pass the optimum."""
    frame = seeded(seed)
    found, lightest = design(frame), lightest_that_passes(frame)
    assert (found.extras["mass"], found.optimal) == (approx(lightest), True)
    brief = finished(design_steps(frame, "catalogue", effort=0.01))
    assert brief.extras["mass"] * (1 - brief.gap) <= lightest * (1 + 1e-9)


def test_each_group_says_what_governs_it_and_why_the_next_lighter_fails():
    column, beam = design(OFFICE).extras["picks"]
    assert (column["lighter"], beam["lighter"]) == ("HEB 160", "IPE 240")
    assert (column["check"], column["utilisation"]) == ("drift", approx(0.977, abs=1e-3))
    assert "drift of member" in beam["why_not"]


# Area in cm², radius of gyration in cm, and yield stress in MPa, from ArcelorMittal's tables.
HEB = {
    140: (43.0, 5.93, 355),
    160: (54.3, 6.78, 355),
    180: (65.3, 7.66, 355),
    200: (78.1, 8.54, 355),
    220: (91.0, 9.43, 355),
    240: (106.0, 10.31, 345),
    260: (118.4, 11.22, 345),
    280: (131.4, 12.11, 345),
}


def curve_b_resistance(size, length):
    """In kN, by EN 1993-1-1, equations 6.47 and 6.49."""
    area, radius, fy = HEB[size]
    slenderness = 100 * length / radius / (math.pi * math.sqrt(210_000 / fy))
    phi = (1 + 0.34 * (slenderness - 0.2) + slenderness**2) / 2
    return area * fy / 10 / (phi + math.sqrt(phi**2 - slenderness**2))


@pytest.mark.parametrize(("length", "load"), [(3, 1500), (6, 1500), (10, 1500), (14, 1100)])
def test_a_strut_takes_the_first_section_that_its_buckling_curve_allows(length, load):
    loads = [{"node": "top", "fy": -load}]
    strut = column(loads, "pinned", {"x": True}, height=length, **rolled("HEB 100"))
    first = next(size for size in HEB if curve_b_resistance(size, length) >= load)
    assert profiles(design(strut)) == [f"HEB {first}"]


def test_a_class_3_section_is_chosen_where_it_stays_elastic():
    """In S355, HEA 260 and HEA 280 are class 3. By Wel they resist 297 and 360 kN·m, and by Wpl
    HEA 240 resists 264 and HEA 260 would resist 327."""

    def chosen(moment, **options):
        beam = lf.continuous_beam([4], mp=1, udl=moment / 2, units=lf.Units(**KN_M))
        return profiles(design(beam, families="HEA", **options))

    assert (chosen(280), chosen(310)) == (["HEA 260"], ["HEA 280"])
    assert chosen(280, first_order=True) == ["HEA 340"]


def test_a_check_that_the_search_has_never_met_steers_it(monkeypatch):
    """This one wants flanges 0.17 m wide, which among W shapes has little to do with strength."""

    def run(analyses):
        frame = analyses.frame
        used = {m: 0.17 / cross_section(frame.section(m), frame.units).width for m in frame.members}
        status = "passed" if max(used.values()) <= 1 else "failed"
        yield Finding("width", status, "", utilisation=max(used.values()), members=used)

    checks = (*CHECKS, Check("width", run, cost=3))
    for module in (judging, assessment):
        monkeypatch.setattr(module, "CHECKS", checks)
    beam = lf.continuous_beam([6], mp=1, udl=60, units=lf.Units(**KN_M))
    # 270 kN·m needs a Z of 47.8 in³. The W14x34 has 54.6, and flanges of 6.75 in.
    found = design(beam, families="W")
    assert (profiles(found), found.extras["picks"][0]["check"]) == (["W14x34"], "width")


def test_the_hinges_below_the_design_load_are_listed():
    """w L² = 3200 kN·m. IPE 300 (223 kN·m) holds w L² / 16, and its ends yield at w L² / 12."""
    beam = lf.continuous_beam(
        [8], mp=1, left="fixed", right="fixed", udl=50, units=lf.Units(**KN_M)
    )
    found = design(beam, families="IPE")
    hinges = found.extras["early_hinges"]
    assert profiles(found) == ["IPE 300"]
    assert sorted(hinge["x"] for hinge in hinges) == approx([0, 8])
    assert [hinge["load_factor"] for hinge in hinges] == approx([223.07 * 12 / 3200] * 2, rel=2e-3)


def test_groups_without_a_rule_get_their_codes_and_are_told():
    found = design(PORTAL)
    assert found.sections["beam"].interaction == "en1993"
    assert "Axial interaction is 'en1993' in group 'beam', which had no rule." in found.notes
    american = design(briefed(PORTAL, beam={"families": "W", "max_depth": 0.32}), grade="A992")
    assert [section.interaction for section in american.sections.values()] == ["en1993", "aisc"]


def test_families_depths_and_fixed_groups():
    found = design(
        briefed(PORTAL, column={"fixed": True}, beam={"families": "heb", "max_depth": 0.25})
    )
    assert found.sections["column"] == PORTAL.sections["column"]
    assert found.sections["beam"].profile[:3] == "HEB" and found.verdict.status == "pass"
    shallow = briefed(PORTAL, column=NEAR["column"], beam={"min_depth": 0.2, "max_depth": 0.27})
    mass = lightest_that_passes(shallow)
    assert design(shallow).extras["mass"] == approx(mass) and mass > 851
    document = lf.to_dict(shallow)
    convert(document, lf.Units("kip", "in"))
    assert document["design"]["groups"]["beam"]["max_depth"] == approx(270 / 25.4)
    assert design(lf.from_dict(document)).extras["mass"] == approx(mass, rel=1e-4)
    with pytest.raises(UnsuitedError, match="families and depths of groups 'column' and 'beam'"):
        lf.design(shallow)
    with pytest.raises(lf.InputError, match="no family 'IPN'"):
        briefed(PORTAL, beam={"families": "IPN"})


def test_when_nothing_passes_the_check_and_the_group_are_named():
    with pytest.raises(InfeasibleError, match=r"No choice .* service check, with group 'column'"):
        design(briefed(OFFICE, column={"max_depth": 0.14}))
    with pytest.raises(InfeasibleError, match=r"stability check, with group 'column'"):
        design(
            briefed(
                portal(rolled("HEB 100"), rolled("IPE 300"), 400, 2, base="pinned"),
                column={"max_depth": 0.12},
            )
        )


def test_many_groups_end_with_a_design_that_no_single_step_lightens():
    document = building(6, 1, lambda kind, storey, _: f"{kind} {storey // 2}", 25, 15)
    document["service"] = {
        "loads": [{"name": "w", "cases": {"wind": 1}}],
        "drifts": [{"ratio": 400}],
    }
    found = design(lf.from_dict(document))
    assert found.verdict.status == "pass"
    for pick in found.extras["picks"]:
        lighter = lf.steel_section(pick["lighter"], "S355", found.frame.units, interaction="en1993")
        sections = {**found.frame.sections, pick["group"]: lighter}
        assert lf.verdict(replace(found.frame, sections=sections)).status == "fail"


def test_ties_stay_ties_and_are_sized_for_the_drift():
    """One tie of 5 m holds 100 kN, so its stretch alone sways the bay by 781 kN·m / EA."""
    bar = {"release": "both", "section": "frame"}
    ends = {"left": "AB", "beam": "BC", "right": "DC"}
    members = {name: {"from": a, "to": b, **bar} for name, (a, b) in ends.items()}
    members |= {a + b: {"from": a, "to": b, **bar, "section": "tie"} for a, b in ("AC", "DB")}
    frame = frame_of(
        units=KN_M,
        nodes={"A": [0, 0], "B": [0, 3], "C": [4, 3], "D": [4, 0]},
        supports={"A": "pinned", "D": "pinned"},
        sections={"frame": {"ea": 1e12}, "tie": rolled("IPE 80", np_compression=0)},
        members=members,
        loads=[{"node": "B", "fx": 100}],
        service={"displacements": [{"node": "B", "x": 0.002}]},
    )
    tie = design(briefed(frame, frame={"fixed": True})).sections["tie"]
    # 18.6 cm² is between IPE 140 and IPE 160.
    assert (tie.profile, tie.np_compression, tie.interaction) == ("IPE 160", 0, None)


def test_a_fixed_tie_of_bare_numbers_may_go_slack():
    """The wind shortens it, so it carries nothing, and the portal is as it was."""
    document = building(1, 1, lambda kind, *_: kind, 20, 25)
    plain = design(lf.from_dict(document), first_order=True)
    document["sections"]["tie"] = {"np": 200, "np_compression": 0}
    document["members"]["T"] = {"from": "N0_1", "to": "N1_0", "section": "tie", "release": "both"}
    tied = design(briefed(lf.from_dict(document), tie={"fixed": True}), first_order=True)
    assert tied.extras["mass"] == approx(plain.extras["mass"])


def test_the_command_leads_with_the_mass(capsys):
    path = str(CASES / "second-order" / "design-steel-portal.json")
    assert main(["design", path, "--method", "catalogue", "--time-limit", "600"]) == 0
    text = capsys.readouterr().out
    assert text.split("\n\n")[1].startswith("Mass: ")
    for words in ("Why not the next lighter", "lateral restraint", "over the lightest choice"):
        assert words in text
    assert main(["design", path, "--method", "catalogue", "--first-order", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["sections"]["beam"]["profile"], answer["verdict"]["status"]) == (
        "IPE 240",
        "fail",
    )


@pytest.mark.parametrize("first_order", [False, True])
def test_a_frame_in_symbols_is_refused(first_order):
    frame = portal(rolled("HEB 200"), rolled("IPE 300"), udl=20, symbols={"load": "W"})
    with pytest.raises(lf.InputError, match="cannot be in symbols"):
        design(frame, first_order=first_order)


@pytest.mark.parametrize(
    ("profile", "wind"), [("IPE 80", 50), ("HEA 300", 475)], ids=["too weak", "class 3"]
)
def test_a_fixed_group_in_the_way_is_to_be_freed(profile, wind):
    """Four hinges in HEA 300 would carry 491 kN over 4 m, but by Wel its ends carry only 447."""
    frame = portal(rolled(profile), rolled("IPE 300"), wind=wind, udl=20)
    with pytest.raises(InfeasibleError, match=r"group 'column'.* Change what is fixed there"):
        design(briefed(frame, column={"fixed": True}))


def test_regrouping_warns_of_the_settings_that_it_drops(tmp_path, capsys):
    lf.save(briefed(PORTAL, column={"fixed": True}), path := tmp_path / "portal.json")
    assert main(["design", str(path), "--groups", "kind", "--json"]) == 0
    assert "sets for group 'column'" in json.loads(capsys.readouterr().out)["warnings"][-1]
