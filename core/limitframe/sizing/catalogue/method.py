"""Design from the catalogue: the plastic optimum first, and from there one that passes."""

import math
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from limitframe.checks.design_check import DesignCheck, design_check
from limitframe.checks.members import (
    Stay,
    require_code,
    stay_places,
    with_design_strengths,
    with_stays,
)
from limitframe.checks.staying import stay_steps
from limitframe.checks.verdict import Analyses, judging_steps
from limitframe.errors import InputError
from limitframe.model.frame import Frame
from limitframe.model.parts import INTERACTIONS
from limitframe.model.steel.grades import GRADES, grade_named
from limitframe.progress import Enough, Progress, Steps
from limitframe.sizing.catalogue import refusals, summary
from limitframe.sizing.catalogue.account import account_of
from limitframe.sizing.catalogue.assessment import Assessor
from limitframe.sizing.catalogue.budget import Budget, Ending, shown_as
from limitframe.sizing.catalogue.candidates import (
    Candidates,
    Wishes,
    at_design_strength,
    candidates_of,
    sections_of,
    strongest_choice,
)
from limitframe.sizing.catalogue.plastic_search import Incumbent, PlasticSearch
from limitframe.sizing.catalogue.search import SectionSearch
from limitframe.sizing.catalogue.trade import steel_for_stays
from limitframe.sizing.groups import has_purlins, with_sections
from limitframe.sizing.methods import Option
from limitframe.sizing.result import Design, design_verdict
from limitframe.sizing.task import DesignTask, with_reserve

# The work of a search at an effort of 1.
_WORK = 15_000.0
# That for the plastic optimum where it is only the start. It is the same at any effort, so that
# every search starts from the same choice.
_WORK_TO_START = 2000.0

OPTIONS = (
    Option("families", "Families, such as IPE,HEA", "auto"),
    Option("column_families", "Families for columns", "auto"),
    Option("grade", "Steel grade", "auto", ("auto", *GRADES), lambda text: grade_named(text).name),
    Option("interaction", "Axial interaction", "keep", ("keep", *INTERACTIONS)),
    Option("stays", "Place stays at purlins and rails", False),
    Option("trade", "Show the trade between steel and stays", False),
    Option("effort", "Effort", 1.0),
    Option("time_limit", "Time limit in seconds", 60.0),
    Option("first_order", "Plastic collapse only", False),
)


def design(
    frame: Frame,
    *,
    stays: bool,
    trade: bool,
    effort: float,
    time_limit: float,
    first_order: bool,
    **wishes: str,
) -> Steps[Design]:
    if time_limit <= 0:
        raise InputError(f"time_limit is {time_limit:g}. Give a number of seconds above zero.")
    if effort <= 0:
        raise InputError(f"effort is {effort:g}. Give a number above zero: 1 is usual.")
    deadline = time.monotonic() + time_limit
    yield Progress("Reading the catalogue")
    groups = candidates_of(frame, Wishes(**wishes, to_pass=not first_order))
    strongest = with_sections(frame, sections_of(groups, strongest_choice(groups)))
    if frame.code:
        require_code(strongest)
    places = _stay_places(strongest, first_order=first_order) if stays or trade else []
    strongest = with_design_strengths(strongest)

    def solve(task: DesignTask) -> Steps[Design]:
        budget = Budget(effort * _WORK, deadline)
        to_start = budget if first_order else Budget(_WORK_TO_START, deadline)
        plastic = yield from PlasticSearch(task, at_design_strength(frame, groups), to_start).run()
        if first_order and plastic.choice:
            yield Progress("Checking the design by analysis")
            checked = summary.checked(frame, groups, plastic.choice)
            return (yield from summary.of_plastic(checked, groups, plastic))
        if first_order or math.isinf(plastic.bound):
            raise refusals.none_is_safe(strongest, plastic)

        # Sections are chosen with a stay at every place. Those not needed are then taken away.
        assessor = Assessor(with_stays(frame, places), task, groups, budget)
        search = SectionSearch(assessor, groups, plastic.bound, budget)
        # A trade needs the time that is left.
        passing = _passing(
            frame, groups, search, plastic, places, thorough=effort > 1 and not trade
        )
        best, judged, added = yield from passing
        account = yield from account_of(search, groups, judged, added if stays or trade else None)
        if trade:
            stayed = [stay.member for stay in added]
            rows = yield from steel_for_stays(frame, groups, search.passed[-1], stayed, budget)
            account = replace(account, trade=tuple(rows), trade_is_whole=budget.seconds_left > 0)
        checked = summary.checked(with_stays(frame, added), groups, search.passed[-1])
        yield from design_verdict(checked, judged.verdict)
        return (yield from summary.of_passing(frame, checked, groups, best, plastic, account))

    return (yield from with_reserve(strongest, solve))


def _stay_places(frame: Frame, *, first_order: bool) -> list[Stay]:
    if first_order:
        raise InputError("Stays do not change plastic collapse. Leave out first_order, or stays.")
    require_code(frame)
    if not has_purlins(frame):
        raise InputError(
            "There is no place for a stay: it needs a purlin or a rail. Give the members "
            'restraints of one flange, such as {"every": 1.8, "flange": "top"}, or leave out stays.'
        )
    return stay_places(frame)


def _passing(
    frame: Frame,
    groups: Sequence[Candidates],
    search: SectionSearch,
    plastic: Incumbent,
    places: Sequence[Stay],
    *,
    thorough: bool,
) -> Steps[tuple[Incumbent, DesignCheck, Sequence[Stay]]]:
    """The best choice that the full verdict confirms, with that verdict and the stays it needs.

    `plastic` is the lightest choice found that avoids plastic collapse. If `thorough`, effort that
    the search leaves goes on trials that narrow the gap.
    """
    stopped = False
    while True:
        try:
            if not search.passed:
                yield from search.find_first(plastic.choice)
            ending = Ending.STOPPED if stopped else (yield from search.improve())
            if not stopped:
                # A stop here leaves the gap wider, but cuts no search short.
                with suppress(Enough, KeyboardInterrupt):
                    is_spare = thorough and ending is Ending.COMPLETE
                    yield from search.raise_bound(with_trials=is_spare)
            yield from () if stopped else search.explain()
        except (Enough, KeyboardInterrupt):
            if not search.passed:
                raise
            ending, stopped = Ending.STOPPED, True
        if not search.passed:
            raise refusals.none_passes(search, groups, ending)
        if ending is Ending.COMPLETE and plastic.ending is Ending.TIME:
            ending = Ending.TIME
        chosen = with_sections(frame, sections_of(groups, search.passed[-1]))
        judging = _judged(chosen, places)
        judged, stays = yield from shown_as(Progress("Checking the design by analysis"), judging)
        for finding in judged.verdict.checks:
            if (yield from search.assessor.bars(finding)):
                search.withdraw(finding)
                break
        else:
            return replace(search.best, ending=ending), judged, stays


def _judged(frame: Frame, places: Sequence[Stay]) -> Steps[tuple[DesignCheck, Sequence[Stay]]]:
    """By the very verdict that users see, which follows the frame on to its peak."""
    if places and not (layout := (yield from stay_steps(frame))).reason:
        return layout.check, layout.stays
    analyses = Analyses(with_stays(frame, places))
    return design_check(analyses, (yield from judging_steps(analyses))), places
