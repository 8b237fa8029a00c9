"""The painted picture, kept as a pixmap in which only what changed is painted again."""

from collections.abc import Iterable

from PySide6.QtCore import QRect, QRectF
from PySide6.QtGui import QPainter, QPixmap

from yardedit.model import Box, Draft
from yardedit.pictures.labels.label_memory import LabelMemory
from yardedit.pictures.picture import OVERHANG, Picture
from yardedit.pictures.scene import Scene
from yardedit.pictures.shape_cache import Shapes
from yardedit.pictures.viewport import Viewport

_NEAR = 30


class PictureCache:
    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.pixmap = QPixmap()
        self.picture: Picture | None = None
        self.shapes = Shapes(scene.yard)
        self._memory = LabelMemory(Viewport(0, 0))
        self._damaged: list[Box] | None = None
        """None where nothing of the pixmap can be kept."""

    def reset(self, scene: Scene) -> None:
        self.scene, self.shapes, self._damaged, self.picture = scene, Shapes(scene.yard), None, None

    def follow(self, scene: Scene, tracks: Iterable[str], *, everywhere: bool) -> None:
        """Move on to a scene that differs on these tracks, and perhaps in what is painted everywhere."""
        boxes = self.shapes.follow(scene.yard, tracks)
        self.scene = scene
        self._damaged = None if everywhere or self._damaged is None else self._damaged + boxes

    def shows(self, view: Viewport) -> bool:
        picture = self.picture
        return picture is not None and picture.view == view and picture.scene is self.scene and self._damaged == []

    def refresh(self, view: Viewport, density: float) -> Picture:
        if view.lens != self.shapes.lens:
            self.shapes, self._damaged = Shapes(self.scene.yard, view.lens), None
        old = self.picture
        if old is not None and self.shows(view) and self.pixmap.devicePixelRatio() == density:
            return old
        if old is None or old.view != view:
            self._memory = LabelMemory(view)
        else:
            self._memory.holding = self._damaged is not None and isinstance(self.scene.yard, Draft)
        new = self.picture = Picture(self.scene, view, self.shapes, memory=self._memory)
        damage = self._damage(old, new, density) if old else None
        self._damaged = []
        if damage is None:
            size = round(view.width * density), round(view.height * density)
            if (self.pixmap.width(), self.pixmap.height()) != size:
                self.pixmap = QPixmap(*size)
            self.pixmap.setDevicePixelRatio(density)
            with QPainter(self.pixmap) as painter:
                new.paint(painter)
        elif damage:
            self._patch(new, damage)
        return new

    def _damage(self, old: Picture, new: Picture, density: float) -> list[QRect] | None:
        """What must be painted again; None if that is everything."""
        view = new.view
        same_frame = (old.view, old.bar_height, self.pixmap.devicePixelRatio()) == (view, new.bar_height, density)
        if self._damaged is None or not same_frame:
            return None
        whole = QRectF(0, 0, view.width, view.height)
        rects = [view.rect(box, OVERHANG) for box in self._damaged]
        rects += [label.extent for label in set(old.labels).symmetric_difference(new.labels)]
        return [shown.toAlignedRect() for rect in rects if not (shown := rect.intersected(whole)).isEmpty()]

    def _patch(self, picture: Picture, rects: list[QRect]) -> None:
        with QPainter(self.pixmap) as painter:
            for rect in _merged(rects):
                painter.setClipRect(rect)
                picture.paint(painter, QRectF(rect).adjusted(-1, -1, 1, 1))


def _merged(rects: list[QRect]) -> list[QRect]:
    """Each patch has a cost of its own, so those that are near each other become one."""
    merged: list[QRect] = []
    for rect in rects:
        near = rect.adjusted(-_NEAR, -_NEAR, _NEAR, _NEAR)
        for other in [other for other in merged if other.intersects(near)]:
            merged.remove(other)
            rect |= other
        merged.append(rect)
    return merged
