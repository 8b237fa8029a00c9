"""The commands that take the picture out of the window: to a file, the clipboard or the printer."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QByteArray, QMimeData, QRectF
from PySide6.QtGui import QGuiApplication, QPageLayout, QPainter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.commands.exporter import Exporter
from yardedit.gui.commands.menu_bar import Menu, StandardKey
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.playback import Playback
from yardedit.gui.widgets import dialogs
from yardedit.pictures.export import export, image_of, svg_of
from yardedit.pictures.figure import Figure


class PictureCommands:
    def __init__(
        self, canvas: Canvas, planning: PlanState, playback: Playback, exporter: Exporter, messages: Messages
    ) -> None:
        self._canvas, self._planning, self._playback = canvas, planning, playback
        self._exporter, self._messages = exporter, messages

    def declare(self, menu: Menu) -> None:
        menu.separate()
        pictures = menu.submenu("Export Picture")
        for kind in ("SVG", "PNG", "PDF"):
            pictures.add(f"{kind}…", partial(self.export, kind))

    def declare_printing(self, menu: Menu) -> None:
        menu.add("Print…", self.print, StandardKey.Print)

    def declare_copying(self, menu: Menu) -> None:
        menu.add("Copy Picture", self.copy_picture, "Ctrl+Shift+C")

    def figure(self) -> Figure:
        self._playback.stop()
        scene, planning = self._canvas.scene, self._planning
        before = planning.replayed.yard_after(planning.cursor - scene.done) if planning.replayed else None
        return Figure(replace(scene, reach=None), self._exporter.title, before=before)

    def export(self, kind: str) -> None:
        self._exporter.write(kind, f".{kind.lower()}", lambda path: export(self.figure(), path))

    def copy_picture(self) -> None:
        figure, data = self.figure(), QMimeData()
        data.setImageData(image_of(figure))
        data.setData("image/svg+xml", QByteArray(svg_of(figure)))
        QGuiApplication.clipboard().setMimeData(data)
        self._messages.said.emit("The picture is on the clipboard.")

    def print(self) -> None:
        printer, figure = QPrinter(QPrinter.PrinterMode.HighResolution), self.figure()
        wide = figure.width > figure.height
        printer.setPageOrientation(QPageLayout.Orientation.Landscape if wide else QPageLayout.Orientation.Portrait)
        printer.setDocName(figure.title)
        if QPrintDialog(printer, self._canvas).exec():
            painter = QPainter()
            if painter.begin(printer):
                figure.paint_into(painter, QRectF(0, 0, printer.width(), printer.height()))
                painter.end()
            else:
                dialogs.tell(self._canvas, "The printer did not take the page.")
