"""Picture files as images: upright, however large a scan is, and in smaller copies that are quick to paint."""

from functools import lru_cache

from PySide6.QtCore import QBuffer, QByteArray, QRect, Qt
from PySide6.QtGui import QImage, QImageReader, QPainter

MOST_PIXELS = 300_000_000
"""Enough for an A1 plan at 600 dpi."""
_STRIP = 256


def is_too_large(data: bytes) -> bool:
    file = QBuffer()
    file.setData(QByteArray(data))
    size = QImageReader(file).size()
    return size.width() * size.height() > MOST_PIXELS


def decode(data: bytes) -> QImage:
    """Turned as its camera says. A null image where the bytes are no picture, or too large a one."""
    return _copies(data)[0]


def at_least(data: bytes, width: float) -> QImage:
    """The smallest of the picture's halvings that is this wide, or else the picture itself."""
    copies = _copies(data)
    while copies[-1].width() >= 2 * width and min(copies[-1].width(), copies[-1].height()) > _STRIP:
        copies.append(_halved(copies[-1]))
    return next((copy for copy in reversed(copies) if copy.width() >= width), copies[0])


@lru_cache(maxsize=12)
def _copies(data: bytes) -> list[QImage]:
    file = QBuffer()
    file.setData(QByteArray(data))
    QImageReader.setAllocationLimit(4 * MOST_PIXELS // 2**20 + 1)
    reader = QImageReader(file)
    reader.setAutoTransform(True)
    return [reader.read()]


def _halved(image: QImage) -> QImage:
    """In strips, as Qt would first blow all of a black and white scan up to full colour."""
    half = QImage(image.width() // 2, image.height() // 2, QImage.Format.Format_ARGB32_Premultiplied)
    with QPainter(half) as painter:
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Source)
        for top in range(0, half.height(), _STRIP):
            rows = min(_STRIP, half.height() - top)
            strip = image.copy(QRect(0, 2 * top, image.width(), 2 * rows))
            smaller = strip.scaled(half.width(), rows, mode=Qt.TransformationMode.SmoothTransformation)
            painter.drawImage(0, top, smaller)
    return half
