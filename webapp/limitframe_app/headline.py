"""The load factor, its proof and the verdict, or why there is none."""

from html import escape
from typing import TYPE_CHECKING

from limitframe.analyses.collapse import Collapse, evidence_behind, mechanism_kind
from limitframe.checks.textbook import has_stiffness
from limitframe.errors import NeverCollapsesError, UnstableError
from limitframe.files.symbols import symbols_of
from limitframe.model.contacts import doubts
from limitframe.wording import counted, number
from limitframe_app.components import html
from limitframe_app.state.bench import Bench

if TYPE_CHECKING:
    from limitframe.checks.verdict import Verdict

_MOST_PROBLEMS = 2
# A formula of more letters than this is set smaller.
_LONG_FACTOR = 12


def headline(bench: Bench, *, concealed: bool) -> str:
    title = f"<h1>{escape(bench.document.get('title') or 'Untitled frame')}</h1>"
    if concealed:
        return f'<div class="headline"><div class="about">{title}</div></div>'
    result = bench.result
    factor = number(result.load_factor) if result else "—"
    label, unknown = "Collapse load factor", "λ"
    if result and result.frame.symbols:
        from limitframe.presentation.notation import answer_of

        label, (unknown, factor) = "At collapse", answer_of(result).split(" = ")
    judged, beside = bench.outcome.wants_verdict, ""
    line = _proof(result, alone=not judged) if result else f'<p class="muted">{_state(bench)}</p>'
    if judged:
        # Imported here, as a textbook frame has no use for it.
        from limitframe_app.components import verdict

        mark = verdict.aside if _is_designing(bench) else verdict.mark
        line += f"<p>{mark(bench.outcome.verdict, 'verdict')}</p>"
        beside = verdict.failure_factor(bench.outcome.verdict) * has_stiffness(bench.frame)
    tone = " long" * (len(factor) > _LONG_FACTOR) if result else " none"
    return (
        f'<div class="headline{" judged" * judged}"><div class="factor{tone}">'
        f'<small>{label}</small><span aria-live="polite"><i>{unknown}</i> = '
        f'<b data-testid="load-factor">{escape(factor)}</b></span></div>{beside}'
        f'<div class="about">{title}{line}</div></div>'
    )


def remarks(bench: Bench, earlier: "Verdict | None" = None) -> str:
    """What is wrong, missing or worth a warning. Actions: "solve", "numbers", or "join" a kind.

    While the verdict is pending, an `earlier` one keeps its room unseen, to hold the drawing.
    """
    outcome = bench.outcome
    if bench.paused:
        return f'<p class="caution">Solving is paused. {html.button("Solve", "solve")}</p>'
    if not bench.document.get("nodes"):
        return html.paragraph("Pick Draw and click on the grid, or start from New.", "hint")
    problems = [str(problem) for problem in outcome.problems[:_MOST_PROBLEMS]]
    if hidden := len(outcome.problems) - len(problems):
        problems[-1] += f" ({hidden} more after this.)"
    frame = outcome.frame
    unfinished = not (frame.supports and frame.loads)
    if unfinished and frame.members and not bench.draft.problems:
        lacking = "supports" if not frame.supports else "loads"
        problems = [
            f"The frame has no {lacking} yet. Pick {lacking[:-1].capitalize()} and click on it."
        ]
    parts = [html.paragraphs(problems, "hint" if unfinished else "problem")]
    geometry = doubts(frame, bench.draft.contacts)
    for kind, warning in geometry.items():
        join = html.button("Join them", f"join {kind}") * (kind != "overlap")
        parts.append(f'<p class="caution">{escape(warning)} {join}</p>')
    others = [caution for caution in outcome.cautions if caution not in geometry.values()]
    parts.append(html.paragraphs(others, "caution"))
    if (
        outcome.wants_verdict
        and not _is_designing(bench)
        and (judged := outcome.verdict or earlier)
    ):
        from limitframe_app.components.verdict import findings

        inner = findings(judged, (*geometry.values(), *others))
        parts.append(html.group("findings" if outcome.verdict else "findings unseen", [inner]))
    imported = bench.imported
    is_as_read = imported and imported.document is bench.document and bench.overlay != "import"
    if imported and is_as_read and (warnings := imported.reading.warnings):
        said = f"{escape(imported.name)} was read with {counted(len(warnings), 'warning')}."
        parts.append(f'<p class="caution">{said} {html.button("Review", "import")}</p>')
    if symbols := symbols_of(bench.document):
        leave = html.button("Use numbers", "numbers", "link")
        parts.append(f'<p class="muted">{escape(symbols.note)} {leave}</p>')
    return "".join(parts)


def _is_designing(bench: Bench) -> bool:
    """The drawing is then of a design, whose own verdict must not be taken for the frame's."""
    return bench.view.get("mode") == "design"


def _proof(result: Collapse, *, alone: bool) -> str:
    """Only a proof that stands `alone`, with no verdict beside it, is green."""
    mechanism = evidence_behind(result).mechanism
    hinges = int((mechanism.rotation != 0).sum())
    yielding = [counted(hinges, "hinge")] * bool(hinges)
    yielding += [counted(len(result.yielded_bars), "yielded bar")] * bool(result.yielded_bars)
    facts = [f"{mechanism_kind(result).capitalize()} mechanism, {' and '.join(yielding)}"]
    if result.frame.combinations:
        facts.append("combination " * alone + result.combination)
    if result.upper_bound < 1 - 1e-6 and not result.frame.symbols:
        facts.append("below the loads as set")
    if result.coverage and result.coverage.loads:
        facts.append("worst position or pattern")
    if result.coverage and not result.coverage.exact:
        text = f"Only a lower bound. The worst found collapses at {number(result.upper_bound)}."
        return f'<p class="muted" data-testid="mechanism">{text}</p>'
    bounds = f"{result.lower_bound:.9g} ≤ λ ≤ {result.upper_bound:.9g}"
    proven = "✓ <b>Proven: </b>lower bound = upper bound" if alone else "λ is proven"
    return (
        f'<p><span class="proven" title="{bounds}">{proven}</span> '
        f'<span class="muted" data-testid="mechanism">{escape(" · ".join(facts))}</span></p>'
    )


def _state(bench: Bench) -> str:
    problem = next(iter(bench.outcome.problems), None)
    if bench.paused:
        return "Not solved"
    if bench.outcome.is_pending:
        return "Solving…"
    if isinstance(problem, UnstableError):
        return "Unstable"
    if isinstance(problem, NeverCollapsesError) and bench.frame.loads:
        return "Never collapses"
    return "No answer yet"
