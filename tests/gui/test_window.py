from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtWidgets import QLabel, QLineEdit

from tests.gui.driver import select
from yardedit.gui.window import Window
from yardedit.pictures.theme import DARK


def test_names_stay_text_in_the_window(demo):
    name = "<b>&amp; <img src=x>"
    select(demo, demo.on("e4"))
    demo.fill(demo.field("Name"), name)
    assert name in demo.labels()
    demo.keys("R")
    demo.click(demo.at("train"))
    demo.click(demo.on("e4"))
    assert f"into {name}" in demo.steps_in_words()
    demo.hover(demo.on("e5"))
    demo.click(demo.on("e5"))
    demo.hover(demo.on("e4"))
    assert name in QTextDocumentFragment.fromHtml(demo.window.status.words.toolTip()).toPlainText()
    showing = [label for label in demo.window.findChildren(QLabel) if name in label.text()]
    assert {label.textFormat() for label in showing} == {Qt.TextFormat.PlainText}


def test_layout_and_preferences_outlive_the_window(demo):
    demo.menu("Dark")
    demo.fill(demo.window.route_panel.length, "75")
    demo.keys("Ctrl+4")
    demo.window.close()
    again = Window()
    again.show()
    assert (again.appearance.theme, again.routing.length) == (DARK, 75)
    assert again.problems.isVisible()


def test_the_window_fits_a_small_screen(demo):
    assert demo.window.minimumSizeHint().width() <= 960
    assert demo.window.minimumSizeHint().height() <= 540


def test_limits_do_not_outlive_the_yard_and_no_speed_is_refused(demo):
    panel = demo.window.route_panel
    demo.push(panel.more)
    fields = {field.placeholderText(): field for field in panel.findChildren(QLineEdit)}
    demo.fill(fields["25 km/h"], "0")
    demo.fill(fields["any"], "3")
    assert "speed" not in demo.window.routing.options
    assert panel.more.text() == "More options (1 set)"
    demo.sample("demo")
    assert panel.more.text() == "More options"
