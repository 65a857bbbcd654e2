"""The calculation report: what it says, and in what order."""

import datetime
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from html import escape

from limitframe import __version__
from limitframe.analyses.collapse import Collapse, collapse
from limitframe.analyses.failure import failure_steps
from limitframe.analyses.stability import stability_steps
from limitframe.checks.design_check import DesignCheck
from limitframe.checks.service import service_checks
from limitframe.checks.textbook import has_stiffness
from limitframe.checks.verdict import Verdict, is_quiet, verdict_steps
from limitframe.checks.warnings import NOT_CHECKED
from limitframe.errors import LimitframeError
from limitframe.files.links import to_link
from limitframe.files.tables.workbook import input_tables
from limitframe.files.writing import to_dict
from limitframe.model.frame import Frame, combination_note, require_frame
from limitframe.presentation import collapse as plastic
from limitframe.presentation import design, stability
from limitframe.presentation.cover import Cover as Cover
from limitframe.presentation.drawing.figures import Panel, collapse_panel, frame_panel
from limitframe.presentation.drawing.forces import loads
from limitframe.presentation.drawing.structure import names, structure
from limitframe.presentation.failure_report import failure_section
from limitframe.presentation.notation import answer_of
from limitframe.presentation.package import package_steps
from limitframe.presentation.paper import Html, figure, page, paragraphs, tables
from limitframe.presentation.service import check_table
from limitframe.presentation.table import Table
from limitframe.presentation.verdict import verdict_section
from limitframe.progress import Progress, Steps, finished
from limitframe.sizing import Design
from limitframe.sizing.result import design_verdict
from limitframe.wording import number

_ASSUMPTIONS = (
    "For the collapse load, the material is rigid and perfectly plastic, and equilibrium is "
    "written on the undeformed frame. Every hinge can rotate as far as it must.",
    "Axial force reduces the plastic moment only in sections that name an interaction curve. "
    "A member without Np has no axial limit.",
    "The load factor multiplies the factored loads together; constant loads stay as they are.",
    NOT_CHECKED,
    plastic.SIGN_CONVENTION,
)
_AT_COLLAPSE = (
    "These forces and reactions are at collapse, under one combination. Size connections and "
    "foundations from the calculation package, which has them at the design load."
)
_LONGEST_PRINTED_LINK, _MOST_CASES_DRAWN = 4000, 12


def report(
    subject: Frame | Collapse | Design | DesignCheck,
    *,
    project: str = "",
    author: str = "",
    date: str | datetime.date = "",
    site: str = "",
    job: str = "",
    checked: str = "",
    revision: str = "",
) -> Html:
    """Write the calculation report of a frame, its collapse or a design.

    Of the result of `check`, it is the calculation package, with design forces and the members'
    working. What is left out of the title block comes from the frame's own.

    Parameters
    ----------
    subject
        The frame or the result.
    project, author, job, checked, revision
        Text for the title block.
    date
        By default the title block's, or else today's.
    site
        The address of the app. With it, the report links to the model there.

    Returns
    -------
    Html
        HTML text, which has `save(path)` and shows in a notebook.

    Raises
    ------
    LimitframeError
        If the subject has no report, or a frame cannot be analysed.

    Examples
    --------
    >>> frame = lf.portal(8, 4, mp=120, point=60, wind=40)
    >>> lf.report(frame, project="Depot").save("report.html")
    """
    cover = Cover(project, author, date, site, job=job, checked=checked, revision=revision)
    if isinstance(subject, DesignCheck):
        return finished(package_steps(subject, cover))
    return finished(report_steps(subject, cover))


def report_steps(
    subject: Frame | Collapse | Design, cover: Cover, verdict: Verdict | None = None
) -> Steps[Html]:
    """`report` as a generator of its progress. A verdict that is at hand is not made again."""
    if isinstance(subject, Design):
        frame, result = subject.frame, subject.check
    elif isinstance(subject, Collapse):
        frame, result = (subject.coverage or subject).frame, subject
    else:
        require_frame(subject)
        frame, result = subject, collapse(subject)
    if verdict is None:
        judging = (
            design_verdict(subject) if isinstance(subject, Design) else verdict_steps(frame, result)
        )
        verdict = yield from judging
    buckling = (yield from _stability(frame, verdict)) if has_stiffness(frame) else []
    yield Progress("Writing the report")
    link, cover = to_link(frame, cover.site), cover.filled_from(frame)
    parts = [
        *_summary(result, verdict),
        *(_design(subject) if isinstance(subject, Design) else ()),
        "<h2>Input</h2>",
        *(figure(frame, panel) for panel in _load_panels(frame)),
        tables(*(Table(**vars(block)) for block in input_tables(to_dict(frame)))),
        *buckling,
        *_service(frame),
        *(_collapse(result, is_quiet(verdict)) if result else ()),
        "<h2>Assumptions</h2><ul>",
        *(f"<li>{escape(line)}</li>" for line in _ASSUMPTIONS),
        "</ul>",
    ]
    if not cover.site and len(link) <= _LONGEST_PRINTED_LINK:
        parts += [
            "<h2>The model</h2><p>To open it, add this to the address of any limitframe site, or "
            "give it to a command in place of a file.</p>",
            paragraphs([link], "code"),
        ]
    title, date = frame.title or "Plastic collapse analysis", cover.date
    facts = {
        "Project": escape(cover.project),
        "Job": escape(cover.job),
        "Author": escape(cover.author),
        "Checked": escape(cover.checked),
        "Revision": escape(cover.revision),
        "Date": escape(str(date)),
        "Report": f"Calculation by limitframe {__version__}",
        "Model": f'<a href="{escape(link)}">Open it at {escape(cover.site)}</a>' * bool(cover.site),
    }
    head = " · ".join(filter(None, [cover.project, title]))
    foot = " · ".join(filter(None, [str(date), f"limitframe {__version__}", cover.author]))
    return page(title, facts, parts, head, foot)


