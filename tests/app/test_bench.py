"""The workbench's state, which needs no Panel."""

import json
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import limitframe as lf
from limitframe.exercises import course
from limitframe.exercises.exercise import exercise_payload
from limitframe.files.tables import entry, workbook
from limitframe.files.tables.columns import TITLES, columns_of
from limitframe.files.tables.records import records_of
from limitframe.presentation.drawing.figures import standalone
from limitframe.progress import finished
from limitframe_app.gallery import EXAMPLES
from limitframe_app.headline import headline, remarks
from limitframe_app.state import blocks, gestures, hinges, opening, scenes, templates
from limitframe_app.state.bench import Bench
from limitframe_app.state.lesson import OpenExercise
from support import cases
from support.corruption import corrupted_documents

quick = settings(max_examples=200, derandomize=True, deadline=None, database=None)


def portal_bench():
    bench = Bench()
    opening.open_frame(bench, EXAMPLES[0].frame())
    return bench


@pytest.fixture
def bench():
    return portal_bench()


def show_everything(bench):
    """All that the page works out from the state."""
    scene = scenes.analysis_scene(bench)
    tables = [records_of(bench.document, table) for table in TITLES]
    parts = headline(bench, concealed=False), remarks(bench), standalone(scene.frame, scene.layers)
    return [*parts, tables, workbook.to_csv(bench.document), bench.link(bench.payload())]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_every_example_is_solved_and_drawn(bench, example):
    opening.open_frame(bench, example.frame())
    assert bench.result.proof.gap < 1e-6
    for picture in scenes.PICTURES:
        bench.show(picture=picture)
        assert "nan" not in show_everything(bench)[2]


def test_the_five_set_example_is_inside_the_closed_form():
    (frame,) = (example.frame() for example in EXAMPLES if "closed form" in example.lesson)
    assert lf.design(frame, "closed-form").optimal


@pytest.mark.parametrize("units", [lf.Units("kN", "m"), lf.Units("kip", "in"), lf.Units("N", "mm")])
@pytest.mark.parametrize("template", templates.TEMPLATES)
def test_templates_start_from_sensible_values(template, units):
    typed = {key: templates.default_text(key, units) for key in templates.PARAMETERS}
    assert 0.5 < lf.collapse(templates.build(template, typed, "fixed", units)).load_factor < 10


def test_a_drag_is_one_undo_step_and_so_is_opening_a_link(bench):
    for value in (1.5, 2, 3):
        bench.set_slider("wind", value)
    assert bench.result.load_factor == pytest.approx(4 * 120 / (3 * 40 * 4))
    slot = bench.work.slot
    opening.open_link(bench, lf.to_link(cases.case("konishi-portal")))
    assert bench.work.slot != slot
    bench.undo()
    assert (bench.work.slot, bench.work.sliders) == (slot, {"wind": 3})
    bench.undo()
    assert (bench.result.load_factor, bench.can_undo) == (pytest.approx(1.8), False)


def test_a_faulty_cell_is_kept_and_no_result_is_shown(bench):
    with bench.edit() as document:
        entry.type_cell(document, "nodes", "C", columns_of(document, "nodes")[1], "eight")
    assert bench.document["nodes"]["C"] == ["eight", 4]
    assert bench.result is None
    assert "1.8" not in headline(bench, concealed=False)
    assert "eight" in remarks(bench)


def test_a_bad_file_or_setting_loses_nothing(bench):
    before = bench.work
    with bench.action():
        opening.open_file(bench, "a.json", b"{")
    assert "a.json was not opened" in bench.notice.text.lower()
    with bench.action(), blocks.editing(bench, "design") as block:
        blocks.set_number(block, "factor", "-1")
    assert "greater than zero" in bench.notice.text
    assert bench.work is before


def test_applying_a_design_leaves_the_loads_and_sliders_alone(bench):
    bench.set_slider("wind", 2)
    loads = bench.document["loads"]
    blocks.adopt_sections(bench, lf.design(bench.frame).frame)
    assert (bench.document["loads"], bench.result.load_factor) == (loads, pytest.approx(1))


def test_a_click_snaps_to_a_load_and_a_corner_takes_one_hinge(bench):
    frame = bench.frame
    spots = hinges.toggled(frame, (), ("beam", 4.1), reach=0.15)
    spots = hinges.toggled(frame, spots, ("beam", 7.8), reach=0.15)
    assert spots == (("beam", 4), ("beam", 8))
    assert hinges.toggled(frame, spots, ("right", 3.9), reach=0.15) == (("beam", 4),)
    assert hinges.read_spots(frame, [["beam", 9], ["no", 1], 5, [[], 1], ["beam", 1]]) == (
        ("beam", 1),
    )


