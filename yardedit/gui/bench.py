"""The parts of one window that its tools, panels and commands work with."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.scene_builder import SceneBuilder
from yardedit.gui.canvas.targets import box_of
from yardedit.gui.commands.opening_and_saving import Files
from yardedit.gui.state.document import Document
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.playback import Playback
from yardedit.gui.state.preferences import Preferences
from yardedit.gui.state.route import RouteState
from yardedit.gui.state.tasks import Tasks, Work
from yardedit.gui.state.worker import Worker
from yardedit.gui.widgets.appearance import Appearance
from yardedit.model import Box, Change, Track, Vehicle, Yard, YardError
from yardedit.pictures.shape_cache import track_spacing

_Result = TypeVar("_Result")


class Question(NamedTuple):
    """Something that a command needs pointed at before it can go on."""

    hint: str
    about: type[Vehicle] | type[Track]
    answered: Callable[[str], None]


class Bench(QObject):
    hinted = Signal(str)
    """What the next click does."""
    said = Signal(str)
    """What has just happened."""
    refused = Signal(str)
    panel_wanted = Signal(str)
    tool_wanted = Signal(str)
    typing_wanted = Signal()
    """The inspector's first field should take the keyboard."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.window = window
        self.question: Question | None = None
        self.preferences = Preferences()
        self.appearance = Appearance(window, self.preferences)
        self.document = Document(self)
        self.tasks = Tasks(window)
        self.files = Files(window, self.document, self.preferences, self.tasks)
        self.canvas = Canvas(window)
        self.planning = PlanState(self.document)
        self.routing = RouteState(self.document, self.planning, self.preferences)
        self.scene_builder = SceneBuilder(self.canvas, self.document, self.planning, self.routing, self.appearance)
        self.playback = Playback(self.canvas, self.scene_builder, self.planning, self.routing)
        self.document.changed.connect(self._edited)
        self.document.replaced.connect(self._replaced)
        self.document.refused.connect(self.refused)
        self.planning.broke.connect(self.refused)
        self.files.said.connect(self.said)
        self.files.recovery.failed.connect(self.refused)

    # In both of these the plan comes last, as it tells the others to look again.

    def _edited(self, change: Change, before: Yard) -> None:
        self.scene_builder.follow(change)
        self.playback.stop()
        self.routing.follow(change, before)
        self.planning.follow()

    def _replaced(self) -> None:
        self.routing.reset()
        self.planning.reset()
        self.scene_builder.reset()
        self.playback.stop()
        self.planning.follow()

    def zoom_to(self, box: Box | None) -> None:
        """Bring the box into the middle, with enough round it to see where it is."""
        if box is not None:
            readable = 40 / track_spacing(self.document.yard)
            self.canvas.set_view(self.canvas.view.fitted(box, margin=80, max_zoom=readable))

    def go_to(self, ids: Iterable[str]) -> None:
        keys = list(ids)
        self.document.select(keys)
        self.zoom_to(box_of(self.scene_builder.scene, keys))

    def may_edit_vehicle(self, vehicle_id: str) -> bool:
        """Only starting positions can be edited, so a vehicle that the plan has moved takes the view back to them."""
        if self.scene_builder.scene.vehicles.get(vehicle_id) == self.document.yard.vehicles.get(vehicle_id):
            return True
        self.planning.go_to(0)
        self.said.emit("The plan has moved that vehicle. This is the plan's start, where it can be changed.")
        return False

    def run_task(
        self, what: str, work: Work[_Result], done: Callable[[_Result], None], failed: Callable[[YardError], None]
    ) -> None:
        if self.tasks.busy:
            self.refused.emit("Something else is still being worked on: wait for it, or cancel it")
        else:
            self.tasks.run(what, work, done, failed)

    def busy(self) -> bool:
        return any(worker.busy() for worker in self.window.findChildren(Worker))

    def shut_down(self) -> None:
        self.playback.stop()
        for worker in self.window.findChildren(Worker):
            worker.stop()
        self.files.recovery.close()
        # An undo stack clears itself when it is destroyed, and would tell widgets that have gone.
        self.document.history.blockSignals(True)
