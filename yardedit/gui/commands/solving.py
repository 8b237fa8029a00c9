"""Solve, in the Shunt menu."""

from yardedit.gui.commands.menu_bar import Menu
from yardedit.gui.state.document import Document
from yardedit.gui.state.focus import Focus
from yardedit.gui.state.solving import Solving
from yardedit.shunting.goals import goals_of


def declare_solving(document: Document, solving: Solving, focus: Focus, menu: Menu) -> None:
    def solve() -> None:
        """With no goals, the panel says how to give them."""
        focus.panel_wanted.emit("Solver")
        if goals_of(document.yard) and not solving.running:
            solving.start()

    menu.add("Solve", solve, "F5")
    menu.add("Stop Solving", solving.stop, "Shift+F5", when=lambda: solving.running, why_not="Nothing is being solved")
    menu.add(
        "Accept the Plan Found",
        solving.accept,
        "Ctrl+Return",
        when=lambda: solving.best and solving.best.steps,
        why_not="No plan has been found yet: F5 looks for one",
    )
    menu.separate()
