"""A collapse analysis that takes long shows its progress, stops, and gives way to an edit."""

from dataclasses import replace

from playwright.sync_api import expect

import limitframe as lf
from browser.driving import choose, factor, load, press, see


def stop_and_solve_again(page, progress):
    see(page, progress)
    expect(factor(page)).to_have_text("—")
    press(page, "Stop")
    see(page, "Solving is paused")
    expect(page.get_by_role("progressbar")).to_be_hidden()
    press(page, "Solve")
    see(page, progress)


def test_many_combinations(tab):
    frame = lf.multi_storey([4] * 20, [6] * 10, mp=400, udl=20, wind=20)
    storms = {f"storm {n}": lf.Combination({"gravity": 1, "wind": 1 + n / 1e3}) for n in range(400)}
    frame = replace(frame, combinations=storms)
    load(tab, frame, "Storms")
    stop_and_solve_again(tab, " of 400")
    choose(tab, "Combination", "storm 7")
    expect(factor(tab)).to_have_text(f"{lf.collapse(frame, 'storm 7').load_factor:.4g}")
    expect(tab.get_by_role("progressbar")).to_be_hidden()


def test_the_search_of_a_moving_load(tab):
    document = lf.to_dict(lf.continuous_beam([10 + n / 7 for n in range(12)], mp=400, udl=5))
    wheels = [{"offset": 1.3 * n, "fy": -40} for n in range(4)]
    document["loads"].append({"along": list(document["members"]), "wheels": wheels})
    before = factor(tab).inner_text()
    load(tab, document, "Viaduct")
    stop_and_solve_again(tab, "Searching the positions and patterns")
    press(tab, "Undo")
    expect(factor(tab)).to_have_text(before)
