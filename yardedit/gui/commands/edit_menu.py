"""The commands of the Edit and Yard menus."""

from PySide6.QtCore import QByteArray, QMimeData
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLineEdit, QSpinBox

from yardedit import formats
from yardedit.atomic import cause_of
from yardedit.gui.bench import Bench
from yardedit.gui.state.document import Edit
from yardedit.gui.tools.clicks import junction_click
from yardedit.gui.widgets import dialogs
from yardedit.gui.widgets.forms import column, form, label
from yardedit.layout import arranging, clipboard
from yardedit.layout.clearance import mark_clearances
from yardedit.layout.schematic import schematic
from yardedit.layout.snapping import on_grid
from yardedit.model import GRID, Change, Draft, Item, Node, Point, Track, Vehicle, Yard, YardError, edits
from yardedit.pictures.backdrop import decode

_YARD_MIME = "application/x-yardedit-railml"


class EditCommands:
    def __init__(self, bench: Bench) -> None:
        self._bench, self._document = bench, bench.document

    @property
    def _ids(self) -> list[str]:
        return [item.id for item in self._document.selected_items()]

    def _edit_and_select(self, what: str, edit: Edit) -> None:
        if change := self._document.edit(what, edit):
            old = {item.id for item in change.removed if isinstance(item, Item)}
            self._document.select({item.id for item in change.added if isinstance(item, Item)} - old)

    def select_all(self) -> None:
        yard = self._document.yard
        self._document.select([*yard.tracks, *yard.nodes, *yard.vehicles, *yard.markers, *yard.notes])

    def delete(self) -> None:
        if all(map(self._bench.may_edit_vehicle, self._document.selection)):
            self._document.edit("Delete", lambda yard: edits.delete(yard, self._ids))

    # The clipboard

    def _fragment(self) -> Yard | None:
        try:
            fragment = clipboard.extract(self._document.yard, self._ids)
        except YardError as error:
            self._bench.refused.emit(str(error))
            return None
        return fragment

    def copy(self) -> bool:
        if (fragment := self._fragment()) is None:
            return False
        data = QMimeData()
        data.setData(_YARD_MIME, QByteArray(formats.to_bytes(fragment)))
        QGuiApplication.clipboard().setMimeData(data)
        return True

    def cut(self) -> None:
        if self.copy():
            self.delete()

    def paste(self) -> None:
        data = QGuiApplication.clipboard().mimeData()
        try:
            if data is None or not data.hasFormat(_YARD_MIME):
                raise YardError("the clipboard holds no tracks")
            fragment = formats.from_bytes(bytes(data.data(_YARD_MIME).data())).yard
        except YardError as error:
            self._bench.refused.emit(str(error))
            return
        canvas, box = self._bench.canvas, fragment.bounds()
        aim = canvas.pointer.at if canvas.pointer else canvas.view.area().centre
        offset = on_grid(aim.plus(box.centre, -1)) if box else Point(GRID, GRID)
        self._edit_and_select("Paste", lambda yard: clipboard.paste(yard, fragment, offset))

    def duplicate(self) -> None:
        if (fragment := self._fragment()) is not None:
            offset = on_grid(Point(0, (box.height if (box := fragment.bounds()) else 0) + 4 * GRID))
            self._edit_and_select("Duplicate", lambda yard: clipboard.paste(yard, fragment, offset))

    # Arranging

    def nudge(self, right: int, down: int) -> None:
        self._document.edit("Move", lambda yard: arranging.move(yard, self._ids, Point(right * GRID, down * GRID)))

    def mirror(self, *, vertically: bool) -> None:
        self._document.edit(
            "Mirror", lambda yard: arranging.mirror(yard, self._ids, "vertical" if vertically else "horizontal")
        )

    def rotate(self, degrees: float) -> None:
        self._document.edit("Rotate", lambda yard: arranging.rotate(yard, self._ids, degrees))

    def merge(self) -> None:
        self._document.edit("Merge Tracks", lambda yard: edits.merge_tracks(yard, self._ids))

    def change_junction(self) -> None:
        """Do what the junction tool would: under the pointer, or else at the selected node or track."""
        yard, pointer = self._document.yard, self._bench.canvas.pointer
        click = junction_click(yard, pointer.at, pointer.radius) if pointer else None
        for item in self._document.selected_items()[:1] if click is None else ():
            if isinstance(item, Node | Track):
                at = item.at if isinstance(item, Node) else yard.locate(item.id, item.length / 2)[0]
                click = junction_click(yard, at, 1e-3)
        if click:
            self._document.edit(click.what, click.edit)
        else:
            self._bench.refused.emit("Point at a crossing, an end, a joint or a track first")

    def toggle_lock(self) -> None:
        tracks = [item for item in self._document.selected_items() if isinstance(item, Track)]
        locked = not all(track.locked for track in tracks)
        self._document.edit(
            "Lock" if locked else "Unlock", lambda yard: edits.alter(yard, (t.id for t in tracks), locked=locked)
        )

    def flip_vehicles(self) -> bool:
        """False if no vehicle is selected."""
        ids = [item.id for item in self._document.selected_items() if isinstance(item, Vehicle)]

        def flip(yard: Yard) -> Change:
            draft = Draft(yard)
            for key in ids:
                draft.apply(edits.flip_vehicle(yard, key))
            return draft.change()

        if all(map(self._bench.may_edit_vehicle, ids)):
            self._document.edit("Turn Vehicle", flip)
        return bool(ids)

    # The whole yard

    def renumber(self) -> None:
        first, tracks, switches = QSpinBox(maximum=99999, value=1), QLineEdit(), QLineEdit("S")
        scope = "the selected" if self._ids else "all"
        fields = form({"First number": first, "Prefix for tracks": tracks, "Prefix for switches": switches})
        words = label(f"Names {scope} tracks from top to bottom, and switches from left to right.")
        if dialogs.fill_in(self._bench.window, "Number in Order", column(words, fields)):
            how = {"prefix": tracks.text(), "switch_prefix": switches.text()}
            self._document.edit(
                "Number", lambda yard: edits.renumber(yard, self._ids or None, first=first.value(), **how)
            )

    def lay_out(self) -> None:
        bench, snapshot = self._bench, self._document.snapshot

        def arrived(change: Change) -> None:
            if snapshot is not self._document.snapshot:
                bench.refused.emit("the yard was edited meanwhile, so the schematic was not drawn")
            elif self._document.edit("Draw as Schematic", lambda _: change):
                bench.scene_builder.fit()

        bench.run_task(
            "Drawing the schematic",
            lambda progress, _: schematic(snapshot, progress=progress, use_drawing=True),
            arrived,
            lambda error: bench.refused.emit(str(error)),
        )

    def mark_clearances(self) -> None:
        if self._document.edit("Mark Clearances", mark_clearances) == Change():
            self._bench.said.emit("The clearance marks are already where the map puts them.")

    def add_backdrop(self) -> None:
        bench, kinds = self._bench, "Pictures (*.png *.jpg *.jpeg *.bmp *.gif *.webp *.tif *.tiff)"
        if not (path := dialogs.file_to_read(bench.window, "Choose a Picture to Trace", bench.files.folder(), kinds)):
            return
        try:
            data = path.read_bytes()
        except OSError as error:
            dialogs.tell(bench.window, f"{path.name} cannot be read.", dialogs.sentence(cause_of(error)))
            return
        if (image := decode(data)).isNull():
            dialogs.tell(bench.window, f"{path.name} is no picture that can be shown.", "Save it as PNG or JPEG.")
            return
        area = bench.canvas.view.area(margin=-20)
        size = min(area.width / image.width(), area.height / image.height())
        corner = area.centre.plus(Point(image.width(), image.height()), -size / 2)
        self._edit_and_select("Add Picture", lambda yard: edits.add_backdrop(yard, data, corner, size))
        bench.tool_wanted.emit("Picture Scale")
