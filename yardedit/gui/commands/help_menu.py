"""The Help menu, and its two pages."""

import sys
from collections.abc import Mapping
from importlib.metadata import version

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QTreeWidgetItem, QWidget

from yardedit.desktop_entry import add_to_menu
from yardedit.gui.commands.menu_bar import Menu
from yardedit.gui.widgets import dialogs
from yardedit.gui.widgets.forms import column, listing
from yardedit.model import YardError

_GESTURES = {
    "Zoom at the pointer": "Wheel, or pinch",
    "Pan": "Middle button, Space and drag, or two fingers",
    "Draw at any angle, off the grid": "Hold Shift",
    "Set a length": "Type it while drawing",
}


def declare_help(window: QWidget, menu: Menu) -> None:
    menu.add("Keys", lambda: show_keys(window, menu.bar.keys()), "F1")
    if sys.platform.startswith("linux"):
        menu.add("Add to the Desktop's Menu", lambda: _add_to_menu(window))
    menu.add("About yardedit", lambda: show_about(window))


def _add_to_menu(parent: QWidget) -> None:
    try:
        add_to_menu()
    except YardError as error:
        dialogs.tell(parent, "yardedit was not added to the menu.", dialogs.sentence(str(error)))
    else:
        dialogs.tell(parent, "yardedit is in your desktop's menu, and can open railML files from there.", bad=False)


def show_keys(parent: QWidget, keys: Mapping[str, str]) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Keys")
    table = listing("Action", "Key")
    for action, key in (_GESTURES | dict(keys)).items():
        QTreeWidgetItem(table, [action.rstrip("…"), key])
    dialog.setLayout(column(table))
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.resize(560, 620)
    dialog.show()


def show_about(parent: QWidget) -> None:
    dialogs.tell(
        parent,
        f"yardedit {version('yardedit')}",
        "Draw a railway yard, and find the shortest walk that a train can really make in it.\n\n"
        "The routing follows Kavička and Diviš, Dynamic Search of Train Shortest Routes Within Microscopic "
        "Traffic Simulators, IEEE Access 10 (2022).",
        bad=False,
    )
