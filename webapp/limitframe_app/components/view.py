"""What every side-panel view provides."""

from typing import TYPE_CHECKING, Any

from limitframe_app.components.kit import Kit
from limitframe_app.components.task import Task
from limitframe_app.state.bench import Bench
from limitframe_app.state.scenes import PICTURES, Scene, analysis_scene, frame_scene

if TYPE_CHECKING:
    from limitframe.sizing import Design


class View:
    """Made on first use. `__init__` builds `panel` once, and `refresh` fills it in."""

    panel: Any
    wide = False
    """Whether the side panel grows for it."""
    sliders = False
    """Whether the load sliders stand above it."""
    pictures: tuple[str, ...] = PICTURES
    """What `usual_scene` can show."""
    concealing = False
    """Whether the proven answer is kept out of sight."""

    def __init__(self, bench: Bench) -> None:
        self.bench, self.kit = bench, Kit(bench)
        self._tasks: list[Task[Any]] = []

    def task(self, *, waits: bool = False) -> Task[Any]:
        """A long run, which stops when the view is hidden."""
        self._tasks.append(Task(self.bench, waits=waits))
        return self._tasks[-1]

    @property
    def widest(self) -> bool:
        """Whether the side panel takes most of the page."""
        return False

    def refresh(self) -> None:
        """Called after every action while the view is on show, so keep it cheap."""

    def cover(self, view: "View") -> None:
        """For an overlay: told before each refresh which view it lies over."""

    def shared(self) -> dict[str, Any] | None:
        """The payload that Share hands out in place of the present work's."""
        return None

    def hidden(self) -> None:
        """Called when another view takes its place."""
        for task in self._tasks:
            if task.running:
                task.drop()

    def scene(self) -> Scene | None:
        """What the canvas shows; None for the usual one."""
        return None

    def usual_scene(self) -> Scene:
        return frame_scene(self.bench) if self.concealing else analysis_scene(self.bench)

    @property
    def proposal(self) -> "Design | None":
        """The design on show, which the report then presents."""
        return None

    @property
    def picking(self) -> bool:
        """Whether clicks on members come to `picked`, instead of selecting them."""
        return False

    def picked(self, member: str, at: float, reach: float) -> None:
        """`reach` is the distance, in the frame's units, within which a click means a place."""
