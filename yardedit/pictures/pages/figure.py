"""A figure for a report, as large as its drawing needs: title, drawing, legend, and the route in words."""

from typing import NamedTuple

from yardedit.layout.levelling import is_map
from yardedit.model import Box, Point, Yard
from yardedit.pictures.lettering import Style, Text, measure
from yardedit.pictures.pages.framing import Subject, framed
from yardedit.pictures.pages.legend import Legend
from yardedit.pictures.pages.page import Page, for_paper, rows_of
from yardedit.pictures.picture import Picture
from yardedit.pictures.route import route_summary
from yardedit.pictures.scene import Scene
from yardedit.pictures.shape_cache import track_spacing
from yardedit.pictures.theme import LIGHT
from yardedit.pictures.viewport import Viewport
from yardedit.routing import describe

_MARGIN, _INSET = 28.0, 56.0
_USUAL_WIDTH, _NARROWEST, _LARGEST = 1400.0, 640.0, 6000.0


class Words(NamedTuple):
    title: Text
    summary: Text
    steps: list[Text]


def words_for(scene: Scene, title: str, remark: str, before: Yard | None) -> Words:
    """`before` is the yard that the route was found on, where the scene's vehicles are elsewhere."""
    summary = route_summary(scene.yard, scene.route) if scene.route else remark
    sentences = describe(before or scene.yard, scene.route) if scene.route else []
    steps = [Text(f"{number}. {sentence}", Style.NOTE, LIGHT.ink) for number, sentence in enumerate(sentences, 1)]
    return Words(Text(title, Style.TITLE, LIGHT.ink), Text(summary, Style.NOTE, LIGHT.muted), steps)


def whole_view(yard: Yard, subject: Subject) -> Viewport:
    """Large enough to read the names between parallel tracks, as far as a picture can be."""
    lens, box = subject.lens, subject.box
    readable = (16 if is_map(yard) else 26) / (track_spacing(yard) * lens.widening)
    zoom = max(min(_USUAL_WIDTH / max(box.width, box.height * 1.6, 1), 2 * readable), readable)
    zoom = min(zoom, _LARGEST / max(box.width, box.height, 1))
    corners = box.corners
    for note in subject.notes:
        rows = note.text.splitlines() or [""]
        width = max(measure(Text(row, Style.NOTE, ""))[0] for row in rows)
        corners.append(lens.seen(note.at).plus(Point(min(width, _USUAL_WIDTH), 20 * len(rows)), 1 / zoom))
    box = Box.around(corners)
    size = round(max(box.width * zoom + 2 * _INSET, _NARROWEST)), round(box.height * zoom + 2 * _INSET)
    return Viewport(*size, lens=lens).fitted(box, margin=0, max_zoom=zoom)


class Figure(Page):
    def __init__(
        self, scene: Scene, title: str, remark: str = "", *, before: Yard | None = None, subject: Subject | None = None
    ) -> None:
        scene = for_paper(scene)
        view = whole_view(scene.yard, subject or framed(scene, "yard"))
        super().__init__(title, view.width, 0)
        words, width = words_for(scene, title, remark, before), view.width - 2 * _MARGIN
        picture = Picture(scene, view, labelled=False)
        legend = Legend([picture], width)
        y = self.write(rows_of([words.title, words.summary], width), _MARGIN, _MARGIN - 4)
        self.show(scene, view, Point(0, y), picture.shapes)
        y += view.height + 6
        legend.put_on(self, Point(_MARGIN, y))
        self.height = round(self.write(rows_of(words.steps, width), _MARGIN, y + legend.height + 10) + _MARGIN - 8)
