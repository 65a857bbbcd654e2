"""Saving while the sliders are moved: with the loads as set, or as entered."""

from limitframe.wording import number
from limitframe_app.components import html
from limitframe_app.components.kit import stack
from limitframe_app.components.view import View
from limitframe_app.state import saving
from limitframe_app.state.bench import Bench


class SaveView(View):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self._concealed = False
        self._choices = self.kit.markup(self._save)
        formats = {"Frame file (JSON)": ".json", "Frame tables (CSV)": ".csv"}
        self._format = self.kit.select("Format", formats | {"Frame tables (Excel)": ".xlsx"})
        self.panel = stack(self._choices, self._format)

    def cover(self, view: View) -> None:
        self._concealed = view.concealing

    def refresh(self) -> None:
        bench = self.bench
        if suffix := bench.view.get("save"):
            self._format.value = suffix if suffix in (".csv", ".xlsx") else ".json"
            bench.show(save=None)
        moved = [f"{case} × {number(by)}" for case, by in saving.moved_sliders(bench).items()]
        parts = [
            html.paragraph(f"A frame file has no sliders, and yours are at {', '.join(moved)}.")
            if moved
            else "",
            html.card("Keep the sliders", self._reopens(bench.work.sliders), "scaled")
            if not bench.draft.faults
            else html.paragraph("Mend the frame's faults to keep the sliders.", "caution"),
            html.card("Drop the sliders", self._reopens({}), "plain"),
        ]
        if bench.work.combination:
            parts.append(html.paragraph("A file opens on its governing combination.", "muted"))
        self._choices.html = "".join(parts)

    def _reopens(self, sliders: dict[str, float]) -> str:
        how = "The loads are multiplied out." if sliders else "The loads are as entered."
        bench = self.bench
        quiet = self._concealed or bench.is_waiting
        result = None if quiet else bench.draft.outcome(sliders, None, bench.patience).result
        return f"{how} It reopens with λ = {number(result.load_factor)}." if result else how

    def _save(self, which: str) -> None:
        bench, suffix = self.bench, self._format.value
        document = saving.with_sliders(bench) if which == "scaled" else bench.document
        if document is not None:
            bench.downloads.append(saving.frame_file(document, suffix))
            bench.overlay = None
