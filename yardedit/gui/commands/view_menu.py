"""The View menu."""

from functools import partial

from PySide6.QtGui import QActionGroup

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.canvas.navigator import Navigator
from yardedit.gui.canvas.scene_builder import SceneBuilder
from yardedit.gui.commands.menu_bar import Menu, StandardKey
from yardedit.gui.panels.docks import Docks
from yardedit.gui.state.preferences import Preferences
from yardedit.gui.widgets.appearance import SCHEMES, Appearance
from yardedit.pictures.label_choice import TITLES, USUAL, Labelled


def declare_zooming(canvas: Canvas, navigator: Navigator, menu: Menu) -> None:
    menu.add("Fit", navigator.fit, "F")
    menu.add("Fit All", navigator.fit_all, "Shift+F")
    menu.add("Zoom In", lambda: canvas.zoom(1.5), "+", "=", StandardKey.ZoomIn)
    menu.add("Zoom Out", lambda: canvas.zoom(1 / 1.5), "-", StandardKey.ZoomOut)


def declare_panels(docks: Docks, menu: Menu) -> None:
    menu.separate()
    # The Solver comes last, so that the other panels keep the keys that users know.
    for number, name in enumerate(sorted(docks.names, key=lambda name: name == "Solver"), 1):
        menu.add(name, partial(docks.toggle, name), f"Ctrl+{number}")


def declare_labels(scenes: SceneBuilder, preferences: Preferences, menu: Menu) -> None:
    def show() -> None:
        scenes.label(frozenset(key for key, action in actions.items() if action.isChecked()))

    def choose(key: Labelled) -> None:
        preferences.set(f"labels/{key}", actions[key].isChecked())
        show()

    menu.separate()
    labels = menu.submenu("Labels")
    actions = {key: labels.add(title, partial(choose, key)) for key, title in TITLES.items()}
    for key, action in actions.items():
        action.setCheckable(True)
        action.setChecked(preferences.flag(f"labels/{key}", key in USUAL))
    show()


def declare_colours(appearance: Appearance, preferences: Preferences, menu: Menu) -> None:
    def choose(scheme: str) -> None:
        preferences.set("scheme", scheme)
        appearance.choose(scheme)

    colours = menu.submenu("Colours")
    group = QActionGroup(colours.widget)
    for scheme, title in SCHEMES.items():
        action = group.addAction(colours.add(title, partial(choose, scheme)))
        action.setCheckable(True)
        action.setChecked(scheme == appearance.scheme)
