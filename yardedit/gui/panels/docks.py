"""The two places for panels: tabs at the side, always there, and lists at the bottom, which can be closed."""

from collections.abc import Mapping

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QToolButton, QWidget

from yardedit.gui.widgets.appearance import Appearance


class Docks(QObject):
    def __init__(
        self,
        window: QMainWindow,
        canvas: QWidget,
        appearance: Appearance,
        *,
        side: Mapping[str, QWidget],
        lists: Mapping[str, QWidget],
    ) -> None:
        super().__init__(window)
        self._window, self._canvas, self._appearance = window, canvas, appearance
        self._panels: dict[str, tuple[QDockWidget, QTabWidget, QWidget]] = {}
        window.setCorner(Qt.Corner.BottomRightCorner, Qt.DockWidgetArea.RightDockWidgetArea)
        side_dock, _ = self._dock("side", Qt.DockWidgetArea.RightDockWidgetArea, side)
        side_dock.setMinimumWidth(20 * window.fontMetrics().height())
        self._lists, tabs = self._dock("lists", Qt.DockWidgetArea.BottomDockWidgetArea, lists)
        self._close = QToolButton()
        self._close.setToolTip("Close")
        self._close.clicked.connect(self.hide_lists)
        tabs.setCornerWidget(self._close)
        window.resizeDocks([self._lists], [190], Qt.Orientation.Vertical)
        self._lists.hide()
        appearance.changed.connect(self._paint_icons)
        self._paint_icons()

    def _dock(self, name: str, area: Qt.DockWidgetArea, pages: Mapping[str, QWidget]) -> tuple[QDockWidget, QTabWidget]:
        tabs, dock = QTabWidget(), QDockWidget()
        dock.setObjectName(name)
        dock.setTitleBarWidget(QWidget())
        dock.setFeatures(QDockWidget.DockWidgetFeature.NoDockWidgetFeatures)
        dock.setWidget(tabs)
        tabs.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for title, page in pages.items():
            tabs.addTab(page, title)
            self._panels[title] = dock, tabs, page
        self._window.addDockWidget(area, dock)
        return dock, tabs

    def _paint_icons(self) -> None:
        self._close.setIcon(self._appearance.icon("close"))

    @property
    def names(self) -> list[str]:
        return list(self._panels)

    def show(self, name: str) -> None:
        """A page with a focus proxy takes the keyboard."""
        dock, tabs, page = self._panels[name]
        if tabs.currentWidget() is not page and tabs.isAncestorOf(self._window.focusWidget() or self._window):
            self._canvas.setFocus()
        tabs.setCurrentWidget(page)
        dock.show()
        if page.focusProxy():
            page.setFocus()

    def toggle(self, name: str) -> None:
        dock, _, page = self._panels[name]
        if page.isVisible() and dock is self._lists:
            self.hide_lists()
        else:
            self.show(name)

    def hide_lists(self) -> None:
        # Or Qt would pass the keyboard on to some field, and the next key would edit it.
        self._canvas.setFocus()
        self._lists.hide()

    def flag(self, name: str, flagged: bool) -> None:
        _, tabs, page = self._panels[name]
        tabs.setTabText(tabs.indexOf(page), f"{name} ⚠" if flagged else name)
