"""The painted picture, kept as a pixmap in which only what changed is painted again."""

import time
from collections.abc import Iterable

from PySide6.QtCore import QRect, QRectF
from PySide6.QtGui import QPainter, QPixmap, QRegion

from yardedit.gui.picture.picture import OVERHANG, Picture
from yardedit.gui.picture.scene import Scene
from yardedit.gui.picture.shapes import Shapes
from yardedit.gui.picture.viewport import Viewport
from yardedit.model import Box

_MOST_PATCHES = 6


class Surface:
    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.pixmap = QPixmap()
        self.picture: Picture | None = None
        self.seconds_to_paint = 0.0
        """What the last painting of the whole took."""
        self._shapes = Shapes(scene.yard)
        self._damaged: list[Box] | None = None
        """None where nothing of the pixmap can be kept."""

    def reset(self, scene: Scene) -> None:
        self.scene, self._shapes, self._damaged, self.picture = scene, Shapes(scene.yard), None, None

    def follow(self, scene: Scene, tracks: Iterable[str], *, everywhere: bool) -> None:
        """Move on to a scene that differs on these tracks, and perhaps in what is painted everywhere."""
        boxes = self._shapes.follow(scene.yard, tracks)
        self.scene = scene
        self._damaged = None if everywhere or self._damaged is None else self._damaged + boxes

    def shows(self, view: Viewport) -> bool:
        picture = self.picture
        return picture is not None and picture.view == view and picture.scene is self.scene and self._damaged == []

    def refresh(self, view: Viewport, density: float) -> Picture:
        old = self.picture
        if old is not None and self.shows(view) and self.pixmap.devicePixelRatio() == density:
            return old
        began = time.perf_counter()
        new = self.picture = Picture(self.scene, view, self._shapes)
        damage = self._damage(old, new, density) if old else None
        self._damaged = []
        if damage is None:
            size = round(view.width * density), round(view.height * density)
            if (self.pixmap.width(), self.pixmap.height()) != size:
                self.pixmap = QPixmap(*size)
            self.pixmap.setDevicePixelRatio(density)
            with QPainter(self.pixmap) as painter:
                new.paint(painter)
            self.seconds_to_paint = time.perf_counter() - began
        elif damage:
            self._patch(new, damage)
        return new

    def _damage(self, old: Picture, new: Picture, density: float) -> list[QRect] | None:
        """Scroll what can be kept into place, and return the rest; None if that is everything."""
        view = new.view
        right, down = view.x - old.view.x, view.y - old.view.y
        shift = right * density, down * density
        if (
            self._damaged is None
            or (old.view.zoom, old.view.width, old.view.height) != (view.zoom, view.width, view.height)
            or old.bar_height != new.bar_height
            or self.pixmap.devicePixelRatio() != density
            or any(abs(pixels - round(pixels)) > 1e-6 for pixels in shift)
        ):
            return None
        whole = QRectF(0, 0, view.width, view.height)
        rects = [view.rect(box, OVERHANG) for box in self._damaged]
        if right or down:
            self.pixmap.scroll(round(shift[0]), round(shift[1]), self.pixmap.rect())
            rects.append(QRectF(0 if right > 0 else view.width + right, 0, abs(right), view.height))
            rects.append(QRectF(0, 0 if down > 0 else view.height + down, view.width, abs(down)))
        moved = {label._replace(left=round(label.left + right), top=round(label.top + down)) for label in old.labels}
        rects += [label.rect.adjusted(-3, -5, 3, 5) for label in moved.symmetric_difference(new.labels)]
        return [shown.toAlignedRect() for rect in rects if not (shown := rect.intersected(whole)).isEmpty()]

    def _patch(self, picture: Picture, rects: list[QRect]) -> None:
        if len(rects) > _MOST_PATCHES:
            whole = QRect()
            for rect in rects:
                whole |= rect
            rects = [whole]
        done = QRegion()
        with QPainter(self.pixmap) as painter:
            for rect in sorted(rects, key=lambda each: -each.width() * each.height()):
                if not QRegion(rect).subtracted(done).isEmpty():
                    painter.setClipRect(rect)
                    picture.paint(painter, QRectF(rect).adjusted(-1, -1, 1, 1))
                    done += rect
