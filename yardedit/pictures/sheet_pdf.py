"""The shunting sheet as a PDF: for each step what to do, the switches to set, and a picture."""

from collections.abc import Iterator

from PySide6.QtCore import QIODevice, QMarginsF, QRectF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter

from yardedit.layout.levelling import outlook
from yardedit.model import Box, Point, Stretch
from yardedit.model.lens import PLAIN
from yardedit.model.text import counted, duration
from yardedit.pictures.export import bytes_of, pdf_writer
from yardedit.pictures.lettering import Style, Text, label_at, measure, paint_label, wrapped
from yardedit.pictures.picture import Picture
from yardedit.pictures.route import totals
from yardedit.pictures.scene import Scene
from yardedit.pictures.shape_cache import track_spacing
from yardedit.pictures.strokes import pen, stroke
from yardedit.pictures.theme import LIGHT
from yardedit.pictures.viewport import Viewport
from yardedit.routing import describe
from yardedit.shunting import Replay, SheetRow, sheet_of

_FOOT, _LEADING = 26.0, 4.0
_PICTURE_SCALE = 0.7
"""Pictures are drawn larger and shrunk, since paper is sharper than a screen."""


def sheet_pdf(replayed: Replay, title: str) -> bytes:
    return bytes_of(lambda file: _Pages(file, title).write(replayed))


class _Pages:
    def __init__(self, file: QIODevice, title: str) -> None:
        self._title, self._pdf = title, pdf_writer(file, f"Shunting sheet: {title}")
        self._pdf.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        self._pdf.setPageMargins(QMarginsF(15, 15, 15, 10), QPageLayout.Unit.Millimeter)
        self._painter = QPainter(self._pdf)
        self._width, self._bottom = float(self._pdf.width()), self._pdf.height() - _FOOT
        self._y, self._page = 0.0, 1
        self._lens = PLAIN

    def write(self, replayed: Replay) -> None:
        sheet = sheet_of(replayed)
        self._lens, whole = outlook(replayed.yard_after())
        figures = f"{counted(len(sheet.rows), 'step')} · {totals(sheet.distance, sheet.reversals, sheet.seconds)}"
        head = [Text(f"Shunting sheet: {self._title}", Style.TITLE, LIGHT.ink), Text(figures, Style.NOTE, LIGHT.muted)]
        with self._painter:
            self._block([*head, Text(sheet.credit, Style.CAPTION, LIGHT.muted)], None)
            for row in sheet.rows:
                self._block(list(_words(replayed, row)), self._picture(replayed, row))
            if not replayed.failure:
                scene = Scene(replayed.yard_after())
                box = whole or Box(0, 0, 0, 0)
                self._block([Text("When all is done", Style.TRACK, LIGHT.ink)], self._fitted(scene, box))
            self._number_page()

    def _picture(self, replayed: Replay, row: SheetRow) -> Picture | None:
        """A move on the yard as it is before it; a coupling as it is afterwards."""
        if row.problem:
            return None
        yard, outcome = replayed.yard_after(row.number - bool(row.route)), replayed.outcomes[row.number - 1]
        stretches: list[Stretch] = [part for vehicle in (*outcome.before, *outcome.after) for part in vehicle.stretches]
        stretches += [part for leg in row.route.legs for part in leg] if row.route else []
        spacing = track_spacing(yard) * self._lens.widening
        box = Box.around(
            self._lens.line(point for part in stretches for point in yard.trace(part)),
            1.5 * spacing if row.route else 0,
        )
        return self._fitted(Scene(yard, route=row.route), box)

    def _fitted(self, scene: Scene, box: Box) -> Picture:
        width, largest = round(self._width / _PICTURE_SCALE), 32 / (track_spacing(scene.yard) * self._lens.widening)
        zoom = Viewport(width, 460).fitted(box, 30, largest).zoom
        return Picture(scene, Viewport(width, round(box.height * zoom + 70), lens=self._lens).fitted(box, 30, zoom))

    def _block(self, texts: list[Text], picture: Picture | None) -> None:
        """Kept on one page where it can be."""
        rows = [row for text in texts for row in wrapped(text, self._width)]
        tall = picture.view.height * _PICTURE_SCALE if picture else 0.0
        self._make_room(sum(measure(row)[1] + _LEADING for row in rows) + tall)
        for row in rows:
            self._make_room(measure(row)[1])
            paint_label(self._painter, label_at(row, 0, self._y), LIGHT)
            self._y += measure(row)[1] + _LEADING
        if picture:
            self._make_room(tall)
            self._painter.save()
            self._painter.translate(0, self._y)
            self._painter.scale(_PICTURE_SCALE, _PICTURE_SCALE)
            self._painter.setClipRect(QRectF(0, 0, picture.view.width, picture.view.height))
            picture.paint(self._painter)
            self._painter.restore()
        self._y += tall + 6
        stroke(self._painter, [Point(0, self._y), Point(self._width, self._y)], pen(LIGHT.rule, 0.8))
        self._y += 12

    def _make_room(self, height: float) -> None:
        if self._y and self._y + height > self._bottom:
            self._number_page()
            self._pdf.newPage()
            self._y, self._page = 0.0, self._page + 1

    def _number_page(self) -> None:
        text = Text(f"Page {self._page}", Style.MINOR, LIGHT.muted)
        paint_label(self._painter, label_at(text, self._width - measure(text)[0], self._bottom + 12), LIGHT)


def _words(replayed: Replay, row: SheetRow) -> Iterator[Text]:
    yield Text(f"{row.number}. {row.text}", Style.TRACK, LIGHT.ink)
    if row.problem:
        yield Text(f"Does not work: {row.problem}", Style.CAPTION, LIGHT.alert)
        return
    if row.route is None:
        verb, numbers = ("Leave", row.left) if row.left else ("Pick up", row.picked_up)
        yield Text(f"☐ {verb} {', '.join(numbers)}.", Style.CAPTION, LIGHT.ink)
        if row.seconds:
            yield Text(duration(row.seconds), Style.CAPTION, LIGHT.muted)
        return
    figures = totals(row.distance, row.route.reversals, row.seconds)
    yield Text(f"From {row.start} to {row.finish} · {figures}", Style.CAPTION, LIGHT.muted)
    yield Text(f"From the head: {', '.join(row.units)}", Style.CAPTION, LIGHT.muted)
    if row.pause:
        yield Text(f"☐ Change direction ({duration(row.pause)}).", Style.CAPTION, LIGHT.ink)
    for sentence, settings in zip(describe(replayed.yard_after(row.number - 1), row.route), row.switches, strict=True):
        switches = f"Set {', '.join(setting.text for setting in settings)}. " if settings else ""
        yield Text(f"☐ {switches}{sentence}.", Style.CAPTION, LIGHT.ink)
