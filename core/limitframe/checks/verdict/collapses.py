"""The collapse load that several checks read, and a quicker proof that it is high enough."""

from dataclasses import replace

from limitframe.analyses.collapse import Collapse, collapse_steps
from limitframe.analyses.collapse.proof import Checker
from limitframe.analyses.elastic.system import ElasticSystem
from limitframe.checks.verdict.sparing import require_quick_collapse
from limitframe.errors import LimitframeError, NeverCollapsesError
from limitframe.model.frame import Frame, combinations_of
from limitframe.model.loads import at_factor
from limitframe.progress import Progress, Steps
from limitframe.statics.assembly import assemble


class SharedCollapse:
    """Over all of a frame's combinations. It is sought once, and only if it is needed."""

    def __init__(self, frame: Frame, known: Collapse | None, *, aside: bool) -> None:
        self._frame, self._aside = frame, aside
        is_whole = known and len(known.load_factors) == len(combinations_of(frame))
        self.known = known if is_whole else None
        self._error: Exception | None = None

    def steps(self) -> Steps[Collapse]:
        if self._error:
            raise self._error
        if self.known is None:
            try:
                if self._aside:
                    require_quick_collapse(self._frame)
                self.known = yield from collapse_steps(self._frame)
            except (LimitframeError, MemoryError) as error:
                self._error = error
                raise
        return self.known


def doubtful_collapse_steps(frame: Frame, factor: float) -> Steps[Collapse | None]:
    """Over those combinations whose elastic forces pass yield by `factor`; None if none collapses.

    The others are safe at that factor, by the lower bound theorem. So a collapse load below it is
    the whole frame's.
    """
    require_quick_collapse(frame)
    system, combinations = ElasticSystem(assemble(frame)), combinations_of(frame)
    statics, doubtful = system.statics, {}
    for done, (name, weights) in enumerate(combinations.items()):
        yield Progress("Finding safe forces", done / len(combinations))
        checker = Checker(frame, weights, statics.geometry, statics.loading)
        try:
            for level in (0.0, factor) if weights.constant else (factor,):
                checker.check_field(system.under(at_factor(weights, level)).field, level)
        except LimitframeError:
            doubtful[name] = weights
    if not doubtful:
        return None
    try:
        return (yield from collapse_steps(replace(frame, combinations=doubtful, service=None)))
    except NeverCollapsesError:
        return None
