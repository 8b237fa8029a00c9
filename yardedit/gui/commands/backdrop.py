"""The commands for a background picture to trace over."""

from functools import partial

from yardedit.atomic import cause_of
from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.commands.menu_bar import Menu
from yardedit.gui.commands.opening_and_saving import Files
from yardedit.gui.state.document import Document
from yardedit.gui.state.focus import Focus
from yardedit.gui.widgets import dialogs
from yardedit.model import Point, edits
from yardedit.pictures.images import MOST_PIXELS, decode, is_too_large


class BackdropCommands:
    def __init__(self, document: Document, canvas: Canvas, files: Files, focus: Focus) -> None:
        self._document, self._canvas, self._files, self._focus = document, canvas, files, focus

    def declare(self, menu: Menu) -> None:
        menu.separate()
        menu.add("Add Background Picture…", self.add_backdrop)
        calibrate = partial(self._focus.tool_wanted.emit, "Picture Scale")
        menu.add("Set the Picture's Scale", calibrate, when=lambda: self._document.yard.shown_backdrops)

    def add_backdrop(self) -> None:
        kinds = "Pictures (*.png *.jpg *.jpeg *.bmp *.gif *.webp *.tif *.tiff)"
        if not (path := dialogs.file_to_read(self._canvas, "Choose a Picture to Trace", self._files.folder(), kinds)):
            return
        try:
            data = path.read_bytes()
        except OSError as error:
            dialogs.tell(self._canvas, f"{path.name} cannot be read.", dialogs.sentence(cause_of(error)))
            return
        if is_too_large(data):
            advice = f"Save it with no more than {MOST_PIXELS // 10**6} million pixels."
            dialogs.tell(self._canvas, f"{path.name} is too large to be shown.", advice)
            return
        if (image := decode(data)).isNull():
            dialogs.tell(self._canvas, f"{path.name} is no picture that can be shown.", "Save it as PNG or JPEG.")
            return
        area = self._canvas.view.area(margin=-20)
        size = min(area.width / image.width(), area.height / image.height())
        corner = area.centre.plus(Point(image.width(), image.height()), -size / 2)
        self._document.edit_and_select("Add Picture", lambda yard: edits.add_backdrop(yard, data, corner, size))
        self._focus.tool_wanted.emit("Picture Scale")
