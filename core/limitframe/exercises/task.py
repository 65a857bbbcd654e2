"""One student's version of an exercise, with its proven answer."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from limitframe.analysis import collapse
from limitframe.errors import InputError, NoAnswerError
from limitframe.exercises.variation import varied
from limitframe.mechanisms.setting import Setting
from limitframe.model.frame import Frame, combinations_of
from limitframe.model.loads import Combination, at_factor, cases_in
from limitframe.model.parts import Section
from limitframe.model.units import unit_label
from limitframe.results.collapse import Collapse
from limitframe.wording import named, number

if TYPE_CHECKING:
    from limitframe.exercises.exercise import Exercise

QUESTIONS = {
    "load_factor": "Find the load factor",
    "hinges": "Find the hinges",
    "mp": "Find the required Mp",
}
MOST_MEMBERS = 100
_MOST_DRAWS = 20


@dataclass(frozen=True, eq=False)
class Task:
    """Made by `Exercise.task`."""

    exercise: "Exercise" = field(repr=False)
    seed: str
    frame: Frame = field(repr=False)
    """As the student sees it. Where Mp is asked for, its capacities are multiples of Mp."""
    answer: float
    """The required Mp if that is the question, and otherwise the load factor."""
    solved: Collapse = field(repr=False)
    """Of the frame with its true capacities."""

    @staticmethod
    def of(exercise: "Exercise", seed: str) -> "Task":
        frame = _under_one_combination(exercise)
        # Numbers that leave no answer, such as a dead load too heavy, are drawn again.
        for draw in range(_MOST_DRAWS if seed and exercise.vary else 0):
            try:
                return _solved(exercise, seed, varied(frame, exercise.vary, seed, draw))
            except NoAnswerError:
                continue
        return _solved(exercise, seed, frame)

    @property
    def question(self) -> str:
        exercise = self.exercise
        within = f"to within {number(100 * exercise.tolerance)}%"
        if exercise.question == "load_factor":
            return f"Find the collapse load factor λ, {within}."
        if exercise.question == "hinges":
            return f"Place the hinges of the collapse mechanism. It must give λ {within}."
        unit = unit_label(self.frame.units, "moment")
        return (
            f"Find the least Mp{f', in {unit},' * bool(unit)} that gives a collapse load factor "
            f"of {number(exercise.target)}, {within}. Consider bending only."
        )


def _under_one_combination(exercise: "Exercise") -> Frame:
    frame = replace(exercise.frame, design=None, service=None, ranges=None)
    if len(frame.members) > MOST_MEMBERS:
        raise InputError(
            f"The frame has {len(frame.members)} members, and an exercise may have "
            f"{MOST_MEMBERS}. Set it on a smaller frame."
        )
    if not frame.combinations:
        return frame
    name = exercise.combination or collapse(frame).combination
    chosen = frame.combinations[name]
    loads = [load for load in frame.loads if load.case in cases_in(chosen)]
    return replace(frame, loads=loads, combinations={name: chosen})


def _solved(exercise: "Exercise", seed: str, frame: Frame) -> Task:
    if exercise.question == "mp":
        return _sized(exercise, seed, frame)
    solved = collapse(frame)
    if exercise.question == "hinges":
        bars = dict(zip(frame.members, Setting.of(frame).bars, strict=True))
        stretched = [bar.member for bar in solved.yielded_bars if not bars[bar.member]]
        if stretched or not solved.hinges:
            members = stretched or [bar.member for bar in solved.yielded_bars]
            raise InputError(
                f"The frame collapses by axial yielding of {named('member', members)}, which "
                "hinges cannot show. Ask for the load factor instead."
            )
    return Task(exercise, seed, frame, solved.load_factor, solved)


def _sized(exercise: "Exercise", seed: str, frame: Frame) -> Task:
    """Capacities scale together, so Mp follows from one analysis with every load factored."""
    ties = [
        name
        for name, member in frame.members.items()
        if member.release == "both" and frame.section(name).compression is not None
    ]
    least = min(filter(None, (frame.section(name).mp for name in frame.members)), default=0.0)
    if ties or not least:
        reason = f"{named('member', ties)} can yield axially" if ties else "no member has an mp"
        raise InputError(
            f"Mp cannot be asked for, since {reason}. Give every member an mp, which sets their "
            "ratios, and no np to pin-ended bars; or ask for the load factor."
        )
    shown = _in_bending(frame, 1 / least)
    (weights,) = combinations_of(frame).values()
    total = at_factor(weights, exercise.target)
    whole = replace(_in_bending(frame, 1.0), combinations={"all": Combination(total)})
    mp = least / collapse(whole).load_factor
    solved = collapse(_in_bending(frame, mp / least))
    if abs(solved.load_factor / exercise.target - 1) > 1e-5:
        raise NoAnswerError("The constant loads alone set Mp. Ask for the load factor instead.")
    return Task(exercise, seed, shown, mp, solved)


def _in_bending(frame: Frame, scale: float) -> Frame:
    members = {}
    for name, member in frame.members.items():
        mp = frame.section(name).mp
        members[name] = replace(member, section=Section(mp and mp * scale))
    return replace(frame, members=members, sections={})
