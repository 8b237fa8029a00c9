"""The canvas: shows the picture, pans and zooms, and hands all other input to the active tool."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QFocusEvent,
    QInputDevice,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from yardedit.gui.canvas.input import InputHandler, Pointer
from yardedit.gui.canvas.moving_frames import MovingFrames
from yardedit.gui.canvas.picture_cache import PictureCache
from yardedit.model import Box, Yard
from yardedit.model.lens import Lens
from yardedit.pictures.picture import Picture
from yardedit.pictures.scene import Scene
from yardedit.pictures.viewport import Viewport

Overlay = Callable[[QPainter, Picture], None]

_REST_MS = 60
_ZOOM_PER_NOTCH = 1.2


class Canvas(QWidget):
    pressed = Signal()
    """Before a click reaches the tool or the menu."""
    menu_wanted = Signal(object)
    """With the Pointer of a right click."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.cache = PictureCache(Scene(Yard()))
        self.view = Viewport(800, 600)
        self.overlays: list[Overlay] = []
        """Painted over the picture at every frame: the selection, for one."""
        self.animation: Overlay | None = None
        self.handler = InputHandler()
        self.pointer: Pointer | None = None
        self.damage = self.rect()
        """What the frame being painted covers."""
        self._fitted: Box | None = None
        self._space_held = False
        self._pan_from: QPointF | None = None
        self._moving: MovingFrames | None = None
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._come_to_rest)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setMouseTracking(True)
        self.setMinimumSize(320, 200)
        self.setAccessibleName("Yard drawing")

    @property
    def scene(self) -> Scene:
        return self.cache.scene

    def set_handler(self, handler: InputHandler) -> None:
        self.handler = handler
        self.setCursor(handler.cursor)
        self.update()

    # The view

    def set_view(self, view: Viewport) -> None:
        if view.lens != self.view.lens:
            self._moving = self.pointer = None
        self.view, self._fitted = view, None
        self.update()

    @property
    def is_fitted(self) -> bool:
        return self._fitted is not None

    def fit(self, box: Box | None, lens: Lens | None = None) -> None:
        """Show a box as seen through the lens, also through resizes, until the user moves the view."""
        view = Viewport(self.view.width, self.view.height, lens=lens or self.view.lens)
        self.set_view(view.fitted(box) if box else view)
        self._fitted = box

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        about = QRectF(self.rect()).center() if about is None else about
        self._move_to(self.view.zoomed(factor, about.x(), about.y()))

    def pan(self, right: float, down: float) -> None:
        self._move_to(self.view.panned(right, down))

    def _move_to(self, view: Viewport) -> None:
        if self._moving is None or not self._moving.serves(view):
            self._moving = MovingFrames(self.picture(), self.cache.pixmap)
        self._rest.start()
        self.set_view(view)

    def _come_to_rest(self) -> None:
        self._moving = None
        self.update()

    def picture(self) -> Picture:
        self._moving = None
        return self.cache.refresh(self.view, self.devicePixelRatioF())

    def paintEvent(self, event: QPaintEvent) -> None:
        self.damage = event.rect()
        if self._moving and self._moving.scene is self.scene and self._moving.serves(self.view):
            with QPainter(self) as painter:
                self._moving.paint(painter, self.view)
                # A moving train, unlike a highlight, must not vanish while the view moves.
                if self.animation:
                    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                    self.animation(painter, Picture(self.scene, self.view, self.cache.shapes, labelled=False))
            return
        picture = self.picture()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self.cache.pixmap)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for overlay in filter(None, (*self.overlays, self.animation, self.handler.paint)):
                overlay(painter, picture)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.view = replace(self.view, width=self.width(), height=self.height())
        if self._fitted:
            self.fit(self._fitted)

    def wheelEvent(self, event: QWheelEvent) -> None:
        pixels, notches = event.pixelDelta(), event.angleDelta()
        fingers = (
            event.phase() != Qt.ScrollPhase.NoScrollPhase or event.deviceType() == QInputDevice.DeviceType.TouchPad
        )
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier or not (fingers or notches.x()):
            self.zoom(_ZOOM_PER_NOTCH ** (notches.y() / 120), event.position())
        else:
            step = notches / 2 if pixels.isNull() else pixels
            self.pan(step.x(), step.y())

    # Input

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.zoom(1 + event.value(), event.position())
            return True
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and self.handler.wants(event):
            event.accept()
            return True
        return super().event(event)

    def _point(self, event: QMouseEvent) -> Pointer:
        x, y = event.position().x(), event.position().y()
        self.pointer = Pointer(self.view.point(x, y), self.view.zoom, event.modifiers(), self.view.lens)
        return self.pointer

    def mousePressEvent(self, event: QMouseEvent) -> None:
        button = event.button()
        if button == Qt.MouseButton.MiddleButton or (button == Qt.MouseButton.LeftButton and self._space_held):
            self._pan_from = event.position()
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
        elif button == Qt.MouseButton.LeftButton:
            # From here on the drawing must stay under the pointer, whatever panel opens.
            self._fitted = None
            self.pressed.emit()
            self.handler.press(self._point(event))
        elif button == Qt.MouseButton.RightButton and not self.handler.finish():
            self.pressed.emit()
            self.menu_wanted.emit(self._point(event))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pan_from is None:
            self.handler.move(self._point(event))
        else:
            density = self.devicePixelRatioF()
            step = QPointF(((event.position() - self._pan_from) * density).toPoint()) / density
            self._pan_from += step
            self.pan(step.x(), step.y())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pan_from is not None:
            self._pan_from = None
            self._hold_space(self._space_held)
        elif event.button() == Qt.MouseButton.LeftButton:
            self.handler.release(self._point(event))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        plain_left = event.button() == Qt.MouseButton.LeftButton and not self._space_held
        if not (plain_left and self.handler.double_click(self._point(event))):
            self.mousePressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.pointer = None
        self.handler.leave()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._hold_space(True)
        elif self.handler.wants(event):
            self.handler.key(event)
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._hold_space(False)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._hold_space(False)

    def _hold_space(self, held: bool) -> None:
        self._space_held = held
        if self._pan_from is None:
            self.setCursor(Qt.CursorShape.OpenHandCursor if held else self.handler.cursor)
