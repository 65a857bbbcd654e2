"""The Failure tab."""

import re

import pytest
from playwright.sync_api import expect

import limitframe as lf
from browser.driving import enter, field, load, press, see
from support.cases import ROOT

SLENDER = lf.load(ROOT / "examples" / "slender-frame.json")


def shown_factor(page):
    heading = page.get_by_role("heading", name=re.compile("Second-order failure load factor"))
    return float(heading.inner_text().rpartition(" ")[2])


def test_the_path_is_shown_and_can_be_travelled(tab):
    load(tab, SLENDER, "Slender")
    press(tab, "More", "Failure")
    see(tab, "It ends in instability after 3 hinges")
    assert shown_factor(tab) == pytest.approx(lf.failure(SLENDER).load_factor, rel=1e-4)
    see(tab, "(the peak)")
    see(tab, "computed, not proven")
    enter(tab, "Path value", "100")
    see(tab, "past the peak")
    tab.get_by_role("button", name=re.compile("hinge 1 forms")).click()
    see(tab, re.compile(r"At λ = 0\.869\d\. "))


def test_imperfections_are_edited_and_a_faulty_one_is_refused(tab):
    load(tab, SLENDER, "Leaning", view={"tab": "failure"})
    see(tab, "a sway of 1/200")
    leaning = shown_factor(tab)
    enter(tab, "Sway", "")
    see(tab, "No imperfection is added")
    assert shown_factor(tab) > leaning
    enter(tab, "Stiffness factor", "80")
    see(tab, "Give a factor from 0.01 to 1")
    enter(tab, "Stiffness factor", "0.8")
    see(tab, "0.8 times the stiffness")
    expect(field(tab, "Stiffness factor")).to_have_value("0.8")


def test_a_frame_without_stiffness_is_told_what_to_add(tab):
    load(tab, lf.portal(8, 4, mp=120, wind=40), "Plain", view={"tab": "failure"})
    see(tab, "needs the members' true stiffness")


# The path's highest and last loads, and the axes' ends, each time that it is painted.
RECORD_CHARTS = """() => {
  const plot = [...Bokeh.index.all_views()].find((view) => view.model.name === "failure");
  const { x_range, y_range, document } = plot.model;
  window.charts = [];
  plot.repainted.connect(() => {
    const { y } = document.get_model_by_name("second").data;
    charts.push([Math.max(...y), y.at(-1), x_range.end, y_range.end]);
  });
}"""


def test_a_slider_brings_the_peak_first_and_the_rest_on_the_same_axes(tab):
    load(tab, SLENDER, "Slid", view={"tab": "failure"})
    see(tab, "The elastic critical load")
    tab.evaluate(RECORD_CHARTS)
    case = SLENDER.cases[0]
    peak = lf.failure(SLENDER.scaled({case: 1.5})).load_factor
    enter(tab, f"{case} value", "1.5")
    see(tab, f"failure load factor: {peak:.5g}")
    see(tab, "The elastic critical load")
    first, *_, last = (c for c in tab.evaluate("charts") if c[0] == pytest.approx(peak, rel=1e-6))
    assert first[1] == first[0] and last[1] < 0.95 * peak
    assert last[2:] == pytest.approx(first[2:], rel=0.1)
