"""The measurements in Chromium, on the built site served from loopback."""

import tempfile
import time
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import median

from browser.driving import choose
from browser.harness import App, build_settings, chromium, link
from browser.recording import recording
from limitframe import Units, collapse, design, dumps, load, shed, to_dict
from limitframe_site.application import read_sources
from limitframe_site.site import build
from speed.frames import LOADINGS, building, office, rolled_building
from speed.measure import Row, duration

ROOT = Path(__file__).parents[2]
VIEWPORT = (1366, 768)

# From a slider's input event until its result, which arrives as one batch, has been painted.
MOVES = """async ([range, factor, count]) => {
  const times = [];
  for (let i = 0; i < count; i++) {
    const changed = new Promise((done, fail) => {
      const timer = setTimeout(fail, 60000, new Error("The result did not change."));
      const observer = new MutationObserver(() => {
        observer.disconnect();
        clearTimeout(timer);
        done();
      });
      observer.observe(factor, { childList: true });
    });
    const step = (window.moved = (window.moved ?? 0) + 1) % 60;
    const start = performance.now();
    range.value = 1.5 + 0.05 * Math.min(step, 60 - step);
    range.dispatchEvent(new Event("input"));
    await changed;
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    times.push((performance.now() - start) / 1000);
  }
  return times;
}"""

# From a slider's input event until the chart has been painted with this load factor at its peak.
CHARTED = """async ([range, value, factor]) => {
  const views = [...Bokeh.index.all_views()];
  const plot = views.find((view) => view.model.name === "failure");
  const path = plot.model.document.get_model_by_name("second");
  const painted = new Promise((done) => {
    const check = () => {
      if (Math.abs(Math.max(...path.data.y) / factor - 1) > 1e-9) return;
      plot.repainted.disconnect(check);
      setTimeout(done);
    };
    plot.repainted.connect(check);
  });
  const start = performance.now();
  range.value = value;
  range.dispatchEvent(new Event("input"));
  await painted;
  return (performance.now() - start) / 1000;
}"""

# The longest time, since it was last asked, for which the worker could not have taken an edit.
WATCH_PAUSES = """() => {
  let [last, longest] = [performance.now(), 0];
  const tick = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  setInterval(tick, 10);
  globalThis.longestWait = () => (tick(), [longest / 1000, (longest = 0)][0]);
}"""

TIMED_FAILURE = """
def _timed_failure(text):
    import time
    import limitframe as lf

    frame = lf.loads(text)
    start = time.perf_counter()
    factor = lf.failure(frame).load_factor
    return time.perf_counter() - start, factor


__import__("js").timedFailure = _timed_failure
"""


def frame_link(frame):
    return link({"frame": to_dict(frame), "load_factor": collapse(frame).load_factor})


def mark(page, name):
    return page.evaluate(f"performance.getEntriesByName('limitframe:{name}')[0].startTime") / 1000


def move_slider(page, count):
    parts = page.get_by_role("slider", name="wind"), page.get_by_test_id("load-factor")
    return page.evaluate(MOVES, [*(part.element_handle() for part in parts), count])


def tab_megabytes(browser, field="VmRSS"):
    """The memory of the largest renderer process, which holds the page and its worker (Linux)."""
    session = browser.new_browser_cdp_session()
    processes = session.send("SystemInfo.getProcessInfo")["processInfo"]
    texts = (
        Path(f"/proc/{p['id']}/status").read_text() for p in processes if p["type"] == "renderer"
    )
    return max(int(text.split(f"{field}:")[1].split()[0]) for text in texts) / 1000


@contextmanager
def site(sources=None):
    with tempfile.TemporaryDirectory() as folder:
        build(Path(folder), build_settings(), sources=sources)
        with recording(Path(folder)) as server:
            yield server


def slider_rows(rounds):
    frames = {loading: building(10, 3, loading) for loading in LOADINGS}
    frames["rolled sections"] = rolled_building(10, 3)
    with site() as server, chromium() as browser:
        for loading, frame in frames.items():
            with App(browser, server.url) as app:
                page = app.open(frame_link(frame), viewport=VIEWPORT)
                page.wait_for_selector('body[data-offline="ready"]', state="attached")
                yield Row(
                    f"Slider, 10 × 3, {loading}", duration(median(move_slider(page, 20 * rounds)))
                )


def memory_rows(_):
    with site() as server, chromium() as browser, App(browser, server.url) as app:
        page = app.open(frame_link(building(10, 3)), viewport=VIEWPORT)
        readings = []
        for _ in range(6):
            move_slider(page, 200)
            page.request_gc()
            time.sleep(1)
            readings.append(tab_megabytes(browser))
        listed = ", ".join(f"{reading:.0f}" for reading in readings)
        yield Row("Tab memory after 200, 400, … 1,200 moves", f"{listed} MB")


def size_rows(_):
    with site() as server:
        for storeys, bays in ((6, 3), (32, 6), (100, 20)):
            frame = building(storeys, bays)
            with chromium() as browser, App(browser, server.url) as app:
                page = app.open(frame_link(frame), viewport=VIEWPORT)
                page.wait_for_selector('body[data-offline="ready"]', state="attached")
                shown = float(page.get_by_test_id("load-factor").inner_text())
                assert abs(shown / collapse(frame).load_factor - 1) < 1e-3
                ready, move = mark(page, "ready"), median(move_slider(page, 15))
                peak = tab_megabytes(browser, "VmHWM")
            yield Row(
                f"{storeys} × {bays}, {len(frame.members):,} members",
                f"`ready` {duration(ready)}, slider {duration(move)}, peak {peak:.0f} MB",
            )


