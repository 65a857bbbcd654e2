"""Each limit of the service block, by first-order elastic analysis; and collapse in service."""

from dataclasses import replace

from limitframe.analyses.elastic import frame_service
from limitframe.checks.gauges import service_loads
from limitframe.checks.service import sentence, utilised_checks, yield_in_service
from limitframe.checks.textbook import is_textbook
from limitframe.checks.verdict import collapse
from limitframe.checks.verdict.analyses import Analyses
from limitframe.checks.verdict.check import Check, Findings, findings_of
from limitframe.checks.verdict.result import FAILED, NOT_CHECKED, Finding, status_of
from limitframe.checks.verdict.wording import in_members
from limitframe.model.frame import Frame, service_combinations
from limitframe.model.frozen import FrozenDict
from limitframe.model.loads import Combination
from limitframe.wording import number, shown


def _run(analyses: Analyses) -> Findings:
    frame, measured = analyses.frame, analyses.measured
    if measured is None:
        yield Finding(CHECK.name, NOT_CHECKED, "No service limit is set.", essential=False)
        return
    for limit, members in utilised_checks(measured):
        yield Finding(
            CHECK.name,
            status_of(limit.passes),
            sentence(frame, limit),
            limit.measure,
            limit.value,
            limit.limit,
            limit.ratio,
            limit.place,
            limit.load,
            members=members,
            quantity="stress" if limit.is_stress else "length",
            whole_frame=not limit.is_stress,
        )
    if yielded := yield_in_service(measured):
        load, members = yielded
        yield Finding(
            CHECK.name,
            NOT_CHECKED,
            f"The service load {shown(load)} passes the plastic capacity of {in_members(members)}, "
            "so the frame moves more than the elastic analysis of its service limits says. Use "
            "stronger sections, or check the limits under lighter service loads.",
            place=in_members(members),
            combination=load,
            members=FrozenDict(members),
            undecided=True,
        )


def _has_service_loads(frame: Frame) -> bool:
    return not is_textbook(frame) and bool(
        frame_service(frame).loads or service_combinations(frame)
    )


def _run_to_collapse(analyses: Analyses) -> Findings:
    """An elastic analysis finds small movements under any load, even one that is not carried."""
    frame = analyses.frame
    given = service_loads(frame, frame_service(frame))
    loads = {name: Combination(cases) for name, cases in given.items()}
    served = replace(frame, combinations=loads, service=None, design=None)
    (found,) = yield from findings_of(collapse.CHECK, Analyses(served, aside=analyses.aside))
    if found.status == FAILED and found.value is not None:
        text = (
            f"The frame collapses plastically at {number(found.value)} times its service load "
            f"{shown(found.combination)}. Check the weights of the ultimate combinations."
        )
        yield replace(found, check=CHECK.name, text=text, measure="collapse in service")


CHECK: Check = Check("service", _run, cost=1)
COLLAPSE_IN_SERVICE: Check = Check("service", _run_to_collapse, cost=5, applies=_has_service_loads)
