"""The commands that take the yard out of the window: pictures, other formats, the printer."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, QRectF
from PySide6.QtGui import QGuiApplication, QPageLayout, QPainter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter

from yardedit import formats
from yardedit.gui.bench import Bench
from yardedit.gui.widgets import dialogs
from yardedit.model import FileError, YardError
from yardedit.model.text import bare_name
from yardedit.pictures.export import export, image_of, svg_of
from yardedit.pictures.figure import Figure


class ExportCommands:
    def __init__(self, bench: Bench) -> None:
        self._bench = bench

    @property
    def title(self) -> str:
        document = self._bench.document
        return document.yard.properties.name or bare_name(document.title)

    def figure(self) -> Figure:
        self._bench.playback.stop()
        scene, planning = self._bench.scene_builder.scene, self._bench.planning
        before = planning.replayed.yard_after(planning.cursor - scene.done) if planning.replayed else None
        return Figure(replace(scene, reach=None), self.title, before=before)

    def write(self, kind: str, suffix: str, write: Callable[[Path], object]) -> bool:
        """Ask for a file's name, and write it."""
        bench = self._bench
        proposal = bench.files.proposal(suffix)
        if proposal == bench.document.path:
            proposal = proposal.with_stem(f"{proposal.stem}-export")
        path = dialogs.file_to_write(bench.window, f"Export as {kind}", proposal, kind)
        if path is None or not bench.files.may_write_over(path):
            return False
        try:
            if bench.files.is_open(path):
                raise FileError("it is the file of the open yard, and an export holds less; choose another name")
            write(path)
        except YardError as error:
            dialogs.tell(bench.window, f"{path.name} was not written.", dialogs.sentence(str(error)))
            return False
        bench.said.emit(f"Exported {path}")
        return True

    def picture(self, kind: str) -> None:
        self.write(kind, f".{kind.lower()}", lambda path: export(self.figure(), path))

    def data(self, kind: str, suffix: str, format_name: str, *, plain: bool = False) -> None:
        def save(path: Path) -> None:
            report = formats.save(self._bench.document.yard, path, format_name, plain=plain)
            if losses := report.about("left out") + report.about("warning"):
                dialogs.tell(self._bench.window, f"{path.name} leaves out:", "\n".join(map(str, losses)), bad=False)

        self.write(kind, suffix, save)

    def copy_picture(self) -> None:
        figure, data = self.figure(), QMimeData()
        data.setImageData(image_of(figure))
        data.setData("image/svg+xml", QByteArray(svg_of(figure)))
        QGuiApplication.clipboard().setMimeData(data)
        self._bench.said.emit("The picture is on the clipboard.")

    def print(self) -> None:
        printer, figure = QPrinter(QPrinter.PrinterMode.HighResolution), self.figure()
        wide = figure.width > figure.height
        printer.setPageOrientation(QPageLayout.Orientation.Landscape if wide else QPageLayout.Orientation.Portrait)
        printer.setDocName(figure.title)
        if QPrintDialog(printer, self._bench.window).exec():
            painter = QPainter()
            if painter.begin(printer):
                figure.paint_into(painter, QRectF(0, 0, printer.width(), printer.height()))
                painter.end()
            else:
                dialogs.tell(self._bench.window, "The printer did not take the page.")
