"""The main window. It arranges its parts, and connects them."""

from typing import ClassVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QCloseEvent

from yardedit.formats.report import Opened
from yardedit.gui.menus import make_menus
from yardedit.gui.parts import Parts
from yardedit.gui.state.document import only_changes_view
from yardedit.gui.state.worker import Worker
from yardedit.gui.tools.route import RouteTool
from yardedit.gui.tools.tool import Tool
from yardedit.gui.widgets.file_drops import FileDrops
from yardedit.gui.widgets.forms import column, holding, row
from yardedit.model import Change, Yard
from yardedit.shunting.goals import goals_of


class Window(Parts):
    _others: ClassVar[set["Window"]] = set()
    """Windows opened from another, which nothing else keeps alive."""

    def __init__(self) -> None:
        super().__init__()
        self.menus = make_menus(self, self.another)
        self._arrange()
        self._connect()
        self._retitle()
        self.toolbox.choose("Draw")

    def _arrange(self) -> None:
        self.addToolBar(Qt.ToolBarArea.LeftToolBarArea, self.toolbox.bar)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        layout = row(self.toolbox.options, self.view_choice, self.find_field)
        options = holding(layout)
        layout.setStretch(0, 1)
        options.setObjectName("options")
        options.setContentsMargins(12, 5, 8, 5)
        middle = column(self.yard_choice, options, self.canvas, self.playback_bar)
        middle.setSpacing(0)
        middle.setStretchFactor(self.canvas, 1)
        self.setCentralWidget(holding(middle))
        self.setStatusBar(self.status)
        self.resize(QSize(1360, 820).boundedTo(self.screen().availableSize() * 0.94))
        self.restoreGeometry(self.preferences.blob("window/geometry"))
        self.restoreState(self.preferences.blob("window/panels"))
        self.setWindowIcon(self.appearance.icon("yardedit"))

    # How the parts follow one another

    def _connect(self) -> None:
        document, messages, focus = self.document, self.messages, self.focus
        document.changed.connect(self._edited)
        document.replaced.connect(self._replaced)
        document.renamed.connect(self._retitle)
        document.history.cleanChanged.connect(self._retitle)
        document.selected.connect(self.menus.enable)
        self.find_field.unit_found.connect(self._show_unit)
        document.selected.connect(self._inspect_selection)
        self.routing.changed.connect(self.menus.enable)
        self.routing.asked.connect(messages.hinted)
        self.planning.changed.connect(self._flag_plan)
        self.solving.changed.connect(self._follow_solving)
        self.solve_panel.job.refused.connect(messages.refused)
        self.solving.accepted.connect(self._show_solved)
        self.files.opened.connect(self._opened)
        FileDrops(self).dropped.connect(self.files.open)
        self.view_choice.map_wanted.connect(lambda true: self.views.show_map(true=true))
        self.view_choice.schematic_wanted.connect(self.views.show_schematic)
        self.view_choice.widening_wanted.connect(self.views.widen)
        self.toolbox.proposed.connect(self.scene_builder.preview)
        self.toolbox.chosen.connect(self._tool_chosen)
        self.problems.found.connect(self.status.count_problems)
        self.menus.about_to_run.connect(self.commit_typing)
        focus.panel_wanted.connect(self.docks.show)
        focus.typing_wanted.connect(self._start_typing)
        focus.finding_wanted.connect(self.find_field.begin)
        for said in (self.files.said, self.planning.said, self.plan_editor.said, self.solving.said):
            said.connect(messages.said)
        for refused in (document.refused, self.tasks.refused, self.planning.broke, self.files.recovery.failed):
            refused.connect(messages.refused)
        for part in (self.route_panel, self.inspector, self.menus):
            part.refused.connect(messages.refused)
        for typing_done in (self.route_panel.typing_done, self.inspector.typing_done, self.playback_bar.typing_done):
            typing_done.connect(self.canvas.setFocus)

    # In both of these the plan comes after the canvas and the route, as it tells them to look again.

    def _edited(self, change: Change, before: Yard) -> None:
        self.scene_builder.follow(change)
        self.navigator.follow(before)
        only_view = only_changes_view(change, before, self.document.yard)
        (self.playback.interrupt if only_view else self.playback.stop)()
        if before.properties.shows_schematic == self.document.yard.properties.shows_schematic:
            self.routing.follow(change, before)
        self.planning.follow()
        # An edit from elsewhere, such as undo, may take away what a gesture holds.
        self.toolbox.drop_gesture()
        self.status.back_to_hint()
        if not only_view:
            self.solving.follow()

    def _replaced(self) -> None:
        self.routing.reset()
        self.planning.reset()
        self.scene_builder.reset()
        self.navigator.fit()
        self.playback.stop()
        self.planning.follow()
        self.toolbox.drop_gesture()
        self.status.back_to_hint()

    def _tool_chosen(self, tool: Tool) -> None:
        if not isinstance(tool, RouteTool):
            self.playback.stop()
        self.scene_builder.show_grid(tool.grid)
        self.inspector.show_mover(isinstance(tool, RouteTool))

    def _retitle(self) -> None:
        # Qt would take a "[*]" in the file's name for its own placeholder.
        self.setWindowTitle(self.document.title.replace("[*]", "[*][*]") + "[*] — yardedit")
        self.setWindowModified(self.document.modified)

    def _flag_plan(self) -> None:
        self.docks.flag("Plan", bool(self.planning.trouble))

    def _follow_solving(self) -> None:
        self.menus.enable()
        self.scene_builder.blame(self.solving.culprits())

    def _show_solved(self) -> None:
        self.routing.clear()
        self.docks.show("Plan")

    def _start_typing(self) -> None:
        self.docks.show("Inspector")
        self.inspector.start_typing()

    def _show_unit(self, vehicle_id: str, number: str) -> None:
        self.docks.show("Wagons")
        self.wagons.go_to(vehicle_id, number)

    def _inspect_selection(self) -> None:
        if self.document.selection and self.toolbox.active.panel == "Inspector" and not self.plan_panel.isVisible():
            self.docks.show("Inspector")

    def _opened(self, opened: Opened | None) -> None:
        yard = self.document.yard
        self.toolbox.choose("Route" if yard.tracks else "Draw")
        if yard.plan.steps:
            self.docks.show("Plan")
        elif goals_of(yard):
            self.docks.show("Solver")
        if self.report.show_report(opened):
            self.docks.show("Import Report")
        elif self.report.isVisible():
            self.docks.hide_lists()

    @property
    def busy(self) -> bool:
        """Whether anything is being worked out in the background."""
        return self.files.saver.busy or any(worker.busy() for worker in self.findChildren(Worker))

    # Windows and files

    def another(self) -> "Window":
        window = Window()
        window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._others.add(window)
        window.move(self.x() + 32, self.y() + 32)
        window.show()
        return window

    def commit_typing(self) -> None:
        """Take what stands typed in a field, which a shortcut would otherwise pass over."""
        if commit := getattr(self.focusWidget(), "commit", None):
            commit()
        self.tracks.commit_editor()
        self.wagons.table.commit_editor()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.commit_typing()
        if not self.files.may_discard():
            event.ignore()
            return
        if self.report.isVisible():
            self.docks.hide_lists()
        self.preferences.set("window/geometry", self.saveGeometry())
        self.preferences.set("window/panels", self.saveState())
        self.shut_down()
        self.destroyed.connect(lambda: Window._others.discard(self))

    def shut_down(self) -> None:
        self.files.saver.finish()
        self.playback.stop()
        for worker in self.findChildren(Worker):
            worker.stop()
        self.files.recovery.close()
        # An undo stack clears itself when it is destroyed, and would tell widgets that have gone.
        self.document.history.blockSignals(True)
