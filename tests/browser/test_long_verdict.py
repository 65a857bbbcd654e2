"""A verdict that takes long shows its progress, can be stopped, and gives way to an edit."""

from dataclasses import replace

from playwright.sync_api import expect

import limitframe as lf
from browser.driving import factor, press, see
from browser.harness import link
from support.second_order import building


def test_a_long_verdict_can_be_stopped_and_started_again(app):
    frame = building(10, 3)
    document = lf.to_dict(frame)
    for member in document["members"].values():
        for key in ("np", "interaction", "web_share"):
            member.pop(key, None)
    storms = {f"storm {n}": lf.Combination({"gravity": 1, "wind": 1 + n / 1e4}) for n in range(60)}
    page = app.open(
        link({"frame": lf.to_dict(replace(lf.from_dict(document), combinations=storms))})
    )
    solved = factor(page).filter(has_not_text="—")
    verdict, before = page.get_by_test_id("verdict"), solved.inner_text()
    expect(page.get_by_role("progressbar")).to_be_visible(timeout=30_000)
    press(page, "Stop")
    expect(verdict).to_have_attribute("data-verdict", "incomplete")
    see(page, "The checks were stopped")
    press(page, "Check again")
    expect(page.get_by_role("progressbar")).to_be_visible(timeout=30_000)
    page.get_by_role("slider", name="gravity").press("ArrowRight")
    expect(solved.filter(has_not_text=before)).to_be_visible(timeout=30_000)
    expect(verdict).to_have_attribute("data-verdict", "pending")
