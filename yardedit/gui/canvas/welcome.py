"""What an empty canvas says."""

from PySide6.QtGui import QPainter

from yardedit.gui.state.tasks import Tasks
from yardedit.pictures.lettering import Style, Text, label_at, measure, paint_label
from yardedit.pictures.picture import Picture

_EMPTY = "Drag to lay the first track, or drop a railML or OpenStreetMap file here."


def paint_welcome(tasks: Tasks, painter: QPainter, picture: Picture) -> None:
    yard, view, theme = picture.scene.yard, picture.view, picture.scene.theme
    if not (yard.tracks or yard.notes or yard.backdrops or tasks.busy):
        text = Text(_EMPTY, Style.NOTE, theme.muted)
        paint_label(painter, label_at(text, (view.width - measure(text)[0]) // 2, view.height // 3), theme)
