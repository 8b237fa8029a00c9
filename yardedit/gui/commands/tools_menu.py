"""The Tools menu. Each tool declares its own key."""

from yardedit.gui.commands.menu_bar import Menu
from yardedit.gui.tools.toolbox import Toolbox


def declare_tools(toolbox: Toolbox, menu: Menu) -> None:
    for name, action in toolbox.actions.items():
        menu.adopt(f"{name} tool", action)
