import sys
from types import SimpleNamespace

import pytest
from lxml import etree
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QPageSize
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog

from tests.pdfs import page_sizes, text_sizes
from yardedit.gui.commands import page_dialog
from yardedit.gui.commands.page_dialog import ask_for_printer


@pytest.fixture(autouse=True)
def print_dialog_that_can_be_answered(monkeypatch):
    """That of Windows or macOS is the system's own, and needs a real printer."""

    def ask(parent, printer, pages):
        dialog = QDialog(parent)
        dialog.printer = lambda: printer
        return bool(dialog.exec())

    if sys.platform != "linux":
        monkeypatch.setattr(page_dialog, "ask_for_printer", ask)


def svg_texts(path):
    return [text.text for text in etree.parse(path).iter("{*}text")]


def choosing(then=QDialog.accept, **words):
    def answer(dialog):
        dialog.activateWindow()
        QGuiApplication.processEvents()
        for caption, text in words.items():
            choice = dialog.choices[caption]
            choice.setFocus()
            QTest.keyClick(choice, Qt.Key.Key_Home)
            for _ in range(choice.findText(text)):
                QTest.keyClick(choice, Qt.Key.Key_Down)
            assert choice.currentText() == text
        assert not dialog.preview.grab().isNull()
        then(dialog)

    return answer


def printing_to(path, paper=None, pages=None):
    def answer(dialog):
        printer = dialog.printer()
        printer.setOutputFormat(QPrinter.OutputFormat.PdfFormat)
        printer.setOutputFileName(str(path))
        if paper:
            printer.setPageSize(QPageSize(paper))
        if pages:
            printer.setFromTo(*pages)
        QDialog.done(dialog, 1)

    return answer


def test_the_window_exports_and_copies_the_route(demo, dialogs, tmp_path):
    demo.click(demo.at("train"))
    demo.click(demo.on("e9"))
    demo.keys("Ctrl+Shift+C")
    assert QGuiApplication.clipboard().image().width() > 2000
    dialogs.will(choosing(Format="SVG", Paper="A3"), tmp_path / "picture")
    demo.menu("Export Picture…")
    assert "562 m" in svg_texts(tmp_path / "picture.svg")

    def copy_with_the_last_choices(dialog):
        assert [dialog.choices[key].currentText() for key in ("Show", "Format", "Paper")] == ["The route", "SVG", "A3"]
        next(each for each in dialog.buttons.buttons() if each.text() == "Copy").click()

    dialogs.will(copy_with_the_last_choices)
    demo.menu("Export Picture…")
    assert max(QGuiApplication.clipboard().image().size().toTuple()) == 4962


def test_the_selection_is_exported_alone(demo, dialogs, tmp_path):
    demo.window.document.select(["e4"])
    dialogs.will(choosing(Format="SVG", Show="The selection"), tmp_path / "part")
    demo.menu("Export Picture…")
    assert "e4" in svg_texts(tmp_path / "part.svg")
    assert "e9" not in svg_texts(tmp_path / "part.svg")


def test_a_print_is_laid_out_again_for_the_printers_paper(demo, dialogs, tmp_path):
    out = tmp_path / "printed.pdf"
    dialogs.will(choosing(Paper="A3", Orientation="Landscape"), printing_to(out, QPageSize.PageSizeId.A5))
    demo.menu("Print…")
    assert page_sizes(out.read_bytes()) == [(595, 420)]
    assert 6 <= min(text_sizes(out.read_bytes())) < 7.5


def test_some_pages_of_the_sheet_are_printed(ui, dialogs, tmp_path):
    def turn_the_page(dialog):
        dialog.preview.forward.click()
        assert dialog.preview.caption.text().startswith("Page 2 of")
        dialog.accept()

    ui.sample("long-train")
    dialogs.will(choosing(turn_the_page, Paper="A4"), printing_to(tmp_path / "sheet.pdf", pages=(2, 2)))
    ui.menu("Print the Shunting Sheet…")
    assert page_sizes((tmp_path / "sheet.pdf").read_bytes()) == [(595, 842)]


def test_a_system_whose_dialog_needs_a_printer_is_told_that_there_is_none(demo, dialogs, monkeypatch):
    printer = QPrinter()
    printer.setOutputFormat(QPrinter.OutputFormat.PdfFormat)  # As Qt has it where there is no printer.
    monkeypatch.setattr(page_dialog, "sys", SimpleNamespace(platform="win32"))
    dialogs.will("OK")
    assert not ask_for_printer(demo.window, printer, 1)
    demo.wait_until(lambda: dialogs.seen)
    assert "no printer" in dialogs.seen[0]