def test_a_lesson_takes_no_answer_after_the_solution(bench):
    bench.open(exercise_payload(course()[0]))
    OpenExercise(bench).give_up()
    OpenExercise(bench).answer(1.8)
    assert OpenExercise(bench).attempt.answers == ()


def test_leaving_a_lesson_returns_to_the_work_and_its_history(bench):
    bench.set_slider("wind", 2)
    bench.show(mode="learn", tab="teach")
    work, view = bench.work, bench.view
    for exercise in course()[:2]:
        bench.open(exercise_payload(exercise))
        OpenExercise(bench).take_hint()
    opening.leave(bench)
    assert (bench.work, bench.view) == (work, view)
    bench.undo()
    assert (bench.work.sliders, bench.can_undo) == ({}, False)


@quick
@given(
    corrupted_documents(
        [
            {"frame": json.loads(p.read_text("utf-8")), "sliders": {"wind": 2}}
            for p in cases.EXAMPLES
        ]
    )
)
def test_a_strangers_link_opens_or_is_refused(payload):
    bench = portal_bench()
    with suppress(lf.InputError):
        bench.open(payload)
    assert bench.result or bench.outcome.problems
    show_everything(bench)


POINTS = st.tuples(st.sampled_from([0, 2, 4, 8]), st.sampled_from([0, 2, 4]))
PLACES = st.sampled_from([["node", n] for n in "ABCDE"] + [["member", n] for n in ("beam", "left")])
GESTURES = st.one_of(
    st.fixed_dictionaries({"type": st.just("draw"), "points": st.tuples(POINTS, POINTS)}),
    st.fixed_dictionaries(
        {
            "type": st.just("move"),
            "nodes": st.lists(st.sampled_from("ABCD"), max_size=2),
            "by": POINTS,
        }
    ),
    st.fixed_dictionaries(
        {"type": st.sampled_from(["support", "load"]), "place": PLACES, "at": st.just(2)}
    ),
    st.fixed_dictionaries({"type": st.just("select"), "places": st.lists(PLACES, max_size=2)}),
    st.just({"type": "delete"}),
)
TEXTS = st.sampled_from(["", "A", "beam", "0", "-3", "2,5", "x y", "both", "1 to 2", "1e300", "=1"])
CELLS = st.tuples(st.sampled_from(list(TITLES)), st.integers(0, 4), st.integers(0, 9), TEXTS)


@quick
@given(st.lists(GESTURES | CELLS, max_size=8))
def test_any_run_of_edits_can_be_shown_saved_and_undone(edits):
    bench = portal_bench()
    start = bench.document
    for edit in edits:
        with bench.action():
            if isinstance(edit, dict):
                gestures.perform(bench, edit | {"window": None})
            else:
                table, row, column, text = edit
                keys, columns = (
                    list(records_of(bench.document, table)),
                    columns_of(bench.document, table),
                )
                with bench.edit() as document:
                    key = keys[row] if row < len(keys) else None
                    entry.type_cell(document, table, key, columns[column % len(columns)], text)
        show_everything(bench)
    again = Bench()
    again.open(json.loads(json.dumps(bench.payload())))
    assert again.draft.frame == bench.draft.frame
    while bench.can_undo:
        bench.undo()
    assert bench.document is start


@pytest.mark.parametrize("example", ["steel-portal", "crane-beam"])
def test_an_analysis_that_outlasts_the_patience_goes_on_in_steps(example):
    frame = lf.load(cases.ROOT / "examples" / f"{example}.json")
    bench = Bench()
    bench.patience = 0
    opening.open_frame(bench, frame)
    assert bench.is_waiting and bench.result is None
    assert "Solving…" in headline(bench, concealed=False)

    stale = bench.solving()
    next(stale)
    bench.set_slider(frame.cases[0], 2)
    assert bench.is_waiting
    assert len(list(stale)) > 2 and bench.result is None

    finished(bench.solving())
    assert not bench.is_waiting
    expected = lf.collapse(frame.scaled({frame.cases[0]: 2})).load_factor
    assert bench.result.load_factor == pytest.approx(expected, rel=1e-6)
