"""The modes and tabs. Each view's module is imported when it is first shown."""

from dataclasses import dataclass
from importlib.util import find_spec


@dataclass(frozen=True)
class Entry:
    label: str
    view: str
    """"module:Class", below limitframe_app."""


def _present(entries: dict[str, Entry]) -> dict[str, Entry]:
    return {
        key: entry
        for key, entry in entries.items()
        if find_spec(f"limitframe_app.{entry.view.partition('.')[0]}")
        and find_spec(f"limitframe_app.{entry.view.partition(':')[0]}")
    }


# The tabs of the Analyse mode.
TABS = {
    "results": Entry("Results", "views.results:ResultsView"),
    "edit": Entry("Edit", "views.edit:EditView"),
    "tables": Entry("Tables", "views.tables:TablesView"),
    "envelope": Entry("Envelope", "views.envelope:EnvelopeView"),
}
MORE_TABS = _present(
    {
        "history": Entry("History", "history.view:HistoryView"),
        "steel": Entry("Steel", "steel.view:SteelView"),
        "graph": Entry("Graph", "graph.view:GraphView"),
    }
)
OTHER_MODES = _present(
    {
        "design": Entry("Design", "design.mode:DesignMode"),
        "learn": Entry("Learn", "learn.mode:LearnMode"),
    }
)
# These lie over whichever mode is on show.
OVERLAYS = {
    "new": Entry("New frame", "views.new:NewView"),
    "share": Entry("Share and export", "views.share:ShareView"),
}
# A link with one of these keys opens in that mode.
CLAIMS = {"exercise": "learn"}
