"""The main window: it only arranges its parts."""

from pathlib import Path
from typing import ClassVar

from PySide6.QtCore import QMimeData, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QPainter
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QToolButton, QWidget

from yardedit.formats.report import Opened
from yardedit.gui.bench import Bench
from yardedit.gui.commands.menu_bar import Menus
from yardedit.gui.commands.shunt_menu import ShuntingCommands
from yardedit.gui.panels.find_field import FindField
from yardedit.gui.panels.inspector import Inspector
from yardedit.gui.panels.plan import PlanPanel
from yardedit.gui.panels.playback_bar import PlaybackBar
from yardedit.gui.panels.problems import MarksPanel, ProblemsPanel, ReportPanel
from yardedit.gui.panels.route import RoutePanel
from yardedit.gui.panels.status import StatusLine
from yardedit.gui.panels.tracks import TracksPanel
from yardedit.gui.tools.toolbox import Toolbox
from yardedit.gui.widgets.forms import column, holding, row, scrolling
from yardedit.pictures.lettering import Style, Text, label_at, measure, paint_label
from yardedit.pictures.picture import Picture

_EMPTY = "Drag to lay the first track, or drop a railML or OpenStreetMap file here."


class Window(QMainWindow):
    _others: ClassVar[set["Window"]] = set()
    """Windows opened from another, which nothing else keeps alive."""

    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        bench = self.bench = Bench(self)
        self.toolbox, self.shunting, self.find_field = Toolbox(bench), ShuntingCommands(bench), FindField(bench)
        self.route_panel, self.plan_panel = RoutePanel(bench, self.shunting), PlanPanel(bench, self.shunting)
        self.inspector, self.playback_bar, self.status = Inspector(bench), PlaybackBar(bench), StatusLine(bench)
        self.problems, self.tracks = ProblemsPanel(bench), TracksPanel(bench)
        self.report, self.marks = ReportPanel(bench), MarksPanel(bench)
        self._panels: dict[str, tuple[QDockWidget, QTabWidget, QWidget]] = {}
        self._arrange()
        self.menus = Menus(self)
        self._connect()
        self.resize(QSize(1360, 820).boundedTo(self.screen().availableSize() * 0.94))
        self.restoreGeometry(bench.preferences.blob("window/geometry"))
        self.restoreState(bench.preferences.blob("window/panels"))
        self.setWindowIcon(bench.appearance.icon("yardedit"))
        self._retitle()
        self.toolbox.choose("Draw")

    def _arrange(self) -> None:
        self.addToolBar(Qt.ToolBarArea.LeftToolBarArea, self.toolbox.bar)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        layout = row(self.toolbox.options, self.find_field)
        options = holding(layout)
        layout.setStretch(0, 1)
        options.setObjectName("options")
        options.setContentsMargins(12, 5, 8, 5)
        middle = column(options, self.bench.canvas, self.playback_bar)
        middle.setSpacing(0)
        middle.setStretch(1, 1)
        self.setCentralWidget(holding(middle))
        self.setStatusBar(self.status)
        self.setCorner(Qt.Corner.BottomRightCorner, Qt.DockWidgetArea.RightDockWidgetArea)
        side = {"Route": scrolling(self.route_panel), "Inspector": scrolling(self.inspector), "Plan": self.plan_panel}
        self._dock("side", Qt.DockWidgetArea.RightDockWidgetArea, side).setMinimumWidth(
            20 * self.fontMetrics().height()
        )
        lists = {
            "Problems": self.problems,
            "Tracks": self.tracks,
            "Import Report": self.report,
            "Marks D and M": self.marks,
        }
        self._lists = self._dock("lists", Qt.DockWidgetArea.BottomDockWidgetArea, lists)
        self._close_lists = QToolButton()
        self._close_lists.setToolTip("Close")
        self._close_lists.clicked.connect(self._hide_lists)
        self._panels["Problems"][1].setCornerWidget(self._close_lists)
        self.resizeDocks([self._lists], [190], Qt.Orientation.Vertical)
        self._lists.hide()

    def _dock(self, name: str, area: Qt.DockWidgetArea, pages: dict[str, QWidget]) -> QDockWidget:
        tabs = QTabWidget()
        dock = QDockWidget()
        dock.setObjectName(name)
        dock.setTitleBarWidget(QWidget())
        dock.setFeatures(QDockWidget.DockWidgetFeature.NoDockWidgetFeatures)
        dock.setWidget(tabs)
        tabs.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for title, page in pages.items():
            tabs.addTab(page, title)
            self._panels[title] = dock, tabs, page
        self.addDockWidget(area, dock)
        return dock

    def _connect(self) -> None:
        bench = self.bench
        bench.document.renamed.connect(self._retitle)
        bench.document.history.cleanChanged.connect(self._retitle)
        bench.document.selected.connect(self._inspect_selection)
        bench.planning.changed.connect(self._flag_plan)
        bench.files.opened.connect(self._opened)
        bench.panel_wanted.connect(self.show_panel)
        bench.typing_wanted.connect(lambda: self.show_panel("Inspector"))
        bench.typing_wanted.connect(self.inspector.start_typing)
        bench.appearance.changed.connect(self._paint_icons)
        bench.canvas.overlays.append(self._paint_welcome)
        self.problems.found.connect(self.status.count_problems)
        self._paint_icons()

    def _paint_icons(self) -> None:
        self._close_lists.setIcon(self.bench.appearance.icon("close"))

    def _paint_welcome(self, painter: QPainter, picture: Picture) -> None:
        yard, view = picture.scene.yard, picture.view
        if not (yard.tracks or yard.notes or yard.backdrops or self.bench.tasks.busy):
            text = Text(_EMPTY, Style.NOTE, picture.scene.theme.muted)
            paint_label(
                painter, label_at(text, (view.width - measure(text)[0]) // 2, view.height // 3), picture.scene.theme
            )

    def _retitle(self) -> None:
        # Qt would take a "[*]" in the file's name for its own placeholder.
        self.setWindowTitle(self.bench.document.title.replace("[*]", "[*][*]") + "[*] — yardedit")
        self.setWindowModified(self.bench.document.modified)

    # Panels

    @property
    def panel_names(self) -> list[str]:
        return list(self._panels)

    def show_panel(self, name: str) -> None:
        dock, tabs, page = self._panels[name]
        if tabs.currentWidget() is not page and tabs.isAncestorOf(self.focusWidget() or self):
            self.bench.canvas.setFocus()
        tabs.setCurrentWidget(page)
        dock.show()

    def toggle_panel(self, name: str) -> None:
        if self._panels[name][2].isVisible() and self._panels[name][0] is self._lists:
            self._hide_lists()
        else:
            self.show_panel(name)

    def _hide_lists(self) -> None:
        # Or Qt would pass the keyboard on to some field, and the next key would edit it.
        self.bench.canvas.setFocus()
        self._lists.hide()

    def _flag_plan(self) -> None:
        _, tabs, page = self._panels["Plan"]
        tabs.setTabText(tabs.indexOf(page), "Plan ⚠" if self.bench.planning.trouble else "Plan")

    def _inspect_selection(self) -> None:
        if (
            self.bench.document.selection
            and self.toolbox.active.panel == "Inspector"
            and not self.plan_panel.isVisible()
        ):
            self.show_panel("Inspector")

    def _opened(self, opened: Opened | None) -> None:
        yard = self.bench.document.yard
        self.toolbox.choose("Route" if yard.tracks else "Draw")
        if yard.plan.steps:
            self.show_panel("Plan")
        if self.report.show_report(opened):
            self.show_panel("Import Report")
        elif self.report.isVisible():
            self._hide_lists()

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
            self.bench.files.open(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.commit_typing()
        if not self.bench.files.may_discard():
            event.ignore()
            return
        if self.report.isVisible():
            self._lists.hide()
        self.bench.preferences.set("window/geometry", self.saveGeometry())
        self.bench.preferences.set("window/panels", self.saveState())
        self.bench.shut_down()
        self.destroyed.connect(lambda: Window._others.discard(self))


def _dropped_file(data: QMimeData) -> Path | None:
    return next((Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()), None)
