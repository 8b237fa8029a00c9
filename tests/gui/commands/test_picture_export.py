from lxml import etree
from PySide6.QtGui import QGuiApplication
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QDialog


def svg_texts(path):
    return [text.text for text in etree.parse(path).iter("{*}text")]


def choosing(then=QDialog.accept, **words):
    def answer(dialog):
        for caption, text in words.items():
            choice = dialog.choices[caption]
            choice.setCurrentText(text)
            assert choice.currentText() == text
            choice.activated.emit(choice.currentIndex())
        then(dialog)

    return answer


def test_the_window_exports_copies_and_prints_the_picture(demo, dialogs, tmp_path):
    demo.click(demo.at("train"))
    demo.click(demo.on("e9"))
    demo.keys("Ctrl+Shift+C")
    assert QGuiApplication.clipboard().image().width() > 2000

    def print_to_file(dialog):
        dialog.printer().setOutputFormat(QPrinter.OutputFormat.PdfFormat)
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        QDialog.done(dialog, 1)

    dialogs.will(choosing(Format="SVG"), tmp_path / "picture", choosing(), print_to_file)
    demo.menu("Export Picture…")
    demo.menu("Print…")
    assert "562 m" in svg_texts(tmp_path / "picture.svg")
    assert (tmp_path / "printed.pdf").stat().st_size > 5000
