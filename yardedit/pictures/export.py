"""A figure as SVG, PNG or PDF."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from yardedit.atomic import write_atomically
from yardedit.model import FileError
from yardedit.pictures.figure import Figure

_DPI = 96
_MOST_PIXELS = 48e6


def image_of(figure: Figure) -> QImage:
    """At twice the screen's density where that is not huge, so that it stays sharp on paper."""
    scale = 2 if 4 * figure.width * figure.height <= _MOST_PIXELS else 1
    image = QImage(int(figure.width * scale), int(figure.height * scale), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        figure.paint_into(painter, QRectF(image.rect()))
    image.setDotsPerMeterX(round(_DPI * scale / 0.0254))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    return image


def _png(figure: Figure, file: QIODevice) -> None:
    QImageWriter(file, b"png").write(image_of(figure))


def _svg(figure: Figure, file: QIODevice) -> None:
    svg = QSvgGenerator()
    svg.setOutputDevice(file)
    svg.setResolution(_DPI)
    svg.setSize(QSize(int(figure.width), int(figure.height)))
    svg.setViewBox(QRectF(0, 0, figure.width, figure.height))
    svg.setTitle(figure.title)
    svg.setDescription("A railway yard, drawn with yardedit")
    with QPainter(svg) as painter:
        figure.paint(painter)


def pdf_writer(file: QIODevice, title: str) -> QPdfWriter:
    pdf = QPdfWriter(file)
    pdf.setTitle(title)
    pdf.setCreator("yardedit")
    pdf.setResolution(_DPI)
    return pdf


def _pdf(figure: Figure, file: QIODevice) -> None:
    pdf = pdf_writer(file, figure.title)
    points = QSizeF(figure.width, figure.height) * 72 / _DPI
    pdf.setPageSize(QPageSize(points, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
    pdf.setPageMargins(QMarginsF())
    with QPainter(pdf) as painter:
        figure.paint(painter)


_WRITERS = {".svg": _svg, ".png": _png, ".pdf": _pdf}


def bytes_of(write: Callable[[QIODevice], None]) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    write(buffer)
    return bytes(buffer.data().data())


def svg_of(figure: Figure) -> bytes:
    return bytes_of(lambda file: _svg(figure, file))


def export(figure: Figure, path: Path) -> None:
    if (writer := _WRITERS.get(path.suffix.lower())) is None:
        raise FileError(f"cannot tell what picture {path.name} should be: end its name in .svg, .png or .pdf")
    write_atomically(path, bytes_of(lambda file: writer(figure, file)))
