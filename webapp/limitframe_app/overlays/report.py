"""The title block, and the runs that write the report and the calculation package."""

from functools import partial

from limitframe.analyses.collapse import Collapse
from limitframe.checks.textbook import is_textbook
from limitframe.progress import Steps
from limitframe.sizing import Design
from limitframe_app.components import html
from limitframe_app.components.kit import row, stack
from limitframe_app.components.task import Task
from limitframe_app.components.view import View
from limitframe_app.state import blocks
from limitframe_app.state.bench import Download
from limitframe_app.state.draft import TITLE_BLOCK

COVER = "report"
"""The key of the work's extras in which earlier releases kept the project and the author."""
_FORMER_KEYS = {"project": "project", "by": "author"}
_LABELS = {
    **{"project": "Project", "by": "Author", "job": "Job"},
    **{"checked": "Checked by", "date": "Date", "revision": "Revision"},
}
_KEPT = "The title block is saved with the frame. Links leave it out."


class ReportForm:
    def __init__(self, view: View) -> None:
        self._bench, kit = view.bench, view.kit
        self._task: Task[Download] = view.task()
        self._subject: Collapse | Design | None = None
        self._fields = {
            key: kit.text(name, partial(self._set, key)) for key, name in _LABELS.items()
        }
        project, by, job, checked, date, revision = self._fields.values()
        kept = kit.markup(html=html.paragraph(_KEPT, "muted"))
        more = kit.fold(
            "Job, checker, date and revision", row(job, checked), row(date, revision), kept
        )
        self._buttons = kit.markup(self._write)
        heading = kit.markup(html=html.heading("Report"))
        self.panel = stack(heading, row(project, by), more, self._buttons, self._task.panel)

    def refresh(self, subject: Collapse | Design | None) -> None:
        if subject is not self._subject:
            self._subject = subject
            self._task.drop()
        for key, field in self._fields.items():
            field.value = self._title_block.get(key, "")
        ready = bool(subject) and not self._task.running
        buttons = [html.button("Calculation report", "report", enabled=ready)]
        what = "the proposed design" if isinstance(subject, Design) else "the frame as it is loaded"
        about = f"Of {what}. Open it and print it for a PDF."
        if subject and not is_textbook(subject.frame):
            buttons.insert(0, html.button("Calculation package", "package", enabled=ready))
            about += " The package has the design forces and checks; the report has the collapse."
        self._buttons.html = html.group("buttons", buttons) + html.paragraph(
            about * bool(subject), "muted"
        )
        if written := self._task.result:
            self._bench.downloads.append(written)
            self._task.drop()

    @property
    def _title_block(self) -> dict[str, str]:
        former = _texts(self._bench.work.extras.get(COVER))
        earlier = {key: former[old] for key, old in _FORMER_KEYS.items() if old in former}
        kept = _texts(self._bench.document.get(TITLE_BLOCK))
        return earlier | {key: kept[key] for key in _LABELS if key in kept}

    def _set(self, key: str, text: str) -> None:
        typed = self._title_block | {key: text}
        with blocks.editing(self._bench, TITLE_BLOCK) as block:
            block.clear()
            block.update(typed)
        if COVER in self._bench.work.extras:
            self._bench.set_extra(COVER, None)

    def _write(self, kind: str) -> None:
        if subject := self._subject:
            self._task.want(object(), f"Writing the {kind}", partial(self._steps, subject, kind))

    def _steps(self, subject: Collapse | Design, kind: str) -> Steps[Download]:
        from limitframe.checks.design_check import check_steps
        from limitframe.presentation.package import package_steps
        from limitframe.presentation.report import Cover, report_steps
        from limitframe_app.state.checking import checking_steps

        bench, block = self._bench, self._title_block
        cover = Cover(author=block.pop("by", ""), site=bench.site, **block)
        is_present = subject is bench.result
        if kind == "package":
            checking = (
                checking_steps(bench.outcome, None) if is_present else check_steps(subject.frame)
            )
            page = yield from package_steps((yield from checking), cover)
            return Download(" calculations.html", str(page))
        page = yield from report_steps(
            subject, cover, bench.outcome.verdict if is_present else None
        )
        return Download(" report.html", str(page))


def _texts(given: object) -> dict[str, str]:
    """Links come from strangers, so a block may hold anything."""
    entries = given.items() if isinstance(given, dict) else ()
    return {key: str(text) for key, text in entries if isinstance(text, (str, int))}
