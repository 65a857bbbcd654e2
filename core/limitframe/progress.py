"""Long work as a generator, so that its caller can show the progress or give up."""

from collections.abc import Generator
from dataclasses import dataclass
from typing import TypeVar

Result = TypeVar("Result")


@dataclass(frozen=True)
class Progress:
    text: str
    done: float | None = None
    """From 0 to 1, where that is known."""
    stoppable: bool = False
    """Whether throwing `Enough` into the generator would end it with its best answer so far."""


class Enough(BaseException):
    """Like KeyboardInterrupt, it is no error, and passes through handlers of errors."""


Steps = Generator[Progress, None, Result]
Pauses = Generator[None, None, Result]
"""Work that can be left at each yield, but has nothing to say of its progress."""


def reported(pauses: Pauses[Result], progress: Progress) -> Steps[Result]:
    """The same work, with this progress at each of its pauses."""
    while True:
        try:
            next(pauses)
        except StopIteration as stop:
            result: Result = stop.value
            return result
        yield progress


def finished(steps: Generator[object, None, Result]) -> Result:
    """Run to the end, passing over the progress."""
    try:
        while True:
            next(steps)
    except StopIteration as stop:
        result: Result = stop.value
        return result
