"""What every check declares, and the one way in which any of them is run."""

from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass, replace

from limitframe.checks.verdict.analyses import Analyses
from limitframe.checks.verdict.result import FAILED, NOT_CHECKED, Finding
from limitframe.checks.verdict.sparing import SkippedError
from limitframe.errors import LimitframeError, NoAnswerError
from limitframe.model.frame import Frame
from limitframe.progress import Progress, Steps

Findings = Iterator[Finding | Progress]


@dataclass(frozen=True)
class Check:
    name: str
    run: Callable[[Analyses], Findings]
    """Yields what it finds, and its progress if it is slow. It may raise the errors of analyses."""
    _: KW_ONLY
    cost: int
    """A search runs the cheapest first: 0 needs no analysis, and 5 is the slowest."""
    clause: str = ""
    """For the findings that name none of their own."""
    applies: Callable[[Frame], bool] = lambda _: True
    otherwise: str = ""
    """Why it does not apply, if that is worth listing."""
    stands_in_for_code: bool = False
    """If so, the checks of the members to a frame's `code` take its place."""
    needs_forces: bool = False
    """Whether it reads `Analyses.states`, the deflected frame at the required load."""
    voices: tuple[str, ...] = ()
    """The codes of the warnings that it makes needless when it prevents a pass."""


def findings_of(check: Check, analyses: Analyses) -> Steps[list[Finding]]:
    """An analysis that has no answer fails the check, and one that breaks down leaves it unmade."""
    name, lead = check.name, f"{check.name.capitalize()} is not checked"
    if check.stands_in_for_code and analyses.frame.code:
        return []
    if not check.applies(analyses.frame):
        unmade = Finding(name, NOT_CHECKED, check.otherwise, essential=False)
        return [unmade] if check.otherwise else []
    if check.needs_forces and not (yield from analyses.try_loading()):
        # The check of stability says why, and prevents a pass.
        text = f"{lead}: it needs the forces in the deflected frame."
        return [Finding(name, NOT_CHECKED, text, essential=False)] if check.otherwise else []
    found = []
    try:
        for item in check.run(analyses):
            if isinstance(item, Progress):
                yield item
            else:
                found.append(item)
    except NoAnswerError as error:
        found.append(Finding(name, FAILED, str(error)))
    except SkippedError as error:
        found.append(Finding(name, NOT_CHECKED, f"{lead}, {error}"))
    except LimitframeError as error:
        found.append(Finding(name, NOT_CHECKED, f"{lead}. {error}"))
    except MemoryError:
        found.append(Finding(name, NOT_CHECKED, f"{lead}: there is not enough memory for it."))
    return [replace(finding, clause=finding.clause or check.clause) for finding in found]
