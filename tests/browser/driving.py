"""A user's moves in the workbench, by real clicks and keys."""

from playwright.sync_api import expect

import limitframe as lf
from browser.harness import link

LAPTOP = (1366, 768)


def factor(page):
    return page.get_by_test_id("load-factor")


def picture(page):
    return page.get_by_test_id("picture")


def press(page, *names):
    for name in names:
        page.get_by_role("button", name=name, exact=True).filter(visible=True).first.click()


def field(page, label):
    return page.get_by_label(label, exact=True).filter(visible=True)


def enter(page, label, text):
    field(page, label).fill(text)
    field(page, label).press("Enter")


def choose(page, label, option):
    field(page, label).select_option(label=option)


def see(page, text):
    expect(page.get_by_text(text).filter(visible=True).first).to_be_visible()


def use_tool(page, tool):
    press(page, tool)
    expect(page.get_by_role("application")).to_have_attribute("data-tool", tool.lower())


def on_screen(page, x, y):
    """Where a point of the frame is."""
    canvas = page.get_by_role("application")
    box, (across, down) = canvas.bounding_box(), canvas.evaluate(f"svg => svg.toPixels([{x}, {y}])")
    return box["x"] + across, box["y"] + down


def click_at(page, *points):
    for point in points:
        page.mouse.click(*on_screen(page, *point))


def settle(page):
    """Wait until the drawing has been made for the canvas's present size."""
    picture(page).evaluate(
        """group => new Promise((done) => {
          const drawn = () => group.transform.baseVal.consolidate().matrix;
          const check = () => Math.hypot(drawn().e, drawn().f) < 1 ? done() : setTimeout(check, 30);
          setTimeout(check, 100);
        })"""
    )


def copied(page, button):
    press(page, button)
    see(page, "Copied.")
    return page.evaluate("navigator.clipboard.readText()")


def load(page, frame, title, **state):
    """Open a frame in a running tab, as pasting a link into its address bar does."""
    document = (frame if isinstance(frame, dict) else lf.to_dict(frame)) | {"title": title}
    page.evaluate("hash => { location.hash = hash; }", link({"frame": document, **state}))
    expect(page.get_by_role("heading", name=title, exact=True).first).to_be_visible()
    settle(page)


def downloaded(page, button):
    with page.expect_download() as download:
        press(page, button)
    return download.value.path().read_bytes()
