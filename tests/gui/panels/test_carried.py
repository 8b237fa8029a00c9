from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtWidgets import QLabel

from tests.gui.driver import select
from tests.shared import shared
from yardedit.gui.panels.inspector.carried import HEADING
from yardedit.gui.widgets.fold import Fold


def folds(ui):
    return [each for each in ui.window.inspector.item_form.findChildren(Fold) if each.button.text() == HEADING]


def test_the_inspector_shows_what_an_imported_track_carries_once_asked(ui):
    ui.open(shared("real/railoscope-2.4.xml"))
    select(ui, ui.on("tr5"))
    (fold,) = folds(ui)
    (listing,) = (each for each in fold.findChildren(QLabel) if each.accessibleName() == HEADING)
    assert listing.text() == ""
    ui.push(fold.button)
    assert listing.isVisible()
    shown = QTextDocumentFragment.fromHtml(listing.text()).toPlainText()
    assert "1850 m Tunnel Testtunnelen resistance factor a 11.0" in " ".join(shown.split())


def test_a_drawn_yard_has_no_such_section(line):
    select(line, (200, 0))
    assert folds(line) == []
