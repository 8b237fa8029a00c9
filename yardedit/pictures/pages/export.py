"""Pages as SVG, PNG or PDF, or on a printer."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from yardedit.atomic import write_atomically
from yardedit.model import FileError
from yardedit.pictures.pages.page import SCREEN_POINTS_PER_PIXEL, Page

_POINTS_PER_INCH = 72
_MOST_PIXELS = 48e6
_PRINT_DPI, _FINE_DPI = 300, 720


def image_of(page: Page) -> QImage:
    """Sharp in print: 300 dpi if it is laid out for paper, else twice the screen's density where that is not huge."""
    if page.points_per_pixel == SCREEN_POINTS_PER_PIXEL:
        scale = 2.0 if 4 * page.width * page.height <= _MOST_PIXELS else 1.0
    else:
        scale = page.points_per_pixel * _PRINT_DPI / _POINTS_PER_INCH
    image = QImage(int(page.width * scale), int(page.height * scale), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        page.paint(painter, scale)
    image.setDotsPerMeterX(round(scale / page.points_per_pixel * _POINTS_PER_INCH / 0.0254))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    return image


def png_of(page: Page) -> bytes:
    return _bytes_of(lambda file: QImageWriter(file, b"png").write(image_of(page)))


def svg_of(page: Page) -> bytes:
    def write(file: QIODevice) -> None:
        svg = QSvgGenerator()
        svg.setOutputDevice(file)
        svg.setResolution(dpi := round(_POINTS_PER_INCH / page.points_per_pixel))
        svg.setSize(QSize(*(round(points * dpi / _POINTS_PER_INCH) for points in page.points)))
        svg.setViewBox(QRectF(0, 0, page.width, page.height))
        svg.setTitle(page.title)
        svg.setDescription("A railway yard, drawn with yardedit")
        with QPainter(svg) as painter:
            page.paint(painter)

    return _bytes_of(write)


def pdf_of(pages: Sequence[Page]) -> bytes:
    def write(file: QIODevice) -> None:
        pdf = QPdfWriter(file)
        pdf.setTitle(pages[0].title)
        pdf.setCreator("yardedit")
        pdf.setResolution(_FINE_DPI)
        pdf.setPageLayout(layout_of(pages[0]))
        paint_pages(pages, pdf)

    return _bytes_of(write)


def layout_of(page: Page) -> QPageLayout:
    """Without margins, as a page has its own."""
    size = QSizeF(*sorted(page.points))
    wide = page.width > page.height
    orientation = QPageLayout.Orientation.Landscape if wide else QPageLayout.Orientation.Portrait
    paper = QPageSize(size, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
    return QPageLayout(paper, orientation, QMarginsF())


def paint_pages(pages: Sequence[Page], device: QPagedPaintDevice) -> bool:
    """At their true size. False if the device does not take them."""
    painter = QPainter()
    if not painter.begin(device):
        return False
    with painter:
        for index, page in enumerate(pages):
            if index and not device.newPage():
                return False
            page.paint(painter, page.points_per_pixel * device.logicalDpiX() / _POINTS_PER_INCH)
    return True


def _bytes_of(write: Callable[[QIODevice], object]) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    write(buffer)
    return bytes(buffer.data().data())


def export(pages: Sequence[Page], path: Path) -> None:
    suffix = path.suffix.lower()
    if suffix not in (".svg", ".png", ".pdf"):
        raise FileError(f"cannot tell what picture {path.name} should be: end its name in .svg, .png or .pdf")
    if suffix != ".pdf" and len(pages) > 1:
        raise FileError(f"{path.name} can hold only one page: end its name in .pdf")
    write_atomically(path, pdf_of(pages) if suffix == ".pdf" else (svg_of if suffix == ".svg" else png_of)(pages[0]))
