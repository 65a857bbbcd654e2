"""The Members tab: utilisations to the design code, each segment's working, and the stays."""

from functools import partial

from limitframe.checks.design_check import DesignCheck
from limitframe.checks.members import ClauseCheck, Segment
from limitframe.checks.members.result import worst_first
from limitframe.checks.staying import StayLayout
from limitframe.checks.verdict import Analyses
from limitframe.presentation.drawing.marks import highlight
from limitframe.presentation.drawing.restraints import restraint_key
from limitframe.presentation.drawing.structure import names, structure
from limitframe.presentation.drawing.utilisation import UTILISATION_KEY, utilisation_panel
from limitframe.progress import Steps
from limitframe.wording import counted
from limitframe_app.analyse.code_form import CodeForm
from limitframe_app.analyse.member_details import member_details, member_list
from limitframe_app.analyse.restraint_form import RestraintForm
from limitframe_app.components import html
from limitframe_app.components.kit import stack
from limitframe_app.components.task import Task
from limitframe_app.components.view import View
from limitframe_app.state import checking
from limitframe_app.state.bench import Bench
from limitframe_app.state.draft import Outcome
from limitframe_app.state.restraints import count_stays
from limitframe_app.state.scenes import Scene

_PLACING = "Adds the fewest stays, at purlins or rails, that make the frame pass"


class MembersView(View):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        kit = self.kit
        self._checking: Task[DesignCheck] = self.task()
        self._placing: Task[StayLayout] = self.task()
        self._placed_on: Outcome | None = None
        """The work that `_placing` is about. It means nothing for any other."""
        self._analyses: Analyses | None = None
        self._place: tuple[str, float] | None = None
        """A member, and a distance along it that is in the chosen segment."""
        self._rule = ""
        self._code, self._form = CodeForm(bench), RestraintForm(bench)
        self._stays, self._title, self._found = (kit.markup(self._act) for _ in range(3))
        self._restraints = kit.fold("Restraints", self._form.panel)
        self.panel = stack(
            self._code.panel,
            self._stays,
            self._placing.panel,
            self._title,
            self._restraints,
            self._checking.panel,
            self._found,
        )

    @property
    def picking(self) -> bool:
        return True

    def picked(self, member: str, at: float, reach: float) -> None:
        self.bench.select([("member", member)])
        self._place, self._rule = (member, at), ""

    def refresh(self) -> None:
        bench, outcome = self.bench, self.bench.outcome
        self._code.refresh()
        if self._placed_on is not outcome:
            self._placing.drop()
            self._placed_on = None
        is_ready = bool(outcome.frame.code and outcome.frame.loads and not bench.draft.problems)
        start = partial(checking.checking_steps, earlier=self._analyses)
        result = self._checking.follow(outcome if is_ready else None, "Checking the members", start)
        outcome.is_followed = self._checking.running
        self._analyses = outcome.analyses or self._analyses
        name = self._member
        self._stays.html = self._stay_buttons() if is_ready else self._obstacle()
        self._restraints.visible = name is not None
        if name is None:
            self._title.html = html.key(UTILISATION_KEY) * bool(result)
            self._found.html = member_list(result) if result else ""
            return
        self._form.refresh()
        profile = outcome.frame.section(name).profile
        title = html.heading(f"Member {name}" + f", {profile}" * bool(profile))
        self._title.html = html.group("titled", [title, html.button("All members", "all", "link")])
        self._found.html = member_details(result, name, *self._chosen) if result else ""

    def hidden(self) -> None:
        if self._checking.running:
            self.bench.outcome.is_followed = False
        super().hidden()

    def scene(self) -> Scene | None:
        frame = self.bench.frame
        if result := self._checking.result:
            segment = self._chosen[0]
            caption, layers = utilisation_panel(result, segment)
            return Scene(frame, caption, [*layers, names(members=False)], key=(result, segment))
        if self.bench.draft.problems or not frame.members:
            return None
        layers = [highlight(self.bench.selection, "accent"), structure(), names(members=False)]
        return Scene(frame, restraint_key(frame) or "The frame.", layers)

    @property
    def _member(self) -> str | None:
        selected = self.bench.selected("member")
        is_one = len(selected) == 1 and selected[0] in self.bench.frame.members
        return selected[0] if is_one else None

    @property
    def _chosen(self) -> tuple[Segment | None, ClauseCheck | None]:
        """The worst of each, until the user picks another."""
        result, name = self._checking.result, self._member
        if not (result and name and (segments := result.members[name].segments)):
            return None, None
        segment = min(segments, key=lambda each: worst_first(each.governing))
        if self._place and self._place[0] == name:
            segment = next((s for s in segments if self._place[1] <= s.end), segments[-1])
        picked = (check for check in segment.checks if self._rule == check.check + check.clause)
        return segment, next(picked, segment.governing)

    def _obstacle(self) -> str:
        if self.bench.frame.code:
            return html.paragraph("Finish the frame first.", "muted")
        return html.paragraph("Member checks need rolled sections or shapes, and a code.", "hint")

    def _stay_buttons(self) -> str:
        count, layout = count_stays(self.bench.frame), self._placing.result
        is_free = not (self._placing.running or self.bench.is_waiting)
        buttons = [
            html.button("Place the stays", "place", "primary", hint=_PLACING, enabled=is_free)
        ]
        buttons += [html.button(f"Remove {counted(count, 'stay')}", "remove")] * bool(count)
        said = ""
        if layout and layout.stays:
            said = html.group(
                "titled", [html.paragraph(layout.summary, "hint"), html.button("Undo", "undo")]
            )
        elif layout:
            said = html.paragraph(layout.summary, "problem" if layout.reason else "hint")
        return html.group("buttons", buttons) + (said and f'<div role="status">{said}</div>')

    def _start_placing(self) -> None:
        def steps() -> Steps[StayLayout]:
            layout = yield from checking.placing_steps(self.bench)
            self._placed_on = self.bench.outcome
            return layout

        self._placed_on = self.bench.outcome
        self._placing.want(object(), "Placing the stays", steps)

    def _act(self, action: str) -> None:
        bench, (kind, _, which) = self.bench, action.partition(":")
        result, (segment, _) = self._checking.result, self._chosen
        if kind == "place":
            self._start_placing()
        elif kind == "remove":
            checking.remove_stays(bench)
        elif kind == "undo":
            bench.undo()
        elif kind in ("member", "all"):
            bench.select([("member", which)] if which else ())
            self._place, self._rule = None, ""
        # A click may come after the list that it was on has gone.
        elif kind == "segment" and result and segment:
            for other in result.members[segment.member].segments[int(which) :][:1]:
                self._place, self._rule = (other.member, (other.start + other.end) / 2), ""
        elif kind == "check" and segment:
            self._rule = "".join(c.check + c.clause for c in segment.checks[int(which) :][:1])