def _summary(result: Collapse | None, verdict: Verdict) -> list[str]:
    judged = verdict_section(verdict)
    if result is None:
        return judged
    frame = result.frame
    answer = answer_of(result) if frame.symbols else f"λ = {number(result.load_factor, 6)}"
    lead = "Collapse at" if frame.symbols else "Collapse load factor"
    line = f"{lead} <b>{escape(answer)}</b>{escape(combination_note(frame, result.combination))}"
    if is_quiet(verdict):
        covered = paragraphs([result.coverage.summary]) if result.coverage else ""
        return ["<h2>Result</h2>", f"<p class='result'>{line}</p>{covered}", *judged]
    return [*judged, f"<p>{line}, proven for the rigid-plastic frame.</p>"]


def _load_panels(frame: Frame) -> list[Panel]:
    """More than two cases would hide one another in one drawing."""
    if not 2 < len(frame.cases) <= _MOST_CASES_DRAWN:
        return [frame_panel()]
    cases = [(f"Load case {case}.", [structure(), loads({case})]) for case in frame.cases]
    return [("The frame.", [structure(), names()]), *cases]


def _design(found: Design) -> Iterator[str]:
    yield "<h2>Proposed design</h2>"
    yield paragraphs([f"{design.lead_line(found)}, by the {found.method} method"], "result")
    whose = "All of this report is of the frame with these sizes."
    yield paragraphs([f"{design.proof_line(found)} {design.check_line(found)} {whose}"])
    yield figure(found.frame, design.sizes_panel(found))
    yield tables(
        design.size_table(found), *design.method_tables(found), design.foulkes_table(found)
    )
    yield paragraphs(design.notes(found), "muted")


def _stability(frame: Frame, verdict: Verdict) -> Steps[list[str]]:
    """Where an analysis has no answer, or would take too long, the verdict says why."""
    parts = []
    with suppress(LimitframeError):
        found = yield from stability_steps(frame)
        parts += [
            "<h2>Elastic stability</h2>",
            paragraphs([stability.headline(found)], "result"),
            paragraphs([" ".join(stability.summary(found))]),
            figure(frame, stability.mode_panel(found)) if found.critical_factor else "",
            tables(stability.factor_table(found)) * (len(found.combinations) > 1),
        ]
    if any(found.check == "stability" and found.value is not None for found in verdict.checks):
        with suppress(LimitframeError):
            failure = yield from failure_steps(frame)
            parts += failure_section(failure, partial(figure, frame), verdict)
    return parts


def _service(frame: Frame) -> Iterator[str]:
    with suppress(LimitframeError):
        if checks := service_checks(frame):
            yield "<h2>In service</h2><p>By first-order elastic analysis.</p>"
            yield tables(check_table(checks, frame.units))


def _collapse(result: Collapse, is_textbook: bool) -> Iterator[str]:
    frame = result.frame
    yield "<h2>Mechanism and upper bound</h2>"
    if result.coverage and result.coverage.loads:
        yield paragraphs([f"This part is of the worst arrangement: {result.coverage.words}."])
    yield figure(frame, collapse_panel(result, "mechanism"))
    yield "<p>The work of the loads equals the work absorbed by yielding:</p>"
    yield paragraphs(plastic.equation_of(result), "equation")
    terms = [] if frame.symbols else [plastic.work_table(result.work)]
    yield tables(*terms, *plastic.mechanism_tables(result))
    yield "<h2>Forces and lower bound</h2>"
    yield paragraphs([_AT_COLLAPSE] * (not is_textbook), "caution")
    yield paragraphs(result.notes, "muted")
    for picture in ("moment", "shear", "axial"):
        yield figure(frame, collapse_panel(result, picture))
    yield tables(plastic.reaction_table(result), plastic.force_table(result))
    yield (
        "<h2>Proof</h2><p>The force field is in equilibrium with the loads and within yield along "
        "the whole of every member, so the frame carries at least the lower bound. The mechanism "
        "is compatible, so it carries at most the upper bound. Both were checked outside the "
        "solver.</p>"
    )
    yield tables(plastic.proof_table(result))
