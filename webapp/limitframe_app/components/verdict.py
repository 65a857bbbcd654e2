"""A verdict as HTML: a mark for the headline, and the checks behind it."""

from html import escape

from limitframe.checks.loading.sections import has_steel
from limitframe.checks.verdict import FAILED, PASSED, Verdict, finding_of
from limitframe.presentation import verdict as words
from limitframe.wording import number
from limitframe_app.components import html

_SIGNS = {"pass": "✓", "fail": "✗", "incomplete": "?"}
_MOST_REASONS = 2


def mark(verdict: Verdict | None, name: str, lead: str = "") -> str:
    """None is a verdict that is still being worked out. `name` is for tests."""
    status = verdict.status if verdict else "pending"
    text = f"{_SIGNS[status]} {lead}{words.headline(verdict)}" if verdict else "Checking…"
    return _badge(text, status, words.STYLES.get(status, "hint"), name)


def aside(verdict: Verdict | None, name: str) -> str:
    """The mark of the frame as it is, beside a design that may fail: so it is never green."""
    if verdict is None or verdict.status != "pass":
        return mark(verdict, name, "Present sizes · ")
    return _badge(f"Present sizes · {words.title(verdict)}", "pass", "hint", name)


def failure_factor(verdict: Verdict | None) -> str:
    """The figure to stand beside the proven one."""
    found = finding_of(verdict, "stability") if verdict else None
    sign = "="
    figure = "…" if found is None else "—" if found.value is None else number(found.value)
    if found and found.status == PASSED and found.value is None and found.limit:
        sign, figure = "≥", number(found.limit)
    basis = "with imperfections" if verdict and has_steel(verdict.frame) else "not proven"
    tone = " none" if not (found and found.value) else " short" * (found.status == FAILED)
    return (
        f'<div class="factor computed{tone}" title="{escape(found.text) if found else ""}">'
        f"<small>Failure: computed, {basis}</small><span><i>λ<sub>f</sub></i> {sign} "
        f'<b data-testid="failure-factor">{figure}</b></span></div>'
    )


def findings(verdict: Verdict, shown: tuple[str, ...] = ()) -> str:
    """The worst in full view, and the rest folded. The cautions in `shown` stand elsewhere."""
    reasons = words.reasons(verdict)
    cautions = [text for text in verdict.cautions if text not in shown]
    failed = verdict.status == "fail"
    style = words.STYLES[verdict.status]
    folded = [*reasons[_MOST_REASONS:], *cautions * failed]
    summary = "All checks" + f", and {len(folded)} more to note" * bool(folded)
    inner = [
        html.tables(*words.verdict_tables(verdict)),
        html.paragraphs(folded, "caution"),
        html.paragraphs(words.remarks(verdict), "muted"),
    ]
    return "".join(
        [
            html.paragraphs(reasons[:_MOST_REASONS], style),
            html.paragraphs(cautions * (not failed), "caution"),
            html.folded(summary, "".join(inner)),
        ]
    )


def _badge(text: str, status: str, style: str, name: str) -> str:
    return (
        f'<span class="verdict {style}" role="status" title="{escape(text)}" '
        f'data-testid="{name}" data-verdict="{status}">{escape(text)}</span>'
    )
