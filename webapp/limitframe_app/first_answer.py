"""The proven answer as the loading screen shows it, before the interface has been imported."""

from html import escape
from typing import Any

from limitframe.checks.textbook import is_textbook
from limitframe.errors import LimitframeError
from limitframe.files.links import decode_fragment
from limitframe.presentation.drawing.figures import collapse_panel, standalone
from limitframe.wording import counted, number
from limitframe_app.state.draft import Draft
from limitframe_app.state.payload import read_payload

_WIDTH, _HEIGHT = 504, 300
# The app solves the frame again, so a large one would only delay it.
_MOST_ITEMS, _MOST_SECONDS = 2000, 2.0


def of_link(fragment: str) -> str:
    """HTML; empty if there is no answer to show. The app explains what is wrong."""
    try:
        return of_payload(decode_fragment(fragment))
    except LimitframeError:
        return ""


def of_payload(payload: Any) -> str:
    work, view = read_payload(payload)
    # Any further key may be an exercise, and Learn hides answers too.
    if work.extras or view.get("mode", "analyse") not in ("analyse", "design"):
        return ""
    if sum(len(work.document.get(table, ())) for table in ("members", "loads")) > _MOST_ITEMS:
        return ""
    result = Draft(work.document).outcome(work.sliders, work.combination, _MOST_SECONDS).result
    if result is None or (result.coverage and not result.coverage.exact):
        return ""
    frame, unknown, factor = result.frame, "λ", number(result.load_factor)
    if frame.symbols:
        from limitframe.presentation.notation import answer_of

        unknown, factor = answer_of(result).split(" = ")
    notes = ["Proven by plastic theory."]
    if not is_textbook(frame):
        notes.append("Stability and service are still to be checked, and it may fail sooner.")
    if result.warnings:
        notes.append(f"It has {counted(len(result.warnings), 'warning')}.")
    answer = f"<i>{escape(unknown)}</i> = <b>{escape(factor)}</b>"
    layers = collapse_panel(result, "mechanism")[1]
    return (
        f"<figcaption>{escape(frame.title[:200])}</figcaption>"
        f"{standalone(frame, layers, _WIDTH, _HEIGHT, animate=True)}"
        f'<p class="shell-factor">Collapse at {answer}</p>'
        f'<p class="shell-note">{" ".join(notes)}</p>'
    )
