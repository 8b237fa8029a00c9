"""The main window. It makes its parts, hands each what it uses, and connects them."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import ClassVar

from PySide6.QtCore import QMimeData, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow

from yardedit.formats.report import Opened
from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.navigator import Navigator
from yardedit.gui.canvas.playback_overlay import PlaybackOverlay
from yardedit.gui.canvas.scene_builder import SceneBuilder
from yardedit.gui.canvas.welcome import paint_welcome
from yardedit.gui.commands.backdrop import BackdropCommands
from yardedit.gui.commands.clipboard import ClipboardCommands
from yardedit.gui.commands.context_menu import ContextMenu
from yardedit.gui.commands.coupling import CouplingCommands
from yardedit.gui.commands.edit_menu import ArrangingCommands, declare_cancel, declare_selecting, declare_undo
from yardedit.gui.commands.exporter import Exporter
from yardedit.gui.commands.file_menu import DataExportCommands, FileCommands, declare_closing
from yardedit.gui.commands.help_menu import declare_help
from yardedit.gui.commands.jobs import JobCommands
from yardedit.gui.commands.menu_bar import Menu, MenuBar
from yardedit.gui.commands.opening_and_saving import Files
from yardedit.gui.commands.picture_export import PictureCommands
from yardedit.gui.commands.shunt_menu import MoveCommands, PlanCommands
from yardedit.gui.commands.tools_menu import declare_tools
from yardedit.gui.commands.view_menu import declare_colours, declare_panels, declare_zooming
from yardedit.gui.commands.yard_menu import HeadCommand, TrackCommands, WholeYardCommands
from yardedit.gui.panels.docks import Docks
from yardedit.gui.panels.find_field import FindField
from yardedit.gui.panels.import_report import ReportPanel
from yardedit.gui.panels.inspector import Inspector
from yardedit.gui.panels.plan import PlanPanel
from yardedit.gui.panels.playback_bar import PlaybackBar
from yardedit.gui.panels.problems import ProblemsPanel
from yardedit.gui.panels.route import RoutePanel
from yardedit.gui.panels.search_marks import MarksPanel
from yardedit.gui.panels.status import StatusLine
from yardedit.gui.panels.tracks import TracksPanel
from yardedit.gui.state.document import Document
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.plan_editor import PlanEditor
from yardedit.gui.state.playback import Playback
from yardedit.gui.state.preferences import Preferences
from yardedit.gui.state.route import RouteState
from yardedit.gui.state.tasks import Tasks
from yardedit.gui.state.worker import Worker
from yardedit.gui.tools.calibrate import CalibrateTool
from yardedit.gui.tools.clicks import JunctionTool, MarkerTool, NoteTool
from yardedit.gui.tools.draw import DrawTool
from yardedit.gui.tools.formations import CrossoverTool, LadderTool, LoopTool, ParallelTool
from yardedit.gui.tools.route import RouteTool
from yardedit.gui.tools.select import SelectTool
from yardedit.gui.tools.tool import Tool
from yardedit.gui.tools.toolbox import Toolbox
from yardedit.gui.tools.vehicle import VehicleTool
from yardedit.gui.widgets.appearance import Appearance
from yardedit.gui.widgets.forms import column, holding, row, scrolling
from yardedit.model import Change, Yard


class Window(QMainWindow):
    _others: ClassVar[set["Window"]] = set()
    """Windows opened from another, which nothing else keeps alive."""

    def __init__(self) -> None:
        super().__init__()
        self._make_state()
        self._make_canvas()
        self._make_tools()
        self._make_panels()
        self._make_menus()
        self._arrange()
        self._connect()
        self._retitle()
        self.toolbox.choose("Draw")

    # The parts, from the lowest layer up. Each is given what it uses, and never the window's other parts.

    def _make_state(self) -> None:
        self.preferences, self.messages, self.focus = Preferences(), Messages(self), Focus(self)
        self.appearance = Appearance(self, self.preferences.text("scheme", "system"))
        self.document, self.tasks = Document(self), Tasks(self)
        self.planning = PlanState(self.document)
        self.routing = RouteState(self.document, self.planning, self.preferences)
        self.plan_editor = PlanEditor(self.document, self.planning, self.routing, self.focus)
        self.files = Files(self, self.document, self.preferences, self.tasks)

    def _make_canvas(self) -> None:
        self.canvas = Canvas(self)
        self.navigator = Navigator(self.canvas, self.document)
        self.scene_builder = SceneBuilder(self.canvas, self.document, self.planning, self.routing, self.appearance)
        self.playback = Playback(self.planning, self.routing)
        PlaybackOverlay(self.canvas, self.scene_builder, self.playback)
        self.canvas.overlays.append(partial(paint_welcome, self.tasks))

    def _make_tools(self) -> None:
        basics = self.document, self.canvas, self.messages
        using = [
            SelectTool(*basics, self.planning, self.focus),
            RouteTool(*basics, self.planning, self.routing, self.focus),
            VehicleTool(*basics, self.planning),
        ]
        building = [
            DrawTool(*basics),
            LadderTool(*basics, self.preferences),
            ParallelTool(*basics, self.preferences),
            LoopTool(*basics, self.preferences),
            CrossoverTool(*basics, self.preferences),
            JunctionTool(*basics),
        ]
        annotating = [
            MarkerTool(*basics),
            NoteTool(*basics, self.focus),
            CalibrateTool(*basics, self.navigator, self.focus),
        ]
        self.toolbox = Toolbox([using, building, annotating], self.canvas, self.focus, self.appearance)

    def _make_panels(self) -> None:
        document, planning, navigator, appearance = self.document, self.planning, self.navigator, self.appearance
        self.find_field = FindField(self.canvas, navigator, self.messages)
        self.playback_bar = PlaybackBar(self.playback, self.preferences, appearance)
        self.status = StatusLine(self.messages, self.tasks, self.focus, appearance)
        self.route_panel = RoutePanel(document, self.routing, self.plan_editor, appearance)
        self.inspector = Inspector(document, planning, self.focus)
        self.plan_panel = PlanPanel(planning, self.plan_editor, self.playback, appearance)
        self.problems = ProblemsPanel(document, navigator)
        self.tracks = TracksPanel(document, planning, navigator)
        self.report = ReportPanel(document, navigator, self.messages)
        self.marks = MarksPanel(document, self.routing, navigator)
        side = {"Route": scrolling(self.route_panel), "Inspector": scrolling(self.inspector), "Plan": self.plan_panel}
        lists = {
            "Problems": self.problems,
            "Tracks": self.tracks,
            "Import Report": self.report,
            "Marks D and M": self.marks,
        }
        self.docks = Docks(self, self.canvas, appearance, side=side, lists=lists)

    def _make_menus(self) -> None:
        document, canvas, messages, editor = self.document, self.canvas, self.messages, self.plan_editor
        planning, routing = self.planning, self.routing
        exporter = Exporter(self, document, self.files)
        file = FileCommands(self.files, self.preferences, self.another)
        pictures = PictureCommands(canvas, planning, self.playback, exporter, messages)
        couplings = CouplingCommands(editor, planning, canvas, messages)
        jobs = JobCommands(self, editor, planning, routing, self.tasks)
        plan = PlanCommands(editor, planning, exporter)
        menus: dict[str, list[Callable[[Menu], None]]] = {
            "&File": [
                file.declare,
                file.declare_saving,
                pictures.declare,
                DataExportCommands(self, document, exporter).declare,
                pictures.declare_printing,
                partial(declare_closing, self),
            ],
            "&Edit": [
                partial(declare_undo, document),
                ClipboardCommands(document, planning, canvas, messages).declare,
                pictures.declare_copying,
                partial(declare_selecting, document, self.focus),
                partial(declare_cancel, self.toolbox, self.playback, document, routing),
                ArrangingCommands(document).declare,
            ],
            "&Tools": [partial(declare_tools, self.toolbox)],
            "&Yard": [
                TrackCommands(document, canvas, messages).declare,
                HeadCommand(document, planning, routing, self.toolbox).declare,
                WholeYardCommands(self, document, self.navigator, self.tasks, messages).declare,
                BackdropCommands(document, canvas, self.files, self.focus).declare,
            ],
            "&Shunt": [
                MoveCommands(editor, routing, self.playback).declare,
                couplings.declare,
                jobs.declare,
                plan.declare,
            ],
            "&View": [
                partial(declare_zooming, canvas, self.navigator),
                partial(declare_panels, self.docks),
                partial(declare_colours, self.appearance, self.preferences),
            ],
            "&Help": [partial(declare_help, self)],
        }
        self.menus = MenuBar(self.menuBar(), canvas)
        for title, declarations in menus.items():
            self.menus.add(title, declarations)
        ContextMenu(canvas, document, self.menus.actions, [jobs.offer, couplings.offer])
        self.plan_panel.sheet_wanted.connect(plan.export_sheet)

    def _arrange(self) -> None:
        self.setAcceptDrops(True)
        self.addToolBar(Qt.ToolBarArea.LeftToolBarArea, self.toolbox.bar)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        layout = row(self.toolbox.options, self.find_field)
        options = holding(layout)
        layout.setStretch(0, 1)
        options.setObjectName("options")
        options.setContentsMargins(12, 5, 8, 5)
        middle = column(options, self.canvas, self.playback_bar)
        middle.setSpacing(0)
        middle.setStretch(1, 1)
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
        document.selected.connect(self._inspect_selection)
        self.routing.changed.connect(self.menus.enable)
        self.routing.asked.connect(messages.hinted)
        self.planning.changed.connect(self._flag_plan)
        self.files.opened.connect(self._opened)
        self.toolbox.proposed.connect(self.scene_builder.preview)
        self.toolbox.chosen.connect(self._tool_chosen)
        self.problems.found.connect(self.status.count_problems)
        self.menus.about_to_run.connect(self.commit_typing)
        focus.panel_wanted.connect(self.docks.show)
        focus.typing_wanted.connect(self._start_typing)
        focus.finding_wanted.connect(self.find_field.begin)
        for said in (self.files.said, self.planning.said, self.plan_editor.said):
            said.connect(messages.said)
        for refused in (document.refused, self.tasks.refused, self.planning.broke, self.files.recovery.failed):
            refused.connect(messages.refused)
        for panel in (self.route_panel, self.inspector):
            panel.refused.connect(messages.refused)
        for typing_done in (self.route_panel.typing_done, self.inspector.typing_done, self.playback_bar.typing_done):
            typing_done.connect(self.canvas.setFocus)

    # In both of these the plan comes after the canvas and the route, as it tells them to look again.

    def _edited(self, change: Change, before: Yard) -> None:
        self.scene_builder.follow(change)
        self.playback.stop()
        self.routing.follow(change, before)
        self.planning.follow()
        # An edit from elsewhere, such as undo, may take away what a gesture holds.
        self.toolbox.drop_gesture()
        self.status.back_to_hint()

    def _replaced(self) -> None:
        self.routing.reset()
        self.planning.reset()
        self.scene_builder.reset()
        self.navigator.fit()
        self.playback.stop()
        self.planning.follow()
        self.toolbox.drop_gesture()

    def _tool_chosen(self, tool: Tool) -> None:
        if not isinstance(tool, RouteTool):
            self.playback.stop()
        self.scene_builder.show_grid(tool.grid)

    def _retitle(self) -> None:
        # Qt would take a "[*]" in the file's name for its own placeholder.
        self.setWindowTitle(self.document.title.replace("[*]", "[*][*]") + "[*] — yardedit")
        self.setWindowModified(self.document.modified)

    def _flag_plan(self) -> None:
        self.docks.flag("Plan", bool(self.planning.trouble))

    def _start_typing(self) -> None:
        self.docks.show("Inspector")
        self.inspector.start_typing()

    def _inspect_selection(self) -> None:
        if self.document.selection and self.toolbox.active.panel == "Inspector" and not self.plan_panel.isVisible():
            self.docks.show("Inspector")

    def _opened(self, opened: Opened | None) -> None:
        yard = self.document.yard
        self.toolbox.choose("Route" if yard.tracks else "Draw")
        if yard.plan.steps:
            self.docks.show("Plan")
        if self.report.show_report(opened):
            self.docks.show("Import Report")
        elif self.report.isVisible():
            self.docks.hide_lists()

    @property
    def busy(self) -> bool:
        """Whether anything is being worked out in the background."""
        return any(worker.busy() for worker in self.findChildren(Worker))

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

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event.mimeData()):
            event.acceptProposedAction()
            self.files.open(path)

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
        self.playback.stop()
        for worker in self.findChildren(Worker):
            worker.stop()
        self.files.recovery.close()
        # An undo stack clears itself when it is destroyed, and would tell widgets that have gone.
        self.document.history.blockSignals(True)


def _dropped_file(data: QMimeData) -> Path | None:
    return next((Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()), None)