def genetic_rows(_):
    state = {"frame": to_dict(building(6, 3)), "view": {"mode": "learn", "tab": "search"}}
    with site() as server, chromium() as browser, App(browser, server.url) as app:
        page = app.open(link(state), viewport=VIEWPORT)
        page.get_by_text("The search ends").wait_for()
        start = time.perf_counter()
        page.get_by_role("button", name="Genetic algorithm").click()
        page.get_by_text("chromosomes in").wait_for(timeout=120_000)
        seconds = time.perf_counter() - start
    yield Row("Genetic algorithm in the page, 6 × 3", duration(seconds))


def failure_rows(rounds):
    """Each move is timed in turn with `failure` on the same loads, in the same worker."""
    sources, frame = read_sources(), rolled_building(10, 3)
    sources["limitframe_app/page.py"] += TIMED_FAILURE.encode()
    with site(sources) as server, chromium() as browser, App(browser, server.url) as app:
        state = {"frame": to_dict(frame), "view": {"tab": "failure"}}
        page = app.open(link(state), viewport=VIEWPORT)
        page.set_default_timeout(120_000)
        page.wait_for_selector('body[data-offline="ready"]', state="attached")
        judged = page.locator('[data-testid="verdict"]:not([data-verdict="pending"])')
        slider, [worker] = page.get_by_role("slider", name="wind").element_handle(), page.workers
        runs = []
        for number in range(rounds + 1):
            judged.wait_for()
            wind = round(1.05 + 0.05 * number, 2)
            alone, factor = worker.evaluate(
                "text => timedFailure(text).toJs()", dumps(frame.scaled({"wind": wind}))
            )
            runs.append((page.evaluate(CHARTED, [slider, wind, factor]), alone))
    # The first warms the worker up.
    charted, alone = map(median, zip(*runs[1:], strict=True))
    ratio = median(charted / alone for charted, alone in runs[1:])
    figures = f"{duration(charted)} / {duration(alone)}; median ratio {ratio:.2f}"
    yield Row("Slider move to the failure chart / `failure`, 10 × 3", figures)


def office_rows(_):
    """980 members under 30 combinations, from opening the link to the verdict."""
    with site() as server, chromium() as browser, App(browser, server.url) as app:
        page = app.open(viewport=VIEWPORT)
        page.set_default_timeout(900_000)
        page.wait_for_selector('body[data-offline="ready"]', state="attached")
        [worker], fragment = page.workers, link({"frame": to_dict(office(20, 24))})
        worker.evaluate(WATCH_PAUSES)
        start = time.perf_counter()
        page.evaluate("hash => { location.hash = hash; }", fragment)
        for what, sign in (
            ("drawn", page.get_by_role("progressbar")),
            ("collapse load", page.get_by_test_id("load-factor").filter(has_not_text="—")),
            ("verdict", page.locator('[data-testid="verdict"]:not([data-verdict="pending"])')),
        ):
            sign.wait_for()
            took, wait = time.perf_counter() - start, worker.evaluate("longestWait()")
            peak = tab_megabytes(browser, "VmHWM")
            figures = f"{duration(took)}, longest wait {duration(wait)}, peak {peak:.0f} MB"
            yield Row(f"Office, {what}", figures)
        yield Row("Its verdict", sign.inner_text())


def catalogue_rows(_):
    """The shed is timed against the same design made natively, in the same run."""
    loads = {"dead": 0.3, "imposed": 0.6, "snow": 0.5, "wind": 0.5, "suction": 0.25, "uplift": 0.5}
    sections = {"column": "UB 457x191x67", "rafter": "UB 406x178x54", "units": Units("kN", "m")}
    details = {"haunch": 2.4, "purlins": 1.8, "rails": 1.8, "member_checks": True}
    to_code = partial(shed, 24, 7, 6, spacing=6, **sections, **loads, **details)
    frames = {
        "`examples/steel-portal.json`": load(ROOT / "examples" / "steel-portal.json"),
        "a shed and its stays, with service limits,": to_code(deflection=200, sway=150),
        "a shed and its stays, for strength alone,": to_code(),
    }
    with site() as server, chromium() as browser:
        for name, frame in frames.items():
            start = time.perf_counter()
            mass = design(frame, "catalogue", stays=bool(frame.code)).extras["mass"]
            native = time.perf_counter() - start
            view = {"mode": "design", "option stays": True}
            with App(browser, server.url) as app:
                page = app.open(link({"frame": to_dict(frame), "view": view}), viewport=VIEWPORT)
                page.wait_for_selector('body[data-offline="ready"]', state="attached")
                page.get_by_test_id("design-verdict").wait_for(timeout=120_000)
                start = time.perf_counter()
                choose(page, "Method", "Steel catalogue")
                same = page.get_by_test_id("weight").filter(has_text=f"{mass:.4g} kg")
                same.wait_for(timeout=120_000)
                seconds = time.perf_counter() - start
            figure = f"{duration(seconds)}, {seconds / native:.1f} times native"
            yield Row(f"Catalogue design of {name} in the page", figure)
