"""The commands that take the picture out of the window: to a file, the clipboard or the printer."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QByteArray, QMimeData
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialogButtonBox

from yardedit.gui.canvas.canvas import Canvas
from yardedit.gui.commands.exporter import Exporter
from yardedit.gui.commands.menu_bar import Menu, StandardKey
from yardedit.gui.commands.page_dialog import PAPER_NAMES, PageDialog, print_pages, usual_paper
from yardedit.gui.state.document import Document
from yardedit.gui.state.messages import Messages
from yardedit.gui.state.plan import PlanState
from yardedit.gui.state.playback import Playback
from yardedit.gui.state.preferences import Preferences
from yardedit.gui.widgets.forms import Choice
from yardedit.layout.levelling import is_map
from yardedit.pictures.pages.export import export, image_of, svg_of
from yardedit.pictures.pages.framing import framed, in_view, selected
from yardedit.pictures.pages.page import Page
from yardedit.pictures.pages.paged_figure import lay_out
from yardedit.pictures.pages.paper import PAPERS, PageSetup, Paper

_FORMATS = {".pdf": "PDF", ".svg": "SVG", ".png": "PNG"}
_ORIENTATIONS = {None: "Best fit", "portrait": "Portrait", "landscape": "Landscape"}
_PAGES = {None: "Enough to read it", 1: "One"} | {count: f"Up to {count}" for count in (2, 3, 4, 6, 8, 12)}


class PictureCommands:
    def __init__(
        self,
        canvas: Canvas,
        document: Document,
        planning: PlanState,
        playback: Playback,
        exporter: Exporter,
        preferences: Preferences,
        messages: Messages,
    ) -> None:
        self._canvas, self._document, self._planning, self._playback = canvas, document, planning, playback
        self._exporter, self._preferences, self._messages = exporter, preferences, messages

    def declare(self, menu: Menu) -> None:
        menu.separate()
        menu.add("Export Picture…", self.export)

    def declare_printing(self, menu: Menu) -> None:
        menu.add("Print…", self.print, StandardKey.Print)

    def declare_copying(self, menu: Menu) -> None:
        menu.add("Copy Picture", lambda: self._copy(self._pages("yard", None)[0]), "Ctrl+Shift+C")

    def export(self) -> None:
        suffix = self._preferences.text("picture format")
        kind = Choice(_FORMATS, suffix if suffix in _FORMATS else ".pdf")
        choices = {"Format": kind, **self._choices(PAPER_NAMES | {None: "As large as needed"})}

        def pages() -> Sequence[Page]:
            on_paper = choices["Paper"].value is not None
            choices["Orientation"].setEnabled(on_paper)
            choices["Pages"].setEnabled(on_paper and kind.value == ".pdf")
            if kind.value != ".pdf":
                choices["Pages"].set_value(1)
            return self._as_chosen(choices)

        def copy_page() -> None:
            self._copy(dialog.preview.pages[dialog.preview.index])
            dialog.reject()

        kind.chosen.connect(lambda: choices["Pages"].set_value(None))
        dialog = PageDialog(self._canvas, "Export", "Picture", choices, pages)
        dialog.buttons.addButton("Copy", QDialogButtonBox.ButtonRole.ActionRole).clicked.connect(copy_page)
        if chosen := dialog.ask():
            self._preferences.set("picture format", suffix := kind.value)
            self._remember_paper(choices)
            self._exporter.write(_FORMATS[suffix], suffix, lambda path: export(chosen, path))

    def print(self) -> None:
        choices = self._choices(PAPER_NAMES)
        if pages := PageDialog(self._canvas, "Print", "Picture", choices, lambda: self._as_chosen(choices)).ask():
            self._remember_paper(choices)
            frame, most = choices["Show"].value, choices["Pages"].value

            def on_other_paper(paper: Paper) -> Sequence[Page]:
                orientation = "landscape" if paper.width > paper.height else "portrait"
                return self._pages(frame, PageSetup(paper, orientation, most))

            print_pages(self._canvas, pages, on_other_paper)

    def _choices(self, papers: Mapping[Any, str]) -> dict[str, Choice]:
        self._playback.stop()
        scene = self._canvas.scene
        frames = {
            "route": "The route" if scene.route else "",
            "yard": "The yard",
            "all": "All, with the open line" if is_map(scene.yard) else "",
            "view": "What is in view",
            "selection": "The selection" if self._document.selection else "",
        }
        frames = {key: words for key, words in frames.items() if words}
        return {
            "Show": Choice(frames, next(iter(frames))),
            "Paper": Choice(papers, usual_paper(self._preferences)),
            "Orientation": Choice(_ORIENTATIONS),
            "Pages": Choice(_PAGES),
        }

    def _remember_paper(self, choices: dict[str, Choice]) -> None:
        if name := choices["Paper"].value:
            self._preferences.set("paper", name)

    def _as_chosen(self, choices: dict[str, Choice]) -> Sequence[Page]:
        frame, paper, orientation, pages = (choices[key].value for key in ("Show", "Paper", "Orientation", "Pages"))
        return self._pages(frame, paper and PageSetup(PAPERS[paper], orientation, pages))

    def _pages(self, frame: str, setup: PageSetup | None) -> Sequence[Page]:
        self._playback.stop()
        scene, planning = replace(self._canvas.scene, reach=None), self._planning
        before = planning.replayed.yard_after(planning.cursor - scene.done) if planning.replayed else None
        if frame == "view":
            subject = in_view(scene, self._canvas.view)
        else:
            subject = selected(scene, self._document.selection) if frame == "selection" else framed(scene, frame)
        return lay_out(scene, subject, setup, self._exporter.title, before=before)

    def _copy(self, page: Page) -> None:
        data = QMimeData()
        data.setImageData(image_of(page))
        data.setData("image/svg+xml", QByteArray(svg_of(page)))
        QGuiApplication.clipboard().setMimeData(data)
        self._messages.said.emit("The picture is on the clipboard.")
